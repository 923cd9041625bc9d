package main

import (
	"encoding/json"
	"fmt"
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

func init() {
	// Many calls of one operation, which share a line and a clock.
	register("batch", func(in struct {
		Op    string
		Calls []json.RawMessage
	}) (any, error) {
		replies := make([]reply, len(in.Calls))
		for i, arguments := range in.Calls {
			replies[i] = attempt(operations[in.Op], arguments)
		}
		return replies, nil
	})
}
