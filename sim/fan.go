package sim

import (
	"strconv"

	"github.com/ruinsim/ruinsim/process/severity"
)

// A Fan is the surplus over time. Each of its lists has a value for each of the
// Times, which are 0 and the reporting dates.
type Fan struct {
	Times []float64 `json:"times"`
	// Mean is absent where the claims kept have no mean.
	Mean []float64 `json:"mean,omitempty"`
	// Quantiles is keyed by probability, such as "0.05". Across an atom a quantile
	// can be off by a bin: about 2% of its distance from the median, or of the spread;
	// where nearly all paths are alike, of a claim.
	Quantiles map[Probability][]float64 `json:"quantiles"`
	// RuinProbability is the share of paths ruined so far, with its 95% interval.
	RuinProbability []float64 `json:"ruin_probability"`
	RuinLow         []float64 `json:"ruin_probability_low"`
	RuinHigh        []float64 `json:"ruin_probability_high"`
	// Final is the distribution of the last surplus, all but its far tails.
	Final *Distribution `json:"final,omitempty"`
	// Paths are a few of the paths themselves.
	Paths []Sketch `json:"paths,omitempty"`
}

// A Probability names a quantile in a Fan.
type Probability string

// fanLevels are the probabilities of a Fan's quantiles.
var fanLevels = []float64{0.005, 0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975, 0.995}

// A Distribution gives the share of paths between each two of its Edges.
type Distribution struct {
	Edges  []float64 `json:"edges"`
	Shares []float64 `json:"shares"`
}

func (r *reader) readFan(dates []float64, kept severity.Tail) {
	w, initial := newWalker(r.course), r.Surplus.Initial
	w.reset(0, 0)
	start, ruined := initial+w.x, 0.0
	f := Fan{Times: append([]float64{0}, dates...), Quantiles: map[Probability][]float64{}}
	if w.ruined {
		ruined = 1
	}
	f.RuinProbability, f.RuinLow, f.RuinHigh = []float64{ruined}, []float64{ruined}, []float64{ruined}
	ruined = 0
	for _, n := range r.s.RuinedIn {
		ruined += float64(n)
		e := shareEstimate(ruined, r.n)
		f.RuinProbability, f.RuinLow, f.RuinHigh = append(f.RuinProbability, e.Value), append(f.RuinLow, e.Low), append(f.RuinHigh, e.High)
	}
	if kept.HasMoment(1) {
		f.Mean = []float64{start}
		for i, on := range r.frame.Dates {
			f.Mean = append(f.Mean, initial+on.Centre+r.s.DateSums[i].Value()/r.n)
		}
	}
	var last sorted
	at := func(p float64) float64 {
		x, _ := last.order(r.n*p + 0.5)
		return initial + x
	}
	for i := range r.steps {
		last = r.s.Bands[i].read(&r.frame.Dates[i])
		for _, p := range fanLevels {
			name := Probability(strconv.FormatFloat(p, 'f', -1, 64))
			if i == 0 {
				f.Quantiles[name] = append(make([]float64, 0, r.steps+1), start)
			}
			f.Quantiles[name] = append(f.Quantiles[name], at(p))
		}
	}
	// Far enough down to show the value at risk, unless a heavy tail would squeeze out the body.
	hi := at(0.9995)
	lo := max(at(min(0.001, (1-r.Level)/3)), hi-1.25*(hi-at(min(0.005, 1-r.Level))))
	f.Final = distribution(last, initial, lo, hi, r.n)
	r.Fan = f
}

// distribution shares out the gains among even bins of the final surplus.
func distribution(gains sorted, initial, lo, hi, n float64) *Distribution {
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
		from, to := (initial+r.min-d.Edges[0])/width, (initial+r.max-d.Edges[0])/width
		for i := int(min(max(from, 0), count)); i < count && float64(i) <= to; i++ {
			share := 1.0
			if to > from {
				share = (min(to, float64(i+1)) - max(from, float64(i))) / (to - from)
			}
			d.Shares[i] += r.count * share / n
		}
	}
	return d
}
