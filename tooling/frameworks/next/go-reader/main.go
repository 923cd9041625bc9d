// A service that knows users by a south cookie, as net/http reads it. It prints its address.
package main

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"
	"strings"
)

// user checks the MAC of id:created:mac, which is what a wrong spelling breaks.
func user(key []byte, r *http.Request) (string, bool) {
	cookie, err := r.Cookie("session")
	if err != nil {
		return "", false
	}
	parts := strings.Split(cookie.Value, ":")
	if len(parts) != 3 {
		return "", false
	}
	mac := hmac.New(sha256.New, key)
	mac.Write([]byte(parts[0] + ":" + parts[1]))
	return parts[0], hmac.Equal([]byte(parts[2]), []byte(base64.URLEncoding.EncodeToString(mac.Sum(nil))))
}

func main() {
	key, err := hex.DecodeString(os.Getenv("SESSION_KEY"))
	if err != nil {
		log.Fatal(err)
	}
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
		if id, ok := user(key, r); ok {
			fmt.Fprintf(w, "Go knows %s", id)
		} else {
			fmt.Fprint(w, "Go knows no one")
		}
	})))
}
