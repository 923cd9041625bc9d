package main

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"time"

	"github.com/gorilla/sessions"
	"github.com/redis/go-redis/v9"
)

const maxSessionAge = 720 * time.Hour

// EndIfLoggedOut empties a session whose login has ended. On an error, answer 5xx and do not save.
func EndIfLoggedOut(ctx context.Context, db redis.Cmdable, s *sessions.Session) error {
	user, isLogin := s.Values["user"].(string)
	if !isLogin {
		return nil
	}
	hash := sha256.Sum256([]byte(user))
	logout, err := db.Get(ctx, "tokenport:s:"+base64.RawURLEncoding.EncodeToString(hash[:])).Int64()
	if err != nil && err != redis.Nil {
		return err
	}
	loginAt, hasTime := s.Values["loginAt"].(int64)
	if (err == nil && loginAt <= logout) || (hasTime && time.Since(time.UnixMilli(loginAt)) > maxSessionAge) {
		clear(s.Values)
	}
	return nil
}
