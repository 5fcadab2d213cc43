//go:build !linux && !darwin && !windows

package disk

func free(string) (bytes uint64, known bool) { return 0, false }
