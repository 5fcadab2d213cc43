package claims

import (
	"cmp"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// BySource is any book, each of whose lines and events is drawn from streams of its own.
// Its Source is a *Company, and its reference is ByLine too.
const BySource Kind = "by source"

// ByLine is a Source that also adds up the path in hand.
type ByLine interface {
	Source
	// Gross returns each line's total, and the largest occurrence.
	Gross() (byLine []float64, largest float64)
}

// companyLaws are the tables of a book that serve every horizon.
type companyLaws struct {
	lines   int
	factors *joint
	sources []*sourceLaws
}

// sourceLaws give the amounts of one source.
type sourceLaws struct {
	*process.Source
	// index is its place among the sources, and firstClass that of its first class among
	// the book's: ordinary claims have one for each sum insured, and an event one for each hit.
	index, firstClass int
	// lines names the line of each hit.
	lines []string
	// Ordinary claims have sizes, and a common shock has hits.
	sizes *sizeTables
	hits  *joint
	// arrivals are set for a process that gives its own times.
	arrivals *Arrivals
}

func newCompanyLaws(book *process.Book) *companyLaws {
	names := book.LineNames()
	laws := &companyLaws{lines: len(names), factors: factorsJoint(book.Factors, fittedQuantile)}
	classes := 0
	for i, source := range book.Sources() {
		s := &sourceLaws{Source: source, index: i, firstClass: classes, arrivals: NewArrivals(source.Arrivals)}
		for _, hit := range s.Hits {
			s.lines = append(s.lines, names[hit.Line])
		}
		sums, _ := s.Classes()
		classes += max(len(sums), len(s.Hits))
		if s.Event < 0 {
			s.sizes = newSizeTables(&process.Book{Severity: s.Severity(0), Profile: s.Profile})
		}
		s.hits = s.jointHits(fittedQuantile)
		laws.sources = append(laws.sources, s)
	}
	return laws
}

// jointHits returns the law of a common shock's sizes, and nil for any other source.
func (s *sourceLaws) jointHits(of func(severity.Law) quantile) *joint {
	if s.Event < 0 || s.Table != nil || s.Years != nil {
		return nil
	}
	laws := make([]severity.Law, len(s.Hits))
	for i := range laws {
		laws[i] = s.Severity(i)
	}
	return newJoint(s.Copula, s.lines, laws, of)
}

func (s *sourceLaws) key(block kernel.Counter) kernel.Counter {
	if s.Event < 0 {
		return named(block, "line", s.Name)
	}
	return named(block, "event", s.Name)
}

// companyTables are a book's tables over one horizon.
type companyTables struct {
	laws    *companyLaws
	periods periods
	sources []*sourceTables
}

type sourceTables struct {
	*sourceLaws
	horizon float64
	// prices has the level in each period of inflation, and one more for the horizon itself.
	prices       []float64
	pricePeriods periods
	// timeline gives the times, unless the arrivals or a year table do.
	timeline *timelineTables
	// bulk is set for ordinary claims that are many.
	bulk *bulkTables
}

// NewCompanyModel is NewModel for the Kind BySource, which a book that is not plain needs.
func NewCompanyModel(book *process.Book, horizon float64, steps int) *Model {
	m := Model{Book: book, company: &companyTables{laws: newCompanyLaws(book)}}
	return m.Over(horizon, steps)
}

// companyOver is Over for the Kind BySource.
func (m *Model) companyOver(horizon float64, steps int) *Model {
	t := &companyTables{laws: m.company.laws, periods: newPeriods(0, horizon)}
	if factors := m.Book.Factors; factors != nil {
		t.periods = newPeriods(factors.Period, horizon)
	}
	dates := evenDates(horizon, steps)
	grid := newGrid(companyCells(t.laws.sources, dates), dates)
	for _, laws := range t.laws.sources {
		s := &sourceTables{sourceLaws: laws, horizon: horizon, pricePeriods: newPeriods(laws.Inflation.Width(), horizon)}
		if s.pricePeriods.width > 0 {
			s.pricePeriods.count++
		}
		for k := range s.pricePeriods.count {
			s.prices = append(s.prices, s.Inflation.At(float64(k)*s.pricePeriods.width))
		}
		if s.arrivals == nil && s.Years == nil {
			s.timeline = newTimelineTables(s.Source, horizon, t.periods)
		}
		// Totals cost a little in every cell, and a claim by itself some twenty times that.
		if s.Event < 0 && s.timeline != nil && s.Expected(0, horizon) >= float64(4+steps/8) {
			s.bulk = newBulkTables(s, grid, t.periods)
		}
		t.sources = append(t.sources, s)
	}
	return &Model{Book: m.Book, Horizon: horizon, Kind: BySource, Grid: grid, company: t}
}

// companyCells returns cells whose claims are few beside the spread of the whole horizon's.
func companyCells(sources []*sourceLaws, dates []float64) (cells []Cell) {
	expected := func(from, to float64) (count float64) {
		for _, s := range sources {
			count += s.Expected(from, to)
		}
		return count
	}
	size := max(3*math.Sqrt(expected(0, dates[len(dates)-1])), 24)
	for _, date := range dateCells(dates) {
		pieces := max(math.Round(expected(date.Start, date.End)/size), 1)
		for j, start := 1.0, date.Start; j <= pieces; j++ {
			end := date.End - (date.End-date.Start)*(pieces-j)/pieces
			cells = append(cells, Cell{Start: start, End: end, Date: -1})
			start = end
		}
	}
	return cells
}

// scale returns the size factor times the prices at a time.
func (s *sourceTables) scale(t float64, factors *factorDraws) float64 {
	return factors.in(factors.periods.of(t), s.SizeFactor) * s.prices[s.pricePeriods.of(t)]
}

// scaleCuts returns 0, the times at which the scale may change, and the horizon.
func (s *sourceTables) scaleCuts(factors periods) []float64 {
	breaks := process.Pattern{Width: s.pricePeriods.width}.Breaks(0, s.horizon)
	if s.SizeFactor >= 0 {
		breaks = append(breaks, process.Pattern{Width: factors.width}.Breaks(0, s.horizon)...)
	}
	return num.Cuts(0, s.horizon, breaks...)
}

// sortByTime returns the occurrences in the order of their times, in the room of dst. Those at one
// instant keep their order. They are first dealt into as many buckets, so that little is left to do.
func sortByTime(dst, from []Occurrence, start, end float64, buckets *[]int32) []Occurrence {
	dst = append(dst[:0], from...)
	if n := len(from); n > 8 {
		scale := float64(n) / cmp.Or(end-start, 1)
		bucket := func(o *Occurrence) int { return min(max(int((o.Time-start)*scale), 0), n-1) }
		*buckets = append((*buckets)[:0], make([]int32, n+1)...)
		next := *buckets
		for i := range from {
			next[bucket(&from[i])+1]++
		}
		for b := range n {
			next[b+1] += next[b]
		}
		for i := range from {
			b := bucket(&from[i])
			dst[next[b]] = from[i]
			next[b]++
		}
	}
	for i := 1; i < len(dst); i++ {
		if dst[i-1].Time <= dst[i].Time {
			continue
		}
		moved, j := dst[i], i
		for ; j > 0 && dst[j-1].Time > moved.Time; j-- {
			dst[j] = dst[j-1]
		}
		dst[j] = moved
	}
	return dst
}
