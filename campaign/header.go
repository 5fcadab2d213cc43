package campaign

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/campaign/internal/archive"
	"github.com/ruinsim/ruinsim/internal/version"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
)

// A header is the first record of a shard or a checkpoint. It says which
// campaign the tallies belong to.
type header struct {
	// Packed is the scenario with its listings. Only a shard's has its event and year tables too.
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
	// Earlier is set if some of the paths are from streams before those of Stream.
	Earlier bool `json:"earlier,omitempty"`
	// Round counts from 1 in the shards of a run to a precision, and is 0 elsewhere.
	Round int `json:"round,omitempty"`
	// Legs are the work of that round. Only its plan has them.
	Legs []leg `json:"legs,omitempty"`
}

func newHeader(s *scenarios.Scenario, options Options) *header {
	packed, _ := json.Marshal(s.WithoutTables()) // it holds finite numbers and text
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
	if c.round != nil {
		h.Round = c.round.number
	}
	return h
}

// hasEarlierStreams reports whether any of the paths are not those that the seed gives now.
func (h *header) hasEarlierStreams() bool { return h.Earlier || h.Stream < sim.StreamVersion }

const earlierStreams = "some or all of these paths were drawn with the random streams of an earlier release; " +
	"they are as valid, but the same seed now gives other paths, so a fresh run will differ within the standard errors"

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

// decidesPaths reports whether the value at a path, written with a leading dot, is a setting.
func decidesPaths(path string) bool {
	others := []string{"", ".name", ".currency", ".time_unit", ".$schema", ".simulation.paths", ".simulation.seed"}
	return !slices.Contains(others, path) && !strings.HasPrefix(path, ".charts.")
}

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
			if decidesPaths(path) {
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
	case stored.Stream > sim.StreamVersion:
		return fmt.Sprintf("its random streams are of version %d, which needs ruinsim %s", stored.Stream, stored.Version)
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
	case stored.Paths != h.Paths && find(mine, "simulation.pool_below") == "auto":
		return fmt.Sprintf("pool_below: auto chose its amount for %d paths, not %d; a run with a fixed amount can be extended", stored.Paths, h.Paths)
	case myListings != theirListings:
		return "its claims file held other claims"
	}
	return ""
}

// digest is the same for headers that have no difference, for a version of the streams.
func (h *header) digest(stream int) string {
	settings, listings := h.settings()
	return fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%q %x %d %d %t", settings, listings, h.Seed, stream, h.Engine == sim.Reference)))
}

// digests returns those that a part under this header can have. The last is that of new parts.
func (h *header) digests() (all []string) {
	for stream := max(h.Stream, 0); stream <= sim.StreamVersion; stream++ {
		all = append(all, h.digest(stream))
	}
	return all
}
