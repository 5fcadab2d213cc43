package treaty_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/treaty"
)

func band(limit, deductible, width float64) treaty.ExcessOfLoss {
	x := treaty.NewExcessOfLoss(0, treaty.ExpectedValue{Loading: 0.5})
	x.Limit, x.AggregateDeductible, x.AggregateLimit = limit, deductible, width
	return x
}

func TestAggregateBandsShareAClaim(t *testing.T) {
	inf, law := math.Inf(1), severity.Exponential{Mean: 2}
	tower := treaty.Tower{Layers: []treaty.ExcessOfLoss{band(inf, 0, 3), band(inf, 3, 7), band(inf, 10, inf)}}
	paid := 0.0
	for _, c := range testkit.Must(treaty.Price(plan(law, tower)))(t).Cessions {
		paid += c.Payments
	}
	testkit.Near(t, "what bands from 0 to infinity pay", paid, 8, 1e-5)
	for said, layers := range map[string][]treaty.ExcessOfLoss{
		"aggregate bands above 2": {band(inf, 0, 3), band(inf, 2, 7)},
		"different totals":        {band(1, 0, 3), band(inf, 3, 7)},
		"a layer's width":         {band(1, 0, inf), band(2, 0, inf)},
	} {
		_, err := treaty.Price(plan(law, treaty.Tower{Layers: layers}))
		testkit.Mentions(t, err, said)
	}
}

func TestNotesNameTheirSubject(t *testing.T) {
	cheap := treaty.NewExcessOfLoss(5, treaty.ExpectedValue{})
	cheap.Period = 1
	tower := treaty.Tower{Layers: []treaty.ExcessOfLoss{band(5, 1, 9), cheap}}
	model := testkit.Must(treaty.Price(plan(severity.Exponential{Mean: 2}, tower,
		treaty.LargestClaims{Count: 1, Premium: treaty.Rate(1)})))(t)
	said := fmt.Sprint(model.Warnings, model.Cessions[2].Unknown)
	for _, want := range []string{"layer 2 of treaty 1 costs 1 per", "layer 2 of treaty 1: its period",
		"payments of treaty 2"} {
		if !strings.Contains(said, want) {
			t.Errorf("no note says %q: %s", want, said)
		}
	}
}
