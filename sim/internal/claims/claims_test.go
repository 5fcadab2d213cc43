package claims

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// fits is Pearson's test of counts against their probabilities, at a level of 1e-5.
func fits(t *testing.T, what string, counts, chances []float64, n float64) {
	t.Helper()
	statistic, freedom := 0.0, -1.0
	for i, p := range chances {
		if n*p > 1e-3 || counts[i] > 0 {
			statistic, freedom = statistic+(counts[i]-n*p)*(counts[i]-n*p)/(n*p), freedom+1
		}
	}
	if p := (distuv.ChiSquared{K: freedom}).Survival(statistic); !(p > 1e-5) {
		t.Errorf("%s: chi-squared is %.1f on %g degrees of freedom; counts %v", what, statistic, freedom, counts)
	}
}

// The cells halve into both tails, as far as 2^-20, which is beyond the tables.
func TestSamplersFitTheirLawsIntoBothTails(t *testing.T) {
	t.Parallel()
	const n = 1 << 22
	for _, law := range testkit.Laws() {
		var edges []float64
		for q := 0.5; q >= 0x1p-20; q /= 2 {
			edges = append(edges, severity.InverseSurvival(law, q), severity.Quantile(law, max(q, 1e-5)))
		}
		// Tables are exact to 1e-8 of a typical claim, so no edge lies nearer to 0 than that can tell.
		edges = slices.DeleteFunc(edges, func(x float64) bool {
			return x > 0 && x < 1e-4*severity.LimitedMoment(law, 1, severity.InverseSurvival(law, 0.05))
		})
		slices.Sort(edges)
		edges = slices.Compact(edges)
		counts, chances, before := make([]float64, len(edges)+1), make([]float64, len(edges)+1), 1.0
		for i, x := range edges {
			chances[i], before = before-law.Survival(x), law.Survival(x)
		}
		chances[len(edges)] = before
		w := NewSampler(law).NewDraws(kernel.Best())
		w.Start(7)
		for range n / 4096 {
			for _, x := range w.Take(4096) {
				counts[sort.SearchFloat64s(edges, x)]++
			}
		}
		fits(t, law.String(), counts, chances, n)
	}
}

func TestCountsFitPoisson(t *testing.T) {
	const n = 1 << 22
	for _, mean := range []float64{0.02, 3, 21, 400} {
		table, counter, law := countTable(lattice.Count{Poisson: mean}), kernel.Counter(3), distuv.Poisson{Lambda: mean}
		lo, hi := math.Max(math.Floor(mean-4*math.Sqrt(mean)), 0), math.Ceil(mean+4*math.Sqrt(mean))+1
		counts, chances := make([]float64, int(hi-lo)+1), make([]float64, int(hi-lo)+1)
		for k := range int(hi) + 200 {
			chances[int(min(max(float64(k), lo), hi)-lo)] += law.Prob(float64(k))
		}
		for range n {
			counts[int(min(max(float64(table.Pick(counter.Uint64())), lo), hi)-lo)]++
		}
		fits(t, "a Poisson count", counts, chances, n)
	}
}

// The bridge's steps, however they divide a cell, must be those of a Brownian motion.
func TestBridgeStepsAreIndependentNormals(t *testing.T) {
	const n = 200000
	b, counts := NewBridge(kernel.Best()), make([]float64, 64)
	for path := range kernel.Counter(n) {
		b.start(path)
		interest := [...]float64{0, 0.4, -0.4, 0.9}[path%4] // the last is too much for a changed clock
		b.Enter(0, 2, interest)
		cell := 0
		for _, length := range []float64{0.1, 1.5, 0.4} {
			normal := b.Step(length, interest) / math.Sqrt(num.Accrual(2*interest, length))
			cell = 4*cell + int(4*distuv.UnitNormal.CDF(normal))
		}
		counts[cell]++
	}
	fits(t, "three steps", counts, slices.Repeat([]float64{1.0 / 64}, 64), n)
}

// The rate touches 0 at the time 0.525: at the edge of a cell, or just within one.
func TestAClockInvertsARateThatTouchesZero(t *testing.T) {
	arrivals := process.Sinusoidal{Mean: 40, Amplitude: 40, Period: 0.7}
	for _, span := range [][2]float64{{0.51, 0.525}, {0.525, 0.54}, {0.5249, 0.5252}, {0.4, 0.6}, {700.525, 700.5253}} {
		clock := invertClock(arrivals, span[0], span[1])
		c := Cell{Start: span[0], End: span[1], clock: func() *num.Curve { return clock }}
		until := func(t float64) float64 { return quad.Fixed(arrivals.Intensity, c.Start, t, 40, nil, 0) }
		for _, share := range []float64{0.001, 0.3, 0.9} {
			testkit.Near(t, fmt.Sprint("the share of claims in ", span), until(c.At(share))/until(c.End), share, 1e-6)
		}
		if len(clock.Pieces) > 1000 {
			t.Errorf("the clock of %v has %d pieces", span, len(clock.Pieces))
		}
	}
}

// One operation is 2048 claims of the motor book. tools/bench reads this as the engine's floor.
func BenchmarkMotorClaims(b *testing.B) {
	sampler := NewSampler(severity.Lognormal{MeanLog: 6.5, SDLog: 1})
	b.ResetTimer()
	b.RunParallel(func(operations *testing.PB) {
		draws := sampler.NewDraws(kernel.Best())
		draws.Start(1)
		for operations.Next() {
			draws.Take(2048)
		}
	})
}
