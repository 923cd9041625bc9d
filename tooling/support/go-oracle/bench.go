package main

import (
	"crypto/hmac"
	"crypto/sha256"
	"errors"
	"time"

	"github.com/simpleauthlink/authapi/token"
	"golang.org/x/crypto/argon2"
)

// A job does the nth piece of work, and says whether it ended as it should.
type job func(n int) bool

type benchSetup struct {
	Luci     luciSetup
	Authlink authlinkSetup
	Payloads []string
}

func tamper(token string) string {
	at := len(token) - 10
	if token[at] == 'A' {
		return token[:at] + "B" + token[at+1:]
	}
	return token[:at] + "A" + token[at+1:]
}

// tokenJobs signs every payload beforehand, so that verifying is timed alone.
func tokenJobs(payloads []string, sign func(payload string) string, verify func(token, payload string) bool) map[string]job {
	var good, forged []string
	for _, payload := range payloads {
		good = append(good, sign(payload))
		forged = append(forged, tamper(good[len(good)-1]))
	}
	return map[string]job{
		"sign":   func(n int) bool { return sign(payloads[n]) != "" },
		"verify": func(n int) bool { return verify(good[n], payloads[n]) },
		"reject": func(n int) bool { return !verify(forged[n], payloads[n]) },
	}
}

func prepareJobs(in benchSetup) map[string]map[string]job {
	ctx, kind := in.Luci.open()
	id, secret := in.Authlink.open()
	mac := hmac.New(sha256.New, in.Luci.Keys[0])
	return map[string]map[string]job{
		"luci": tokenJobs(in.Payloads,
			func(payload string) string { return must(kind.Generate(ctx, nil, map[string]string{"p": payload}, 0)) },
			func(text, _ string) bool { _, err := kind.Validate(ctx, text, nil); return err == nil }),
		"authlink": tokenJobs(in.Payloads,
			func(email string) string { return string(id.GenerateToken(secret, email)) },
			func(text, email string) bool { return id.VerifyToken(token.Token(text), secret, email) }),
		"HMAC": {"sign": func(n int) bool {
			mac.Reset()
			mac.Write([]byte(in.Payloads[n]))
			return len(mac.Sum(nil)) > 0
		}},
		"Argon2id": {"sign": func(n int) bool {
			return len(argon2.IDKey([]byte(in.Payloads[n]), secret, 1, 64*1024, 4, 32)) > 0
		}},
	}
}

func cookieJobs(setup cookieSetup, tokens []string) map[string]job {
	codec := setup.codecs()[0]
	decode := func(token string) (values session, err error) {
		err = codec.Decode(setup.Name, token, &values)
		return values, err
	}
	var values []session
	for _, token := range tokens {
		values = append(values, must(decode(token)))
	}
	return map[string]job{
		"sign":   func(n int) bool { return must(codec.Encode(setup.Name, values[n])) != "" },
		"verify": func(n int) bool { return len(must(decode(tokens[n]))) > 0 },
	}
}

var nextPiece int

// timeJob gives nanoseconds a call, going round the count pieces of work.
func timeJob(run job, count, milliseconds int) (any, error) {
	start, calls := time.Now(), 0
	// Batches double, so that reading the clock costs next to nothing.
	for batch := 1; time.Since(start) < time.Duration(milliseconds)*time.Millisecond; batch = min(2*batch, 64) {
		for range batch {
			nextPiece++
			if !run(nextPiece % count) {
				return nil, errors.New("wrong result")
			}
		}
		calls += batch
	}
	return float64(time.Since(start).Nanoseconds()) / float64(calls), nil
}

func init() {
	jobsBySize := map[int]map[string]map[string]job{}
	var count int
	register("bench.prepare", func(in benchSetup) (any, error) {
		count = len(in.Payloads)
		jobsBySize[len(in.Payloads[0])] = prepareJobs(in)
		return nil, nil
	})
	register("bench.time", func(in struct {
		Size, Milliseconds int
		Name, Operation    string
	}) (any, error) {
		return timeJob(jobsBySize[in.Size][in.Name][in.Operation], count, in.Milliseconds)
	})
	// Times securecookie on the sessions that Tokens hold.
	register("bench.securecookie", func(in struct {
		cookieSetup
		Tokens       []string
		Operation    string
		Milliseconds int
	}) (any, error) {
		return timeJob(cookieJobs(in.cookieSetup, in.Tokens)[in.Operation], len(in.Tokens), in.Milliseconds)
	})
}
