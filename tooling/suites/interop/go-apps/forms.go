package main

import (
	"fmt"
	"net/http"

	"github.com/gorilla/csrf"
	"github.com/justinas/nosurf"
	"github.com/labstack/echo/v4"
	"github.com/labstack/echo/v4/middleware"
)

// form serves a form on GET, and takes one that the middleware has let through.
func form(field string, token func(*http.Request) string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodGet {
			fmt.Fprintf(w, `<input name="%s" value="%s">`, field, token(r))
		} else {
			fmt.Fprint(w, "saved")
		}
	}
}

// serveForms puts that form behind each defence against cross-site requests, set up as docs/forms.md says.
func serveForms() {
	gorilla := csrf.Protect(hashKey, csrf.Path("/"))(form("gorilla.csrf.Token", csrf.Token))
	http.HandleFunc("/forms/gorilla-csrf", func(w http.ResponseWriter, r *http.Request) {
		gorilla.ServeHTTP(w, csrf.PlaintextHTTPRequest(r))
	})

	surf := nosurf.New(form(nosurf.FormFieldName, nosurf.Token))
	surf.SetBaseCookie(http.Cookie{Path: "/"})
	surf.SetIsTLSFunc(func(*http.Request) bool { return false })
	http.Handle("/forms/nosurf", surf)

	app := echo.New()
	app.Use(middleware.CSRFWithConfig(middleware.CSRFConfig{CookiePath: "/", TokenLookup: "header:X-CSRF-Token,form:_csrf"}))
	app.Any("/forms/echo-csrf", func(c echo.Context) error {
		token, _ := c.Get("csrf").(string)
		form("_csrf", func(*http.Request) string { return token })(c.Response(), c.Request())
		return nil
	})
	http.Handle("/forms/echo-csrf", app)

	http.Handle("/forms/cross-origin", http.NewCrossOriginProtection().Handler(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {})))
}
