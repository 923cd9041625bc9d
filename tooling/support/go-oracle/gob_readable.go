package main

import (
	"encoding"
	"encoding/gob"
	"encoding/hex"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"time"
	"unicode/utf8"
)

// These functions state, from Go's side and in the vectors' tags, what JavaScript must make of a value.

func tag(name string, content any) any { return map[string]any{name: content} }

func readableInteger(n any) any {
	digits := fmt.Sprint(n)
	if math.Abs(must(strconv.ParseFloat(digits, 64))) >= 1<<53 {
		return tag("$bigint", digits)
	}
	return n
}

func readableFloat(f float64) any {
	switch {
	case math.IsInf(f, 1):
		return tag("$number", "Infinity")
	case math.IsInf(f, -1):
		return tag("$number", "-Infinity")
	case math.IsNaN(f) || f == 0 && math.Signbit(f):
		return tag("$number", fmt.Sprint(f))
	}
	return f
}

// marshalled gives the bytes of a value that marshals itself.
func marshalled(v reflect.Value) ([]byte, bool) {
	pointer := reflect.New(v.Type())
	pointer.Elem().Set(v)
	switch m := pointer.Interface().(type) {
	case gob.GobEncoder:
		return must(m.GobEncode()), true
	case encoding.BinaryMarshaler:
		return must(m.MarshalBinary()), true
	}
	return nil, false
}

func readableDynamic(v reflect.Value, name string) any {
	value := readable(v)
	_, isText := value.(string)
	switch n := v.Interface().(type) {
	case bool, []byte, []any:
		return value
	case int64:
		return tag("$bigint", fmt.Sprint(n))
	case int:
		if value == any(int64(n)) {
			return value
		}
	case float64:
		if n != math.Trunc(n) && !math.IsNaN(n) {
			return value
		}
	case string:
		if isText {
			return value
		}
	case session:
		if value.(map[string]any)["$map"] == nil {
			return value
		}
	}
	return tag("$go", []any{name, value})
}

func readableField(v reflect.Value) any {
	t := base(v.Type())
	isOpaque := t.Kind() == reflect.Struct || t.Kind() == reflect.Array
	switch {
	case !v.IsZero() || t == reflect.TypeFor[time.Time]():
		return readable(v)
	case t.Kind() == reflect.Map, isOpaque && v.Kind() == reflect.Pointer:
		return nil
	case t.Implements(reflect.TypeFor[gob.GobEncoder]()), t.Implements(reflect.TypeFor[encoding.BinaryMarshaler]()):
		return nil
	}
	return readable(v)
}

func readableMap(v reflect.Value) any {
	fields, entries := map[string]any{}, []any{}
	for key, item := range v.Seq2() {
		entry := []any{readable(key), readable(item)}
		if key.CanFloat() && math.IsNaN(key.Float()) {
			entry[0] = tag("$go", []any{"float64", entry[0]})
		}
		if name, isText := entry[0].(string); isText {
			fields[name] = entry[1]
		}
		entries = append(entries, entry)
	}
	if kind := v.Type().Key().Kind(); len(fields) == len(entries) && (kind == reflect.String || kind == reflect.Interface) {
		return fields
	}
	return tag("$map", entries)
}

func readable(v reflect.Value) any {
	switch v.Kind() {
	case reflect.Interface:
		if v.IsNil() {
			return nil
		}
		return readableDynamic(v.Elem(), gobNames[base(v.Elem().Type())])
	case reflect.Pointer:
		if v.IsNil() {
			return readable(reflect.Zero(v.Type().Elem()))
		}
		return readable(v.Elem())
	}
	if t, isTime := v.Interface().(time.Time); isTime && math.Abs(float64(t.Unix())) < 8.64e12 {
		return tag("$date", t.UnixMilli())
	}
	if data, ok := marshalled(v); ok {
		return tag("$hex", hex.EncodeToString(data))
	}
	switch kind := v.Kind(); {
	case v.CanInt():
		return readableInteger(v.Int())
	case v.CanUint():
		return readableInteger(v.Uint())
	case v.CanFloat():
		return readableFloat(v.Float())
	case v.CanComplex():
		return map[string]any{"real": readableFloat(real(v.Complex())), "imag": readableFloat(imag(v.Complex()))}
	case kind == reflect.Bool:
		return v.Bool()
	case kind == reflect.String && utf8.ValidString(v.String()):
		return v.String()
	case kind == reflect.String:
		return tag("$hex", hex.EncodeToString([]byte(v.String())))
	case kind == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8:
		return tag("$hex", hex.EncodeToString(v.Bytes()))
	case kind == reflect.Map:
		return readableMap(v)
	case kind == reflect.Struct:
		fields := map[string]any{}
		for i := range v.NumField() {
			if field := v.Type().Field(i); field.IsExported() && field.Type.Kind() != reflect.Func {
				fields[field.Name] = readableField(v.Field(i))
			}
		}
		return fields
	}
	items := []any{}
	for i := range v.Len() {
		items = append(items, readable(v.Index(i)))
	}
	return items
}

// readablePayload is for a value that stands alone, which gob names without its package.
func readablePayload(v reflect.Value) any {
	name := v.Type().String()
	if v.Type().PkgPath() == "main" {
		name = v.Type().Name()
	}
	return readableDynamic(v, name)
}
