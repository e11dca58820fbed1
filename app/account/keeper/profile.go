package keeper

import (
	"time"

	"tokentray/app/account/apps"
	"tokentray/app/control"
	"tokentray/auth"
)

// User is who an account is at its provider. Its JSON is part of the stored format.
type User struct {
	Identity string `json:"identity,omitempty"`
	Email    string `json:"email,omitempty"`
	UserID   string `json:"user_id,omitempty"`
	Login    string `json:"login,omitempty"`
}

// IsSame goes by the provider's ID, and by names only where there is none.
func (u User) IsSame(other User) bool {
	if u.UserID != "" && other.UserID != "" {
		return u.UserID == other.UserID
	}
	return u.Identity != "" && u.Identity == other.Identity && u.Email == other.Email
}

// Profile is what a sign-in needs to know of an account. It has the app's secret, and no token.
type Profile struct {
	Account  control.Account
	Setup    apps.Setup
	Provider *auth.Provider
	User     User
	// Identified is set if the provider could say who had signed in, and AppGone while it says that the app is deleted.
	Identified, AppGone bool
}

// Profile returns that of the account with that ID or name.
func (k *Keeper) Profile(ref string) (Profile, error) { return inspect(k, ref, (*account).profile) }

// Profiles returns those of all accounts, oldest first.
func (k *Keeper) Profiles() []Profile { return inspectAll(k, (*account).profile) }

func (a *account) profile(now time.Time) Profile {
	return Profile{
		Account: a.view(now), Setup: a.Setup, Provider: a.provider, User: a.User,
		Identified: a.Identified, AppGone: a.ClientGone,
	}
}
