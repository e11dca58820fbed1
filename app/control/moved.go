package control

import (
	"tokentray/app/store/settings"
	"tokentray/app/store/vault"
)

// These names go once the notifications have moved.
type (
	Vault    = vault.Status
	Setting  = settings.Setting
	Settings = settings.Settings
)

const VaultNoKeyring = vault.NoKeyring

func SettingOf(field func(*Settings) *bool, value bool) Setting {
	return settings.SettingOf(field, value)
}
