package main

import (
	"encoding/gob"
	"net/http"

	"github.com/gorilla/sessions"
)

type User struct {
	ID    int64
	Name  string
	Age   uint8
	Roles []string
}

type Flash struct{ Kind, Text string }

func structRoutes(mux *http.ServeMux) {
	gob.Register(&User{})
	gob.Register(Flash{})
	store := sessions.NewCookieStore(key)

	mux.HandleFunc("POST /login", func(w http.ResponseWriter, r *http.Request) {
		session, _ := store.Get(r, "session")
		if user := checkPassword(r); user != nil {
			session.Values["user"] = user
			session.AddFlash(Flash{"success", "Welcome back."})
		} else {
			session.AddFlash(Flash{"error", "Wrong password."})
		}
		check(session.Save(r, w))
	})

	mux.HandleFunc("GET /home", func(w http.ResponseWriter, r *http.Request) {
		session, _ := store.Get(r, "session")
		var user *User
		if value, ok := session.Values["user"]; ok {
			user = value.(*User)
		}
		flashes := []Flash{}
		for _, flash := range session.Flashes() {
			flashes = append(flashes, flash.(Flash))
		}
		check(session.Save(r, w))
		reply(w, map[string]any{"user": user, "flashes": flashes})
	})
}
