package auth

import (
	"encoding/base64"
	"errors"
	"math"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/tidwall/gjson"
)

const (
	year = 365 * 24 * time.Hour
	// maxLifetime keeps "for ever", however it is spelt, from overflowing into the past.
	maxLifetime = 100 * year
)

// lifetime returns how long the access token lasts, or 0 when the reply does not say.
func (r *reply) lifetime() time.Duration {
	now := r.now()
	for _, name := range []string{"expires_in", "expires_id", "expire_in", "expires_in_seconds", "access_token_expires_in"} {
		d := readDuration(r.field(name))
		// Some servers put the moment of expiry here.
		if until := time.Unix(int64(d/time.Second), 0).Sub(now); until > 0 && until < year {
			return until
		}
		if d > 0 {
			return d
		}
	}
	for _, name := range expiryNames() {
		if until := readMoment(r.field(name)).Sub(now); until > 0 {
			return min(until, maxLifetime)
		}
	}
	// As a span, "expires" is seconds at some providers and milliseconds at others. Too short is the safe mistake.
	if n, ok := readNumber(r.field("expires")); ok && n < 1.5e9 {
		if n >= 1e6 {
			n /= 1000
		}
		return seconds(n)
	}
	return 0
}

func expiryNames() []string {
	return []string{"expires_at", "expires_on", "expiry", "expiration", "exp", "expires"}
}

// isOverdue reports whether the reply or its token gives an expiry in the past. Both 0 and -1 are ways to say “never”.
func (r *reply) isOverdue(token string) bool {
	if n, ok := readNumber(r.field("expires_in")); ok && n < -1 {
		return true
	}
	isPast := func(value gjson.Result) bool {
		moment := readMoment(value)
		return moment.Year() > 2001 && !moment.After(r.now())
	}
	return isPast(r.field(expiryNames()...)) || isPast(jwtClaims(token).Get("exp"))
}

// jwtLifetime reads a JWT's own expiry. The signature is not checked: the value only sets a timer.
func jwtLifetime(token string, now time.Time) time.Duration {
	return min(max(readMoment(jwtClaims(token).Get("exp")).Sub(now), 0), maxLifetime)
}

// NotBefore returns the time before which a JWT says that it may not be used, or zero if it is usable from its issue.
func NotBefore(token string) time.Time {
	claims := jwtClaims(token)
	from := readMoment(claims.Get("nbf"))
	if !from.After(readMoment(claims.Get("iat"))) {
		return time.Time{}
	}
	return from
}

// waitBeforeUse measures by the provider's clock, which may be far from ours.
func (r *reply) waitBeforeUse(token string) time.Duration {
	from, now := NotBefore(token), r.now()
	if issued := readMoment(jwtClaims(token).Get("iat")); r.header.Get("Date") == "" && !issued.IsZero() {
		now = issued
	}
	// Both times are whole seconds, so a token that is usable at once can seem to be a second early.
	if wait := from.Sub(now); wait > time.Second {
		return min(wait, maxLifetime)
	}
	return 0
}

func jwtClaims(token string) gjson.Result {
	parts := strings.Split(token, ".")
	if len(parts) != 3 {
		return gjson.Result{}
	}
	claims, err := base64.RawURLEncoding.DecodeString(parts[1])
	if err != nil {
		return gjson.Result{}
	}
	return gjson.ParseBytes(claims)
}

func seconds(n float64) time.Duration {
	return time.Duration(min(max(n, 0), maxLifetime.Seconds())) * time.Second
}

func readNumber(value gjson.Result) (float64, bool) {
	if value.Type != gjson.String {
		return value.Num, value.Type == gjson.Number
	}
	text := strings.NewReplacer(" ", "", "\u00a0", "", "_", "").Replace(strings.TrimSpace(value.Str))
	if before, after, found := strings.Cut(text, ","); found && len(after) < 3 {
		text = before + "." + after
	}
	n, err := strconv.ParseFloat(strings.ReplaceAll(text, ",", ""), 64)
	return n, (err == nil || errors.Is(err, strconv.ErrRange)) && !math.IsNaN(n)
}

// readDuration reads seconds, as a number or as text. Anything else gives 0.
func readDuration(value gjson.Result) time.Duration {
	if n, ok := readNumber(value); ok {
		return seconds(n)
	}
	return 0
}

// readMoment reads seconds or milliseconds since 1970, or a date. Anything else gives the zero time.
func readMoment(value gjson.Result) time.Time {
	if n, ok := readNumber(value); ok {
		if n > 1e11 {
			n /= 1000
		}
		return time.Unix(int64(min(max(n, 0), 1e11)), 0)
	}
	layouts := []string{
		time.RFC3339, "2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05", "2006-01-02 15:04:05Z07:00",
		time.DateTime, http.TimeFormat,
	}
	for _, layout := range layouts {
		if moment, err := time.Parse(layout, strings.TrimSpace(value.Str)); err == nil {
			return moment
		}
	}
	return time.Time{}
}

func (r *reply) retryAfter() time.Duration {
	value := gjson.Result{Type: gjson.String, Str: r.header.Get("Retry-After")}
	wait := readDuration(value)
	if wait == 0 {
		wait = readMoment(value).Sub(r.now())
	}
	return min(max(wait, 0), 24*time.Hour)
}
