// A service that knows users by a gorilla session. It prints its address.
package main

import (
	"encoding/hex"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"

	"github.com/gorilla/sessions"
)

func main() {
	key, err := hex.DecodeString(os.Getenv("SESSION_KEY"))
	if err != nil {
		log.Fatal(err)
	}
	store := sessions.NewCookieStore(key)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("http://%s\n", listener.Addr())
	log.Fatal(http.Serve(listener, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "text/plain")
		if cacheControl := r.URL.Query().Get("cache"); cacheControl != "" {
			w.Header().Set("Cache-Control", cacheControl)
		}
		switch session, err := store.Get(r, "session"); {
		case err != nil:
			fmt.Fprint(w, "Go cannot read the cookie")
		case session.IsNew:
			fmt.Fprint(w, "Go knows no one")
		case session.Values["theme"] != nil:
			fmt.Fprintf(w, "Go knows %s, %s", session.Values["user"], session.Values["theme"])
		default:
			fmt.Fprintf(w, "Go knows %s", session.Values["user"])
		}
	})))
}
