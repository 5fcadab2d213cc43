package analytic

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/quantity"
)

// dates returns those that Options.Steps asks for, without time 0.
func (s *solver) dates() []float64 {
	if s.ownDates != nil {
		return s.ownDates
	}
	dates := make([]float64, s.options.Steps)
	for i := range dates {
		dates[i] = s.Horizon * float64(i+1) / float64(len(dates))
	}
	return dates
}

// ruinCurve returns ruin by time 0 and by each date, or nil.
func (s *solver) ruinCurve() []float64 {
	last, known := s.result.Values[quantity.RuinProbability]
	switch {
	case !known || !s.Book.Plain():
		return nil
	case s.immediate() || last.Value == 0:
		return slices.Repeat([]float64{last.Value}, s.options.Steps+1)
	}
	curve := s.ruinBy(last.Value)
	if curve == nil || slices.ContainsFunc(curve, math.IsNaN) {
		return nil
	}
	// Within its error, the curve is made to rise to the value that is reported.
	sofar := 0.0
	for i, p := range curve {
		sofar = min(max(p, sofar), last.Value)
		curve[i] = sofar
	}
	curve[len(curve)-1] = last.Value
	return append([]float64{0}, curve...)
}

// ruinBy returns ruin by each date, given that by the horizon, or nil.
func (s *solver) ruinBy(last float64) []float64 {
	dates := s.dates()
	if early, _ := s.beforeStopLoss(s.Surplus.Headroom()); early != nil {
		for _, date := range dates {
			early.ownDates = append(early.ownDates, min(date, early.Horizon))
		}
		return early.ruinBy(last)
	}
	if curve, _, err := s.staircaseBy(dates); err == nil {
		return curve
	}
	var curve []float64
	if p, _, err := s.closedGivenRuin(); err == nil && s.afford(2e4*float64(len(dates))) == nil {
		for _, date := range dates {
			curve = append(curve, s.closedRuinBy(p, date))
		}
		return curve
	}
	o, err := s.outcome(false)
	if err != nil || math.Abs(o.Ruin.Value-last) > curveError*last {
		return nil
	}
	for _, a := range o.Curve {
		if a.Error > 3*curveError*last { // the estimate is the move from the grid before
			return nil
		}
		curve = append(curve, a.Value)
	}
	return curve
}

// curveError is the most by which a curve may be out, as a share of its last value.
const curveError = 0.01
