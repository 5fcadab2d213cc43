package campaign

import (
	"cmp"
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
)

// evidence is what a job has to hold formulas against.
type evidence struct {
	entry *Entry
	// simulated is nil if nothing was simulated.
	simulated *sim.Result
	spreads   map[quantity.Name]float64
	threshold float64
}

// A trial returns how far a claimed value lies below the evidence, in units in
// which 1 is the most that a true value may.
type trial func(claimed float64) (distance float64, ok bool)

func (v evidence) check(f scenarios.Formula) FormulaCheck {
	c := FormulaCheck{Name: f.Name, Quantity: f.Quantity, Kind: f.Kind, Tolerance: f.Tolerance, Note: f.Missing}
	if f.Missing == "" {
		c.Value = new(f.Value + 0)
	}
	exact, solved := v.entry.Analytic[f.Quantity]
	solved = solved && exact.Kind == analytic.Exact
	estimate, estimated := v.entry.Simulated[f.Quantity]
	switch {
	case solved && (!estimated || exact.Error <= estimate.Stderr):
		c.Reference, c.Source = &exact.Value, FromFormula
	case estimated:
		c.Reference, c.Source = &estimate.Value, FromSimulation
	default:
		c.Note = cmp.Or(c.Note, v.lack(f.Quantity))
		return c
	}
	if c.Value == nil {
		return c
	}
	c.RelativeError = relative(f.Value-*c.Reference, *c.Reference)

	byFormula, decisive := v.againstExact(f, exact), v.againstSimulation(f)
	distance, ok := decisive(f.Value)
	centre, scale := estimate.Value, estimate.Stderr
	switch {
	case ok:
		c.Z = new(rounded(beyond(f.Kind, distance) * v.threshold))
		if off, _ := byFormula(f.Value); solved && fails(f.Kind, off) && !fails(f.Kind, distance) {
			c.Note = "it differs from ruinsim's exact value by less than this run can detect; `ruinsim solve` holds it against that"
		}
	case solved:
		decisive = byFormula
		distance, _ = decisive(f.Value)
		centre, scale = exact.Value, exact.Error
	default:
		c.Note = "no verdict: " + cmp.Or(v.simulated.Notes[f.Quantity],
			"the paths are too few for the simulated value to be taken as normal")
		return c
	}
	c.Detectable = relative(detectable(decisive, f.Kind, centre, scale, *c.Reference), *c.Reference)
	if f.Kind == scenarios.Approximation {
		return c
	}
	c.Verdict = Agrees
	if fails(f.Kind, distance) || impossible(f) {
		c.Verdict = Disagrees
	}
	return c
}

// lack says why there is nothing to hold a formula against.
func (v evidence) lack(name quantity.Name) string {
	if v.simulated != nil {
		return "no verdict: " + cmp.Or(v.simulated.Notes[name], "this program has no "+string(name))
	}
	return fmt.Sprintf("no verdict: ruinsim has no exact value of %s here; "+
		"`ruinsim run` holds the formula against a simulation", name)
}

func (v evidence) againstSimulation(f scenarios.Formula) trial {
	return func(claimed float64) (float64, bool) {
		if v.simulated == nil {
			return 0, false
		}
		z, ok := v.simulated.Score(f.Quantity, sim.Claimed{Value: claimed, Error: f.Tolerance, Spread: v.spreads[f.Quantity]})
		return z / v.threshold, ok
	}
}

// againstExact allows for the formula's tolerance, for twice the error that the
// exact value's method estimates, and for rounding.
func (v evidence) againstExact(f scenarios.Formula, exact analytic.Value) trial {
	room := f.Tolerance + 2*exact.Error + 1e-9*math.Abs(exact.Value)
	if info, _ := quantity.Describe(f.Quantity); info.Unit == quantity.Money {
		m := v.entry.Model
		room += 1e-11 * (math.Abs(m.Initial) + math.Abs(m.GrossPremium)*m.Horizon)
	}
	if exact.Value == 0 {
		room += 1e-12
	}
	return func(claimed float64) (float64, bool) { return (exact.Value - claimed) / room, true }
}

// beyond returns a distance, or 0 if it lies on the right side of a bound.
func beyond(kind scenarios.FormulaKind, distance float64) float64 {
	if kind == scenarios.UpperBound && distance < 0 || kind == scenarios.LowerBound && distance > 0 {
		return 0
	}
	return distance
}

func fails(kind scenarios.FormulaKind, distance float64) bool {
	return kind != scenarios.Approximation && math.Abs(beyond(kind, distance)) > 1
}

// impossible reports whether a formula puts a probability outside 0 to 1, which
// paths that all end alike would not show.
func impossible(f scenarios.Formula) bool {
	info, _ := quantity.Describe(f.Quantity)
	room := f.Tolerance + 1e-9
	return info.Unit == quantity.Probability &&
		(f.Value < -room && f.Kind != scenarios.LowerBound || f.Value > 1+room && f.Kind != scenarios.UpperBound)
}

// detectable returns how far from the reference a claim must lie to fail for
// certain. The claims that pass lie around the centre, within some multiple of scale.
func detectable(t trial, kind scenarios.FormulaKind, centre, scale, reference float64) (widest float64) {
	for _, side := range []float64{-1, 1} {
		if beyond(kind, -side) == 0 {
			continue
		}
		passes := func(offset float64) bool {
			distance, ok := t(centre + side*offset)
			return !ok || math.Abs(distance) <= 1
		}
		inner, outer := 0.0, max(scale, 1e-10*math.Abs(centre), 1e-300)
		for i := 0; i < 100 && passes(outer); i++ {
			inner, outer = outer, 4*outer
		}
		if passes(outer) { // as do all values above a probability of 1
			continue
		}
		for range 12 {
			if middle := (inner + outer) / 2; passes(middle) {
				inner = middle
			} else {
				outer = middle
			}
		}
		widest = max(widest, side*(centre-reference)+outer)
	}
	return widest
}

// relative returns x as a share of the size of the reference, or nil if it has none.
func relative(x, reference float64) *float64 {
	if share := x / math.Abs(reference); num.Finite(share) {
		return new(share + 0)
	}
	return nil
}
