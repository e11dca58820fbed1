package desktop

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/godbus/dbus/v5"
)

const (
	notifications = "org.freedesktop.Notifications"
	// clickOnBody is the action of a click on the notification itself.
	clickOnBody = "default"
)

// NotifyWithClick shows a notification, and calls clicked, on a goroutine of its own, when the person clicks it.
func (d *Desktop) NotifyWithClick(title, text string, clicked func()) {
	bus := d.sessionBus()
	if bus == nil {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), busTimeout)
	defer cancel()
	server := bus.Object(notifications, "/org/freedesktop/Notifications")
	var capabilities []string
	err := server.CallWithContext(ctx, notifications+".GetCapabilities", 0).Store(&capabilities)
	if err != nil || slices.Contains(capabilities, "body-markup") {
		text = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;").Replace(text)
	}
	const replacesNone, defaultExpiry = uint32(0), int32(-1)
	show := func(actions ...string) *dbus.Call {
		hints := map[string]dbus.Variant{}
		return server.CallWithContext(ctx, notifications+".Notify", 0,
			d.name, replacesNone, d.id, title, text, actions, hints, defaultExpiry)
	}
	// A server without actions may turn a notification that has one into a dialog.
	if clicked == nil || !slices.Contains(capabilities, "actions") {
		show()
		return
	}
	d.clicks.await(bus, clicked, func() *dbus.Call { return show(clickOnBody, d.name) })
}

// AskToNotify does nothing: notifications need no permission here.
func (d *Desktop) AskToNotify() {}

// PersonIsAvailable is true: the system does not say otherwise.
func (d *Desktop) PersonIsAvailable() bool { return true }

// ShowFailure shows a notification, which needs no tray icon here.
func (d *Desktop) ShowFailure(title, text string) { d.Notify(title, text) }

// notificationClicks holds what to do for each notification that is still there to be clicked.
type notificationClicks struct {
	mu sync.Mutex
	// bus is the connection that is being listened to.
	bus  *dbus.Conn
	byID map[uint32]func()
}

// await shows a notification. It holds the lock meanwhile, because a click can overtake the reply that gives the id.
func (n *notificationClicks) await(bus *dbus.Conn, clicked func(), show func() *dbus.Call) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.bus != bus {
		n.bus, n.byID = bus, map[uint32]func(){}
		signals := make(chan *dbus.Signal, 8)
		bus.Signal(signals)
		// If this fails, the notification still shows.
		_ = bus.AddMatchSignal(dbus.WithMatchSender(notifications), dbus.WithMatchInterface(notifications))
		go n.listen(signals)
	}
	var id uint32
	if show().Store(&id) == nil {
		n.byID[id] = clicked
	}
}

// listen runs until the connection ends.
func (n *notificationClicks) listen(signals <-chan *dbus.Signal) {
	for signal := range signals {
		if len(signal.Body) != 2 {
			continue
		}
		id, _ := signal.Body[0].(uint32)
		n.mu.Lock()
		switch clicked := n.byID[id]; {
		case signal.Name == notifications+".ActionInvoked" && clicked != nil:
			go clicked()
		case signal.Name == notifications+".NotificationClosed":
			delete(n.byID, id)
		}
		n.mu.Unlock()
	}
}
