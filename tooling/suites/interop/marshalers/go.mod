module marshalers

go 1.25.0

require (
	github.com/gorilla/securecookie v1.1.2
	github.com/shopspring/decimal v1.4.0
)
