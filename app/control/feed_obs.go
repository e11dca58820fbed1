package control

import "tokentray/auth/phrase"

// The faults that keep Tokentray from OBS. Each ends once the person has done what its message says.
const (
	OBSClosed    phrase.Fault = "obs-closed"
	OBSServerOff phrase.Fault = "obs-server-off"
	// OBSSilent means that OBS is running, and its server should be on but does not answer.
	OBSSilent   phrase.Fault = "obs-silent"
	OBSPassword phrase.Fault = "obs-password"
	// OBSIsStreamlabs means that Streamlabs is open and no OBS answers, so the source must be added by hand.
	OBSIsStreamlabs phrase.Fault = "obs-is-streamlabs"
)

// OBSLogin is how to reach OBS's WebSocket server on this computer. What is left out is read from OBS's settings.
type OBSLogin struct {
	Port     int    `json:"port,omitempty"`
	Password string `json:"password,omitempty"`
}

// The calls about OBS and overlays.
var (
	// CheckOBS only signs in.
	CheckOBS = Call[OBSLogin, None]{"check-obs"}
	AddToOBS = Call[OBSRequest, OBSPlacement]{"add-to-obs"}
	// RemoveFromOBS takes a feed's id, and gives the names of the sources that it removed.
	RemoveFromOBS = Call[string, []string]{"remove-from-obs"}
	// PreviewOverlay takes a feed's id, and gives an address that holds no key and opens once.
	PreviewOverlay = Call[string, string]{"preview-overlay"}
)

// OBSRequest adds an overlay or a heart-rate file to OBS, or brings its source up to date.
type OBSRequest struct {
	ID    string   `json:"id"`
	Login OBSLogin `json:"login,omitzero"`
}

// OBSPlacement says what became of an [OBSRequest].
type OBSPlacement struct {
	// Feed is the one that OBS shows. It is a heart-rate file if an overlay could not be shown.
	Feed Feed `json:"feed"`
	// Where names the source and the scene.
	Where phrase.Text `json:"where"`
	// Instead says why it is another feed than the one asked for, if it is.
	Instead phrase.Text `json:"instead,omitempty"`
	// Login says where the port and the password came from, and what is kept of them.
	Login phrase.Text `json:"login"`
}

// LoaderName returns the file name of an overlay's local page.
func LoaderName(feedID string) string { return "heart-rate-" + feedID + ".html" }
