package main

import (
	"crypto/hmac"
	"crypto/sha256"

	"github.com/simpleauthlink/authapi/token"
)

// The rest of this file stands in the README of packages/authlink. A test keeps the two alike.

func safeSigner(id *token.AppID, secret token.Secret) *token.AppID {
	mac := hmac.New(sha256.New, secret)
	mac.Write(id.Bytes())
	seed := token.AppID(mac.Sum(nil))
	return &seed
}

func safeGenerateToken(id *token.AppID, secret token.Secret, email string) token.Token {
	if email == "" {
		return nil
	}
	expiry := new(token.Expiration).SetDuration(new(token.App).SetID(id).SessionDuration)
	signature := safeSigner(id, secret).Sign(secret, id.Message(email, *expiry))
	return *new(token.Token).SetExpiration(*expiry).SetSignature(signature)
}

func safeVerifyToken(id *token.AppID, t token.Token, secret token.Secret, email string) bool {
	expiry := t.Expiration()
	return expiry != nil && expiry.Valid() &&
		safeSigner(id, secret).Verify(secret, id.Message(email, *expiry), t.Signature())
}
