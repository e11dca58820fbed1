package desktop

import "tokentray/app/host"

var (
	_ host.ClickNotifier  = (*Desktop)(nil)
	_ host.DisplayChecker = (*Desktop)(nil)
)
