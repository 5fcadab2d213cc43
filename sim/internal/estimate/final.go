package estimate

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// finalTail returns the class of the final surplus's lower tail, given that of the claims kept.
func (r *reader) finalTail(kept severity.Tail) severity.Tail {
	p := r.priced
	switch {
	case p.Injections.Active:
		return severity.Bounded(0)
	case p.Surplus.ReturnVolatility > 0 && (kept.Max > 0 || p.Surplus.Volatility > 0):
		return severity.Heavy(kept.Index) // a debt times a lognormal return
	case p.RiskAversion == 0 || kept.Rate == 0 || !p.Book.Plain() || !p.Pattern().Dependent || !p.PerClaim() && kept.Rate == num.Inf:
		return kept
	}
	// Claims that come in clusters have fewer exponential moments than one claim has.
	rate, found := num.RootAbove(func(a float64) float64 {
		if countExplodes(p.Book.Arrivals, a*severity.Integral(p.Retained, 0, a, 0, num.Inf), p.Horizon) {
			return 1
		}
		return -1
	}, p.RiskAversion, min(kept.Rate, 64*p.RiskAversion))
	if found {
		kept.Rate = rate
	}
	return kept
}

// countExplodes reports whether E[(1 + w)^N] is infinite for the number of claims by a horizon.
func countExplodes(arrivals process.Arrivals, w, horizon float64) bool {
	switch a := arrivals.(type) {
	case process.Renewal:
		return (1+w)*(1-a.Waits.Survival(0)) >= 1
	case process.Hawkes:
		if num.Finite(a.CountGrowth(w)) {
			return false
		}
		// The time that its Riccati equation takes to blow up.
		pace := func(y float64) float64 { return 1 / (a.Jump*((1+w)*math.Exp(y)-1) - a.Decay*y) }
		slowest := max(math.Log(a.Decay/(a.Jump*(1+w))), 0)
		return !(num.Integrate(pace, num.Cuts(0, slowest+40, slowest, slowest+2)...) > horizon)
	}
	return false
}
