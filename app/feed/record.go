package feed

import (
	"encoding/json"
	"time"

	"tokentray/app/control"
)

const document = "feeds"

// stored is the hub's document. Its JSON is part of the stored format.
type stored struct {
	Port  int      `json:"port,omitempty"`
	Feeds []record `json:"feeds"`
	// OBS is what the person had to type to reach OBS. It stays only while a feed is in OBS.
	OBS control.OBSLogin `json:"obs,omitzero"`
}

// record is a stored feed: one JSON object that holds the header's fields and the kind's.
type record struct {
	header
	kind kind
}

// header is what every feed has.
type header struct {
	ID      string           `json:"id"`
	Account string           `json:"account"`
	Kind    control.FeedKind `json:"kind"`
	// Unconfirmed is set while an imported feed waits for the person's consent.
	Unconfirmed bool      `json:"unconfirmed,omitempty"`
	LastUsed    time.Time `json:"last_used,omitzero"`
	OBS         obsLink   `json:"obs,omitzero"`
}

// describe is the kind's description, with the header's fields set too.
func (r record) describe() description {
	about := r.kind.describe()
	about.ID, about.AccountID, about.Kind, about.LastUsed, about.InOBS = r.ID, r.Account, r.Kind, r.LastUsed, inOBS(r)
	return about
}

func (r record) MarshalJSON() ([]byte, error) {
	options, err := json.Marshal(r.kind)
	if err != nil {
		return nil, err
	}
	common, err := json.Marshal(r.header)
	if err != nil {
		return nil, err
	}
	fields := map[string]json.RawMessage{}
	for _, object := range [][]byte{options, common} {
		if err := json.Unmarshal(object, &fields); err != nil {
			return nil, err
		}
	}
	return json.Marshal(fields)
}

func (r *record) UnmarshalJSON(object []byte) error {
	if err := json.Unmarshal(object, &r.header); err != nil {
		return err
	}
	r.kind = newKind(control.FeedRequest{Kind: r.Kind})
	return json.Unmarshal(object, r.kind)
}

// edited returns a copy with the changes made and checked.
func (r record) edited(changes control.FeedEdit) (record, error) {
	var next record
	object, err := json.Marshal(r)
	if err != nil {
		return next, err
	}
	if err := json.Unmarshal(object, &next); err != nil {
		return next, err
	}
	next.kind.edit(&changes)
	if err := refuseLeftovers(changes); err != nil {
		return next, err
	}
	return next, next.kind.check()
}
