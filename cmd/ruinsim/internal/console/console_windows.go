package console

import (
	"os"

	"golang.org/x/sys/windows"
)

// TakesEscapeCodes asks a console to act on escape codes, and reports whether it will.
func TakesEscapeCodes(f *os.File) bool {
	handle := windows.Handle(f.Fd())
	var mode uint32
	if windows.GetConsoleMode(handle, &mode) != nil {
		return false
	}
	return windows.SetConsoleMode(handle, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
