// Package atomicfile writes files so that a reader, or a crash, finds either
// the old content or the new.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const scratchPrefix = ".ruinsim-partial-"

// Write replaces the file at path with data.
func Write(path string, data []byte) error {
	return Stream(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Stream replaces the file at path with what fill writes. On any error the old
// file stays as it was.
func Stream(path string, fill func(io.Writer) error) error {
	file, err := createScratch(path)
	if err != nil {
		return writeError{path, err}
	}
	buffer := bufio.NewWriterSize(file, 1<<16)
	if err = fill(buffer); err == nil {
		err = buffer.Flush()
	}
	if err == nil {
		err = file.Sync()
	}
	if closing := file.Close(); err == nil {
		err = closing
	}
	if err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // the first error is the one to report
		return writeError{path, err}
	}
	return nil
}

// createScratch makes a new file beside path. Unlike os.CreateTemp it leaves the
// permissions to the umask, so that no chmod is needed: some file systems refuse one.
func createScratch(path string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(path), scratchPrefix+filepath.Base(path)+"-"+rand.Text()[:12])
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// A writeError names the file that the user knows, not the scratch file. It wraps the whole cause.
type writeError struct {
	path  string
	cause error
}

func (e writeError) Unwrap() error { return e.cause }

func (e writeError) Error() string {
	err := e.cause
	if cause := new(fs.PathError); errors.As(err, &cause) && strings.Contains(cause.Path, scratchPrefix) {
		err = cause.Err
	}
	if cause := new(os.LinkError); errors.As(err, &cause) {
		err = cause.Err
	}
	return fmt.Sprintf("cannot write %s: %v; any earlier version of it is intact", e.path, err)
}

// Sweep removes the scratch files that a killed writer left in dir, for target
// names that begin with prefix. The caller must be their only writer.
func Sweep(dir, prefix string) {
	entries, _ := os.ReadDir(dir) // a missing folder has nothing to remove
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), scratchPrefix+prefix) {
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}
