package main

import (
	"encoding/base64"
	"encoding/json"
	"net/http"
	"net/url"
	"strconv"
	"time"
)

// typedValue spells out which Go type a value has, which plain JSON cannot.
type typedValue struct {
	Text  *string
	Bool  *bool
	Float *float64 `json:",string"`
	Int   *int64   `json:",string"`
	Uint  *uint64  `json:",string"`
	Bytes *[]byte
	Time  *int64
	List  *[]typedValue
	Map   *map[string]typedValue
}

func (v typedValue) value() any {
	switch {
	case v.Text != nil:
		return v.Text
	case v.Bool != nil:
		return v.Bool
	case v.Float != nil:
		return v.Float
	case v.Int != nil:
		return v.Int
	case v.Uint != nil:
		return v.Uint
	case v.Bytes != nil:
		return v.Bytes
	case v.Time != nil:
		return time.UnixMilli(*v.Time).UTC()
	case v.List != nil:
		list := []any{}
		for _, item := range *v.List {
			list = append(list, item.value())
		}
		return list
	case v.Map != nil:
		fields := map[string]any{}
		for key, item := range *v.Map {
			fields[key] = item.value()
		}
		return fields
	}
	return nil
}

func init() {
	register("json", func(in typedValue) (any, error) {
		text, err := json.Marshal(in.value())
		return string(text), err
	})

	encodings := map[string]*base64.Encoding{
		"base64": base64.StdEncoding, "base64url": base64.URLEncoding, "raw-base64url": base64.RawURLEncoding,
	}
	register("base64.encode", func(in struct {
		Variant string
		Bytes   []byte
	}) (any, error) {
		return encodings[in.Variant].EncodeToString(in.Bytes), nil
	})
	register("base64.decode", func(in struct{ Variant, Text string }) (any, error) {
		return encodings[in.Variant].DecodeString(in.Text)
	})

	register("duration", func(text string) (any, error) {
		duration, err := time.ParseDuration(text)
		return []string{strconv.FormatInt(int64(duration), 10), duration.String()}, err
	})
	register("localTime", func(layout string) (any, error) { return time.Now().Format(layout), nil })
	register("values", func(values url.Values) (any, error) { return values.Encode(), nil })

	register("cookie.read", func(in struct{ Header, Name string }) (any, error) {
		request := http.Request{Header: http.Header{"Cookie": {in.Header}}}
		cookie, err := request.Cookie(in.Name)
		if err != nil {
			return nil, err
		}
		return cookie.Value, nil
	})
	register("cookie.write", func(cookie http.Cookie) (any, error) { return cookie.String(), nil })
}
