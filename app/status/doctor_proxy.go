package status

import (
	"context"
	"errors"
	"net/http"
	"time"

	"tokentray/app/control"
	"tokentray/app/system/proxy"
	"tokentray/auth/phrase"
)

const proxyPatience = 5 * time.Second

// checkProxy says which way a request to a provider takes. It tries a proxy with a host that cannot exist.
func (d Doctor) checkProxy(ctx context.Context) control.Check {
	ctx, cancel := context.WithTimeout(ctx, proxyPatience)
	defer cancel()
	probe, _ := http.NewRequestWithContext(ctx, http.MethodHead, "https://provider.example", nil) // The address is sound.
	route, err := d.Proxies.Find(ctx, probe.URL)
	if route.Proxy != nil {
		var response *http.Response
		if response, err = d.Transport.RoundTrip(probe); err == nil {
			response.Body.Close()
		}
	}
	if fault, failed := errors.AsType[*phrase.Error](err); failed && !errors.Is(err, proxy.ErrDeclined) {
		return checked(phrase.Of("Proxy"), nil, fault.Message)
	}
	return describeRoute(route)
}

func describeRoute(route proxy.Route) control.Check {
	text := phrase.Of("None: providers are reached directly.")
	if route.Proxy != nil {
		where := phrase.With{"Proxy": route.Proxy.Host} // The rest of the address may hold a password.
		switch route.Source {
		case proxy.Environment:
			text = phrase.Of("{{.Proxy}}, from HTTPS_PROXY.", where)
		case proxy.Script:
			text = phrase.Of("{{.Proxy}}, from the system's proxy script.", where)
		default:
			text = phrase.Of("{{.Proxy}}, from the system settings.", where)
		}
	}
	if route.ScriptFailed {
		text = text.And(phrase.Of("Could not run the system's proxy script. If providers cannot be reached, enter the proxy's address in the system settings."))
	}
	return control.Check{Name: phrase.Of("Proxy"), OK: !route.ScriptFailed, Finding: text}
}
