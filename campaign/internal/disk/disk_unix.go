//go:build linux || darwin

package disk

import "syscall"

func free(dir string) (bytes uint64, known bool) {
	var s syscall.Statfs_t
	if syscall.Statfs(dir, &s) != nil {
		return 0, false
	}
	if s.Blocks == 0 { // some network and virtual file systems give no sizes
		return 1 << 62, true
	}
	return s.Bavail * uint64(s.Bsize), true
}
