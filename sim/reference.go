package sim

import (
	"math"
	"slices"

	// Upstream has deprecated this package, so go.mod pins it and only this file
	// imports it. Its PCG shares nothing with the fast engine's generators.
	"golang.org/x/exp/rand" //nolint:staticcheck // see above
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/vec"
	"github.com/ruinsim/ruinsim/process/severity"
)

// reference is the textbook source: it draws every claim's time and size with
// gonum's samplers, and passes each through every treaty.
type reference struct {
	*stage
	random        *rand.Rand
	cuts          []float64
	times, sizes  []float64
	classes       []int
	seed          uint64 // of the path's Brownian motion
	motion, other *rand.Rand
	extremes      [2]float64 // of its last step
}

func newReference(s *stage) *reference {
	return &reference{
		stage: s, cuts: num.Cuts(0, s.horizon, s.book.Arrivals.Pattern().Breaks(0, s.horizon)...),
		random: rand.New(&rand.PCGSource{}), motion: rand.New(&rand.PCGSource{}), other: rand.New(&rand.PCGSource{}),
	}
}

func (r *reference) start(key vec.Counter) { r.random.Seed(uint64(key)) }

func (r *reference) feed(lanes []*lane, paths int) {
	for range paths {
		r.next()
		for _, l := range lanes {
			l.take(r, 1)
		}
	}
}

func (r *reference) next() {
	r.times, r.sizes, r.classes = r.times[:0], r.sizes[:0], r.classes[:0]
	for i := 1; i < len(r.cuts); i++ {
		if r.book.Arrivals.Pattern().Counted {
			r.scatter(r.cuts[i-1], r.cuts[i])
		} else {
			r.thin(r.cuts[i-1], r.cuts[i])
		}
	}
	sums, probs := r.book.Classes()
	for range r.times {
		class := 0
		if len(sums) > 1 {
			for u := r.random.Float64(); class < len(sums)-1 && u >= probs[class]; class++ {
				u -= probs[class]
			}
		}
		r.classes, r.sizes = append(r.classes, class), append(r.sizes, sums[class]*severity.Draw(r.book.Severity, r.random))
	}
	r.seed = r.random.Uint64()
}

// thin draws Poisson arrivals between two breaks, by Lewis and Shedler's thinning.
func (r *reference) thin(from, to float64) {
	arrivals, pattern := r.book.Arrivals, r.book.Arrivals.Pattern()
	base := func(t float64) float64 { return arrivals.Intensity(t) * math.Exp(-pattern.Growth*t) }
	inset := (to - from) * 1e-9
	peak := max(base(from+inset), base(to-inset)) * math.Exp(max(pattern.Growth*from, pattern.Growth*to))
	for t := from + r.random.ExpFloat64()/peak; t < to; t += r.random.ExpFloat64() / peak {
		if pattern.Stepwise || r.random.Float64()*peak < arrivals.Intensity(t) {
			r.times = append(r.times, t)
		}
	}
}

// scatter draws a unit of time's count, and keeps the claims that fall before to.
func (r *reference) scatter(from, to float64) {
	pattern, first := r.book.Arrivals.Pattern(), len(r.times)
	count := pattern.Trials
	switch {
	case pattern.Trials*pattern.Prob == 0:
		count = 0
	case pattern.Trials < 0:
		mean := distuv.Gamma{Alpha: -pattern.Trials, Beta: -1 / pattern.Prob, Src: r.random}.Rand()
		count = distuv.Poisson{Lambda: mean, Src: r.random}.Rand()
	case pattern.Prob < 1:
		count = distuv.Binomial{N: pattern.Trials, P: pattern.Prob, Src: r.random}.Rand()
	}
	for range int(count) {
		if t := from + r.random.Float64(); t < to {
			r.times = append(r.times, t)
		}
	}
	slices.Sort(r.times[first:])
}

func (r *reference) follow(w *walker) {
	r.motion.Seed(r.seed)
	r.other.Seed(^r.seed)
	w.noise = r
	i := 0
	for date, end := range r.dates {
		for ; i < len(r.times) && r.times[i] <= end; i++ {
			w.claim(r.times[i], r.sizes[i], r.classes[i])
		}
		if w.report(end, date); w.decided() {
			return
		}
	}
}

func (r *reference) step(length, interest float64) float64 {
	r.extremes = [2]float64{r.motion.ExpFloat64(), r.motion.ExpFloat64()}
	return r.motion.NormFloat64() * math.Sqrt(num.Accrual(2*interest, length))
}

func (r *reference) extreme(which int) float64 { return r.extremes[which] }

func (r *reference) aside() (normal, exponential float64) {
	return r.other.NormFloat64(), r.other.ExpFloat64()
}
