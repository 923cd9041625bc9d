package main

import (
	"encoding/json"
	"errors"
	"net/http"
	"os"
	"time"

	"github.com/boj/redistore"
	"github.com/gomodule/redigo/redis"
	"github.com/gorilla/securecookie"
	"github.com/gorilla/sessions"
)

var pool = &redis.Pool{MaxIdle: 4, Dial: func() (redis.Conn, error) { return redis.Dial("unix", *redisSocket) }}

// readKeys runs for each request, so that a rotation needs no restart.
func readKeys() ([][]byte, error) {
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
	return keys, nil
}

func newStore(keys [][]byte) (sessions.Store, error) {
	// Not Secure, only because this runs on plain HTTP.
	options := &sessions.Options{Path: "/", HttpOnly: true, SameSite: http.SameSiteLaxMode}
	seconds := int(maxSessionAge / time.Second)
	if !*inRedis {
		store := sessions.NewCookieStore(keys...)
		store.Options = options
		store.MaxAge(seconds)
		return store, nil
	}
	store, err := redistore.NewRediStoreWithPool(pool, keys...)
	if err != nil {
		return nil, err
	}
	store.Options = options
	store.SetMaxAge(seconds)
	return store, nil
}

func loadSession(r *http.Request) (*sessions.Session, error) {
	keys, err := readKeys()
	if err != nil {
		return nil, err
	}
	store, err := newStore(keys)
	if err != nil {
		return nil, err
	}
	session, err := store.Get(r, "session")
	// A cookie that does not decode gives a new, empty session.
	if bad := securecookie.Error(nil); errors.As(err, &bad) && bad.IsDecode() {
		return session, nil
	}
	return session, err
}
