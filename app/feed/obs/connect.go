// Package obs puts a feed into the OBS on this computer, through OBS's WebSocket server.
//
// Start at [Finder.Connect], and then at [Session.Show]. OBS's own files are only ever read.
package obs

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"

	"tokentray/app/control"
	"tokentray/app/system/running"
	"tokentray/auth/phrase"
)

const defaultPort = 4455

// Finder knows where to look for OBS.
type Finder struct {
	// Folders may each hold OBS's settings.
	Folders []string
	// Running reports whether this user has OBS open.
	Running func() bool
	// Streamlabs, unless it is nil, reports whether that is open. It looks like OBS, and has no WebSocket server.
	Streamlabs func() bool
}

// OnThisComputer returns the finder for the user's own OBS.
func OnThisComputer() Finder {
	return Finder{Folders: settingsFolders(), Running: running.OBS, Streamlabs: running.Streamlabs}
}

// Connect opens a session. What was typed just now is the only choice for its part of the login.
// With nothing typed, a login that was kept is tried before those in OBS's settings.
func (f Finder) Connect(ctx context.Context, typed, kept control.OBSLogin) (*Session, error) {
	if typed.Port < 0 || typed.Port > 65535 {
		return nil, phrase.Failure("The OBS port must be a number from 1 to 65535.")
	}
	found := readSettings(f.Folders)
	logins := loginsToTry(typed, kept, found, f.Running)
	var refusal error
	hopeless := map[int]bool{}
	for _, login := range logins {
		if hopeless[login.Port] {
			continue
		}
		s, err := dial(ctx, login)
		if err == nil {
			s.Typed = beyondSettings(s.Typed, found)
			return s, nil
		}
		hopeless[login.Port] = !errors.Is(err, errWrongPassword)
		if !errors.Is(err, errNoServer) {
			refusal = cmp.Or(refusal, err)
		}
	}
	switch {
	case ctx.Err() != nil:
		return nil, errNoAnswer()
	case errors.Is(refusal, errWrongPassword):
		return nil, explainPassword(typed)
	case refusal != nil:
		return nil, refusal
	}
	return nil, f.explainSilence(typed, logins, found)
}

func loginsToTry(typed, kept control.OBSLogin, found []settings, isRunning func() bool) (logins []control.OBSLogin) {
	add := func(known control.OBSLogin) {
		login := control.OBSLogin{
			Port:     cmp.Or(typed.Port, known.Port, defaultPort),
			Password: cmp.Or(typed.Password, known.Password),
		}
		if !slices.Contains(logins, login) {
			logins = append(logins, login)
		}
	}
	if kept.Port != 0 {
		add(kept)
	}
	// A server that is off in the settings is tried too: a portable OBS may be at the same port.
	for _, s := range found {
		add(s.OBSLogin)
		if kept.Port != 0 && kept.Password == "" {
			add(control.OBSLogin{Port: kept.Port, Password: s.Password})
		}
	}
	if logins == nil && (typed != control.OBSLogin{} || isRunning()) {
		add(control.OBSLogin{})
	}
	return logins
}

// beyondSettings leaves out of a login what OBS's settings hold, so that no copy of that is kept.
func beyondSettings(login control.OBSLogin, found []settings) control.OBSLogin {
	for _, s := range found {
		if login.Password == s.Password {
			login.Password = ""
		}
	}
	if login.Password == "" && slices.ContainsFunc(found, func(s settings) bool { return s.Port == login.Port }) {
		return control.OBSLogin{}
	}
	return login
}

func explainPassword(typed control.OBSLogin) error {
	err := phrase.Failure("OBS needs a password, which Tokentray could not find in its settings. Enter it.")
	if typed.Password != "" {
		err = phrase.Failure("OBS rejected that password.")
	}
	where := phrase.Of("OBS shows its password under Tools, WebSocket Server Settings, Show Connect Info.")
	return err.And(where).With(control.OBSPassword)
}

func (f Finder) explainSilence(typed control.OBSLogin, tried []control.OBSLogin, found []settings) error {
	turnOn := phrase.Of("In OBS, choose Tools, then WebSocket Server Settings, tick “Enable WebSocket server” and click OK.")
	isOff := typed.Port == 0 && !slices.ContainsFunc(found, func(s settings) bool { return s.enabled })
	switch isRunning := f.Running(); {
	case typed.Port == 0 && f.Streamlabs != nil && f.Streamlabs():
		return phrase.Failure("Streamlabs is open, and Tokentray cannot change its sources. Do that by hand in Streamlabs. If you use OBS Studio instead, close Streamlabs.").With(control.OBSIsStreamlabs)
	case !isRunning && isOff:
		return errClosed().And(phrase.Of("Its WebSocket server must be on, too.")).And(turnOn)
	case !isRunning:
		return errClosed()
	case isOff:
		return phrase.Failure("OBS's WebSocket server is off.").And(turnOn).With(control.OBSServerOff)
	}
	return phrase.Failure("OBS is running, but its WebSocket server is not responding on port {{.Port}}. It may still be starting, be in Safe Mode, or use another port.",
		phrase.With{"Port": strconv.Itoa(tried[0].Port)}).And(turnOn).With(control.OBSSilent)
}

func errClosed() *phrase.Error {
	return phrase.Failure("OBS is not running. Start OBS Studio 28 or later.").With(control.OBSClosed)
}

func errNoAnswer() *phrase.Error {
	return phrase.Failure("OBS is not responding. Wait until it has started, and answer any question that it shows.").With(control.OBSSilent)
}
