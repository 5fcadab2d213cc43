package claims

import (
	"math"
	"slices"

	// Upstream has deprecated this package, so go.mod pins it and only this file
	// imports it. Its PCG shares nothing with the kernels' generators.
	"golang.org/x/exp/rand" //nolint:staticcheck // see above
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// reference is the textbook source: it draws every claim's time and size with gonum's samplers.
type reference struct {
	list
	model  *Model
	random *rand.Rand
	// clock is set for OwnTimes.
	clock  *Clock
	cuts   []float64
	times  []float64
	motion referenceMotion
}

// NewReference returns the textbook source, whose paths are not those of NewSource.
func (m *Model) NewReference() Source {
	if m.Kind == PooledClaims {
		return newPooled(m, m.pools.large.NewReference(), kernel.Portable)
	}
	if m.Kind == BySource {
		return newCompanyReference(m)
	}
	return m.newReference()
}

func (m *Model) newReference() *reference {
	r := &reference{
		list:   list{cells: dateCells(m.Grid.Dates)},
		model:  m,
		random: rand.New(&rand.PCGSource{}),
		cuts:   num.Cuts(0, m.Horizon, m.Book.Arrivals.Pattern().Breaks(0, m.Horizon)...),
		motion: referenceMotion{steps: rand.New(&rand.PCGSource{}), aside: rand.New(&rand.PCGSource{}), returns: rand.New(&rand.PCGSource{})},
	}
	if m.Arrivals != nil {
		r.clock = m.Arrivals.referenceClock(r.random)
	}
	return r
}

func (r *reference) Start(key kernel.Counter) {
	r.random.Seed(uint64(key))
	if r.clock != nil {
		r.clock.Start(key)
	}
}

func (r *reference) Next() {
	if r.clock != nil {
		r.clock.Restart()
	}
	r.Continue()
}

func (r *reference) Continue() {
	r.drawTimes()
	sums, probs := r.model.Book.Classes()
	r.all = r.all[:0]
	for _, t := range r.times {
		class := 0
		if len(sums) > 1 {
			for u := r.random.Float64(); class < len(sums)-1 && u >= probs[class]; class++ {
				u -= probs[class]
			}
		}
		size := sums[class] * severity.Draw(r.model.Book.Severity, r.random)
		r.all = append(r.all, Occurrence{Time: t, Gross: size, Class: class})
	}
	r.index()
	r.motion.seed = r.random.Uint64()
}

func (r *reference) drawTimes() {
	r.times = r.times[:0]
	if r.model.Kind == OwnTimes {
		r.times = r.clock.Times(r.times, r.model.Horizon)
		return
	}
	for i := 1; i < len(r.cuts); i++ {
		if r.model.Book.Arrivals.Pattern().Counted {
			r.scatter(r.cuts[i-1], r.cuts[i])
		} else {
			r.thin(r.cuts[i-1], r.cuts[i])
		}
	}
}

// thin draws Poisson arrivals between two breaks, by Lewis and Shedler's thinning.
func (r *reference) thin(from, to float64) {
	arrivals := r.model.Book.Arrivals
	pattern := arrivals.Pattern()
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
	first := len(r.times)
	pattern := r.model.Book.Arrivals.Pattern()
	count := pattern.Trials
	switch {
	case pattern.Law != nil:
		count = r.countOf(pattern.Law)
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

// countOf draws a count by inversion.
func (r *reference) countOf(law *process.CountLaw) float64 {
	probs, count := law.Probs(), 0
	for u := r.random.Float64(); count < len(probs)-1 && u >= probs[count]; count++ {
		u -= probs[count]
	}
	return float64(count)
}

// referenceClock returns a clock that draws from the textbook generator.
func (a *Arrivals) referenceClock(random *rand.Rand) *Clock {
	c := &Clock{variates: variates{
		exponentials: supplyOf(random.ExpFloat64),
		waits:        supplyOf(func() float64 { return severity.Draw(a.waits.law, random) }),
		words:        supplyOf(random.Uint64),
	}}
	c.state = a.newState(&c.variates)
	return c
}

func (r *reference) Motion() Motion {
	r.motion.steps.Seed(r.motion.seed)
	r.motion.aside.Seed(^r.motion.seed)
	r.motion.returns.Seed(uint64(kernel.Counter(r.motion.seed).Child(0)))
	return &r.motion
}

// referenceMotion draws each step afresh.
type referenceMotion struct {
	seed                  uint64
	steps, aside, returns *rand.Rand
	extremes              [2]float64 // of the last step
}

func (m *referenceMotion) Enter(int, float64, float64) {}

func (m *referenceMotion) Step(length, interest float64) float64 {
	m.extremes = [2]float64{m.steps.ExpFloat64(), m.steps.ExpFloat64()}
	return m.steps.NormFloat64() * math.Sqrt(num.Accrual(2*interest, length))
}

func (m *referenceMotion) Extreme(which int) float64 { return m.extremes[which] }

func (m *referenceMotion) Return() float64 { return m.returns.NormFloat64() }

func (m *referenceMotion) Aside() (normal, exponential float64) {
	return m.aside.NormFloat64(), m.aside.ExpFloat64()
}
