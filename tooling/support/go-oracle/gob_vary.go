package main

import (
	"math/big"
	"net/netip"
	"net/url"
	"reflect"
	"time"
	"unicode/utf8"
)

// vary changes the numbers, strings, bytes and times within v, and no type, key or length.
func vary(v reflect.Value) {
	switch value := v.Addr().Interface().(type) {
	case *big.Int, *url.URL, *netip.Addr:
		return
	case *time.Time:
		if !value.IsZero() {
			*value = value.Add(time.Hour).Truncate(time.Millisecond)
		}
		return
	}
	varied := func(item reflect.Value) reflect.Value {
		settable := reflect.New(item.Type()).Elem()
		settable.Set(item)
		vary(settable)
		return settable
	}
	switch kind := v.Kind(); {
	case v.CanInt():
		v.SetInt(v.Int() ^ 0x55)
	case v.CanUint():
		v.SetUint(v.Uint() ^ 0x55)
	case v.CanFloat():
		v.SetFloat(v.Float()/2 + 11)
	case v.CanComplex():
		v.SetComplex(complex(imag(v.Complex()), 11))
	case kind == reflect.String && utf8.ValidString(v.String()):
		v.SetString(v.String() + "§")
	case kind == reflect.Pointer && !v.IsNil():
		vary(v.Elem())
	case kind == reflect.Interface && !v.IsNil():
		v.Set(varied(v.Elem()))
	case kind == reflect.Slice || kind == reflect.Array:
		for i := range v.Len() {
			vary(v.Index(i))
		}
	case kind == reflect.Map:
		for _, key := range v.MapKeys() {
			v.SetMapIndex(key, varied(v.MapIndex(key)))
		}
	case kind == reflect.Struct:
		for i := range v.NumField() {
			if v.Type().Field(i).IsExported() {
				vary(v.Field(i))
			}
		}
	}
}
