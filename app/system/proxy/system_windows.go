package proxy

import (
	"context"
	"errors"
	"unsafe"

	"golang.org/x/sys/windows"
)

var (
	winHTTP        = windows.NewLazySystemDLL("winhttp.dll")
	getUserConfig  = winHTTP.NewProc("WinHttpGetIEProxyConfigForCurrentUser")
	openSession    = winHTTP.NewProc("WinHttpOpen")
	closeSession   = winHTTP.NewProc("WinHttpCloseHandle")
	getProxyForURL = winHTTP.NewProc("WinHttpGetProxyForUrl")
	globalFree     = windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalFree")
)

const (
	noProxy                             = 1    // WINHTTP_ACCESS_TYPE_NO_PROXY
	autoDetect, configURL               = 1, 2 // WINHTTP_AUTOPROXY_*
	byDHCP, byDNS                       = 1, 2 // WINHTTP_AUTO_DETECT_TYPE_*
	errLoginFailure       windows.Errno = 12015
)

// userConfig is WINHTTP_CURRENT_USER_IE_PROXY_CONFIG.
type userConfig struct {
	detect                      int32
	script, proxies, exceptions *uint16
}

// scriptOptions is WINHTTP_AUTOPROXY_OPTIONS.
type scriptOptions struct {
	flags, detectBy uint32
	address         *uint16
	_               uintptr
	_               uint32
	logOn           int32
}

// proxyInfo is WINHTTP_PROXY_INFO.
type proxyInfo struct {
	access              uint32
	proxies, exceptions *uint16
}

// take returns a string that WinHTTP allocated, and frees it.
func take(text *uint16) string {
	if text == nil {
		return ""
	}
	taken := windows.UTF16PtrToString(text)
	_, _, _ = globalFree.Call(uintptr(unsafe.Pointer(text)))
	return taken
}

// readSetting returns what Settings shows under Proxy, which browsers follow too.
func readSetting(context.Context) setting {
	if getUserConfig.Find() != nil {
		return setting{}
	}
	var config userConfig
	if ok, _, _ := getUserConfig.Call(uintptr(unsafe.Pointer(&config))); ok == 0 {
		return setting{}
	}
	return setting{
		script: script{address: take(config.script), detect: config.detect != 0},
		manual: parseWinHTTP(take(config.proxies), take(config.exceptions)),
	}
}

// runScript tries the named script first, since looking for one can take seconds.
func runScript(s script, origin string) (found servers, err error) {
	if s.address != "" {
		found, err = askWinHTTP(origin, scriptOptions{flags: configURL, address: windows.StringToUTF16Ptr(s.address)})
		if err == nil || !s.detect {
			return found, err
		}
	}
	return askWinHTTP(origin, scriptOptions{flags: autoDetect, detectBy: byDHCP | byDNS})
}

func askWinHTTP(origin string, options scriptOptions) (servers, error) {
	target, err := windows.UTF16PtrFromString(origin)
	if err != nil {
		return servers{}, err
	}
	session, _, err := openSession.Call(0, noProxy, 0, 0, 0)
	if session == 0 {
		return servers{}, err
	}
	defer closeSession.Call(session) //nolint:errcheck // Nothing can be done.
	var info proxyInfo
	for {
		ok, _, err := getProxyForURL.Call(session, uintptr(unsafe.Pointer(target)),
			uintptr(unsafe.Pointer(&options)), uintptr(unsafe.Pointer(&info)))
		if ok != 0 {
			return parseWinHTTP(take(info.proxies), take(info.exceptions)), nil
		}
		if options.logOn != 0 || !errors.Is(err, errLoginFailure) {
			return servers{}, err
		}
		options.logOn = 1 // Only when asked, because Windows does not cache a script fetched this way.
	}
}
