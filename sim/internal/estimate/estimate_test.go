package estimate

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruinsim/ruinsim/internal/testkit"
)

func TestSharesHaveWilsonsInterval(t *testing.T) {
	for _, c := range [][4]float64{{81, 263, 0.2553, 0.3662}, {0, 20, 0, 0.1611}, {20, 20, 0.8389, 1}} {
		e := shareEstimate(c[0], c[1])
		testkit.Near(t, "the lower limit", e.Low, c[2], 5e-5)
		testkit.Near(t, "the upper limit", e.High, c[3], 5e-5)
	}
}

func TestATrueShareScoresHighNoMoreOftenThanANormal(t *testing.T) {
	for _, law := range []distuv.Binomial{{N: 1000, P: 0.0005}, {N: 1000, P: 0.02}, {N: 50, P: 0.5}} {
		high := 0.0
		for hits := 0.0; hits <= law.N; hits++ {
			if z, _ := shareScorer(hits, law.N, 0)(Claimed{Value: law.P}); z > 3 {
				high += law.Prob(hits)
			}
		}
		if normal := distuv.UnitNormal.Survival(3); high > normal || high < normal/20 {
			t.Errorf("%v scores above 3 with a probability of %g", law, high)
		}
	}
}

func TestAMeanIsScoredBeyondItsAllowances(t *testing.T) {
	score := meanScorer(normalEstimate(10, 0.5), 1e4, 0, 0.25)
	for claimed, want := range map[Claimed]float64{{Value: 8}: 3.5, {Value: 12, Error: 0.75}: -2, {Value: 9.9}: 0} {
		if z, ok := score(claimed); !ok || math.Abs(z-want) > 1e-9 {
			t.Errorf("%+v scores %g, want %g", claimed, z, want)
		}
	}
	if _, ok := meanScorer(normalEstimate(10, 0.5), 1e4, 50, 0)(Claimed{Value: 8}); ok {
		t.Error("a mean of very skewed terms has a score")
	}
}
