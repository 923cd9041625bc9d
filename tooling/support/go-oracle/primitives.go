package main

import (
	"crypto"
	"crypto/aes"
	"crypto/cipher"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/x509"

	"golang.org/x/crypto/argon2"
)

// Parsing a key costs more than using it.
var rsaKeys = map[string]*rsa.PrivateKey{}

func rsaKey(pkcs8 []byte) *rsa.PrivateKey {
	if rsaKeys[string(pkcs8)] == nil {
		rsaKeys[string(pkcs8)] = must(x509.ParsePKCS8PrivateKey(pkcs8)).(*rsa.PrivateKey)
	}
	return rsaKeys[string(pkcs8)]
}

func gcm(key []byte) cipher.AEAD { return must(cipher.NewGCM(must(aes.NewCipher(key)))) }

func init() {
	register("argon2id", func(in struct {
		Pass, Salt []byte
		MemoryKiB  uint32
		Lanes      uint8
	}) (any, error) {
		return argon2.IDKey(in.Pass, in.Salt, 1, in.MemoryKiB, in.Lanes, 32), nil
	})

	type call struct {
		Key, Nonce, Data, Signature []byte
		SaltLength                  int
	}
	register("gcm.seal", func(in call) (any, error) { return gcm(in.Key).Seal(nil, in.Nonce, in.Data, nil), nil })
	register("gcm.open", func(in call) (any, error) { return gcm(in.Key).Open(nil, in.Nonce, in.Data, nil) })
	register("pss.sign", func(in call) (any, error) {
		digest := sha256.Sum256(in.Data)
		options := &rsa.PSSOptions{SaltLength: in.SaltLength}
		return rsa.SignPSS(rand.Reader, rsaKey(in.Key), crypto.SHA256, digest[:], options)
	})
	register("pss.verify", func(in call) (any, error) {
		digest := sha256.Sum256(in.Data)
		options := &rsa.PSSOptions{SaltLength: in.SaltLength}
		return true, rsa.VerifyPSS(&rsaKey(in.Key).PublicKey, crypto.SHA256, digest[:], in.Signature, options)
	})
}
