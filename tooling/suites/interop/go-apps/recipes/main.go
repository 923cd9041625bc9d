// Serves the Go handlers of docs/recipes.md on loopback, each recipe under a path of its own.
package main

import (
	"encoding/json"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"
)

var key = []byte(os.Getenv("KEY"))

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func reply(w http.ResponseWriter, value any) {
	check(json.NewEncoder(w).Encode(value))
}

func checkPassword(r *http.Request) *User {
	if r.PostFormValue("password") != "right" {
		return nil
	}
	return &User{ID: 1 << 40, Name: "Zoë", Age: 30, Roles: []string{"admin"}}
}

func main() {
	recipes := map[string]func(*http.ServeMux){
		"cart": cartRoutes, "flag": flagRoutes, "struct": structRoutes, "stored": storedRoutes,
	}
	for name, addRoutes := range recipes {
		mux := http.NewServeMux()
		addRoutes(mux)
		http.Handle("/"+name+"/", http.StripPrefix("/"+name, mux))
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(err)
	fmt.Printf("listening on http://%s\n", listener.Addr())
	log.Fatal(http.Serve(listener, nil))
}
