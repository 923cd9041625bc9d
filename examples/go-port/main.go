// This file speaks the protocol of `tokenport conform` and sets the clock. It serves any library as it is.
package main

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"os"
	"testing"
	"testing/synctest"
	"time"
)

type request struct {
	Do, Format, Method                                string
	Now                                               int64
	Options, Input, SignOptions, Token, VerifyOptions json.RawMessage
}

type answer map[string]any

var unsupported = answer{"result": "unsupported"}

// byteString reads either text or {"$hex": "00ff"}.
type byteString []byte

func (b *byteString) UnmarshalJSON(data []byte) (err error) {
	var text string
	if json.Unmarshal(data, &text) == nil {
		*b = []byte(text)
		return nil
	}
	*b, err = hex.DecodeString(read[map[string]string](data)["$hex"])
	return err
}

func tagBytes(b []byte) any {
	return map[string]string{"$hex": hex.EncodeToString(b)}
}

// read decodes a part of a request. A part that was left out gives the zero value.
func read[T any](data json.RawMessage) (value T) {
	if data == nil {
		return value
	}
	if err := json.Unmarshal(data, &value); err != nil {
		log.Fatalf("cannot read %s: %v", data, err)
	}
	return value
}

// respond takes a panic for a refusal, as an HTTP server would: some libraries panic on a damaged token.
func respond(r request) (a answer) {
	defer func() {
		if cause := recover(); cause != nil {
			result := map[string]string{"sign": "refused", "verify": "invalid"}[r.Do]
			a = answer{"result": result, "message": fmt.Sprint("panic: ", cause)}
		}
	}()
	if r.Do == "sign" {
		return sign(r)
	}
	return verify(r)
}

func serve(t *testing.T) {
	requests, answers := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for {
		var r request
		if err := requests.Decode(&r); err == io.EOF {
			// Returning would print "PASS", which is no answer.
			os.Exit(0)
		} else if err != nil {
			log.Fatal(err)
		}
		var a answer
		// In here time.Now starts in the year 2000, and a sleep moves it forward at once.
		synctest.Test(t, func(*testing.T) {
			time.Sleep(time.Until(time.UnixMilli(r.Now)))
			a = respond(r)
		})
		if err := answers.Encode(a); err != nil {
			log.Fatal(err)
		}
	}
}

// The program runs as a test, since synctest is Go's only way to set the clock of a library that calls time.Now.
func main() {
	matchAll := func(string, string) (bool, error) { return true, nil }
	testing.Main(matchAll, []testing.InternalTest{{Name: "port", F: serve}}, nil, nil)
}
