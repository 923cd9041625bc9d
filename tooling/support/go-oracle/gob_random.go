package main

import (
	"encoding/gob"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"net/netip"
	"net/url"
	"reflect"
	"time"
)

// A builder makes types and values by reflection. It makes no NaN, and no key that holds a pointer,
// since reflect.DeepEqual finds those unequal to their own copies.
type builder struct{ *rand.Rand }

func pick[T any](b builder, choices ...T) T { return choices[b.IntN(len(choices))] }

var (
	anyType  = reflect.TypeFor[any]()
	keyTypes = append(typesOf(Role(""), Key(0), Point{}, UUID{}, [2]uint8{}), basicTypes...)
)

func (b builder) newType(depth int) reflect.Type {
	if depth <= 0 {
		return pick(b, pick(b, basicTypes, namedTypes)...)
	}
	part := func() reflect.Type {
		t := b.newType(depth - 1 - b.IntN(2))
		return pick(b, t, t, t, reflect.PointerTo(t), anyType)
	}
	switch b.IntN(5) {
	case 0:
		return reflect.SliceOf(part())
	case 1:
		return reflect.ArrayOf(b.IntN(3), part())
	case 2:
		return reflect.MapOf(pick(b, anyType, reflect.TypeFor[string](), pick(b, keyTypes...)), part())
	default:
		fields := make([]reflect.StructField, b.IntN(5))
		for i := range fields {
			fields[i] = reflect.StructField{Name: fmt.Sprint(pick(b, "F", "É"), i), Type: part()}
		}
		return reflect.StructOf(fields)
	}
}

// dynamic makes a value for an interface, and registers its type if that is new.
func (b builder) dynamic(t reflect.Type, depth int) reflect.Value {
	if _, known := gobNames[base(t)]; !known {
		t = pick(b, t, reflect.PointerTo(t))
		name := t.String()
		if len(name) > 200 || b.IntN(4) == 0 {
			name = fmt.Sprint("example.com/app/v2.T", len(gobNames))
		}
		gob.RegisterName(name, reflect.Zero(t).Interface())
		gobNames[base(t)] = name
	}
	v := reflect.New(t).Elem()
	b.fill(v, depth)
	return v
}

func (b builder) bits() uint64 {
	return pick(b, 0, b.Uint64()>>b.IntN(64), 1<<b.IntN(64)-uint64(b.IntN(2)), -(b.Uint64() >> b.IntN(64)))
}

func (b builder) float() float64 {
	f := math.Float64frombits(b.Uint64())
	if math.IsNaN(f) {
		f = 0
	}
	return pick(b, f, 0, math.Copysign(0, -1), math.Inf(b.IntN(2)-1), float64(b.IntN(9)), b.NormFloat64())
}

func (b builder) text() (s string) {
	for range b.IntN(3) {
		s += pick(b, "a", "user", "0", "é", "使😀", "\ufeff", "\x00", "|", "__proto__", "toString", "type", pick(b, "value", "\xff", "\xed\xa0\x80"))
	}
	return s
}

// opaque makes a value of a type whose fields are private.
func (b builder) opaque(v reflect.Value) any {
	switch v.Interface().(type) {
	case time.Time:
		zone := pick(b, time.UTC, time.Local, time.FixedZone("", 900*(b.IntN(97)-48)), time.FixedZone("", b.IntN(9999)))
		return time.Unix(b.Int64N(3e11)-6e10, b.Int64N(1e9)).In(zone)
	case big.Int:
		return *new(big.Int).Lsh(big.NewInt(int64(b.bits())), uint(b.IntN(80)))
	case url.URL:
		return url.URL{Scheme: "https", Host: "example.com", Path: fmt.Sprint("/", b.bits())}
	case netip.Addr:
		return netip.AddrFrom4([4]byte{127, 0, 0, byte(b.bits())})
	}
	return nil
}

func (b builder) fill(v reflect.Value, depth int) {
	t := v.Type()
	if made := b.opaque(v); made != nil {
		v.Set(reflect.ValueOf(made))
		return
	}
	count := min(b.IntN(4), max(depth, 0))
	switch {
	case v.CanInt():
		v.SetInt(int64(b.bits()))
	case v.CanUint():
		v.SetUint(b.bits())
	case v.CanFloat():
		v.SetFloat(b.float())
	case v.CanComplex():
		v.SetComplex(complex(b.float(), b.float()))
	}
	switch t.Kind() {
	case reflect.Bool:
		v.SetBool(b.IntN(2) == 0)
	case reflect.String:
		v.SetString(b.text())
	case reflect.Pointer:
		v.Set(reflect.New(t.Elem()))
		b.fill(v.Elem(), depth)
	case reflect.Interface:
		if depth > 0 && b.IntN(10) > 0 {
			v.Set(b.dynamic(b.newType(b.IntN(3)), depth-1))
		}
	case reflect.Slice, reflect.Array:
		if t.Kind() == reflect.Slice {
			v.Set(reflect.MakeSlice(t, count, count))
		}
		for i := range v.Len() {
			b.fill(v.Index(i), depth-1)
		}
	case reflect.Map:
		v.Set(reflect.MakeMap(t))
		for range count {
			key, item := reflect.New(t.Key()).Elem(), reflect.New(t.Elem()).Elem()
			if t.Key() == anyType {
				key.Set(b.dynamic(pick(b, reflect.TypeFor[string](), reflect.TypeFor[string](), pick(b, keyTypes...)), 0))
			} else {
				b.fill(key, 0)
			}
			b.fill(item, depth-1)
			v.SetMapIndex(key, item)
		}
	case reflect.Struct:
		for i := range t.NumField() {
			field := t.Field(i)
			// Left zero, these could hold an array of nil pointers, which gob cannot encode.
			isNeeded := field.Type.Kind() == reflect.Array || field.Type.Kind() == reflect.Struct && field.Type.Name() == ""
			if isNeeded || field.IsExported() && field.Name != "Huge" && depth >= 0 && b.IntN(4) > 0 {
				b.fill(v.Field(i), depth-1)
			}
		}
	}
}

// randomValue is a session or, with alone set, a value of any type.
func randomValue(seed uint64, alone bool) reflect.Value {
	b := builder{rand.New(rand.NewPCG(seed, 0))}
	t := reflect.TypeFor[session]()
	if alone {
		t = pick(b, anyType, b.newType(0), b.newType(1), b.newType(2), b.newType(3))
	}
	for {
		v := reflect.New(t).Elem()
		if b.fill(v, 5); t != anyType || !v.IsNil() {
			return v
		}
	}
}
