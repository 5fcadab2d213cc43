package scenarios

import (
	"embed"
	"strings"
)

//go:embed bundled/*.yaml
var bundled embed.FS

// Names returns the names of the bundled scenarios, in order.
func Names() (names []string) {
	entries, _ := bundled.ReadDir("bundled") // it is embedded
	for _, entry := range entries {
		names = append(names, strings.TrimSuffix(entry.Name(), ".yaml"))
	}
	return names
}

// Bundled returns the text of a bundled scenario, and whether there is one of
// that name. Its first line is a comment that says what it shows.
func Bundled(name string) ([]byte, bool) {
	content, err := bundled.ReadFile("bundled/" + name + ".yaml")
	return content, err == nil
}
