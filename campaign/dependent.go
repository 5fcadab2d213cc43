package campaign

import (
	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/quantity"
)

// correctPayments mends the expected payments of per-claim treaties under dependent arrivals. They
// were priced at the long-run claim rate, and the mean number of claims by the horizon is another.
func (j *job) correctPayments() {
	p, e := priced.Of(j.model), j.entry
	if !p.Pattern().Dependent || len(e.Treaties) == 0 {
		return
	}
	longRun := 0.0
	for _, c := range j.model.Cessions {
		longRun += c.Payments
	}
	ceded, solved := e.Analytic[quantity.CededMean]
	switch {
	case longRun == 0:
	case solved && ceded.Kind == analytic.Exact && p.Book.Plain() && p.PerClaim():
		scalePayments(e.Treaties, ceded.Value/longRun, ceded.Error/longRun)
	default:
		e.note("expected_payments", "the expected payments of treaties with no term per period are at the long-run claim "+
			"rate; ceded_mean is the true mean by the horizon")
	}
}

// scalePayments multiplies them by a factor that has some error.
func scalePayments(treaties []Treaty, factor, err float64) {
	for i := range treaties {
		t := &treaties[i]
		if t.ExpectedPayments != nil {
			t.ExpectedPaymentsError += *t.ExpectedPayments * err
			t.ExpectedPayments = new(*t.ExpectedPayments * factor)
		}
		scalePayments(t.Layers, factor, err)
	}
}
