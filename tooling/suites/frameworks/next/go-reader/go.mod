module tokenport/tooling/suites/frameworks/next/go-reader

go 1.25.0

require github.com/gorilla/sessions v1.4.0

require github.com/gorilla/securecookie v1.1.2 // indirect
