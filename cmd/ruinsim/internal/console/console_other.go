//go:build !windows

package console

import "os"

// TakesEscapeCodes reports whether a terminal acts on escape codes.
func TakesEscapeCodes(*os.File) bool { return true }
