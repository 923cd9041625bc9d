// The shop's handlers. ../node/shop.ts ports them line by line.
package main

import (
	"hash/crc32"
	"net/http"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/gorilla/sessions"
)

const tea = 11

type Order struct {
	Customer int64
	Items    []uint
}

func home(w http.ResponseWriter, r *http.Request, session *sessions.Session) error {
	visits, _ := session.Values["visits"].(int)
	session.Values["visits"] = visits + 1
	flashes := session.Flashes()
	if err := session.Save(r, w); err != nil {
		return err
	}
	return page.Execute(w, map[string]any{"Values": session.Values, "Flashes": flashes, "NodeURL": *nodeURL})
}

func add(w http.ResponseWriter, r *http.Request, session *sessions.Session) error {
	cart, _ := session.Values["cart"].([]uint)
	session.Values["cart"] = append(cart, tea)
	return saveAndRedirect(w, r, session, "/")
}

func login(w http.ResponseWriter, r *http.Request, session *sessions.Session) error {
	user := strings.TrimSpace(r.PostFormValue("user"))
	if user == "" || !utf8.ValidString(user) || utf8.RuneCountInString(user) > 40 {
		http.Error(w, "A name has 1 to 40 characters.", http.StatusBadRequest)
		return nil
	}
	id := int64(crc32.ChecksumIEEE([]byte(user))) // A real app checks a password, and looks the id up.
	if err := renewID(w, r, session); err != nil {
		return err
	}
	session.Values["id"], session.Values["user"], session.Values["loginAt"] = id, user, time.Now().UnixMilli()
	// The Node app knows nothing of these two, and must hand them back as they are.
	session.Values["since"], session.Values["credit"] = time.Now().UTC(), 10.0
	return saveAndRedirect(w, r, session, "/")
}

func checkout(w http.ResponseWriter, r *http.Request, session *sessions.Session) error {
	cart, _ := session.Values["cart"].([]uint)
	if session.Values["id"] == nil || len(cart) == 0 {
		session.AddFlash("Log in and fill your cart first.")
		return saveAndRedirect(w, r, session, "/")
	}
	points, _ := session.Values["points"].(uint)
	session.Values["points"] = points + uint(len(cart))
	session.Values["order"] = Order{Customer: session.Values["id"].(int64), Items: cart}
	delete(session.Values, "cart")
	session.AddFlash("Thank you for your order.")
	return saveAndRedirect(w, r, session, "/")
}

// logout leads to the other app, which shows the farewell.
func logout(w http.ResponseWriter, r *http.Request, session *sessions.Session) error {
	if err := renewID(w, r, session); err != nil {
		return err
	}
	clear(session.Values)
	session.AddFlash("Goodbye from Go.")
	return saveAndRedirect(w, r, session, *nodeURL)
}

func saveAndRedirect(w http.ResponseWriter, r *http.Request, session *sessions.Session, url string) error {
	if err := session.Save(r, w); err != nil {
		return err
	}
	http.Redirect(w, r, url, http.StatusSeeOther)
	return nil
}
