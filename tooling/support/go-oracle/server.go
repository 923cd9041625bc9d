package main

import (
	"encoding/json"
	"net"
	"net/http"
	"sync/atomic"
)

// A service that keeps its sessions in luci cookies, bound to a header.
func sessionRoutes(setup *atomic.Pointer[luciSetup]) http.Handler {
	routes := http.NewServeMux()
	routes.HandleFunc("/login", func(w http.ResponseWriter, r *http.Request) {
		ctx, kind := setup.Load().open()
		embedded := map[string]string{"user": r.URL.Query().Get("user")}
		value := must(kind.Generate(ctx, []byte(r.Header.Get("X-Device")), embedded, 0))
		http.SetCookie(w, &http.Cookie{Name: "session", Value: value, Path: "/", HttpOnly: true})
	})
	routes.HandleFunc("/me", func(w http.ResponseWriter, r *http.Request) {
		if cookie, err := r.Cookie("session"); err == nil {
			ctx, kind := setup.Load().open()
			if embedded, err := kind.Validate(ctx, cookie.Value, []byte(r.Header.Get("X-Device"))); err == nil {
				json.NewEncoder(w).Encode(embedded)
				return
			}
		}
		w.WriteHeader(http.StatusUnauthorized)
	})
	return routes
}

func init() {
	var setup atomic.Pointer[luciSetup]
	register("server.configure", func(in luciSetup) (any, error) {
		setup.Store(&in)
		return nil, nil
	})
	register("server.start", func(struct{}) (any, error) {
		listener := must(net.Listen("tcp", "127.0.0.1:0"))
		go http.Serve(listener, sessionRoutes(&setup))
		return "http://" + listener.Addr().String(), nil
	})
}
