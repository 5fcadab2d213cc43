package report

import (
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/scenarios"
)

// mostKept is about how many whole entries a view holds.
const mostKept = 200

// A view is what one pass over a result tells. A large sweep does not fit in
// memory, so only files that need every entry read the result again.
type view struct {
	*campaign.Result
	// entries are all of them, or those at an even choice of a sweep's points.
	entries []*campaign.Entry
	// programs has their names, and grid the swept numbers of every point in turn.
	programs []string
	grid     []float64
	// fewestPaths and mostPaths are over the entries that have a model.
	fewestPaths, mostPaths int64
	ranking                ranking
	notes                  noteBook
	faults                 []string
	formulas               []*formulaRecord
	// accented is set if a table's text goes beyond ASCII.
	accented bool

	// multiple, if not 0, is the unit in which an overview gives amounts.
	multiple float64

	style scenarios.Charts
	theme chart.Theme
}

func newView(r *campaign.Result) (*view, error) {
	v := &view{Result: r, fewestPaths: r.Run.Paths, accented: !ascii(r.Swept...)}
	var point []*campaign.Entry
	done := 0
	finish := func() {
		v.addPoint(point, done)
		done++
		point = nil
	}
	for e, err := range r.Entries() {
		if err != nil {
			return nil, err
		}
		if len(point) > 0 && e.Program == point[0].Program {
			finish()
		}
		point = append(point, e)
		v.addEntry(e)
	}
	if len(point) == 0 {
		return nil, errors.New("the result has no entries")
	}
	finish()
	if v.points()*len(v.programs) != v.Len() || len(v.grid) != v.points()*len(v.Swept) {
		return nil, errors.New("the result does not have every program at every point; it is incomplete or was edited")
	}
	return v, nil
}

func (v *view) addEntry(e *campaign.Entry) {
	if e.Model != nil {
		v.fewestPaths = min(v.fewestPaths, e.Paths)
		v.mostPaths = max(v.mostPaths, e.Paths)
	}
	v.accented = v.accented || accented(e)
	v.notes.add(v, e)
	v.addFaults(e)
	v.addFormulas(e)
}

// addPoint takes in the programs at the point with an index.
func (v *view) addPoint(point []*campaign.Entry, index int) {
	if index == 0 {
		for _, e := range point {
			v.programs = append(v.programs, e.Program)
		}
	}
	for _, path := range v.Swept {
		v.grid = append(v.grid, float64(point[0].Point[path]))
	}
	v.ranking.add(point)
	if among(index, v.points(), max(mostKept/len(v.programs), 2)) {
		v.entries = append(v.entries, point[:min(len(point), mostKept)]...)
	}
}

// points returns the number in the sweep, which is 1 without one.
func (v *view) points() int { return v.Len() / max(len(v.programs), 1) }

// whole reports whether the view holds every entry.
func (v *view) whole() bool { return len(v.entries) == v.Len() }

// among reports whether an index is in an even choice of at most some of count, with both ends.
func among(index, count, most int) bool {
	if count <= most {
		return true
	}
	stride := (count + most - 3) / max(most-1, 1)
	return index%stride == 0 && most > 1 || index == count-1
}

// evenly returns such a choice of some items.
func evenly[T any](items []T, most int) (chosen []T) {
	for i, item := range items {
		if among(i, len(items), most) {
			chosen = append(chosen, item)
		}
	}
	return chosen
}

// byPoint returns the view's entries, a point at a time.
func (v *view) byPoint() [][]*campaign.Entry {
	return slices.Collect(slices.Chunk(v.entries, max(min(len(v.programs), mostKept), 1)))
}

// somePoints returns at most so many of them. Those of a grid are a coarser grid.
func (v *view) somePoints(most int) [][]*campaign.Entry {
	var values [][]float64
	var counts []int
	for _, path := range v.Swept {
		values = append(values, v.sweptValues(path))
		counts = append(counts, len(values[len(values)-1]))
	}
	product := func() float64 {
		p := 1.0
		for _, count := range counts {
			p *= float64(count)
		}
		return p
	}
	if !v.whole() || product() != float64(v.points()) || math.Exp2(float64(len(counts))) > float64(most) {
		return evenly(v.byPoint(), most)
	}
	for product() > float64(most) {
		counts[slices.Index(counts, slices.Max(counts))]--
	}
	return slices.DeleteFunc(v.byPoint(), func(point []*campaign.Entry) bool {
		for d, path := range v.Swept {
			if !among(slices.Index(values[d], float64(point[0].Point[path])), len(values[d]), counts[d]) {
				return true
			}
		}
		return false
	})
}

// modelled returns those of some entries that have a model.
func modelled(entries []*campaign.Entry) []*campaign.Entry {
	return slices.DeleteFunc(slices.Clone(entries), func(e *campaign.Entry) bool { return e.Model == nil })
}

// model returns the first, or nil if no entry has one.
func (v *view) model() *campaign.Model {
	if i := slices.IndexFunc(v.entries, func(e *campaign.Entry) bool { return e.Model != nil }); i >= 0 {
		return v.entries[i].Model
	}
	return nil
}

// some reports whether any of the view's entries that have a model passes a test.
func (v *view) some(test func(e *campaign.Entry) bool) bool {
	return slices.ContainsFunc(v.entries, func(e *campaign.Entry) bool { return e.Model != nil && test(e) })
}

// lossModel reports whether there is no premium, and so no surplus.
func (v *view) lossModel() bool {
	return v.some(func(e *campaign.Entry) bool { return e.Model.LossModel })
}

// sweptValues returns the different values of a swept number, in order.
func (v *view) sweptValues(path string) []float64 {
	values := map[float64]bool{}
	for i := slices.Index(v.Swept, path); i < len(v.grid); i += len(v.Swept) {
		values[v.grid[i]] = true
	}
	return slices.Sorted(maps.Keys(values))
}
