package main

import (
	"context"
	"time"

	"go.chromium.org/luci/server/secrets"
	"go.chromium.org/luci/server/secrets/testsecrets"
	"go.chromium.org/luci/server/tokens"
)

type luciSetup struct {
	Keys    [][]byte
	TTL     string
	Version byte
}

func (s luciSetup) open() (context.Context, *tokens.TokenKind) {
	secret := secrets.Secret{Active: s.Keys[0], Passive: s.Keys[1:]}
	store := &testsecrets.Store{Secrets: map[string]secrets.Secret{"key": secret}}
	return secrets.Use(context.Background(), store), &tokens.TokenKind{
		Algo:       tokens.TokenAlgoHmacSHA256,
		Expiration: must(time.ParseDuration(s.TTL)),
		SecretKey:  "key",
		Version:    s.Version,
	}
}

func init() {
	type call struct {
		luciSetup
		State    []byte
		Embedded map[string]string
		Override string
		Token    string
	}
	register("luci.sign", func(in call) (any, error) {
		ctx, kind := in.open()
		return kind.Generate(ctx, in.State, in.Embedded, must(time.ParseDuration(in.Override)))
	})
	register("luci.verify", func(in call) (any, error) {
		ctx, kind := in.open()
		return kind.Validate(ctx, in.Token, in.State)
	})
}
