package feed

import (
	"tokentray/app/control"
	"tokentray/app/feed/obs"
	"tokentray/app/feed/port"
)

// overlay gives heart rate: as our own page, and through routes that answer as Pulsoid's do.
type overlay struct {
	passive
	keyed
	Style control.Style `json:"style,omitzero"`
}

func (o *overlay) edit(changes *control.FeedEdit) {
	o.keyed.edit(changes)
	applyChange(&o.Style, &changes.Style)
}

func (o *overlay) check() (err error) {
	o.Style, err = checkStyle(o.Style)
	if err != nil {
		return err
	}
	return o.keyed.check()
}

func (o *overlay) describe() description {
	door := port.Door{Route: port.Overlay, FeedKey: o.FeedKey}
	return description{Feed: control.Feed{Style: o.Style}, door: door, size: sizeOf(o.Style.Look), heartRate: true}
}

func (o *overlay) source(v control.Feed, formerKeys []string) obs.Source {
	return obs.Browser{
		Address: v.Address, FormerKeys: formerKeys, Loader: v.Loader,
		Size: sizeOf(o.Style.Look), OtherSizes: []obs.Size{sizeOf(control.LookHeart), sizeOf(control.LookNumber)},
	}
}

func sizeOf(look string) obs.Size {
	width, height := control.Style{Look: look}.Size()
	return obs.Size{Width: width, Height: height}
}
