// Package folder writes a set of files into a folder that may hold an earlier
// set and the user's own files. A manifest of names and checksums tells them apart.
package folder

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/ruinsim/ruinsim/internal/atomicfile"
)

// A Folder is being written. Its methods are safe for concurrent use.
type Folder struct {
	dir, manifest string
	// before holds the lines of the manifest as it was found.
	before []string

	mu      sync.Mutex
	written map[string]string
	// Moved tells of each file that was in the way, and was renamed.
	Moved []string
}

// Open makes dir if need be. Sets with different names leave each other alone.
func Open(dir, set string) (*Folder, error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, fmt.Errorf("cannot make the output folder: %w", err)
	}
	f := &Folder{dir: dir, manifest: filepath.Join(dir, ".ruinsim-"+set+"-files"), written: map[string]string{}}
	content, _ := os.ReadFile(f.manifest) // without one, no file is ours
	f.before = strings.Split(string(content), "\n")
	return f, nil
}

// line returns the manifest's line for a file as it is now, or "" if there is none.
func (f *Folder) line(name string) string {
	file, err := os.Open(filepath.Join(f.dir, name))
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }() // it is only read
	sum := sha256.New()
	_, _ = io.Copy(sum, file) // what cannot be read matches nothing
	return fmt.Sprintf("%x %s", sum.Sum(nil), name)
}

// Write atomically writes a file. One in its way that ruinsim did not write, or
// that was changed since, is renamed first.
func (f *Folder) Write(name string, fill func(io.Writer) error) error {
	path := filepath.Join(f.dir, name)
	atomicfile.Sweep(f.dir, name)
	return atomicfile.Stream(path, func(w io.Writer) error {
		sum := sha256.New()
		if err := fill(io.MultiWriter(w, sum)); err != nil {
			return err
		}
		line, old := fmt.Sprintf("%x %s", sum.Sum(nil), name), f.line(name)
		f.mu.Lock()
		defer f.mu.Unlock()
		if old != "" && old != line && !slices.Contains(f.before, old) {
			if err := f.moveAside(name); err != nil {
				return err
			}
		}
		f.written[name] = line
		// Noted before the file appears, so that a crash leaves none unaccounted for.
		manifest, err := os.OpenFile(f.manifest, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o644)
		if err != nil {
			return err
		}
		_, err = fmt.Fprintln(manifest, line)
		return errors.Join(err, manifest.Close())
	})
}

func (f *Folder) moveAside(name string) error {
	for i, extension := 1, filepath.Ext(name); ; i++ {
		aside := fmt.Sprintf("%s.kept-%d%s", strings.TrimSuffix(name, extension), i, extension)
		if _, err := os.Lstat(filepath.Join(f.dir, aside)); err != nil {
			f.Moved = append(f.Moved, fmt.Sprintf("%s was not as ruinsim wrote it, so it is kept as %s", filepath.Join(f.dir, name), aside))
			return os.Rename(filepath.Join(f.dir, name), filepath.Join(f.dir, aside))
		}
	}
}

// Unchanged reports whether a file was written just as the earlier set had it.
func (f *Folder) Unchanged(name string) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	return slices.Contains(f.before, f.written[name])
}

// Keep counts an earlier file as part of this set, if it is unchanged.
func (f *Folder) Keep(name string) {
	if line := f.line(name); line != "" && slices.Contains(f.before, line) {
		f.mu.Lock()
		defer f.mu.Unlock()
		f.written[name] = line
	}
}

// Close removes the unchanged files of the earlier set that this one lacks, and
// returns the names of this one.
func (f *Folder) Close() ([]string, error) {
	for _, line := range f.before {
		_, name, _ := strings.Cut(line, " ")
		if f.written[name] == "" && name == filepath.Base(name) && f.line(name) == line {
			if err := os.Remove(filepath.Join(f.dir, name)); err != nil {
				return nil, err
			}
		}
	}
	lines := slices.Sorted(maps.Values(f.written))
	return slices.Sorted(maps.Keys(f.written)), atomicfile.Write(f.manifest, []byte(strings.Join(lines, "\n")+"\n"))
}
