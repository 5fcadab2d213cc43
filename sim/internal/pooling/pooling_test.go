package pooling

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/testkit"
)

const national = `claims:
  arrivals: {type: poisson, rate: 16620}
  severity: {type: lognormal, meanlog: 7, sdlog: 1.6}
premium: {loading: 0.02}
surplus: {initial: 8e6}
simulation: {horizon: 12}`

// The true biases are the differences between the formulas of the book and of its pooled twin,
// which is a truncated law with a volatility.
func TestTheEstimatesAreNearTheTrueBiases(t *testing.T) {
	p := priced.Of(testkit.Models(t, national)[0])
	const ruin, atRisk = 0.004531, 1255800
	for _, c := range []struct{ below, drawn, ruin, atRisk float64 }{
		{50000, 1692, 0.004515, 1251200},
		{200000, 114, 0.004421, 1221600},
	} {
		bias := testkit.Must(Estimate(p, c.below))(t)
		testkit.Near(t, "the claims drawn", bias.Drawn, c.drawn, 0.5)
		ratios := map[string]float64{
			"ruin":              bias.Ruin * math.Sqrt(ruin*(1-ruin)) / (ruin - c.ruin),
			"the value at risk": bias.ValueAtRisk / (atRisk - c.atRisk),
		}
		for name, ratio := range ratios {
			if ratio < 0.9 || ratio > 1.3 {
				t.Errorf("below %g, the bias of %s is put at %.2f times the true one", c.below, name, ratio)
			}
		}
	}
}

func TestTheLimitIsTheLeastRetentionInGrossAmounts(t *testing.T) {
	const share, layer = "{type: quota_share, retained: 0.5, premium: {loading: 0.1}}", "{type: excess_of_loss, retention: 1e5, premium: {loading: 0.1}}"
	for treaties, want := range map[string]float64{share: math.Inf(1), layer + ", " + share: 1e5, share + ", " + layer: 2e5} {
		model := testkit.Models(t, national, fmt.Sprintf("programs=[{name: net, treaties: [%s]}]", treaties))[0]
		if limit, _, err := Limit(priced.Of(model)); err != nil || limit != want {
			t.Errorf("%s: got %g and %v, want %g", treaties, limit, err, want)
		}
	}
}

func TestAutoPoolsNothingWhereTheSurplusIsAFewClaimsDeep(t *testing.T) {
	for _, settings := range [][]string{{"surplus.initial=0"}, {"claims.arrivals.rate=5", "surplus.initial=5e4"}} {
		if below := Choose(priced.Of(testkit.Models(t, national, settings...)[0]), 1e6); below != 0 {
			t.Errorf("with %v it pools below %g", settings, below)
		}
	}
}

func TestAutoPoolsWhereOtherRisksNeedADeepSurplus(t *testing.T) {
	model := testkit.Models(t, national, "surplus.initial=2e8", "surplus.interest=0.003")[0]
	if below := Choose(priced.Of(model), 1e5); below < 30000 {
		t.Errorf("it pools below %g", below)
	}
}

func TestRoundAmountsDescend(t *testing.T) {
	if got, want := roundAmounts(0.17)[:5], []float64{0.15, 0.12, 0.1, 0.09, 0.08}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
