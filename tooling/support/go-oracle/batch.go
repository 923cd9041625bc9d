package main

import (
	"encoding/json"
	"fmt"
	"log"
	"os"
	"runtime/metrics"
	"sync/atomic"
	"time"
)

type reply struct {
	Value any    `json:"value"`
	Error string `json:"error,omitempty"`
}

// A panic counts as a rejection: the caller of such code gets no payload either.
func attempt(run operation, arguments json.RawMessage) (r reply) {
	defer func() {
		if cause := recover(); cause != nil {
			r = reply{Error: fmt.Sprint("panic: ", cause)}
		}
	}()
	value, err := run(arguments)
	if err != nil {
		return reply{Error: "error: " + err.Error()}
	}
	return reply{Value: value}
}

var current atomic.Pointer[json.RawMessage]

// Bad gob can make Go allocate without end, within one call. This ends the oracle, and shows that call,
// before it exhausts the machine. It also ends an oracle whose parent was stopped.
func guard() {
	parent := os.Getppid()
	total := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	for range time.Tick(20 * time.Millisecond) {
		if metrics.Read(total); total[0].Value.Uint64() > 1<<30 {
			log.Fatalf("the oracle holds over 1 GiB, in the call %s", current.Load())
		}
		if os.Getppid() != parent {
			os.Exit(1)
		}
	}
}

func init() {
	register("guard", func(struct{}) (any, error) {
		go guard()
		return true, nil
	})
	// Many calls of one operation, which share a line and a clock.
	register("batch", func(in struct {
		Op    string
		Calls []json.RawMessage
	}) (any, error) {
		replies := make([]reply, len(in.Calls))
		for i, arguments := range in.Calls {
			current.Store(&arguments)
			replies[i] = attempt(operations[in.Op], arguments)
		}
		return replies, nil
	})
}
