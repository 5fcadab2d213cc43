package estimate

import (
	"slices"

	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/path"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

// A Fan is what sim.Fan documents.
type Fan struct {
	Times, Mean, Ruin, RuinLow, RuinHigh []float64
	Quantiles, Surviving                 map[float64][]float64
	Final                                *Distribution
}

// fanLevels are the probabilities of a Fan's quantiles.
var fanLevels = []float64{0.005, 0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975, 0.995}

// A Distribution gives the share of paths between each two of its Edges.
type Distribution struct{ Edges, Shares []float64 }

func (r *reader) readFan(dates []float64, kept severity.Tail, more []float64) {
	levels := slices.Compact(slices.Sorted(slices.Values(slices.Concat(fanLevels, more))))
	w := path.NewWalker(r.program)
	w.Reset(0, 0)
	initial := r.priced.Surplus.Initial
	start := initial + w.X
	ruined := 0.0
	f := Fan{Times: append([]float64{0}, dates...), Quantiles: map[float64][]float64{}}
	if w.Ruined {
		ruined = 1
	}
	f.Ruin, f.RuinLow, f.RuinHigh = []float64{ruined}, []float64{ruined}, []float64{ruined}
	ruined = 0
	for _, n := range r.sums.RuinedIn {
		ruined += float64(n)
		e := shareEstimate(ruined, r.n)
		f.Ruin = append(f.Ruin, e.Value)
		f.RuinLow, f.RuinHigh = append(f.RuinLow, e.Low), append(f.RuinHigh, e.High)
	}
	if kept.HasMoment(1) {
		f.Mean = []float64{start}
		for i, on := range r.frame.Dates {
			f.Mean = append(f.Mean, initial+on.Centre+r.sums.DateSums[i].Value()/r.n)
		}
	}
	var last tally.Sorted
	at := func(p float64) float64 {
		x, _ := last.Order(r.n*p + 0.5)
		return initial + x
	}
	for i := range r.program.Dates {
		last = r.sums.Bands[i].Read(&r.frame.Dates[i])
		for _, p := range levels {
			if i == 0 {
				f.Quantiles[p] = append(make([]float64, 0, r.program.Dates+1), start)
			}
			f.Quantiles[p] = append(f.Quantiles[p], at(p))
		}
	}
	// Far enough down to show the value at risk, unless a heavy tail would squeeze out the body.
	hi := at(0.9995)
	lo := max(at(min(0.001, (1-r.priced.Level)/3)), hi-1.25*(hi-at(min(0.005, 1-r.priced.Level))))
	f.Final = distribution(last, initial, lo, hi, r.n)
	r.Fan = f
	if !w.Ruined && r.sums.Survivors.Paths == r.sums.Paths {
		r.Fan.Surviving = r.surviving(start)
	}
}

// leastAlive is the fewest surviving paths that have quantiles.
const leastAlive = 100

// surviving returns the quantiles of the paths not yet ruined, for as long as there are enough of them.
func (r *reader) surviving(start float64) map[float64][]float64 {
	quantiles := map[float64][]float64{}
	for p := range r.Fan.Quantiles {
		quantiles[p] = []float64{start}
	}
	alive, surplus := r.n, r.priced.Surplus
	for date, ruined := range r.sums.RuinedIn {
		alive -= float64(ruined)
		if alive < min(leastAlive, r.n) {
			break
		}
		sorted := r.sums.Surviving(date)
		for p := range quantiles {
			x, _ := sorted.Order(alive*p + 0.5)
			quantiles[p] = append(quantiles[p], max(surplus.Initial+x, surplus.RuinLevel))
		}
	}
	return quantiles
}

// distribution shares out the gains among even bins of the final surplus.
func distribution(gains tally.Sorted, initial, lo, hi, n float64) *Distribution {
	const count = 60
	width := (hi - lo) / (count - 1)
	if !(width > 1e-12*max(hi, -lo)) {
		return nil
	}
	d := &Distribution{Shares: make([]float64, count)}
	for i := range count + 1 {
		d.Edges = append(d.Edges, lo+(float64(i)-0.5)*width)
	}
	for _, r := range gains {
		from, to := (initial+r.Min-d.Edges[0])/width, (initial+r.Max-d.Edges[0])/width
		for i := int(min(max(from, 0), count)); i < count && float64(i) <= to; i++ {
			share := 1.0
			if to > from {
				share = (min(to, float64(i+1)) - max(from, float64(i))) / (to - from)
			}
			d.Shares[i] += r.Count * share / n
		}
	}
	return d
}
