package desktop

import "tokentray/app/system/host"

var (
	_ host.ClickNotifier   = (*Desktop)(nil)
	_ host.PresenceChecker = (*Desktop)(nil)
	_ host.FailureShower   = (*Desktop)(nil)
)
