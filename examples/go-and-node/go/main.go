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
	"strings"
	"time"
	"unicode/utf8"

	"github.com/gorilla/sessions"
	"github.com/redis/go-redis/v9"
)

type Cart struct {
	Items []string
	Total float64
}

var (
	keysFile    = flag.String("keys", "", "a JSON file of key pairs, newest first")
	nodeURL     = flag.String("node", "", "the address of the Node app")
	redisSocket = flag.String("redis", "", "the socket of Redis")
	inRedis     = flag.Bool("in-redis", false, "keep the session in Redis, and not in the cookie")

	logouts *redis.Client

	//go:embed page.tmpl
	pageSource string
	page       = template.Must(template.New("page").Parse(pageSource))
)

func withSession(handle func(http.ResponseWriter, *http.Request, *sessions.Session) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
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

func withLogin(handle func(http.ResponseWriter, *http.Request, *sessions.Session) error) http.HandlerFunc {
	return withSession(func(w http.ResponseWriter, r *http.Request, s *sessions.Session) error {
		if err := EndIfLoggedOut(r.Context(), logouts, s); err != nil {
			return err
		}
		return handle(w, r, s)
	})
}

func saveAndGoHome(w http.ResponseWriter, r *http.Request, s *sessions.Session) error {
	if err := s.Save(r, w); err != nil {
		return err
	}
	http.Redirect(w, r, "/", http.StatusSeeOther)
	return nil
}

// home counts visits, so even an anonymous visitor has a session.
func home(w http.ResponseWriter, r *http.Request, s *sessions.Session) error {
	visits, _ := s.Values["visits"].(int)
	s.Values["visits"] = visits + 1
	flashes := s.Flashes()
	if err := s.Save(r, w); err != nil {
		return err
	}
	values := map[string]any{}
	for key, value := range s.Values {
		values[fmt.Sprint(key)] = value
	}
	w.Header().Set("Cache-Control", "no-store")
	return page.Execute(w, map[string]any{"Values": values, "Flashes": flashes, "NodeURL": *nodeURL})
}

// A real app checks a password here.
func login(w http.ResponseWriter, r *http.Request, s *sessions.Session) error {
	user := strings.TrimSpace(r.PostFormValue("user"))
	if user == "" || !utf8.ValidString(user) || utf8.RuneCountInString(user) > 40 {
		http.Error(w, "A name has 1 to 40 characters.", http.StatusBadRequest)
		return nil
	}
	// A new id, if the session is in Redis.
	s.ID = ""
	s.Values = map[any]any{"user": user, "cart": Cart{}, "points": uint(7), "loginAt": time.Now().UnixMilli()}
	// The Node app knows nothing of these, and must hand them back as they are.
	s.Values["since"], s.Values["credit"] = time.Now().UTC(), 10.0
	return saveAndGoHome(w, r, s)
}

func add(w http.ResponseWriter, r *http.Request, s *sessions.Session) error {
	if cart, ok := s.Values["cart"].(Cart); ok {
		s.Values["cart"] = Cart{append(cart.Items, "tea"), cart.Total + 2.5}
	}
	return saveAndGoHome(w, r, s)
}

func logout(w http.ResponseWriter, r *http.Request, s *sessions.Session) error {
	s.Values, s.Options.MaxAge = map[any]any{}, -1
	return saveAndGoHome(w, r, s)
}

// save stands for a page that never asks who is logged in. It gives the cookie a new time, but not a new loginAt.
func save(w http.ResponseWriter, r *http.Request, s *sessions.Session) error {
	if err := s.Save(r, w); err != nil {
		return err
	}
	w.Header().Set("Cache-Control", "no-store")
	_, err := fmt.Fprintln(w, "Saved.")
	return err
}

func main() {
	flag.Parse()
	logouts = redis.NewClient(&redis.Options{Network: "unix", Addr: *redisSocket})
	gob.Register(Cart{})
	gob.Register(time.Time{})

	mux := http.NewServeMux()
	mux.Handle("GET /{$}", withLogin(home))
	mux.Handle("GET /save", withSession(save))
	mux.Handle("POST /login", withSession(login))
	mux.Handle("POST /add", withLogin(add))
	mux.Handle("POST /logout", withSession(logout))

	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("http://%s/\n", listener.Addr())
	log.Fatal(http.Serve(listener, http.NewCrossOriginProtection().Handler(mux)))
}
