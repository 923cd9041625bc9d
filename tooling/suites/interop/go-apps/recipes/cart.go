package main

import (
	"net/http"
	"strconv"

	"github.com/gorilla/sessions"
)

func cartRoutes(mux *http.ServeMux) {
	store := sessions.NewCookieStore(key)

	mux.HandleFunc("POST /cart/{item}", func(w http.ResponseWriter, r *http.Request) {
		item, err := strconv.ParseUint(r.PathValue("item"), 10, 32)
		if err != nil {
			w.WriteHeader(400)
			return
		}
		session, _ := store.Get(r, "session")
		var cart []uint
		if value, ok := session.Values["cart"]; ok {
			cart = value.([]uint)
		}
		session.Values["cart"] = append(cart, uint(item))
		check(session.Save(r, w))
	})

	mux.HandleFunc("POST /login", func(w http.ResponseWriter, r *http.Request) {
		user := checkPassword(r)
		if user == nil {
			w.WriteHeader(401)
			return
		}
		session, _ := store.Get(r, "session")
		session.Values["id"] = user.ID
		check(session.Save(r, w))
	})

	mux.HandleFunc("POST /checkout", func(w http.ResponseWriter, r *http.Request) {
		session, _ := store.Get(r, "session")
		if session.Values["id"] == nil {
			w.WriteHeader(401)
			return
		}
		items := []uint{}
		if value, ok := session.Values["cart"]; ok {
			items = value.([]uint)
		}
		delete(session.Values, "cart")
		check(session.Save(r, w))
		reply(w, map[string]any{"customer": session.Values["id"].(int64), "items": items})
	})
}
