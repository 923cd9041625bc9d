package main

import (
	"net/http"

	"github.com/gorilla/sessions"
)

func flagRoutes(mux *http.ServeMux) {
	store := sessions.NewCookieStore(key)

	mux.HandleFunc("POST /login", func(w http.ResponseWriter, r *http.Request) {
		user := checkPassword(r)
		if user == nil {
			w.WriteHeader(401)
			return
		}
		session, _ := store.Get(r, "session")
		session.Values["authenticated"], session.Values["name"] = true, user.Name
		check(session.Save(r, w))
	})

	mux.HandleFunc("GET /me", func(w http.ResponseWriter, r *http.Request) {
		session, _ := store.Get(r, "session")
		if value, ok := session.Values["authenticated"]; !ok || !value.(bool) {
			w.WriteHeader(401)
			return
		}
		reply(w, session.Values["name"].(string))
	})

	mux.HandleFunc("POST /logout", func(w http.ResponseWriter, r *http.Request) {
		session, _ := store.Get(r, "session")
		session.Values["authenticated"] = false
		check(session.Save(r, w))
		messages, _ := store.Get(r, "messages")
		messages.AddFlash("You are logged out.", "notices")
		check(messages.Save(r, w))
	})

	mux.HandleFunc("GET /notices", func(w http.ResponseWriter, r *http.Request) {
		messages, _ := store.Get(r, "messages")
		notices := []string{}
		for _, flash := range messages.Flashes("notices") {
			notices = append(notices, flash.(string))
		}
		check(messages.Save(r, w))
		reply(w, notices)
	})
}
