// The oracle answers one JSON request a line with what Go's own code does.
//
// It links github.com/simpleauthlink/authapi, which is AGPL-3.0, so it is never published.
package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"testing"
	"testing/synctest"
	"time"
	_ "time/tzdata"
)

type operation func(arguments json.RawMessage) (any, error)

var operations = map[string]operation{}

func register[In any](name string, run func(In) (any, error)) {
	operations[name] = func(arguments json.RawMessage) (any, error) {
		var in In
		if err := json.Unmarshal(arguments, &in); err != nil {
			panic(fmt.Errorf("arguments of %s: %w", name, err))
		}
		return run(in)
	}
}

type request struct {
	Op   string
	Args json.RawMessage
	// With Now set, the operation sees that time, in Zone, on a clock that stands still.
	Now  time.Time
	Zone string
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func answer(t *testing.T, r request) (value any, err error) {
	run := operations[r.Op]
	if r.Now.IsZero() {
		return run(r.Args)
	}
	time.Local = must(time.LoadLocation(r.Zone))
	synctest.Test(t, func(*testing.T) {
		time.Sleep(time.Until(r.Now))
		value, err = run(r.Args)
	})
	return value, err
}

func serve(t *testing.T) {
	in, out := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for {
		var r request
		if err := in.Decode(&r); err == io.EOF {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		value, err := answer(t, r)
		reply := map[string]any{"value": value}
		if err != nil {
			reply = map[string]any{"error": err.Error()}
		}
		if err := out.Encode(reply); err != nil {
			t.Fatal(err)
		}
	}
}

// synctest needs a *testing.T, so the whole program runs as one test.
func main() {
	matchAll := func(string, string) (bool, error) { return true, nil }
	testing.Main(matchAll, []testing.InternalTest{{Name: "Oracle", F: serve}}, nil, nil)
}
