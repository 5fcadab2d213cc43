package campaign

import (
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim"
)

// telling is the score from which a simulation tells against a value.
const telling = 3

// score holds an exact value against its estimate, or says why that can have no verdict. A
// check without power has none, since it would agree with a value that is far off too.
func score(simulated *sim.Result, q quantity.Info, claimed sim.Claimed) (z float64, why string) {
	e := simulated.Estimates[q.Name]
	z, ok := simulated.Score(q.Name, claimed)
	switch {
	case !ok && e.Stderr == 0 && e.Method != "":
		return 0, "it is known without paths, so the simulation does not check it"
	case !ok:
		return 0, "the paths are too few for the simulated value to be taken as normal"
	case math.Abs(z) >= telling:
		return z, ""
	}
	// The check allows for the formula's error, and for a spread that the sample may not have shown.
	allowed := telling * max(claimed.Error, claimed.Spread/math.Sqrt(float64(simulated.Paths)))
	if allowed > math.Abs(claimed.Value) && allowed > 3*telling*e.Stderr && e.Stderr > 0 {
		return 0, "the check could not tell this value from 0, or from its double"
	}
	return z, ""
}

// oneSided says what the check of a probability shows, if that is too near 0 or 1 for the paths to
// measure. It still fails where the formula takes for rare what is not, so it has a verdict.
func oneSided(simulated *sim.Result, q quantity.Info, claimed sim.Claimed) (note string) {
	e := simulated.Estimates[q.Name]
	switch {
	case q.Unit != quantity.Probability || resolves(simulated, q.Name, claimed):
		return ""
	case claimed.Value < 0.5:
		return fmt.Sprintf("the check is one-sided: the paths show only that this probability is below %.2g", e.High)
	}
	return fmt.Sprintf("the check is one-sided: the paths show only that this probability is within %.2g of 1", 1-e.Low)
}

// resolves reports whether a simulation would tell against a probability whose odds are off by a factor of ten.
// A claim of certainty is open to any one path.
func resolves(simulated *sim.Result, name quantity.Name, claimed sim.Claimed) bool {
	p := claimed.Value
	if claimed.Error == 0 && (p == 0 || p == 1) {
		return true
	}
	for _, factor := range []float64{10, 0.1} {
		claimed.Value = factor * p / (1 + (factor-1)*p)
		if z, _ := simulated.Score(name, claimed); math.Abs(z) >= telling {
			return true
		}
	}
	return false
}

// canFail reports whether a bound says anything: one of 1 above a probability, or of 0 below, does not.
func canFail(q quantity.Info, bound float64) bool {
	return q.Unit != quantity.Probability || q.Side > 0 && bound < 1 || q.Side < 0 && bound > 0
}
