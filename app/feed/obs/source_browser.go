package obs

import (
	"net/url"
	"slices"
)

// Size is in pixels, on a canvas of 1920 by 1080.
type Size struct{ Width, Height int }

// Page is an overlay in a browser source.
type Page struct {
	Address string
	// FormerKeys are keys that the address once had.
	FormerKeys []string
	// Loader is the local page that leads to the address.
	Loader string
	Size   Size
	// OtherSizes are others that we may have given it. A source of any further size was sized by the person, and stays so.
	OtherSizes []Size
	// Exact is set for a page that does not scale, so that its size is the same on any canvas.
	Exact bool
}

func (p Page) sizeOn(c canvas, size Size) Size {
	if p.Exact {
		return size
	}
	return c.fit(size)
}

// margin leaves a page that is made for the whole scene in its place.
func (p Page) margin(c canvas) int {
	if size := p.sizeOn(c, p.Size); size.Width >= c.Width || size.Height >= c.Height {
		return 0
	}
	return c.margin()
}

func (p Page) kinds() []string      { return []string{"browser_source"} }
func (p Page) errNoKind() error     { return ErrNoBrowser }
func (p Page) reloadButton() string { return "refreshnocache" }

// owns takes any port, since the key says whose the address is.
func (p Page) owns(in input) bool {
	if in.Settings.IsLocalFile {
		return samePath(in.Settings.LocalFile, p.Loader)
	}
	theirs, ours := parseAddress(in.Settings.URL), parseAddress(p.Address)
	key := theirs.Query().Get("key")
	isLocal := theirs.Hostname() == "127.0.0.1" || theirs.Hostname() == "localhost"
	return isLocal && theirs.Path == ours.Path && (key == ours.Query().Get("key") || slices.Contains(p.FormerKeys, key))
}

func parseAddress(address string) *url.URL {
	parsed, err := url.Parse(address)
	if err != nil {
		return &url.URL{}
	}
	return parsed
}

func (p Page) initial(_ string, c canvas) fields {
	size := p.sizeOn(c, p.Size)
	return fields{"url": p.Address, "width": size.Width, "height": size.Height}
}

func (p Page) changes(in input, c *canvas) fields {
	changes := fields{}
	if !in.Settings.IsLocalFile && in.Settings.URL != p.Address {
		changes["url"] = p.Address
	}
	if c == nil {
		return changes
	}
	has, wanted := Size{int(in.Settings.Width), int(in.Settings.Height)}, p.sizeOn(*c, p.Size)
	if has != wanted && slices.ContainsFunc(p.OtherSizes, func(other Size) bool { return p.sizeOn(*c, other) == has }) {
		changes["width"], changes["height"] = wanted.Width, wanted.Height
	}
	return changes
}
