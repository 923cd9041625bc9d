// This file turns the protocol's tagged JSON into the values of a gob session, and back. Only securecookie needs it.
package main

import (
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"unicode/utf8"
)

var errUnknownType = errors.New("this program does not know the type")

// named holds the types that travel as {"$go": [type, contents]}, with contents that encoding/json can handle.
var named = map[string]reflect.Type{}

func init() {
	gob.Register([]any{})
	gob.Register(map[any]any{})
	for _, zero := range []any{0, int8(0), int32(0), uint(0), uint8(0), uint16(0), uint64(0), 0.0, []string{}} {
		named[fmt.Sprintf("%T", zero)] = reflect.TypeOf(zero)
	}
}

func fromTagged(data json.RawMessage) (value any, err error) {
	switch data[0] {
	case '{':
		return fromObject(data)
	case '[':
		items := read[[]json.RawMessage](data)
		list := make([]any, len(items))
		for i, item := range items {
			if list[i], err = fromTagged(item); err != nil {
				return nil, err
			}
		}
		return list, nil
	}
	if whole, err := strconv.Atoi(string(data)); err == nil {
		return whole, nil
	}
	return read[any](data), nil
}

func fromObject(data json.RawMessage) (value any, err error) {
	session := map[any]any{}
	for name, field := range read[map[string]json.RawMessage](data) {
		switch name {
		case "$hex":
			return []byte(read[byteString](data)), nil
		case "$bigint":
			return strconv.ParseInt(read[string](field), 10, 64)
		case "$number":
			return strconv.ParseFloat(read[string](field), 64)
		case "$go":
			pair := read[[2]json.RawMessage](field)
			typ, ok := named[read[string](pair[0])]
			if !ok {
				return nil, errUnknownType
			}
			pointer := reflect.New(typ)
			err = json.Unmarshal(pair[1], pointer.Interface())
			return pointer.Elem().Interface(), err
		case "$map", "$date":
			return nil, errUnknownType
		}
		if session[name], err = fromTagged(field); err != nil {
			return nil, err
		}
	}
	return session, nil
}

func toTagged(value any) (tagged any, err error) {
	switch v := value.(type) {
	case nil, bool:
		return v, nil
	case string:
		if !utf8.ValidString(v) {
			return goValue("string", tagBytes([]byte(v))), nil
		}
		return v, nil
	case int:
		if -1<<53 < v && v < 1<<53 {
			return v, nil
		}
	case int64:
		return map[string]string{"$bigint": fmt.Sprint(v)}, nil
	case float64:
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return nil, errUnknownType
		}
		if v != math.Trunc(v) {
			return v, nil
		}
	case []byte:
		return tagBytes(v), nil
	case []any:
		list := make([]any, len(v))
		for i, item := range v {
			if list[i], err = toTagged(item); err != nil {
				return nil, err
			}
		}
		return list, nil
	case map[any]any:
		return sessionToTagged(v)
	}
	name := fmt.Sprintf("%T", value)
	if named[name] == nil {
		return nil, errUnknownType
	}
	return goValue(name, value), nil
}

func sessionToTagged(session map[any]any) (tagged any, err error) {
	fields := map[string]any{}
	for key, item := range session {
		name, ok := key.(string)
		if !ok || !utf8.ValidString(name) {
			return nil, errUnknownType
		}
		if fields[name], err = toTagged(item); err != nil {
			return nil, err
		}
	}
	return fields, nil
}

func goValue(name string, contents any) any {
	return map[string]any{"$go": []any{name, contents}}
}
