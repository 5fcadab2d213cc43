package estimate

import (
	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
)

// totalHasMGF reports whether the counts leave E[exp(a S)] finite, for the total S of claims
// kept that each have it. It takes them to where a cover with a period makes that hard to tell.
func totalHasMGF(p *priced.Program, a float64) bool {
	if p.Book.Plain() {
		return !p.PerClaim() || num.Finite(p.Total(p.Retained).LogMGF(a))
	}
	for i, s := range p.Sources {
		pattern := s.Arrivals.Pattern()
		if s.RateFactor < 0 && !pattern.Counted && !pattern.Dependent {
			continue
		}
		law, err := p.Law(i, priced.KeptPart(priced.AllLines), p.Horizon*(1-1e-12))
		if err != nil || law == nil {
			continue
		}
		growth := a * severity.Integral(law, 0, a, 0, num.Inf)
		switch {
		case pattern.Dependent && countExplodes(s.Arrivals, growth, p.Horizon):
			return false
		case pattern.Counted && !num.Finite(lattice.Sum{Count: lattice.CountOf(s.Arrivals, 0, p.Horizon), Claim: law}.LogMGF(a)):
			return false
		case s.RateFactor >= 0:
			factors, count := p.Book.Factors, s.Arrivals.Expected(0, p.Horizon)
			if factors.Period > 0 {
				count *= min(factors.Period/p.Horizon, 1)
			}
			if !factors.Variables[s.RateFactor].Law.Tail().HasMGF(count * growth) {
				return false
			}
		}
	}
	return true
}

// tailBeforeSettlement returns that of the claims kept until the largest are recovered.
func tailBeforeSettlement(p *priced.Program) severity.Tail {
	if p.Book.Plain() {
		return p.Retained.Tail()
	}
	before := *p
	for i, c := range p.Covers {
		if c.Largest > 0 {
			before.Covers = p.Covers[:i]
			break
		}
	}
	return before.TailOf(priced.KeptPart(priced.AllLines))
}
