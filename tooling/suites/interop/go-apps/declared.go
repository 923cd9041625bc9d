package main

import (
	"encoding/gob"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/gorilla/sessions"
)

type User struct {
	Name string
	Age  uint8
}

// serveDeclared prints each field of a session with the type that Go gave it, and saves the session again.
func serveDeclared() {
	gob.Register(&User{})
	gob.Register(time.Time{})
	store := sessions.NewCookieStore(hashKey)
	store.Options.MaxAge = 180 * 86400
	http.HandleFunc("/declared", func(w http.ResponseWriter, r *http.Request) {
		s, err := store.Get(r, "session")
		if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		var lines []string
		for key, value := range s.Values {
			lines = append(lines, fmt.Sprintf("%v %T %v\n", key, value, value))
		}
		slices.Sort(lines)
		check(s.Save(r, w))
		fmt.Fprint(w, strings.Join(lines, ""))
	})
}
