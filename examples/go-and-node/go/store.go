package main

import (
	"encoding/json"
	"errors"
	"net/http"
	"os"
	"time"

	"github.com/boj/redistore"
	redigo "github.com/gomodule/redigo/redis"
	"github.com/gorilla/securecookie"
	"github.com/gorilla/sessions"
	"github.com/redis/go-redis/v9"
	"github.com/wader/gormstore/v2"
	"gorm.io/driver/postgres"
	"gorm.io/gorm"
)

// connect sets the one of these that the session's place needs.
var (
	logouts *redis.Client
	pool    *redigo.Pool
	db      *gorm.DB
)

func connect() (err error) {
	switch *place {
	case "redis":
		pool = &redigo.Pool{MaxIdle: 4, Dial: func() (redigo.Conn, error) { return redigo.Dial("unix", *database) }}
	case "postgres":
		if db, err = gorm.Open(postgres.Open(*database)); err == nil {
			gormstore.New(db) // This creates the table.
		}
	default:
		logouts = redis.NewClient(&redis.Options{Network: "unix", Addr: *database})
	}
	return err
}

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
	switch *place {
	case "redis":
		store, err := redistore.NewRediStoreWithPool(pool, keys...)
		if err != nil {
			return nil, err
		}
		store.Options = options
		store.SetMaxAge(seconds)
		return store, nil
	case "postgres":
		store := gormstore.NewOptions(db, gormstore.Options{SkipCreateTable: true}, keys...)
		store.SessionOpts = options
		store.MaxAge(seconds)
		return store, nil
	default:
		store := sessions.NewCookieStore(keys...)
		store.Options = options
		store.MaxAge(seconds)
		return store, nil
	}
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

// renewID makes the next Save use a new id, so that an id which was planted, stolen or revoked stays worthless.
func renewID(w http.ResponseWriter, r *http.Request, session *sessions.Session) error {
	// The old record is deleted first, because gormstore keeps an id for as long as its row is there.
	maxAge := session.Options.MaxAge
	session.Options.MaxAge = -1
	err := session.Save(r, w)
	session.Options.MaxAge = maxAge
	session.ID, session.IsNew = "", true // Save now draws a new id
	return err
}
