// Package version names the build.
package version

import "runtime/debug"

// stamped is set by the linker in release archives.
var stamped string

// String returns the release, or the module version that Go recorded, or "devel".
func String() string {
	if stamped != "" {
		return stamped
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append(info.Deps, &info.Main) {
			if module.Path == "github.com/ruinsim/ruinsim" && module.Version != "" && module.Version != "(devel)" {
				return module.Version
			}
		}
	}
	return "devel"
}
