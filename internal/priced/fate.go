package priced

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// Fate returns the probability of ruin ever, with the reason, where it is 0 or 1
// without any calculation. Otherwise the reason is empty.
//
// Ruin is certain where the surplus keeps coming back to levels from which some
// run of claims ruins it. Both halves matter: under a barrier, a stop loss whose
// retention is below each period's premium may leave no such run.
func (p *Program) Fate() (probability float64, reason string) {
	s, d := p.Surplus, p.Dividends
	if twin, err := p.Compound(); err == nil {
		p = twin
	}
	nothingKept := p.Retained != nil && (p.Retained.Survival(0) == 0 || p.Pattern().Steady && p.Claims() == 0)
	riskless := s.Volatility+s.ReturnVolatility == 0 && nothingKept && !p.Settles()
	switch {
	case s.Headroom() < 0:
		return 1, "the surplus starts below the ruin level"
	case s.Headroom() == 0 && (s.Volatility > 0 || s.ReturnVolatility*s.RuinLevel != 0):
		return 1, "a diffusion that starts at the ruin level crosses it at once"
	case p.Pattern().Growth < 0 || slices.ContainsFunc(p.Covers, func(c Cover) bool { return c.Index != nil }):
		return 0, ""
	case s.ReturnVolatility > 0 && 2*s.Interest <= s.ReturnVolatility*s.ReturnVolatility*(1+1e-15) && p.Pattern().Growth == 0 &&
		(p.unbounded() || p.PerClaim() && p.canLose(0)):
		return 1, "the variance of returns is at least twice the interest, so the surplus keeps coming back within reach of ruin"
	case s.Interest < 0:
		if p.Pattern().Growth == 0 && p.unbounded() {
			return 1, "negative interest keeps the surplus within reach of ruin"
		}
		return 0, ""
	case riskless && p.Net.Steady():
		level := s.Initial
		if d.Active && level > d.Level && p.Net.At(0)+s.Interest*level < d.Rate {
			level = d.Level
		}
		if (p.Net.At(0)+s.Interest*level)*p.Horizon < -p.Slack() {
			return 1, "no risk is kept, and the income is negative"
		}
		return 0, "no risk is kept, and the income is not negative"
	case d.IsBarrier() && p.ruinousFrom(d.Level):
		return 1, "a barrier keeps the surplus within reach of ruin"
	case p.thresholdCaps() && p.ruinousFrom(d.Level):
		return 1, "the dividend takes all the income, which keeps the surplus within reach of ruin"
	case s.Interest > 0 || s.ReturnVolatility > 0:
		return 0, ""
	}
	whole := p
	if p.NotClassical() != "" || d.Active || p.Claims() == 0 {
		var err error
		if whole, err = p.Cycle(0); err != nil {
			return 0, ""
		}
	}
	drift, err := whole.Drift()
	switch left := drift.Value - d.Rate; {
	case err != nil:
	case drift.Value < -drift.Error || drift.Value == 0 && whole.canLose(0):
		return 1, "the drift is not positive"
	case d.Active && left <= 1e-12*drift.Value-drift.Error && whole.canLose(0):
		return 1, "the drift after dividends is not positive"
	}
	return 0, ""
}

// thresholdCaps reports whether a threshold pays so much that the surplus never
// rises above its level, nor stays above it.
func (p *Program) thresholdCaps() bool {
	s, d := p.Surplus, p.Dividends
	if !d.Active || d.IsBarrier() || s.Volatility+s.ReturnVolatility > 0 || !p.Net.Steady() {
		return false
	}
	for _, c := range p.Covers {
		if c.Largest > 0 || c.Settles() { // its settlements lift the surplus by jumps
			return false
		}
	}
	return p.Net.At(0)+s.Interest*max(s.Initial, d.Level) < d.Rate
}

// ruinousFrom reports whether claims can ruin a surplus that never exceeds a level.
func (p *Program) ruinousFrom(level float64) bool {
	if p.unbounded() {
		return true
	}
	whole, err := p.Cycle(0)
	if err != nil {
		return false
	}
	if whole.canLose(p.Surplus.Interest * level * whole.Horizon) {
		return true
	}
	if p.shortestWait() > 0 {
		return false
	}
	twice, err := p.Over(2 * whole.Horizon)
	if err != nil {
		return false
	}
	_, sudden := twice.worstClaims()
	return sudden > level-p.Surplus.RuinLevel+worstRounding*twice.Slack()
}

// canLose reports whether the horizon can end in a loss, with some income beyond the premium.
func (p *Program) canLose(income float64) bool {
	if p.unbounded() {
		return true
	}
	if wait := p.shortestWait(); wait > 0 {
		return p.PerClaim() && p.Retained.Tail().Max > (p.Net.At(0)+income/p.Horizon)*wait+worstRounding*p.Slack()
	}
	total, _ := p.worstClaims()
	return total > p.Net.Total(0, p.Horizon)+income+worstRounding*p.Slack()
}

