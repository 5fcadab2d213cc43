package path

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
)

// A Program is a priced program laid out for walking. Surpluses on it are measured from
// the initial surplus, so that a large one does not swamp the claims. It does not change.
type Program struct {
	Priced *priced.Program
	// Rules are those that apply.
	Rules                []Rule
	Interest, Volatility float64
	Dividends            process.Dividends
	// RuinLevel and PayLevel are the ruin and dividend levels, so measured.
	RuinLevel, PayLevel float64
	// Slack is the shortfall that counts as rounding.
	Slack    float64
	Segments []Segment
	// Compounds is set if a unit of surplus grows or shrinks by itself, by interest or random returns.
	Compounds bool
	// Reflected is set under a barrier without that or injections. The surplus is then the one
	// without dividends, less the most by which that has passed the barrier.
	Reflected bool
	// FallsAlike is set if paths from two starts differ in their falls only by dividends, and by interest of at least 0.
	FallsAlike bool
	// leastGrowth and mostGrowth bound what a unit of surplus grows to by any time.
	leastGrowth, mostGrowth float64
	// Substep is the longest step of a diffusion, and infinite where any is exact.
	// FineStep is the longest near a threshold.
	Substep, FineStep float64
	// ReturnStep is the longest step of random returns.
	ReturnStep float64
	// Pools has a share for each pool of the source, if it has any.
	Pools []PoolShare
	// Dates is the number of reporting dates.
	Dates int
}

// NewProgram lays out a program. refinement divides a diffusion's steps.
func NewProgram(p *priced.Program, dates, refinement int) *Program {
	own := &Program{
		Priced:     p,
		Interest:   p.Surplus.Interest,
		Volatility: p.Surplus.Volatility,
		Dividends:  p.Dividends,
		RuinLevel:  -p.Surplus.Headroom(),
		PayLevel:   p.Dividends.Level - p.Surplus.Initial,
		Slack:      p.Slack(),
		Compounds:  p.Surplus.Interest != 0 || p.Surplus.ReturnVolatility > 0,
		ReturnStep: ReturnStep(p, refinement),
		Dates:      dates,
	}
	own.Reflected = p.Dividends.IsBarrier() && !own.Compounds && !p.Injections.Active
	own.FallsAlike = own.Interest >= 0 && p.Surplus.ReturnVolatility == 0 && !p.Injections.Active
	growth := math.Exp(own.Interest * p.Horizon)
	if own.leastGrowth, own.mostGrowth = min(growth, 1), max(growth, 1); p.Surplus.ReturnVolatility > 0 {
		own.leastGrowth, own.mostGrowth = 0, math.Inf(1)
	}
	for _, rule := range rules {
		if rule.applies(p) {
			own.Rules = append(own.Rules, rule.name)
		}
	}
	own.Segments = newSegments(own)
	own.Substep, own.FineStep = substeps(p, refinement)
	return own
}

// Danger returns the surplus below which a path is ruined.
func (p *Program) Danger() float64 { return p.RuinLevel - p.Slack }
