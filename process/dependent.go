package process

import "fmt"

// Dependent arrivals are those whose counts in separate stretches of time depend
// on one another: Renewal, MarkovModulated and Hawkes. Their Intensity is the
// long-run claim rate, at which they are priced, and Expected goes by that rate
// too. The mean count from time 0 differs from it by a bounded amount.
type Dependent interface {
	Arrivals
	// CountGrowth returns the long-run growth rate of E[(1 + w)^N(t)], for w >= 0.
	// It may be infinite. For Poisson arrivals it would be w times their rate.
	CountGrowth(w float64) float64
	// busiest returns a bound, to within a small factor, on the mean number of events
	// that must be drawn for a path.
	busiest(horizon float64) float64
}

var dependentPattern = Pattern{Steady: true, Stepwise: true, Dependent: true}

// checkWork refuses valid arrivals whose paths would be too long to draw, even
// though their long-run rate is low.
func checkWork(arrivals Arrivals, horizon float64) error {
	if d, ok := arrivals.(Dependent); ok && !(d.busiest(horizon) <= MostClaims) {
		return fmt.Errorf("one path could hold %.3g claims or changes of state, and the limit is %g; "+
			"shorten the horizon or lower the rates",
			d.busiest(horizon), MostClaims)
	}
	return nil
}
