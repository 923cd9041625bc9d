package main

import (
	"database/sql"
	"encoding/gob"
	"math"
	"math/big"
	"net"
	"net/netip"
	"net/url"
	"reflect"
	"time"
)

type session = map[any]any

// The types that an app might keep in a session.
type (
	Role    string
	UserID  int64
	Key     int
	Flag    bool
	Ratio   float32
	Raw     []byte
	Tags    []string
	Tree    []Tree
	Forest  map[string]Forest
	Claims  map[string]any
	Values  map[any]any
	Empty   struct{}
	Point   struct{ X, Y int }
	Box     struct{ V any }
	Account struct{ ID uint64 }
	Node    struct {
		N    int
		Next *Node
	}
	User struct {
		Name    string
		Age     uint8
		Score   float64
		Admin   bool
		Roles   []Role
		Prefs   map[string]string
		Home    Point
		Boss    *User
		Joined  time.Time
		Extra   any
		private int
		Notify  func()
	}
	Pointers struct {
		When    *time.Time
		Amount  *big.Int
		Link    *url.URL
		Count   *int
		Phase   *complex128
		Huge    *[1 << 30]int64
		Größe   **string
		Expired time.Time
	}
	// A row as an ORM declares it.
	Model struct {
		ID        uint
		CreatedAt time.Time
		DeletedAt sql.NullTime
	}
	Member struct {
		Model
		Email sql.NullString
	}
	Stamp struct{ time.Time }
	UUID  [16]byte
	// gob does not call MarshalText, and sends the underlying type.
	Level int
)

func (u UUID) MarshalBinary() ([]byte, error)  { return u[:], nil }
func (u *UUID) UnmarshalBinary(b []byte) error { copy(u[:], b); return nil }
func (Level) MarshalText() ([]byte, error)     { return []byte("level"), nil }

// The name under which gob sends each type, by the type behind its pointers.
var gobNames = map[reflect.Type]string{}

func base(t reflect.Type) reflect.Type {
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t
}

func typesOf(values ...any) (types []reflect.Type) {
	for _, value := range values {
		types = append(types, reflect.TypeOf(value))
	}
	return types
}

var basicTypes = typesOf(false, "", 0, int8(0), int16(0), int32(0), int64(0), uint(0), uint8(0), uint16(0),
	uint32(0), uint64(0), uintptr(0), float32(0), 0.0, complex64(0), 0i)

var namedTypes = typesOf(Role(""), UserID(0), Key(0), Flag(false), Ratio(0), Raw{}, Tags{}, Tree{}, Forest{},
	Claims{}, Values{}, Empty{}, Point{}, Box{}, &Account{}, Node{}, User{}, Pointers{}, UUID{}, Level(0),
	time.Time{}, time.Second, &big.Int{}, &url.URL{}, net.IP{}, netip.Addr{}, session{}, []any{}, map[string]any{},
	map[string]string{}, map[int]string{}, map[Point]bool{}, map[float64]int{}, [2]uint8{}, []User{}, []*Account{},
	[]time.Time{}, [][]byte{}, &Member{}, url.Values{})

func init() {
	for _, t := range basicTypes {
		gobNames[t] = t.String()
		gobNames[reflect.SliceOf(t)] = "[]" + t.String()
	}
	// No random type holds a Stamp: behind a pointer gob leaves out its name, and it then reads as a time.
	for _, t := range append(typesOf(Stamp{}, new(any)), namedTypes...) {
		gob.Register(reflect.Zero(t).Interface())
		gobNames[base(t)] = t.String()
		if t.PkgPath() != "" {
			gobNames[t] = t.PkgPath() + "." + t.Name()
		}
	}
}

func pointerTo(value any) *any { return &value }

func chain(length int) (head *Node) {
	for range length {
		head = &Node{Next: head}
	}
	return head
}

var (
	noon  = time.Date(2025, 6, 1, 12, 0, 0, 123456789, time.FixedZone("", 5*3600+45*60))
	alice = User{Name: "alice", Age: 30, Score: 3, Roles: []Role{"admin"}, Boss: &User{Name: "bob"}, Joined: noon}
)

