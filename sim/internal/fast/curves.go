package fast

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// cellCurves lay out a cell for eightPaths.
type cellCurves struct {
	// fitted is nil where no polynomials will do.
	fitted *kernel.CellCurves
	// level is the surplus from which heights are measured.
	level float64
	// last is the discount at the force of interest over the cell, and growth its inverse. worth is the
	// dividends' discount factor at its start.
	last, growth, worth float64
}

// mostFits bounds the work of fitting cells.
const mostFits = 2048

func (p *Plan) hasCurves() bool { return p.curves != nil }

// fitCurves returns those of each cell, or nil if they are no gain to the program.
func fitCurves(p *path.Program, model *claims.Model) []cellCurves {
	level := 0.0
	if p.Dividends.Active {
		level = p.PayLevel
	}
	remote := 1e-14*math.Abs(level) > p.Slack // heights under such a level would lose the claims' digits
	if !p.Dividends.Active && p.Interest == 0 || model.ChunkPaths() < kernel.Width || remote {
		return nil
	}
	curves := make([]cellCurves, len(model.Grid.Cells))
	var at, fits, usable int
	var like struct {
		fitted         *kernel.CellCurves
		length, income float64
	}
	for i := range curves {
		c := &model.Grid.Cells[i]
		at = p.SegmentOf(c, at)
		s := &p.Segments[at]
		length := c.End - c.Start
		curves[i] = cellCurves{
			level: level, last: math.Exp(-s.Interest * length), growth: math.Exp(s.Interest * length),
			worth: math.Exp(-p.Dividends.Discount * c.Start),
		}
		switch {
		case s.Steady(c) && like.fitted != nil && s.Income == like.income && math.Abs(length-like.length) < 1e-12*length:
			curves[i].fitted = like.fitted
		case s.Holds(c) && fits < mostFits:
			curves[i].fitted = fitCell(p, s, c, level)
			fits++
			if s.Steady(c) {
				like.fitted, like.length, like.income = curves[i].fitted, length, s.Income
			}
		}
		if curves[i].fitted != nil {
			usable++
		}
	}
	if 2*usable < len(curves) {
		return nil
	}
	return curves
}

// fitCell fits a cell's polynomials. It returns nil if one will not do, or if a
// surplus at the dividend level would not stay there or rise.
func fitCell(p *path.Program, s *path.Segment, c *claims.Cell, level float64) *kernel.CellCurves {
	rule := p.Dividends
	income := s.Income + s.Interest*level
	sinks := rule.Active && (income <= 0 || !rule.IsBarrier() && income < rule.Rate)
	if sinks || math.Abs(s.Interest)*(c.End-c.Start) > 1 {
		return nil
	}
	ok := true
	tolerance := 1e-11
	if !s.Steady(c) { // the clock and the income are themselves fits
		tolerance = 1e-8
	}
	fit := func(f func(t float64) float64, at func(share float64) float64) (powers []float64) {
		if ok {
			powers, ok = num.Polynomial(func(share float64) float64 { return f(at(share)) }, tolerance*math.Abs(f(c.End)))
			slices.Reverse(powers)
		}
		return powers
	}
	accrued := func(rate, force float64) func(float64) float64 {
		return func(t float64) float64 { return rate * num.Accrual(-force, t-c.Start) }
	}
	discount := func(t float64) float64 { return math.Exp(-s.Interest * (t - c.Start)) }
	gained := func(t float64) float64 {
		return s.Move(0, c.Start, t, 0)*discount(t) + accrued(s.Interest*level, s.Interest)(t)
	}
	v := &kernel.CellCurves{Gained: fit(gained, c.At), Discount: fit(discount, c.At), Ruin: p.RuinLevel - level}
	if gain := gained(c.End); rule.Active {
		when := func(share float64) float64 {
			return num.RootTo(func(t float64) float64 { return gained(t) - share*gain }, c.Start, c.End, 1e-14*(c.End-c.Start))
		}
		ok = ok && gain > 0
		v.Scale = 2 / gain
		v.Drain = []float64{gain / 2, 0}
		switch {
		case !rule.IsBarrier():
			v.Drain = fit(accrued(rule.Rate, s.Interest), when)
			v.Value = fit(accrued(rule.Rate, rule.Discount), when)
		case s.Paid == nil:
			v.Value = fit(accrued(income, rule.Discount), when)
		default:
			v.Value = fit(func(t float64) float64 {
				return math.Exp(rule.Discount*(c.Start-s.Start)) * (s.Paid.At(t) - s.Paid.At(c.Start))
			}, when)
		}
	}
	if p.Reflected {
		v.Restore = 1
	}
	if !ok {
		return nil
	}
	return v
}
