// An ordinary app on gorilla/sessions. Only logout.go knows of tokenport.
package main

import (
	_ "embed"
	"encoding/gob"
	"flag"
	"fmt"
	"html/template"
	"log"
	"net"
	"net/http"
	"time"

	"github.com/gorilla/sessions"
)

var (
	keysFile = flag.String("keys", "", "a JSON file of key pairs, newest first")
	nodeURL  = flag.String("node", "", "the address of the Node app")
	place    = flag.String("place", "cookie", "where the session is kept: cookie, redis or postgres")
	database = flag.String("database", "", "the URL of PostgreSQL, or else the socket of Redis")

	//go:embed page.tmpl
	pageSource string
	page       = template.Must(template.New("page").Parse(pageSource))
)

type handler func(http.ResponseWriter, *http.Request, *sessions.Session) error

func withSession(handle handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		session, err := loadSession(r)
		if err == nil {
			err = handle(w, r, session)
		}
		if err != nil {
			log.Print(err)
			http.Error(w, "The session could not be loaded or saved.", http.StatusInternalServerError)
		}
	}
}

// withLiveSession also looks for a "log out everywhere". A store needs no such look, since the record is gone.
func withLiveSession(handle handler) http.HandlerFunc {
	return withSession(func(w http.ResponseWriter, r *http.Request, session *sessions.Session) error {
		if *place == "cookie" {
			if err := EndIfLoggedOut(r.Context(), logouts, session); err != nil {
				return err
			}
		}
		return handle(w, r, session)
	})
}

// save stands for a page that never asks who is logged in. It gives the cookie a new time, but not a new loginAt.
func save(w http.ResponseWriter, r *http.Request, session *sessions.Session) error {
	if err := session.Save(r, w); err != nil {
		return err
	}
	_, err := fmt.Fprintln(w, "Saved.")
	return err
}

func main() {
	flag.Parse()
	gob.Register(Order{})
	gob.Register(time.Time{})
	if err := connect(); err != nil {
		log.Fatal(err)
	}

	mux := http.NewServeMux()
	mux.Handle("GET /{$}", withLiveSession(home))
	mux.Handle("POST /add", withLiveSession(add))
	mux.Handle("POST /login", withLiveSession(login))
	mux.Handle("POST /checkout", withLiveSession(checkout))
	mux.Handle("POST /logout", withLiveSession(logout))
	mux.Handle("GET /save", withSession(save))

	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("http://%s/\n", listener.Addr())
	log.Fatal(http.Serve(listener, http.NewCrossOriginProtection().Handler(mux)))
}