// unbounded reports whether the loss of one cycle can be of any size, as far as
// that can be told from the kinds of cover.
func (p *Program) unbounded() bool {
	if s := p.Surplus; s.Volatility > 0 || s.ReturnVolatility > 0 && s.RuinLevel > 0 {
		return true
	}
	if origin := p.Origin(); !origin.Book.Plain() {
		return origin.someSourceUnbounded()
	}
	share := 0.0 // of small claims, that covers with a period pay without end
	for _, c := range p.Covers[p.Leading:] {
		if c.Largest > 0 {
			return false
		}
		if c.Period > 0 && !num.Finite(c.Cap[0]) {
			share += c.Share * c.Take[0][0].Slope
		}
	}
	limited := p.Pattern().Trials > 0 || p.shortestWait() > 0
	if limited && !p.PerClaim() {
		return false // a limited number of claims, each of which a cover may cap
	}
	endless := !limited || !num.Finite(p.Retained.Tail().Max)
	return share < 1-1e-9 && p.Retained.Survival(0) > 0 && endless
}

// shortestWait returns the least time between two claims.
func (p *Program) shortestWait() float64 {
	renewal, ok := p.Book.Arrivals.(process.Renewal)
	if !ok {
		return 0
	}
	return severity.Least(renewal.Waits)
}

// someSourceUnbounded is unbounded for a book that is not plain. It looks for a
// Poisson source of which something is kept, and that only capped covers see by their totals.
func (p *Program) someSourceUnbounded() bool {
	for i, s := range p.Sources {
		pattern := s.Arrivals.Pattern()
		if s.Years != nil || pattern.Trials > 0 || pattern.Dependent || pattern.Growth != 0 || s.Inflation.Rate != 0 || s.Expected(0, p.Horizon) == 0 ||
			s.RateFactor >= 0 && p.Book.Factors.Period == 0 || s.SizeFactor >= 0 && p.Book.Factors.Period == 0 ||
			slices.ContainsFunc(p.Covers, func(c Cover) bool { return !c.Fixed() && !c.Capped() && p.Touches(&c, i) }) {
			continue
		}
		if mean, err := p.MeanOf(i, Part{kind: kept, line: AllLines, fixedOnly: true}, 0); err == nil && mean > 0 {
			return true
		}
	}
	return false
}

const (
	// mostWorstClaims bounds the work of worstClaims.
	mostWorstClaims = 2e6
	// worstRounding bounds the rounding of its totals, in multiples of the Slack.
	worstRounding = 1e5
)

// worstClaims passes as many large claims through the covers as can come. It
// returns the insurer's outgo by the horizon, and the most that can fall due at
// one instant. Both can be approached, so the truly worst cases are no smaller.
func (p *Program) worstClaims() (total, sudden float64) {
	if !p.Origin().Book.Plain() {
		return math.Inf(-1), math.Inf(-1)
	}
	sums, probs := p.Book.Classes()
	class := 0
	for i := range sums {
		if probs[i] > 0 && (probs[class] == 0 || sums[i] > sums[class]) {
			class = i
		}
	}
	size := p.Book.Severity.Tail().Max
	if !num.Finite(size) { // large enough to ruin, and small enough that its rounding is nothing
		size = 1e3 * (p.Gross.Size(p.Horizon) + p.Ceding.Size(p.Horizon) + severity.Typical(p.Book.Severity))
	}
	cuts := p.Pattern().Breaks(0, p.Horizon)
	for _, c := range p.Covers {
		if c.Period > 0 {
			cuts = append(cuts, num.Multiples(c.Period, 0, p.Horizon)...)
		}
	}
	cuts = num.Cuts(0, p.Horizon, cuts...)
	ledger := p.NewLedger()
	before := 0.0 // the outgo at the very end of the stretch before
	for i := 1; i < len(cuts); i++ {
		outgo := 0.0
		ledger.Now = cuts[i]
		for range int(min(p.mostClaims(cuts[i-1], cuts[i]), mostWorstClaims/float64(len(cuts)))) {
			outgo += ledger.Claim(size*sums[class], class)
		}
		sudden = max(sudden, outgo, before+outgo)
		for ledger.Next <= cuts[i]*(1+1e-12) {
			outgo -= ledger.Close()
		}
		total += outgo
		before = outgo
	}
	return total, sudden
}

// mostClaims returns a number of claims that can come between two times, whatever
// came before. No break of the arrivals lies between the two.
func (p *Program) mostClaims(from, to float64) float64 {
	expected := p.Book.Arrivals.Expected(from, to)
	trials := p.Pattern().Trials
	switch {
	case expected == 0:
		return 0
	case trials <= 0:
		return 1000 + 4*expected
	case math.Abs(from-math.Round(from)) < 1e-9: // the first stretch of a unit takes its whole count
		return trials
	}
	return 0
}
