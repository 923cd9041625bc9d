// Serves on loopback an app on each of the libraries that build on securecookie. They assert types as apps do,
// so a wrong one panics.
package main

import (
	"encoding/gob"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"

	ginsessions "github.com/gin-contrib/sessions"
	"github.com/gin-contrib/sessions/cookie"
	"github.com/gin-gonic/gin"
	"github.com/google/uuid"
	"github.com/gorilla/sessions"
	"github.com/labstack/echo-contrib/session"
	"github.com/labstack/echo/v4"
	"github.com/markbates/goth/gothic"
)

var hashKey, blockKey = []byte(os.Getenv("KEY")), []byte(os.Getenv("BLOCK_KEY"))

type ctxKey int

type Team struct {
	Owner   *uuid.UUID
	Members []uuid.UUID
}

func login() map[any]any {
	org := uuid.NameSpaceDNS
	return map[any]any{"id": uint(7), "exp": 9.0, "org": org, "team": Team{&org, nil}, ctxKey(0): "alice"}
}

func describe(get func(key any) any, flashes []any) string {
	return fmt.Sprintln(get("id").(uint), get("exp").(float64), get("org").(uuid.UUID), get("team").(Team).Members,
		get(ctxKey(0)).(string), flashes)
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func ginApp() http.Handler {
	gin.SetMode(gin.ReleaseMode)
	app := gin.New()
	app.Use(ginsessions.Sessions("session", cookie.NewStore(hashKey, blockKey)))
	app.GET("/gin/login", func(c *gin.Context) {
		s := ginsessions.Default(c)
		for key, value := range login() {
			s.Set(key, value)
		}
		s.AddFlash("from Go")
		check(s.Save())
	})
	app.GET("/gin/me", func(c *gin.Context) {
		s := ginsessions.Default(c)
		text := describe(s.Get, s.Flashes())
		check(s.Save())
		c.String(http.StatusOK, text)
	})
	return app
}

func echoApp() http.Handler {
	app := echo.New()
	app.Use(session.Middleware(sessions.NewCookieStore(hashKey, blockKey)))
	app.GET("/echo/login", func(c echo.Context) error {
		s, err := session.Get("session", c)
		check(err)
		s.Values = login()
		s.AddFlash("from Go")
		return s.Save(c.Request(), c.Response())
	})
	app.GET("/echo/me", func(c echo.Context) error {
		s, err := session.Get("session", c)
		check(err)
		text := describe(func(key any) any { return s.Values[key] }, s.Flashes())
		check(s.Save(c.Request(), c.Response()))
		return c.String(http.StatusOK, text)
	})
	return app
}

func main() {
	gob.Register(ctxKey(0))
	gob.Register(uuid.UUID{})
	gob.Register(Team{})
	http.Handle("/gin/", ginApp())
	http.Handle("/echo/", echoApp())

	serveDeclared()
	serveForms()

	// goth makes its own store, from SESSION_SECRET.
	http.HandleFunc("/goth/store", func(w http.ResponseWriter, r *http.Request) {
		check(gothic.StoreInSession("github", r.FormValue("text"), r, w))
	})
	http.HandleFunc("/goth/get", func(w http.ResponseWriter, r *http.Request) {
		text, err := gothic.GetFromSession("github", r)
		check(err)
		fmt.Fprint(w, text)
	})

	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(err)
	fmt.Printf("listening on http://%s\n", listener.Addr())
	log.Fatal(http.Serve(listener, nil))
}
