package main

import (
	"errors"
	"time"

	"github.com/simpleauthlink/authapi/token"
)

type authlinkSetup struct {
	Parts         [][]byte
	App           struct{ Name, RedirectURI, SessionDuration string }
	KeyDerivation string
}

func (s authlinkSetup) open() (*token.AppID, token.Secret) {
	secret := new(token.Secret).SetParts(s.Parts...)
	duration := must(time.ParseDuration(s.App.SessionDuration))
	app := token.App{Name: s.App.Name, RedirectURI: s.App.RedirectURI, SessionDuration: duration}
	return app.SetSecret(secret).ID(secret), *secret
}

func init() {
	type call struct {
		authlinkSetup
		Email, Token string
		Data         []byte
	}
	register("authlink.appId", func(in call) (any, error) {
		if id, _ := in.open(); id != nil {
			return id.String(), nil
		}
		return nil, errors.New("invalid app")
	})
	register("authlink.sign", func(in call) (any, error) {
		generate := (*token.AppID).GenerateToken
		if in.KeyDerivation == "hmac" {
			generate = safeGenerateToken
		}
		id, secret := in.open()
		return string(generate(id, secret, in.Email)), nil
	})
	register("authlink.verify", func(in call) (any, error) {
		verify := (*token.AppID).VerifyToken
		if in.KeyDerivation == "hmac" {
			verify = safeVerifyToken
		}
		id, secret := in.open()
		return verify(id, token.Token(in.Token), secret, in.Email), nil
	})
	register("authlink.signMessage", func(in call) (any, error) {
		id, secret := in.open()
		if in.KeyDerivation == "hmac" {
			id = safeSigner(id, secret)
		}
		return string(id.Sign(secret, in.Data)), nil
	})
}
