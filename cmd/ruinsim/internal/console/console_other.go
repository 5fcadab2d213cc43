//go:build !windows

package main

import "os"

// takesEscapeCodes reports whether a terminal acts on escape codes.
func takesEscapeCodes(*os.File) bool { return true }
