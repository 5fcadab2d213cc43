package campaign

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/sim"
)

// A shardSet is the files of one campaign, checked and complete.
type shardSet struct {
	// header has the optima that most shards found, and the seconds of them all.
	*header
	// shards are the files in order.
	shards []string
	// plan is the file with the earlier rounds, if there were any.
	plan string
}

// A shardFile is what a survey remembers of a file.
type shardFile struct {
	path    string
	shard   Shard
	round   int
	seconds float64
	earlier bool
	// campaign is equal for files that merge, and optima for those that found the very same.
	campaign string
	optima   [sha256.Size]byte
}

func (h *header) campaign() string { return fmt.Sprint(h.digest(0), h.Paths) }

// readShards checks each shard in a folder by itself.
func readShards(dir string, options *Options) (files []shardFile, faults []string, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, nil, refuse("%v; give the folder that the shards were written to", err)
	}
	entries = slices.DeleteFunc(entries, func(e fs.DirEntry) bool {
		return !strings.HasSuffix(e.Name(), ".shard") || strings.HasPrefix(e.Name(), ".")
	})
	step := options.announce("checking the shards", len(entries))
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		h, err := readHeader(path, shardKind)
		if err == nil && h.Stream > sim.StreamVersion {
			err = fmt.Errorf("%s has random streams of version %d, and this ruinsim knows up to version %d; "+
				"merge with ruinsim %s", path, h.Stream, sim.StreamVersion, h.Version)
		}
		if step(1); err != nil {
			faults = append(faults, err.Error())
			continue
		}
		var values []byte
		for _, o := range h.Optima {
			values = fmt.Append(values, o.Values)
		}
		files = append(files, shardFile{
			path: path, shard: h.Shard, round: h.Round, seconds: h.Seconds, earlier: h.hasEarlierStreams(),
			campaign: h.campaign(), optima: sha256.Sum256(values),
		})
	}
	return files, faults, nil
}

// commonest returns the first file to reach the most votes for its key.
func commonest(files []shardFile, key func(shardFile) string) (winner shardFile) {
	votes, most := map[string]int{}, 0
	for _, f := range files {
		if votes[key(f)]++; votes[key(f)] > most {
			winner = f
			most = votes[key(f)]
		}
	}
	return winner
}

// kin is equal for the shards of one split.
func (f shardFile) kin() string { return fmt.Sprint(f.campaign, " ", f.shard.Count, " ", f.round) }

// survey finds the shards to merge in a folder. Its error names every fault.
func survey(dir string, options *Options) (*shardSet, error) {
	files, faults, err := readShards(dir, options)
	if err != nil {
		return nil, err
	}
	planPath := filepath.Join(dir, roundFile)
	plan, err := readHeader(planPath, planKind)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, refuse("%v; remove it and the shards to start again from the first round", err)
	}
	advice := "there is no usable shard in " + dir + "; `ruinsim run --shard I/N --out DIR` writes them"
	if plan != nil {
		planned := plan.campaign()
		files = slices.DeleteFunc(files, func(f shardFile) bool { return f.campaign == planned && f.round < plan.Round })
		advice = fmt.Sprintf("%s has no shard of round %d yet; run every shard again, as before", dir, plan.Round)
	}
	if len(files) == 0 {
		return nil, refuse("%s", strings.Join(append(faults, advice), "\n"))
	}
	kin := commonest(files, shardFile.kin).kin()
	family := slices.DeleteFunc(slices.Clone(files), func(f shardFile) bool { return f.kin() != kin })
	typical := commonest(family, func(f shardFile) string { return string(f.optima[:]) })
	set := new(shardSet)
	if set.header, err = readHeader(typical.path, shardKind); err != nil {
		return nil, refuse("%v", err)
	}
	set.Seconds = 0
	switch {
	case set.Round <= 1:
	case plan == nil || plan.campaign() != typical.campaign || plan.Round != set.Round:
		faults = append(faults, fmt.Sprintf("the shards are of round %d, whose %s holds the earlier rounds; "+
			"put that beside them", set.Round, roundFile))
	default:
		set.plan = planPath
		set.Optima = plan.Optima
		set.Legs = plan.Legs
		set.Seconds = plan.Seconds
		set.Earlier = plan.hasEarlierStreams()
	}
	if faults = append(faults, set.gather(files, kin)...); len(faults) > 0 {
		return nil, refuse("cannot merge %s:\n  %s", dir, strings.Join(faults, "\n  "))
	}
	return set, nil
}

// gather puts the files of a kin in order, and says which are foreign, repeated or missing.
func (s *shardSet) gather(files []shardFile, kin string) (faults []string) {
	s.shards = make([]string, min(max(s.Shard.Count, 0), mostShards))
	for _, f := range files {
		switch i := f.shard.Index - 1; {
		case f.kin() != kin || i < 0 || i >= len(s.shards):
			faults = append(faults, fmt.Sprintf("%s is foreign: %s; move it away", f.path, s.whyForeign(f)))
		case s.shards[i] != "":
			faults = append(faults, fmt.Sprintf("shard %d is repeated, in %s and %s; remove one", i+1, s.shards[i], f.path))
		default:
			s.shards[i] = f.path
			s.Seconds += f.seconds
			s.Earlier = s.Earlier || f.earlier
		}
	}
	var missing []int
	for i, path := range s.shards {
		if path == "" {
			missing = append(missing, i+1)
		}
	}
	if missing != nil {
		count := len(s.shards)
		faults = append(faults, fmt.Sprintf("of %d shards these are missing: %s; run each with --shard I/%d",
			count, text.Ranges(missing), count))
	}
	return faults
}

func (s *shardSet) whyForeign(f shardFile) string {
	stored, err := readHeader(f.path, shardKind)
	if err != nil {
		return err.Error()
	}
	if difference := s.foreign(stored, s.Shard.Count); difference != "" {
		return difference
	}
	return fmt.Sprintf("it is shard %d of round %d, and these are of round %d", f.shard.Index, f.round, s.Round)
}
