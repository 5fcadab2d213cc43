package campaign

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/campaign/internal/archive"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
)

// Merge joins the shards in a folder into the result that one run would give. Its
// error names every shard that is missing, repeated, damaged or foreign. Of the
// options only Workers is used.
func Merge(ctx context.Context, dir string, options Options) (*Result, error) {
	h, paths, err := survey(dir)
	if err != nil {
		return nil, err
	}
	if h.Stream != sim.StreamVersion {
		return nil, refuse("the shards in %s have random streams of version %d, and this ruinsim has version %d; merge them with ruinsim %s", dir, h.Stream, sim.StreamVersion, h.Version)
	}
	scenario := new(scenarios.Scenario)
	if err := json.Unmarshal(h.Packed, scenario); err != nil {
		return nil, refuse("%s: its scenario cannot be read: %v", paths[0], err)
	}
	c, err := newCampaign(ctx, scenario, Options{Workers: options.Workers, Engine: h.Engine}, h.Optima, true)
	if err == nil {
		err = c.solve(ctx, h.Paths)
	}
	if err != nil {
		return nil, err
	}
	m := merger{Campaign: c, digest: h.digest()}
	for _, path := range paths {
		if ctx.Err() != nil {
			return nil, ErrInterrupted
		}
		if err := m.add(path); err != nil {
			return nil, refuse("%v; run the shards again with one build on one architecture", err)
		}
	}
	if m.next < len(c.batches) {
		return nil, refuse("the shards in %s do not hold all the paths; run them again with one build on one architecture", dir)
	}
	r := c.result(true)
	r.Run.Shards, r.Run.Seconds, r.Run.Instructions = len(paths), r.Run.Seconds+h.Seconds, ""
	return r, nil
}

// A merger takes the parts of the shards in order. It holds one batch at a time.
type merger struct {
	*Campaign
	digest string
	next   int
	work   *work
}

func (m *merger) add(path string) error {
	a, err := archive.Open(path, shardKind)
	if err != nil {
		return err
	}
	defer a.Close()
	if _, err := a.Next(); err != nil {
		return err
	}
	for {
		record, err := a.Next()
		if err != nil || len(record) == 0 {
			return err
		}
		var p part
		if json.Unmarshal(record, &p) != nil || m.next == len(m.batches) {
			return a.Damaged("it holds a part that the campaign does not have")
		}
		if m.work == nil {
			if m.work, err = m.newWork(m.next, 0); err != nil {
				return err
			}
		}
		if err := m.work.absorb(a, &p, m.digest); err != nil {
			return err
		}
		if m.work.To == m.work.paths {
			m.read(m.work)
			m.work, m.next = nil, m.next+1
		}
	}
}

// survey checks the shards in a folder. It returns their header, with the seconds
// of them all, and their files in order.
func survey(dir string) (*header, []string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, nil, refuse("%v; give the folder that the shards were written to", err)
	}
	type found struct {
		path, kin string
		shard     Shard
		seconds   float64
	}
	var all []found
	var faults []string
	headers, votes, common := map[string]*header{}, map[string]int{}, ""
	for _, entry := range entries {
		if !strings.HasSuffix(entry.Name(), ".shard") || strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		h, err := readHeader(path, shardKind)
		if err != nil {
			faults = append(faults, err.Error())
			continue
		}
		kin := fmt.Sprint(h.digest(), h.Paths, h.Shard.Count, h.Arch)
		for _, o := range h.Optima {
			kin += fmt.Sprint(o.Values)
		}
		if votes[kin]++; votes[kin] > votes[common] {
			common = kin
		}
		all, headers[kin] = append(all, found{path, kin, h.Shard, h.Seconds}), h
	}
	h := headers[common]
	if h == nil {
		return nil, nil, refuse("%s", strings.Join(append(faults, "there is no usable shard in "+dir+"; `ruinsim run --shard I/N --out DIR` writes them"), "\n"))
	}
	paths := make([]string, min(max(h.Shard.Count, 0), mostShards))
	h.Seconds = 0
	for _, f := range all {
		switch i := f.shard.Index - 1; {
		case f.kin != common || i < 0 || i >= len(paths):
			difference := h.foreign(headers[f.kin], h.Shard.Count)
			if difference == "" {
				difference = "it was made on another architecture, or found other optima"
			}
			faults = append(faults, fmt.Sprintf("%s is foreign: %s; move it away", f.path, difference))
		case paths[i] != "":
			faults = append(faults, fmt.Sprintf("shard %d is repeated, in %s and %s; remove one", i+1, paths[i], f.path))
		default:
			paths[i], h.Seconds = f.path, h.Seconds+f.seconds
		}
	}
	if slices.Contains(paths, "") {
		var missing []int
		for i, path := range paths {
			if path == "" {
				missing = append(missing, i+1)
			}
		}
		faults = append(faults, fmt.Sprintf("of %d shards these are missing: %s; run each with --shard I/%d", len(paths), text.Ranges(missing), len(paths)))
	}
	if faults != nil {
		return nil, nil, refuse("cannot merge %s:\n  %s", dir, strings.Join(faults, "\n  "))
	}
	return h, paths, nil
}
