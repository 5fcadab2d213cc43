package claims

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

var (
	erlangWaits = process.Renewal{Waits: severity.Gamma{Shape: 2, Scale: 0.25}}
	twoRegimes  = process.MarkovModulated{Rates: []float64{0, 8}, Generator: [][]float64{{-1, 1}, {2, -2}}, Start: new(0)}
	clusters    = process.Hawkes{Baseline: 1, Jump: 1, Decay: 2}
)

// A path drawn in three spans has the mean count of one drawn whole, which for these is in closed form.
func TestCountsHaveTheirMeanAcrossSpans(t *testing.T) {
	for _, c := range []struct {
		process.Arrivals
		mean float64
	}{
		{erlangWaits, 3 - (1-math.Exp(-12))/4},
		{twoRegimes, 4 - 8*(1-math.Exp(-4.5))/9},
		{clusters, 3 - (1 - math.Exp(-1.5))},
	} {
		book := &process.Book{Arrivals: c.Arrivals, Severity: severity.Exponential{Mean: 1}}
		plain := NewModel(book, 0.5, 1)
		line := NewCompanyModel(&process.Book{Company: &process.Company{Lines: []process.Line{{Name: "one", Claims: book}}}}, 0.5, 1)
		for _, source := range []Source{plain.NewSource(kernel.Best()), plain.NewReference(), line.NewSource(kernel.Best()), line.NewReference()} {
			source.Start(7)
			counts := make([]float64, 40_000)
			for i := range counts {
				source.Next()
				for span := range 3 {
					if span > 0 {
						source.(Continued).Continue()
					}
					for cell := range source.Cells() {
						counts[i] += float64(len(source.Occurrences(cell)))
					}
				}
			}
			mean, sd := stat.MeanStdDev(counts, nil)
			testkit.Near(t, c.String(), mean, c.mean, 4*sd/200)
		}
	}
}

func TestATiltsLikelihoodRatioHasAMeanOf1(t *testing.T) {
	const w, claims = 0.15, 6
	for _, of := range []process.Dependent{erlangWaits, twoRegimes, clusters} {
		tilted := NewArrivals(of).Tilted(w)
		clock, growth := tilted.NewClock(kernel.Best()), of.CountGrowth(w)
		clock.Start(3)
		ratios := make([]float64, 40_000)
		for i := range ratios {
			clock.Restart()
			elapsed := 0.0
			for range claims {
				wait, _ := clock.Wait(math.Inf(1))
				elapsed += wait
			}
			ratios[i] = math.Exp(growth*elapsed) * math.Pow(1+w, -claims) * tilted.FirstFactor / clock.Factor()
		}
		mean, sd := stat.MeanStdDev(ratios, nil)
		testkit.Near(t, of.String(), mean, 1, 4*sd/200)
	}
}

func TestAClaimOnADateCountsByThen(t *testing.T) {
	for _, wait := range []float64{0.1, 1.0 / 3, 0.7} {
		waits := testkit.Must(severity.NewDiscrete([]float64{wait}, []float64{1}))(t)
		book := &process.Book{Arrivals: process.Renewal{Waits: waits}, Severity: severity.Exponential{Mean: 1}}
		source := NewModel(book, 90_000*wait, 30).NewSource(kernel.Best())
		source.Start(1)
		source.Next()
		for cell := range 30 {
			if n := len(source.Occurrences(cell)); n != 3000 {
				t.Fatalf("waits of %v put %d claims in period %d", wait, n, cell)
			}
		}
	}
}
