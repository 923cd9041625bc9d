package main

import (
	"net/http"
	"os"

	"github.com/boj/redistore"
	"github.com/gorilla/sessions"
)

// renewID deletes the session's record, and makes the next Save draw a new id.
func renewID(w http.ResponseWriter, r *http.Request, session *sessions.Session) {
	maxAge := session.Options.MaxAge
	session.Options.MaxAge = -1
	check(session.Save(r, w))
	session.Options.MaxAge = maxAge
	session.ID, session.IsNew = "", true
}

func storedRoutes(mux *http.ServeMux) {
	store, err := redistore.NewRediStoreWithURL(10, os.Getenv("REDIS_URL"), key)
	check(err)

	mux.HandleFunc("POST /login", func(w http.ResponseWriter, r *http.Request) {
		user := checkPassword(r)
		if user == nil {
			w.WriteHeader(401)
			return
		}
		session, _ := store.Get(r, "session")
		renewID(w, r, session)
		session.Values["userID"] = user.ID
		check(session.Save(r, w))
	})

	mux.HandleFunc("POST /logout", func(w http.ResponseWriter, r *http.Request) {
		session, _ := store.Get(r, "session")
		renewID(w, r, session)
		delete(session.Values, "userID")
		session.Values["flash"] = "You are logged out."
		check(session.Save(r, w))
	})

	mux.HandleFunc("GET /home", func(w http.ResponseWriter, r *http.Request) {
		session, _ := store.Get(r, "session")
		page := map[string]any{}
		if value, ok := session.Values["userID"]; ok {
			page["userID"] = value.(int64)
		}
		if value, ok := session.Values["flash"]; ok {
			page["flash"] = value.(string)
			delete(session.Values, "flash")
			check(session.Save(r, w))
		}
		reply(w, page)
	})
}
