// This file calls gorilla/securecookie. To check another library, write its sign and verify here.
package main

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/json"
	"errors"
	"hash"
	"regexp"
	"strings"
	"time"

	"github.com/gorilla/securecookie"
)

type options struct {
	Keys                                []struct{ HashKey, BlockKey byteString }
	Name, Hash, TTL, MinAge, Serializer string
	MaxTokenLength                      int
}

var hashes = map[string]func() hash.Hash{
	"md5": md5.New, "sha1": sha1.New, "sha224": sha256.New224,
	"sha256": sha256.New, "sha384": sha512.New384, "sha512": sha512.New,
}

var serializers = map[string]securecookie.Serializer{
	"gob": securecookie.GobEncoder{}, "json": securecookie.JSONEncoder{}, "bytes": securecookie.NopEncoder{},
}

// codecs sets only the options that were given, so that the library's own defaults are checked.
func (o options) codecs() (codecs []securecookie.Codec) {
	for _, key := range o.Keys {
		codec := securecookie.New(key.HashKey, key.BlockKey)
		if newHash, ok := hashes[o.Hash]; ok {
			codec.HashFunc(newHash)
		}
		if serializer, ok := serializers[o.Serializer]; ok {
			codec.SetSerializer(serializer)
		}
		if ttl, err := time.ParseDuration(o.TTL); err == nil {
			codec.MaxAge(int(ttl.Seconds()))
		}
		if minAge, err := time.ParseDuration(o.MinAge); err == nil {
			codec.MinAge(int(minAge.Seconds()))
		}
		if o.MaxTokenLength != 0 {
			codec.MaxLength(o.MaxTokenLength)
		}
		codecs = append(codecs, codec)
	}
	return codecs
}

func sign(r request) answer {
	if r.Format != "securecookie" {
		return unsupported
	}
	o := read[options](r.Options)
	var value any
	var err error
	switch o.Serializer {
	case "json":
		value = inFieldOrder(r.Input)
	case "bytes":
		value = []byte(read[byteString](r.Input))
	default:
		if value, err = fromTagged(r.Input); err != nil {
			return unsupported
		}
	}
	token, err := securecookie.EncodeMulti(o.Name, value, o.codecs()...)
	if err != nil {
		return answer{"result": "refused", "message": err.Error()}
	}
	return answer{"token": token}
}

func verify(r request) answer {
	if r.Format != "securecookie" {
		return unsupported
	}
	payload, err := read[options](r.Options).payloadOf(read[string](r.Token))
	if err != nil {
		return answer{"result": codeOf(err), "message": err.Error()}
	}
	return answer{"result": "valid", "payload": payload}
}

func decode[T any](o options, token string) (value T, err error) {
	err = securecookie.DecodeMulti(o.Name, token, &value, o.codecs()...)
	// Each key gives an error. That of the key which signed says the most.
	var each securecookie.MultiError
	if errors.As(err, &each) {
		for _, err = range each {
			if err != securecookie.ErrMacInvalid {
				break
			}
		}
	}
	return value, err
}

func (o options) payloadOf(token string) (any, error) {
	switch o.Serializer {
	case "json":
		return decode[any](o, token)
	case "bytes":
		value, err := decode[[]byte](o, token)
		return tagBytes(value), err
	}
	// gob decodes only into a type that the caller names. A cookie holds a session, or a stored session's id.
	if id, err := decode[string](o, token); err == nil {
		return toTagged(id)
	}
	session, err := decode[map[any]any](o, token)
	if err != nil {
		return nil, err
	}
	return toTagged(session)
}

// codeOf goes by the message, since the library names none of these errors.
func codeOf(err error) string {
	for _, known := range [][2]string{
		{"expired timestamp", "expired"},
		{"timestamp is too new", "not-yet-valid"},
		{"the value is too long", "too-large"},
		{"name not registered for interface", "unsupported"},
		{"decoding into local type", "unsupported"},
		{errUnknownType.Error(), "unsupported"},
	} {
		if strings.Contains(err.Error(), known[0]) {
			return known[1]
		}
	}
	return "invalid"
}

// inFieldOrder stands in for a struct. It keeps the request's order of fields, and lets Go spell each string.
func inFieldOrder(input json.RawMessage) json.RawMessage {
	return jsonString.ReplaceAllFunc(input, func(quoted []byte) []byte {
		respelt, _ := json.Marshal(read[string](quoted))
		return respelt
	})
}

var jsonString = regexp.MustCompile(`"(?:[^"\\]|\\.)*"`)
