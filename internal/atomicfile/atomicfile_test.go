package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestFailedWriteKeepsTheOldFileAndLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "state")
	if err := Write(path, []byte("good")); err != nil {
		t.Fatal(err)
	}
	err := Stream(path, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		return syscall.ENOSPC
	})
	if !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("got %v, want a full disk", err)
	}
	data, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(dir)
	if string(data) != "good" || len(entries) != 1 {
		t.Errorf("left %q and %d files", data, len(entries))
	}
}

// Package folder tells a file that is open in Excel by this.
func TestARefusedRenameIsALinkErrorThatNamesOnlyTheTarget(t *testing.T) {
	path := filepath.Join(t.TempDir(), "results.xlsx")
	if err := os.MkdirAll(filepath.Join(path, "in the way"), 0o777); err != nil {
		t.Fatal(err)
	}
	err := Write(path, nil)
	if _, refused := errors.AsType[*os.LinkError](err); !refused || strings.Contains(err.Error(), scratchPrefix) {
		t.Errorf("got %v", err)
	}
}
