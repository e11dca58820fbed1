package desktop

import "tokentray/app/system/host"

var (
	_ host.ClickNotifier  = (*Desktop)(nil)
	_ host.DisplayChecker = (*Desktop)(nil)
)
