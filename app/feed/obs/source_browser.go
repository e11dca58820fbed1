package obs

import (
	"net/url"
	"slices"
)

// Size is in pixels, on a canvas of 1920 by 1080.
type Size struct{ Width, Height int }

// Browser is an overlay in a browser source.
type Browser struct {
	Address string
	// FormerKeys are keys that the address once had.
	FormerKeys []string
	// Loader is the local file that leads to the address.
	Loader string
	Size   Size
	// OtherSizes are others that we may have given it. A source of any further size was sized by the person, and stays so.
	OtherSizes []Size
	// Exact is set for an overlay that does not scale, so that its size is the same on any canvas.
	Exact bool
}

func (b Browser) sizeOn(c canvas, size Size) Size {
	if b.Exact {
		return size
	}
	return c.fit(size)
}

// margin leaves an overlay that is made for the whole scene in its place.
func (b Browser) margin(c canvas) int {
	if size := b.sizeOn(c, b.Size); size.Width >= c.Width || size.Height >= c.Height {
		return 0
	}
	return c.margin()
}

func (b Browser) kinds() []string      { return []string{"browser_source"} }
func (b Browser) errNoKind() error     { return ErrNoBrowser }
func (b Browser) reloadButton() string { return "refreshnocache" }

// owns takes any port, since the key says whose the address is.
func (b Browser) owns(in input) bool {
	if in.Settings.IsLocalFile {
		return samePath(in.Settings.LocalFile, b.Loader)
	}
	theirs, ours := parseAddress(in.Settings.URL), parseAddress(b.Address)
	key := theirs.Query().Get("key")
	isLocal := theirs.Hostname() == "127.0.0.1" || theirs.Hostname() == "localhost"
	return isLocal && theirs.Path == ours.Path && (key == ours.Query().Get("key") || slices.Contains(b.FormerKeys, key))
}

func parseAddress(address string) *url.URL {
	parsed, err := url.Parse(address)
	if err != nil {
		return &url.URL{}
	}
	return parsed
}

func (b Browser) initial(_ string, c canvas) fields {
	size := b.sizeOn(c, b.Size)
	return fields{"url": b.Address, "width": size.Width, "height": size.Height}
}

func (b Browser) changes(in input, c *canvas) fields {
	changes := fields{}
	if !in.Settings.IsLocalFile && in.Settings.URL != b.Address {
		changes["url"] = b.Address
	}
	if c == nil {
		return changes
	}
	has, wanted := Size{int(in.Settings.Width), int(in.Settings.Height)}, b.sizeOn(*c, b.Size)
	if has != wanted && slices.ContainsFunc(b.OtherSizes, func(other Size) bool { return b.sizeOn(*c, other) == has }) {
		changes["width"], changes["height"] = wanted.Width, wanted.Height
	}
	return changes
}
