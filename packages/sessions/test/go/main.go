// Serves sessions from Redis or PostgreSQL: go run . <Redis address or postgres:// URL> <hash key> <block key>
package main

import (
	"encoding/gob"
	"encoding/json"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/boj/redistore"
	ginsessions "github.com/gin-contrib/sessions"
	gingorm "github.com/gin-contrib/sessions/gorm"
	ginredis "github.com/gin-contrib/sessions/redis"
	"github.com/gin-gonic/gin"
	"github.com/gorilla/sessions"
	"github.com/wader/gormstore/v2"
	"gorm.io/driver/postgres"
	"gorm.io/gorm"
)

type User struct {
	Name string
	Age  uint8
}

type ctxKey int

// act does what the request's last path segment names, and tells whether the session must be saved.
func act(r *http.Request, session *sessions.Session) bool {
	values := session.Values
	switch r.PathValue("action") {
	case "login-with-new-id":
		session.ID, session.IsNew = "", true
		fallthrough
	case "login":
		values["user"], values["id"], values["score"] = "alice", uint(7), 2.5
	case "enrich":
		values["profile"] = User{"Alice", 30}
		values["seen"] = time.Unix(1_700_000_000, 123_456_789).UTC()
		values["raw"] = []byte{0, 0xff, 0xc3, '\r', '\n'}
		values[ctxKey(0)] = "tea"
	case "pad":
		length, _ := strconv.Atoi(r.FormValue("length"))
		values["pad"] = strings.Repeat("x", length)
	case "own-id":
		session.ID = r.FormValue("id")
	case "remember":
		values["remember"], session.Options.MaxAge = true, 7*24*3600
	case "logout":
		session.Options.MaxAge = -1
	default:
		return false
	}
	return true
}

// serve answers with the type and value of each of the session's fields.
func serve(w http.ResponseWriter, r *http.Request, session *sessions.Session, err error) {
	if err == nil && act(r, session) {
		err = session.Save(r, w)
	}
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	fields := map[string]string{}
	for key, value := range session.Values {
		fields[fmt.Sprint(key)] = fmt.Sprintf("%T %v", value, value)
	}
	json.NewEncoder(w).Encode(fields)
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func redisStores(address string, hashKey, blockKey []byte) (map[string]sessions.Store, ginsessions.Store) {
	plain := must(redistore.NewRediStore(4, "tcp", address, "", "", hashKey, blockKey))
	short := must(redistore.NewRediStore(4, "tcp", address, "", "", hashKey, blockKey))
	short.Options.MaxAge = 20 * 60
	custom := must(redistore.NewRediStore(4, "tcp", address, "", "", hashKey))
	custom.SetSerializer(redistore.JSONSerializer{})
	custom.SetKeyPrefix("app:")
	custom.SetMaxAge(900)
	custom.SetMaxLength(1000)
	files := sessions.NewFilesystemStore(".", hashKey, blockKey)
	return map[string]sessions.Store{"redistore": plain, "short": short, "custom": custom, "files": files},
		must(ginredis.NewStore(4, "tcp", address, "", "", hashKey, blockKey))
}

func gormStores(url string, hashKey, blockKey []byte) (map[string]sessions.Store, ginsessions.Store) {
	db := must(gorm.Open(postgres.Open(url)))
	return map[string]sessions.Store{"gormstore": gormstore.New(db, hashKey, blockKey)},
		gingorm.NewStore(db, false, hashKey, blockKey)
}

func main() {
	gob.Register(User{})
	gob.Register(time.Time{})
	gob.Register(ctxKey(0))
	open := redisStores
	if strings.HasPrefix(os.Args[1], "postgres://") {
		open = gormStores
	}
	stores, ginStore := open(os.Args[1], []byte(os.Args[2]), []byte(os.Args[3]))

	for name, store := range stores {
		http.HandleFunc("/"+name+"/{action}", func(w http.ResponseWriter, r *http.Request) {
			session, err := store.Get(r, "session")
			serve(w, r, session, err)
		})
	}

	gin.SetMode(gin.ReleaseMode)
	router := gin.New()
	router.Use(ginsessions.Sessions("session", ginStore))
	router.GET("/gin/:action", func(c *gin.Context) {
		// Gin's own methods cannot list a session's fields.
		session := ginsessions.Default(c).(interface{ Session() *sessions.Session }).Session()
		serve(c.Writer, c.Request, session, nil)
	})
	http.Handle("/gin/{action}", router)

	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	fmt.Printf("listening on http://%s\n", listener.Addr())
	log.Fatal(http.Serve(listener, nil))
}
