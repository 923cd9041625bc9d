// An ordinary app on gorilla/sessions. It knows nothing of tokenport.
package main

import (
	_ "embed"
	"encoding/gob"
	"encoding/json"
	"flag"
	"fmt"
	"html/template"
	"log"
	"net"
	"net/http"
	"os"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/gorilla/sessions"
)

type Cart struct {
	Items []string
	Total float64
}

var (
	keysFile = flag.String("keys", "", "a JSON file of key pairs, newest first")
	nodeURL  = flag.String("node", "", "the address of the Node app")

	//go:embed page.tmpl
	pageSource string
	page       = template.Must(template.New("page").Parse(pageSource))
)

// newStore reads the keys again, so that a rotation needs no restart.
func newStore() (*sessions.CookieStore, error) {
	data, err := os.ReadFile(*keysFile)
	if err != nil {
		return nil, err
	}
	var pairs []struct{ HashKey, BlockKey []byte }
	if err := json.Unmarshal(data, &pairs); err != nil {
		return nil, err
	}
	var keys [][]byte
	for _, pair := range pairs {
		keys = append(keys, pair.HashKey, pair.BlockKey)
	}
	store := sessions.NewCookieStore(keys...)
	// Not Secure, only because this runs on plain HTTP.
	store.Options = &sessions.Options{Path: "/", HttpOnly: true, SameSite: http.SameSiteLaxMode}
	store.MaxAge(24 * 60 * 60)
	return store, nil
}

func withSession(handle func(http.ResponseWriter, *http.Request, *sessions.Session) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		store, err := newStore()
		if err == nil {
			// A cookie that does not decode gives a new, empty session.
			session, _ := store.Get(r, "session")
			err = handle(w, r, session)
		}
		if err != nil {
			log.Print(err)
			http.Error(w, "The session could not be saved.", http.StatusInternalServerError)
		}
	}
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
	// The Node app knows nothing of id and credit, and must hand them back as they are.
	s.Values = map[any]any{"user": user, "cart": Cart{}, "since": time.Now().UTC(), "id": uint(7), "credit": 10.0}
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

func main() {
	flag.Parse()
	gob.Register(Cart{})
	gob.Register(time.Time{})

	mux := http.NewServeMux()
	mux.Handle("GET /{$}", withSession(home))
	mux.Handle("POST /login", withSession(login))
	mux.Handle("POST /add", withSession(add))
	mux.Handle("POST /logout", withSession(logout))

	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("http://%s/\n", listener.Addr())
	log.Fatal(http.Serve(listener, http.NewCrossOriginProtection().Handler(mux)))
}
