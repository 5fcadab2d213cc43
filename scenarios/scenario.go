// Package scenarios reads the scenario format, checks it, and expands its sweeps
// into the cases to compute. It also holds the bundled scenarios.
package scenarios

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/treaty"
)

// A Scenario is a checked scenario. Treat it as read-only.
type Scenario struct {
	Name string
	// Currency and TimeUnit label amounts and times, and may be empty.
	Currency, TimeUnit string
	Simulation         Simulation
	Charts             Charts
	// Swept has the paths of the numbers that are swept, the slowest first.
	Swept []string
	// Cases has every program at every point of the sweep, point by point.
	Cases []*Case
	// Remarks tell of what was read in a way that may not have been meant.
	Remarks []string

	root     *node
	dir      string
	listings map[string]*storedListing
	tables   map[string]*storedTable
	cache    *treaty.Cache
	points   *pointTable
	penalty  process.Penalty
	// source is the text that was read, in which faults are placed.
	source string
}

// Simulation holds the settings that are the same for all cases.
type Simulation struct {
	Paths             int64
	Seed              uint64
	Steps, Refinement int
	Ultimate          bool
	// Precision is nil for a fixed number of paths.
	Precision *Precision
	// Exhibits is nil without them.
	Exhibits *Exhibits
	// Pool is nil if every claim is drawn.
	Pool *Pool
}

// A Precision is a relative standard error at which to stop.
type Precision struct {
	Quantity      quantity.Name
	RelativeError float64
}

// Load reads the scenario in a file or, if there is no such file, the bundled
// one of that name. Each setting is a path=value that overrides it. Any error is
// an *Error.
func Load(name string, settings ...string) (*Scenario, error) {
	file, err := os.Open(name)
	if err == nil {
		defer func() { _ = file.Close() }() // it was only read
		if info, statErr := file.Stat(); statErr == nil && !info.IsDir() {
			return Read(name, file, filepath.Dir(name), settings...)
		}
		err = errors.New("it is a folder")
	}
	if content, ok := Bundled(name); ok {
		return Read(name, bytes.NewReader(content), ".", settings...)
	}
	if cause := new(fs.PathError); errors.As(err, &cause) {
		err = cause.Err
	}
	advice := "`ruinsim scenarios` lists the bundled ones"
	if near := text.Nearest(name, Names()); near != "" {
		advice = "did you mean the bundled scenario " + near + "?"
	}
	return nil, place{name, 0}.errorf("cannot read the scenario: %v; %s", err, advice)
}

// Read is Load for a stream of YAML or JSON. Messages call it name, and the
// claims listings that it names are looked for in dir.
func Read(name string, r io.Reader, dir string, settings ...string) (*Scenario, error) {
	whole := place{name, 0}
	data, err := io.ReadAll(io.LimitReader(r, mostBytes+1))
	if err != nil {
		return nil, whole.errorf("cannot read the scenario: %v", err)
	}
	if len(data) > mostBytes {
		return nil, whole.errorf("it is larger than the limit of %d MB; put long lists of claims in a listing", mostBytes>>20)
	}
	content, legacy, err := text.Decode(data, text.CodePages[0])
	if err != nil {
		return nil, whole.errorf("%v; a scenario is YAML or JSON", err)
	}
	s := &Scenario{dir: dir, listings: map[string]*storedListing{}, tables: map[string]*storedTable{}}
	if legacy {
		s.Remarks = []string{name + " is not UTF-8 and was read as Windows-1252; if names look wrong, save it as UTF-8"}
	}
	if err := s.read(name, content, settings); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *Scenario) read(name, content string, settings []string) (err error) {
	if s.root, err = parse(name, content); err != nil {
		return err
	}
	if s.root.kind == nothing {
		return place{name, 0}.errorf("the scenario is empty; `ruinsim scenarios motor` prints one to start from")
	}
	for _, setting := range settings {
		if err := override(s.root, setting); err != nil {
			return err
		}
	}
	s.source = content
	if err := s.applyPoints(); err != nil {
		return err
	}
	if err := scenarioForm.check(s.root, ""); err != nil {
		return s.points.reword(err)
	}
	if err := s.checkRisk(); err != nil {
		return err
	}
	s.cache = new(treaty.Cache)
	s.remarkOnPercentages()
	top := s.top(nil)
	s.Name = cmp.Or(top.text("name"), strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)))
	s.Currency, s.TimeUnit = top.text("currency"), top.text("time_unit")
	s.Charts = readCharts(s.root, s.dir)
	f := top.child("simulation")
	s.Simulation = Simulation{
		Paths: int64(f.number("paths")), Seed: uint64(f.number("seed")), Steps: int(f.number("steps")),
		Refinement: int(f.number("refinement")), Ultimate: f.text("ultimate") == "true", Pool: readPool(f),
	}
	if p := f.child("precision"); p.node != nil {
		s.Simulation.Precision = &Precision{quantity.Name(p.text("quantity")), p.number("relative_error")}
		s.Simulation.Ultimate = s.Simulation.Ultimate || strings.HasPrefix(p.text("quantity"), "ultimate_")
	}
	if err := s.readExhibits(); err != nil {
		return err
	}
	return s.expand()
}

func (s *Scenario) top(values assignment) fields { return fields{s.root, scenarioForm, values, s} }

// JSON returns the scenario as it was understood, settings applied.
func (s *Scenario) JSON() json.RawMessage {
	var b bytes.Buffer
	s.root.appendJSON(&b, nil)
	return b.Bytes()
}
