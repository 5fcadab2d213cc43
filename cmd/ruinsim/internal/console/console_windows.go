package main

import (
	"os"

	"golang.org/x/sys/windows"
)

// takesEscapeCodes asks a console to act on escape codes, and reports whether it will.
func takesEscapeCodes(f *os.File) bool {
	console := windows.Handle(f.Fd())
	var mode uint32
	if windows.GetConsoleMode(console, &mode) != nil {
		return false
	}
	return windows.SetConsoleMode(console, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
