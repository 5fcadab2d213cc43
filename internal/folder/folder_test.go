package folder

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/internal/atomicfile"
)

// writeSet writes results.xlsx, while the files named are open as they would be in Excel on Windows.
func writeSet(t *testing.T, dir, content string, open ...string) (names, messages []string) {
	t.Helper()
	f, err := Open(dir, "test")
	if err != nil {
		t.Fatal(err)
	}
	f.stream = func(path string, fill func(io.Writer) error) error {
		if !slices.Contains(open, filepath.Base(path)) {
			return atomicfile.Stream(path, fill)
		}
		if err := fill(io.Discard); err != nil {
			return err
		}
		return fmt.Errorf("cannot write: %w", &os.LinkError{Op: "rename", New: path, Err: fs.ErrPermission})
	}
	err = f.Write("results.xlsx", func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	if names, err = f.Close(); err != nil {
		t.Fatal(err)
	}
	return names, f.Moved
}

func holds(t *testing.T, dir string, want ...string) {
	t.Helper()
	var got []string
	paths, _ := filepath.Glob(filepath.Join(dir, "results*"))
	for _, path := range paths {
		content, _ := os.ReadFile(path)
		got = append(got, filepath.Base(path)+": "+string(content))
	}
	if !slices.Equal(got, want) {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func TestAFileThatIsOpenGetsAStandIn(t *testing.T) {
	dir := t.TempDir()
	writeSet(t, dir, "first")
	names, messages := writeSet(t, dir, "second", "results.xlsx")
	holds(t, dir, "results.new-1.xlsx: second", "results.xlsx: first")
	if !slices.Equal(names, []string{"results.new-1.xlsx"}) || len(messages) != 1 || !strings.Contains(messages[0], names[0]) {
		t.Errorf("it wrote %q and said %q", names, messages)
	}
	writeSet(t, dir, "third", "results.xlsx", "results.new-1.xlsx")
	holds(t, dir, "results.new-1.xlsx: second", "results.new-2.xlsx: third", "results.xlsx: first")

	// Once they are closed, all are known as ruinsim's own.
	if _, messages = writeSet(t, dir, "fourth"); messages != nil {
		t.Errorf("it said %q", messages)
	}
	holds(t, dir, "results.xlsx: fourth")
}

func TestNoFileAppearsBeforeTheFirstOrWithoutIt(t *testing.T) {
	for _, failure := range []error{nil, io.ErrShortWrite} {
		dir := t.TempDir()
		f, err := Open(dir, "test")
		if err != nil {
			t.Fatal(err)
		}
		filled := make(chan struct{})
		wait := f.WriteFirst("result.json", func(io.Writer) error {
			<-filled
			return failure
		})
		err = f.Write("results.csv", func(io.Writer) error {
			close(filled)
			return nil
		})
		found, _ := filepath.Glob(filepath.Join(dir, "result*"))
		if !errors.Is(err, failure) || !errors.Is(wait(), failure) || len(found) != map[bool]int{true: 2}[failure == nil] {
			t.Errorf("if the first gives %v, the other gives %v and leaves %v", failure, err, found)
		}
	}
}
