package main

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/json"
	"fmt"
	"hash"
	"maps"
	"net/http"
	"net/http/httptest"
	"reflect"
	"runtime"
	"slices"
	"time"

	"github.com/gorilla/securecookie"
	"github.com/gorilla/sessions"
)

// The options of createSecureCookie.
type cookieSetup struct {
	Keys                                []struct{ HashKey, BlockKey []byte }
	Name, TTL, MinAge, Hash, Serializer string
	MaxTokenLength                      int
}

var cookieHashes = map[string]func() hash.Hash{"md5": md5.New, "sha1": sha1.New, "sha224": sha256.New224,
	"sha256": sha256.New, "sha384": sha512.New384, "sha512": sha512.New}

func (s cookieSetup) pairs() (pairs [][]byte) {
	for _, key := range s.Keys {
		pairs = append(pairs, key.HashKey, key.BlockKey)
	}
	return pairs
}

// What is not given keeps Go's default.
func (s cookieSetup) codecs() []securecookie.Codec {
	seconds := func(text string) int { return int(must(time.ParseDuration(text)).Seconds()) }
	codecs := securecookie.CodecsFromPairs(s.pairs()...)
	for _, codec := range codecs {
		c := codec.(*securecookie.SecureCookie)
		if s.TTL != "" {
			c.MaxAge(seconds(s.TTL))
		}
		if s.MinAge != "" {
			c.MinAge(seconds(s.MinAge))
		}
		if s.Hash != "" {
			c.HashFunc(cookieHashes[s.Hash])
		}
		if s.MaxTokenLength != 0 {
			c.MaxLength(s.MaxTokenLength)
		}
		switch s.Serializer {
		case "json":
			c.SetSerializer(securecookie.JSONEncoder{})
		case "bytes":
			c.SetSerializer(securecookie.NopEncoder{})
		}
	}
	return codecs
}

type cookieCall struct {
	cookieSetup
	Token, Original, Folder string
	// The value, or a value of the type to decode into. With none, that is a session.
	Sample string
	Seed   *uint64
	Alone  bool
	JSON   json.RawMessage
	Bytes  []byte
}

// Kept, since building a value registers types, which changes what its seed builds the next time.
var randomValues = map[[2]any]reflect.Value{}

func (in cookieCall) value() reflect.Value {
	switch {
	case in.Serializer == "bytes":
		return reflect.ValueOf(in.Bytes)
	case in.Serializer == "json":
		return reflect.ValueOf(in.JSON)
	case in.Sample != "":
		return reflect.ValueOf(samples[in.Sample])
	case in.Seed == nil:
		return reflect.ValueOf(session{})
	}
	key := [2]any{*in.Seed, in.Alone}
	if !randomValues[key].IsValid() {
		randomValues[key] = randomValue(*in.Seed, in.Alone)
	}
	return randomValues[key]
}

func (in cookieCall) decode(token string) (_ reflect.Value, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	target := reflect.New(in.value().Type())
	return target.Elem(), securecookie.DecodeMulti(in.Name, token, target.Interface(), in.codecs()...)
}

func (in cookieCall) request() *http.Request {
	r := httptest.NewRequest("GET", "/", nil)
	if in.Token != "" {
		r.AddCookie(&http.Cookie{Name: in.Name, Value: in.Token})
	}
	return r
}

func init() {
	register("securecookie.samples", func(struct{}) (any, error) { return slices.Sorted(maps.Keys(samples)), nil })
	register("securecookie.version", func(struct{}) (any, error) { return runtime.Version(), nil })
	register("securecookie.encode", func(in cookieCall) (any, error) {
		v := in.value()
		if v.Kind() == reflect.Interface {
			v = v.Addr()
		}
		return securecookie.EncodeMulti(in.Name, v.Interface(), in.codecs()...)
	})
	register("securecookie.decode", func(in cookieCall) (any, error) {
		v, err := in.decode(in.Token)
		switch {
		case err != nil:
			return nil, err
		case in.Serializer == "json":
			return string(v.Bytes()), nil
		}
		return readablePayload(v), nil
	})
	// Gives a token with the types of Token's value, and other contents.
	register("securecookie.vary", func(in cookieCall) (any, error) {
		v := must(in.decode(in.Token))
		vary(v)
		return securecookie.EncodeMulti(in.Name, v.Interface(), in.codecs()...)
	})
	// Fails unless Token and Original decode to equal values of equal types.
	register("securecookie.compare", func(in cookieCall) (any, error) {
		want := must(in.decode(in.Original)).Interface()
		got, err := in.decode(in.Token)
		if err == nil && !reflect.DeepEqual(got.Interface(), want) {
			err = fmt.Errorf("got %#v, want %#v", got, want)
		}
		return "equal", err
	})
	// One request to an app on gorilla/sessions. It asserts types as apps do, so a wrong one panics.
	register("sessions.visit", func(in cookieCall) (any, error) {
		r, w := in.request(), httptest.NewRecorder()
		s, err := sessions.NewCookieStore(in.pairs()...).Get(r, in.Name)
		if err != nil {
			return nil, err
		}
		if s.IsNew {
			s.Values["user"], s.Values["visits"] = alice, 0
		}
		user, flashes := s.Values["user"].(User), s.Flashes()
		s.Values["visits"] = s.Values["visits"].(int) + 1
		s.AddFlash("from Go")
		if err := s.Save(r, w); err != nil {
			return nil, err
		}
		return map[string]any{"token": w.Result().Cookies()[0].Value, "flashes": flashes,
			"user": fmt.Sprint(user.Name, " ", user.Age, " ", user.Joined.Format(time.RFC3339Nano))}, nil
	})
	// The same with a store that keeps its values in Folder, and only an id in the cookie.
	register("sessions.visitFiles", func(in cookieCall) (any, error) {
		r, w := in.request(), httptest.NewRecorder()
		s, err := sessions.NewFilesystemStore(in.Folder, in.pairs()...).Get(r, in.Name)
		if err != nil {
			return nil, err
		}
		if err := s.Save(r, w); err != nil {
			return nil, err
		}
		return map[string]any{"token": w.Result().Cookies()[0].Value, "id": s.ID, "isNew": s.IsNew}, nil
	})
}
