package page

import (
	"path"
	"slices"
	"strings"
)

// contentTypes is all that a page may read. The system's own list is never asked, since Windows' is often wrong.
// No type names an encoding, so that a script or a style is read in its page's, as from disk.
var contentTypes = map[string]string{
	".html": "text/html", ".htm": "text/html", ".css": "text/css",
	".js": "text/javascript", ".mjs": "text/javascript", ".cjs": "text/javascript", ".jsx": "text/javascript",
	".wasm": "application/wasm", ".webmanifest": "application/manifest+json",

	// Settings, animations, and values that another program writes.
	".json": "application/json", ".txt": "text/plain",

	".png": "image/png", ".apng": "image/apng", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".jfif": "image/jpeg",
	".gif": "image/gif", ".webp": "image/webp", ".avif": "image/avif", ".svg": "image/svg+xml", ".bmp": "image/bmp",
	".ico": "image/x-icon",

	".woff": "font/woff", ".woff2": "font/woff2", ".ttf": "font/ttf", ".otf": "font/otf", ".ttc": "font/collection",
	".eot": "application/vnd.ms-fontobject",

	".mp3": "audio/mpeg", ".wav": "audio/wav", ".ogg": "audio/ogg", ".oga": "audio/ogg", ".opus": "audio/ogg",
	".m4a": "audio/mp4", ".aac": "audio/aac", ".flac": "audio/flac", ".weba": "audio/webm",
	".webm": "video/webm", ".mp4": "video/mp4", ".m4v": "video/mp4", ".mov": "video/quicktime", ".ogv": "video/ogg",
	".vtt": "text/vtt",

	// Models, shaders and animations, which scripts load.
	".glb": "model/gltf-binary", ".gltf": "model/gltf+json", ".vrm": "model/gltf-binary",
	".glsl": "text/plain", ".vert": "text/plain", ".frag": "text/plain", ".atlas": "text/plain",
	".lottie": "application/octet-stream", ".riv": "application/octet-stream",
	".moc3": "application/octet-stream", ".skel": "application/octet-stream",
}

func extension(name string) string { return strings.ToLower(path.Ext(name)) }

// ContentType is empty for a kind of file that web pages do not use.
func ContentType(name string) string { return contentTypes[extension(name)] }

// checkName refuses a file by its path within the page's folder, which has forward slashes.
// People and bots keep secrets in the two kinds of data file too. A page cannot list a folder, so what it could find
// is the files with the usual names, such as passwords.txt and bot/credentials.json.
func checkName(name string) error {
	isData := extension(name) == ".json" || extension(name) == ".txt"
	stem := strings.TrimSuffix(name, path.Ext(name))
	switch {
	case ContentType(name) == "":
		return ErrOtherKind
	case extension(name) == ".txt" && slices.Contains(wordsOf(path.Base(stem)), "token"):
		return ErrTokenFile
	case isData && slices.ContainsFunc(strings.Split(stem, "/"), namesSecretFile):
		return ErrSecretName
	}
	return nil
}
