// With no argument, prints a session whose fields marshal themselves. Given a cookie, prints what Go reads in it.
package main

import (
	"encoding/gob"
	"fmt"
	"log"
	"math/big"
	"net/url"
	"os"

	"github.com/gorilla/securecookie"
	"github.com/shopspring/decimal"
)

func main() {
	gob.Register(decimal.Decimal{})
	gob.Register(&big.Int{})
	gob.Register(&url.URL{})
	codec := securecookie.New([]byte(os.Getenv("KEY")), nil)

	if len(os.Args) < 2 {
		values := map[any]any{"price": decimal.New(5, 0), "count": big.NewInt(1), "next": &url.URL{Path: "/"}}
		cookie, err := codec.Encode("session", values)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Print(cookie)
		return
	}
	var values map[any]any
	if err := codec.Decode("session", os.Args[1], &values); err != nil {
		fmt.Print("rejected")
		return
	}
	fmt.Print(values["price"].(decimal.Decimal), " ", values["count"].(*big.Int), " ", values["next"].(*url.URL))
}
