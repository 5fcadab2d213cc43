package report

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/campaign"
)

// The most sweeps that are drawn, series on a chart, entries in a series, and marks on one.
const mostSweeps, mostSeries, mostAlong, mostMarks = 3, 12, 100, 50

// A series is a program's entries along one swept number, all else being equal.
type series struct {
	label string
	// indices are the entries' in the result, and at their values of the number.
	indices []int
	at      []float64
	entries []*campaign.Entry
}

// A sweep is an even choice of the series along a swept number.
type sweep struct {
	// path is empty for the rows of a table in which no number varies alone.
	path   string
	series []*series
	// count is how many series there are in all.
	count int
}

// sweeps returns those along the numbers that have the most values.
func (v *view) sweeps() ([]sweep, error) {
	lengths := map[string]int{}
	for _, path := range v.Swept {
		lengths[path] = len(v.sweptValues(path))
	}
	paths := slices.Clone(v.Swept)
	slices.SortStableFunc(paths, func(a, b string) int { return lengths[b] - lengths[a] })
	var sweeps []sweep
	for _, path := range paths[:min(len(paths), mostSweeps)] {
		if s := v.along(path, min(2+2*len(sweeps), 4)); s.series != nil {
			sweeps = append(sweeps, s)
		}
	}
	if sweeps == nil && v.points() > 1 {
		sweeps = []sweep{v.along("", 2)}
	}
	return sweeps, v.load(sweeps)
}

// along chooses among the series over a path that have at least some points.
func (v *view) along(path string, least int) sweep {
	column := slices.Index(v.Swept, path)
	at := func(point int) float64 {
		if column < 0 {
			return float64(point + 1)
		}
		return v.grid[point*len(v.Swept)+column]
	}
	// A line has the points at which all the other numbers are the same.
	var lines [][]int
	byOthers := map[string]int{}
	for point := range v.points() {
		var others []byte
		for c, x := range v.grid[point*len(v.Swept):][:len(v.Swept)] {
			if column >= 0 && c != column {
				others = binary.BigEndian.AppendUint64(others, math.Float64bits(x))
			}
		}
		line, seen := byOthers[string(others)]
		if !seen {
			line = len(lines)
			byOthers[string(others)] = line
			lines = append(lines, nil)
		}
		if !math.IsInf(at(point), 0) {
			lines[line] = append(lines[line], point)
		}
	}
	lines = slices.DeleteFunc(lines, func(points []int) bool { return len(points) < least })
	s := sweep{path: path, count: len(lines) * len(v.programs)}
	programs := min(len(v.programs), mostSeries)
	for _, points := range evenly(lines, mostSeries/programs) {
		slices.SortStableFunc(points, func(a, b int) int { return cmp.Compare(at(a), at(b)) })
		for program := range programs {
			one := &series{}
			for _, point := range evenly(points, mostAlong) {
				one.indices = append(one.indices, point*len(v.programs)+program)
				one.at = append(one.at, at(point))
			}
			s.series = append(s.series, one)
		}
	}
	return s
}

// load gives the series their entries, reading the result again if the view lacks some.
func (v *view) load(sweeps []sweep) error {
	if sweeps == nil {
		return nil
	}
	wanted := map[int]*campaign.Entry{}
	for _, s := range sweeps {
		for _, one := range s.series {
			for _, index := range one.indices {
				wanted[index] = nil
			}
		}
	}
	if err := v.fetch(wanted); err != nil {
		return err
	}
	for i, s := range sweeps {
		for _, one := range s.series {
			one.take(wanted)
		}
		sweeps[i].series = slices.DeleteFunc(s.series, func(one *series) bool { return one.entries == nil })
		for _, one := range sweeps[i].series {
			if one.label = v.label(one.entries[0], s.path); s.path == "" {
				one.label = one.entries[0].Program
			}
		}
	}
	return nil
}

// fetch fills in the entries whose indices a map has, without what no sweep's chart draws.
func (v *view) fetch(wanted map[int]*campaign.Entry) error {
	if v.whole() {
		for index := range wanted {
			wanted[index] = v.entries[index]
		}
		return nil
	}
	index := 0
	for e, err := range v.Entries() {
		if err != nil {
			return err
		}
		if _, ok := wanted[index]; ok {
			slim := *e
			slim.Fan = nil
			slim.Lines = nil
			slim.Treaties = nil
			slim.Correlations = nil
			wanted[index] = &slim
		}
		index++
	}
	return nil
}

// take keeps those of the series' entries that have a model.
func (s *series) take(from map[int]*campaign.Entry) {
	at := s.at
	s.at = nil
	for i, index := range s.indices {
		if e := from[index]; e.Model != nil {
			s.entries = append(s.entries, e)
			s.at = append(s.at, at[i])
		}
	}
}
