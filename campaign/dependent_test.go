package campaign

import (
	"math"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
)

func TestExpectedPaymentsUnderClustersAreThoseByTheHorizon(t *testing.T) {
	e := solve(t, `claims: {arrivals: {type: hawkes, baseline: 1, jump: 1, decay: 2}, severity: {type: exponential, mean: 1}}
premium: {loading: 0.2}
programs: [{name: share, treaties: [{type: quota_share, retained: 0.5, premium: {loading: 0}}]}]`).Results[0]
	testkit.Near(t, "the premium", e.Treaties[0].Premium, 1, 1e-12)
	testkit.Near(t, "the payments", *e.Treaties[0].ExpectedPayments, (1+math.Exp(-1))/2, 1e-9)
}