// What the tests and the vectors have Go encode, by name.
var samples = map[string]any{
	"an empty session":            session{},
	"a user":                      session{"user": "alice"},
	"an int":                      session{"n": -129},
	"an int64":                    session{"n": int64(9007199254740993)},
	"a fraction":                  session{"n": 0.1},
	"a whole float":               session{"n": 3.0},
	"minus zero":                  session{"n": math.Copysign(0, -1)},
	"NaN":                         session{"n": math.NaN()},
	"a float32":                   session{"n": float32(0.1)},
	"the largest uint64":          session{"n": uint64(math.MaxUint64)},
	"the smallest int":            session{"n": math.MinInt64},
	"a complex number":            session{"n": complex(1, -2.5)},
	"nil":                         session{"n": nil},
	"bytes":                       session{"b": []byte{0, 255}},
	"awkward text":                session{"\ufeffé": "使😀<&\u2028"},
	"text that is not UTF-8":      session{"s": "\xff\xed\xa0\x80"},
	"the key __proto__":           session{"__proto__": session{"admin": true}},
	"a named string":              session{"role": Role("admin")},
	"five fields":                 session{"user": "alice", "id": 42, "admin": true, "email": "alice@example.com", "seen": int64(1748779200)},
	"flashes":                     session{"_flash": []any{"saved", 2, nil, []any{Point{1, 2}}}},
	"mixed keys":                  session{Key(1): "a", 42: 43, "s": true, Point{1, 2}: nil, nil: 1.5, "\xff": 1},
	"lists and maps":              session{"s": []string{"a", ""}, "i": []int8{-128}, "a": [2]uint8{1, 200}, "m": map[string]string{"k": "v"}, "n": map[int]string{7: "x"}, "p": map[Point]bool{{1, 2}: true}, "j": map[string]any{"n": 1.0}},
	"built-in types":              session{"a": "é", "b": int8(-3), "c": []string{"x"}, "d": []any{true, 1.5, nil, uint16(300)}, "e": noon, "f": map[string]string{"k": "v"}, "g": float32(2), "h": []byte{1}, 7: session{}},
	"a struct":                    session{"user": alice},
	"a zero struct":               session{"user": User{}},
	"nil and empty maps":          session{"users": []User{{}, {Prefs: map[string]string{}}}},
	"pointers":                    session{"a": &Account{7}, "p": Pointers{When: &noon, Amount: big.NewInt(5), Expired: noon}},
	"a zero time after a pointer": session{"p": Pointers{When: &noon}},
	"recursive types":             session{"t": Tree{{}, {{}}}, "f": Forest{"a": {"b": {}}}, "n": *chain(3)},
	"nested definitions":          session{"v": []any{Box{Box{Empty{}}}, &Account{1}, Box{[]any{Tags{"t"}}}, 5}},
	"times":                       session{"at": noon, "utc": noon.UTC(), "odd": noon.In(time.FixedZone("", 3601)), "zero": time.Time{}, "for": time.Minute},
	"self-marshalling types":      session{"id": UUID{1}, "n": big.NewInt(-5), "u": &url.URL{Host: "example.com"}, "ip": netip.MustParseAddr("::1"), "s": Stamp{noon}, "l": Level(2)},
	"a pointer to an interface":   session{"p": pointerTo(7), "none": pointerTo(nil), "twice": pointerTo(pointerTo(Point{1, 2}))},
	"two NaN keys":                session{"m": map[float64]int{math.NaN(): 1, -math.NaN(): 1}},
	"a time beyond a Date":        session{"at": time.Unix(1<<50, 1).UTC()},
	"a chain of 500":              session{"n": *chain(500)},
	"a chain of 600":              session{"n": *chain(600)},
	"a Gin-style session":         session{"count": 3, "userID": uint(7), "csrfSalt": "Zm9vYmFy", "member": &Member{Model{7, noon, sql.NullTime{}}, sql.NullString{String: "a@example.com", Valid: true}}, "errors": []any{"try again"}, "form": url.Values{"q": {"a", "b"}}},
	"an Echo-style session":       session{"foo": "bar", "authenticated": true, 42: 43},
	"an OpenID profile":           session{"state": "af0ifjsldkj", "profile": map[string]any{"sub": "1", "exp": 1748779200.0, "aud": []any{"app"}, "address": map[string]any{"country": nil}}, "gzipped": "\x1f\x8b\x08\x00"},
	"a session id":                "JBSWY3DPEHPK3PXP",
	"a lone int":                  7,
	"a lone uint":                 uint(256),
	"lone bytes":                  []byte{1, 2},
	"a lone list":                 []string{"a", "b"},
	"a lone map":                  map[string]string{"user": "alice"},
	"a lone struct":               Point{0, -1},
	"a lone time":                 noon.UTC().Truncate(time.Millisecond),
}
