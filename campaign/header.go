package campaign

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"runtime"
	"slices"

	"github.com/ruinsim/ruinsim/campaign/internal/archive"
	"github.com/ruinsim/ruinsim/internal/version"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
)

// A header is the first record of a shard or a checkpoint. It says which
// campaign the tallies belong to.
type header struct {
	// Packed is the scenario with its listings.
	Packed json.RawMessage `json:"packed"`
	Seed   uint64          `json:"seed"`
	Paths  int64           `json:"paths"`
	Stream int             `json:"stream"`
	Engine sim.Engine      `json:"engine"`
	Arch   string          `json:"arch"`
	Shard  Shard           `json:"shard"`
	// Optima are those of the cases that have a goal, before any curve is simulated.
	Optima  []*Optimum `json:"optima,omitempty"`
	Version string     `json:"version"`
	Seconds float64    `json:"seconds,omitempty"`
}

func newHeader(s *scenarios.Scenario, options Options) *header {
	packed, _ := json.Marshal(s) // it holds finite numbers and text
	return &header{
		Packed: packed, Seed: s.Simulation.Seed, Paths: s.Simulation.Paths, Stream: sim.StreamVersion,
		Engine: cmp.Or(options.Engine, sim.Fast), Arch: runtime.GOARCH, Shard: options.Shard, Version: version.String(),
	}
}

func (c *Campaign) header() *header {
	h := newHeader(c.scenario, c.options)
	for _, j := range c.jobs {
		if j.optimum != nil {
			h.Optima = append(h.Optima, j.optimum)
		}
	}
	return h
}

// readJSON decodes an archive's next record.
func readJSON[T any](a *archive.Reader) (*T, error) {
	record, err := a.Next()
	if err != nil {
		return nil, err
	}
	value := new(T)
	if err := json.Unmarshal(record, value); err != nil {
		return nil, a.Damaged(err.Error())
	}
	return value, nil
}

func addJSON[T any](add func([]byte) error, value T) error {
	record, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return add(record)
}

// A setting is one value of a scenario, by its path.
type setting struct{ path, value string }

// settings returns the values that decide the paths, in order, and a sum of the listings.
func (h *header) settings() (all []setting, listings [sha256.Size]byte) {
	var packed struct{ Scenario, Listings json.RawMessage }
	_ = json.Unmarshal(h.Packed, &packed) // what is not there differs
	decoder := json.NewDecoder(bytes.NewReader(packed.Scenario))
	var walk func(path string)
	walk = func(path string) {
		token, _ := decoder.Token()
		opening, nested := token.(json.Delim)
		if !nested {
			if !slices.Contains([]string{".name", ".currency", ".time_unit", ".$schema", ".simulation.paths", ".simulation.seed"}, path) && path != "" {
				all = append(all, setting{path[1:], fmt.Sprint(token)})
			}
			return
		}
		for i := 0; decoder.More(); i++ {
			step := json.Token(i)
			if opening == '{' {
				step, _ = decoder.Token()
			}
			walk(fmt.Sprint(path, ".", step))
		}
		_, _ = decoder.Token()
	}
	walk("")
	return all, sha256.Sum256(packed.Listings)
}

// difference says how a stored header differs from this one, the number of paths
// aside. It is empty if their tallies can be added.
func (h *header) difference(stored *header) string {
	mine, myListings := h.settings()
	theirs, theirListings := stored.settings()
	find := func(in []setting, path string) string {
		if i := slices.IndexFunc(in, func(s setting) bool { return s.path == path }); i >= 0 {
			return in[i].value
		}
		return "absent"
	}
	switch {
	case stored.Stream != h.Stream:
		return fmt.Sprintf("its random streams are of version %d, not %d", stored.Stream, h.Stream)
	case stored.Seed != h.Seed:
		return fmt.Sprintf("its seed is %d, not %d", stored.Seed, h.Seed)
	case (stored.Engine == sim.Reference) != (h.Engine == sim.Reference):
		return fmt.Sprintf("its engine is %s, not %s", stored.Engine, h.Engine)
	case !slices.Equal(mine, theirs):
		for _, s := range slices.Concat(mine, theirs) {
			if was, is := find(theirs, s.path), find(mine, s.path); was != is {
				return fmt.Sprintf("its %s is %s, not %s", s.path, was, is)
			}
		}
		return "its scenario has the keys in another order"
	case myListings != theirListings:
		return "its claims file held other claims"
	}
	return ""
}

// digest is the same for headers that have no difference.
func (h *header) digest() string {
	settings, listings := h.settings()
	return fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%q %x %d %d %t", settings, listings, h.Seed, h.Stream, h.Engine == sim.Reference)))
}

// A part is a span, of the campaign with that digest. In a file, a record for each
// of its batch's tallies follows it.
type part struct {
	span
	Campaign string `json:"campaign"`
}

func (w *work) write(add func([]byte) error, digest string) error {
	if err := addJSON(add, part{w.span, digest}); err != nil {
		return err
	}
	for _, tally := range w.tallies {
		record, err := tally.MarshalBinary()
		if err == nil {
			err = add(record)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// absorb adds the tallies of a part, which must begin where the work ends.
func (w *work) absorb(a *archive.Reader, p *part, digest string) error {
	if p.Campaign != digest || p.Batch != w.Batch || p.From != w.To || p.To < p.From {
		return fmt.Errorf("%s does not fit: it holds paths %d to %d of batch %d, of this or another campaign, where batch %d goes on from path %d", a.Path, p.From, p.To, p.Batch, w.Batch, w.To)
	}
	for _, tally := range w.tallies {
		record, err := a.Next()
		if err != nil {
			return err
		}
		var stored sim.Tally
		if err := stored.UnmarshalBinary(record); err != nil {
			return a.Damaged(err.Error())
		}
		if err := tally.Merge(&stored); err != nil {
			return fmt.Errorf("%s does not fit: %w", a.Path, err)
		}
	}
	w.To = p.To
	return nil
}
