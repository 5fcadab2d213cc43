package campaign

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/ruinsim/ruinsim/campaign/internal/archive"
	"github.com/ruinsim/ruinsim/internal/atomicfile"
)

// A checkpoint is a folder with a header, a file for each batch that has begun,
// and a mark once the run has finished. A nil one stores nothing.
type checkpoint struct {
	dir string
	// digests are those of its header.
	digests []string
	// earlier is set if it was begun with earlier random streams.
	earlier bool
	// inRounds is set if a batch can have several spans, each with a file.
	inRounds bool
}

const (
	checkpointKind = "checkpoint"
	headerFile     = "campaign.checkpoint"
	finishedFile   = "finished.checkpoint"
	afresh         = "run without --resume to start afresh, or choose another folder with --out"
)

// checkpoint returns that of the run or the shard with a header.
func (o *Options) checkpoint(h *header) *checkpoint {
	name := "checkpoint"
	switch {
	case o.Dir == "":
		return nil
	case h.Round > 1:
		name += fmt.Sprintf("-%s-round-%d", o.Shard.name(), h.Round)
	case o.Shard != Shard{}:
		name += "-" + o.Shard.name()
	}
	return &checkpoint{dir: filepath.Join(o.Dir, name), inRounds: h.Round > 0}
}

// resumedOptima returns those of the checkpoint to go on from, if there is one.
func (o *Options) resumedOptima(wanted *header) ([]*Optimum, error) {
	if !o.Resume {
		return nil, nil
	}
	stored, err := o.checkpoint(wanted).open(wanted)
	if stored == nil {
		return nil, err
	}
	return stored.Optima, nil
}

func (k *checkpoint) path(name string) string { return filepath.Join(k.dir, name) }

func (k *checkpoint) has(name string) bool {
	_, err := os.Stat(k.path(name))
	return err == nil
}

// open returns the stored header, if there is one. It must be of the campaign wanted.
func (k *checkpoint) open(wanted *header) (*header, error) {
	if k == nil || !k.has(headerFile) {
		return nil, nil
	}
	stored, err := readHeader(k.path(headerFile), checkpointKind)
	if err != nil {
		return nil, refuse("%v; %s", err, afresh)
	}
	difference := wanted.difference(stored)
	switch {
	case difference != "":
	case stored.Shard.Count > 0 && stored.Paths != wanted.Paths:
		difference = fmt.Sprintf("it is a share of %d paths, not %d", stored.Paths, wanted.Paths)
	default:
		return stored, nil
	}
	return nil, refuse("the checkpoint in %s is of another run: %s; %s", k.dir, difference, afresh)
}

// readHeader checks a whole file, and returns its header.
func readHeader(path, kind string) (*header, error) {
	a, err := archive.Open(path, kind)
	if err != nil {
		return nil, err
	}
	defer a.Close()
	h, err := readJSON[header](a)
	if err == nil {
		_, err = a.Finish()
	}
	return h, err
}

// writeHeader writes a file that holds only a header.
func writeHeader(path, kind string, h *header) error {
	return archive.Write(path, kind, func(add func([]byte) error) error { return addJSON(add, h) })
}

// begin goes on with the checkpoint or starts a new one. An unfinished one is
// set aside, in case --resume was only forgotten.
func (k *checkpoint) begin(h *header, options *Options) error {
	if k == nil {
		return nil
	}
	k.digests = h.digests()
	atomicfile.Sweep(k.dir, "")
	if options.Resume && k.has(headerFile) {
		stored, err := k.open(h)
		if err != nil {
			return err
		}
		k.digests = stored.digests()
		if k.earlier = stored.hasEarlierStreams(); k.earlier {
			options.notify("the checkpoint in %s has the random streams of an earlier release; "+
				"it goes on with the present ones", k.dir)
		}
		return ignoreMissing(os.Remove(k.path(finishedFile)))
	}
	if options.Resume {
		options.notify("there is no checkpoint in %s, so this run starts from the beginning", k.dir)
	}
	if k.has(headerFile) && !k.has(finishedFile) && len(k.files()) > 1 {
		aside := &checkpoint{dir: k.dir + ".previous"}
		if err := errors.Join(aside.remove(), os.Rename(k.dir, aside.dir)); err != nil {
			return err
		}
		options.notify("an unfinished checkpoint was moved to %s; to go on with it, move it back and use --resume", aside.dir)
	}
	if err := errors.Join(k.remove(), os.MkdirAll(k.dir, 0o777)); err != nil {
		return err
	}
	return writeHeader(k.path(headerFile), checkpointKind, h)
}

func ignoreMissing(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// files returns the checkpoint's own files. The header sorts after the batches.
func (k *checkpoint) files() (names []string) {
	entries, _ := os.ReadDir(k.dir) // a missing folder has none
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), ".checkpoint") {
			names = append(names, entry.Name())
		}
	}
	return names
}

// remove deletes the checkpoint's files, and its folder if that empties it.
func (k *checkpoint) remove() error {
	for _, name := range k.files() {
		if err := os.Remove(k.path(name)); err != nil {
			return err
		}
	}
	_ = os.Remove(k.dir)
	return nil
}

func (k *checkpoint) batchFile(s span) string {
	if k.inRounds {
		return fmt.Sprintf("batch-%06d-from-%d.checkpoint", s.Batch, s.From)
	}
	return fmt.Sprintf("batch-%06d.checkpoint", s.Batch)
}

// digest returns that of new parts.
func (k *checkpoint) digest() string { return k.digests[len(k.digests)-1] }

func (k *checkpoint) save(w *work) error {
	if k == nil {
		return nil
	}
	return archive.Write(k.path(k.batchFile(w.span)), checkpointKind, func(add func([]byte) error) error {
		return w.write(add, k.digest())
	})
}

// load gives new work what is stored of it, which must not pass the end wanted.
func (k *checkpoint) load(w *work, end int64) error {
	if k == nil || !k.has(k.batchFile(w.span)) {
		return nil
	}
	a, err := archive.Open(k.path(k.batchFile(w.span)), checkpointKind)
	var p *part
	if err == nil {
		defer a.Close()
		p, err = readJSON[part](a)
	}
	if err == nil {
		err = w.resume(a, p, k.digests)
	}
	switch {
	case err != nil:
		return refuse("%v; delete that file to do its paths again, or %s", err, afresh)
	case w.To > end:
		return refuse("the checkpoint in %s already holds %d paths, more than the %d asked for; give at least that many, or %s", k.dir, w.To, end, afresh)
	}
	return nil
}

func (k *checkpoint) finish() error {
	if k == nil {
		return nil
	}
	return os.WriteFile(k.path(finishedFile), nil, 0o666)
}
