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

	// stream is atomicfile.Stream, but in tests.
	stream func(path string, fill func(io.Writer) error) error

	// first, if not nil, waits for the file that must be there before any other.
	first func() error

	mu sync.Mutex
	// written holds the manifest's line for each file of this set.
	written map[string]string
	// held has the lines of earlier files that could be neither replaced nor removed.
	held map[string]string
	// Moved tells of each file that was in the way, and of what was done about it.
	Moved []string
}

// Open makes dir if need be. Sets with different names leave each other alone.
func Open(dir, set string) (*Folder, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the output folder: %w", err)
	}
	f := &Folder{
		dir: dir, manifest: filepath.Join(dir, ".ruinsim-"+set+"-files"), stream: atomicfile.Stream,
		written: map[string]string{}, held: map[string]string{},
	}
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

// mostStandIns is how many other names are tried for a file that cannot be replaced.
const mostStandIns = 20

// Write atomically writes a file. One in its way that ruinsim did not write, or
// that was changed since, is renamed first. Windows lets nobody rename or replace
// a file that Excel has open, so fill may be called again, for a name beside it.
func (f *Folder) Write(name string, fill func(io.Writer) error) error {
	return f.writeBeside(name, func(w io.Writer) error {
		if err := fill(w); err != nil || f.first == nil {
			return err
		}
		return f.first()
	})
}

// WriteFirst begins to write the file from which the others are made, and returns what waits for that.
// They may be filled meanwhile, but none appears before it, or without it. It comes before any other call.
func (f *Folder) WriteFirst(name string, fill func(io.Writer) error) (wait func() error) {
	f.first = sync.OnceValue(func() error { return f.writeBeside(name, fill) })
	go func() { _ = f.first() }() // whoever waits has the error
	return f.first
}

func (f *Folder) writeBeside(name string, fill func(io.Writer) error) error {
	used := name
	err := f.write(used, fill)
	for i := 1; i <= mostStandIns && f.inUse(used, err); i++ {
		used = tagged(name, "new", i)
		err = f.write(used, fill)
	}
	if err == nil && used != name {
		f.mu.Lock()
		defer f.mu.Unlock()
		f.Moved = append(f.Moved, fmt.Sprintf(
			"%s cannot be replaced, perhaps because it is open in another program, and is out of date; the new one is %s",
			filepath.Join(f.dir, name), used))
	}
	return err
}

// tagged returns a name such as results.new-1.xlsx.
func tagged(name, tag string, i int) string {
	extension := filepath.Ext(name)
	return fmt.Sprintf("%s.%s-%d%s", strings.TrimSuffix(name, extension), tag, i, extension)
}

// inUse reports whether an error is a refusal to rename or replace a file that
// exists. If so, the file is not counted as written.
func (f *Folder) inUse(name string, err error) bool {
	if refusal := new(os.LinkError); !errors.As(err, &refusal) {
		return false
	}
	if _, err := os.Lstat(filepath.Join(f.dir, name)); err != nil {
		return false
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	delete(f.written, name)
	f.hold(name)
	return true
}

// hold keeps an earlier file in the manifest, so that a later set may replace it.
func (f *Folder) hold(name string) {
	for _, line := range f.before {
		if _, listed, _ := strings.Cut(line, " "); listed == name {
			f.held[name] = line
		}
	}
}

func (f *Folder) write(name string, fill func(io.Writer) error) error {
	path := filepath.Join(f.dir, name)
	atomicfile.Sweep(f.dir, name)
	return f.stream(path, func(w io.Writer) error {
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
		manifest, err := os.OpenFile(f.manifest, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
		if err != nil {
			return err
		}
		_, err = fmt.Fprintln(manifest, line)
		return errors.Join(err, manifest.Close())
	})
}

func (f *Folder) moveAside(name string) error {
	path := filepath.Join(f.dir, name)
	for i := 1; ; i++ {
		aside := tagged(name, "kept", i)
		if _, err := os.Lstat(filepath.Join(f.dir, aside)); err == nil {
			continue
		}
		if err := os.Rename(path, filepath.Join(f.dir, aside)); err != nil {
			return err
		}
		f.Moved = append(f.Moved, fmt.Sprintf("%s was not as ruinsim wrote it, so it is kept as %s", path, aside))
		return nil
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
		if f.written[name] != "" || f.held[name] != "" || name != filepath.Base(name) || f.line(name) != line {
			continue
		}
		if path := filepath.Join(f.dir, name); os.Remove(path) != nil {
			f.hold(name)
			f.Moved = append(f.Moved, path+" is of an earlier run, and cannot be removed, perhaps because it is open in another program")
		}
	}
	lines := slices.AppendSeq(slices.Collect(maps.Values(f.written)), maps.Values(f.held))
	slices.Sort(lines)
	return slices.Sorted(maps.Keys(f.written)), atomicfile.Write(f.manifest, []byte(strings.Join(lines, "\n")+"\n"))
}
