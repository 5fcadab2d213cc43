// Package lock keeps two processes from writing one output folder. The system
// releases a lock when its process ends, however it ends.
package lock

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

var errHeld = errors.New("held")

// Folder makes dir if need be, and locks it until release is called. With an
// empty part the lock is on the whole folder. Otherwise it is on that part
// alone, and others can hold other parts meanwhile.
func Folder(dir, part string) (release func(), err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the output folder: %w; choose another with --out", err)
	}
	whole, err := take(dir, ".ruinsim-lock", part != "")
	if err != nil || part == "" {
		return whole, err
	}
	own, err := take(dir, ".ruinsim-lock-"+part, false)
	if err != nil {
		whole()
		return nil, err
	}
	return func() { own(); whole() }, nil
}

func take(dir, name string, shared bool) (release func(), err error) {
	file, err := os.OpenFile(filepath.Join(dir, name), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, fmt.Errorf("cannot write in the output folder: %w; choose another with --out", err)
	}
	release = func() { _ = file.Close() } // nothing was written
	// Any other failure means a file system without locks, as on some clusters.
	if errors.Is(hold(file, shared), errHeld) {
		release()
		return nil, fmt.Errorf("another ruinsim is writing to %s; wait for it, or choose another folder with --out", dir)
	}
	return release, nil
}
