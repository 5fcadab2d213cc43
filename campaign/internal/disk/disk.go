// Package disk tells how much room there is for files.
package disk

import "path/filepath"

// Free returns the bytes that this user can write in a folder, which need not
// exist yet. It reports false where the system does not say.
func Free(dir string) (bytes uint64, known bool) {
	for {
		bytes, known = free(dir)
		parent := filepath.Dir(dir)
		if known || parent == dir {
			return bytes, known
		}
		dir = parent
	}
}
