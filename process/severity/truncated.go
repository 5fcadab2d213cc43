package severity

import (
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// NewTruncated returns the law of the claims of another law that exceed a
// reporting threshold. They keep their whole amounts.
func NewTruncated(law Law, above float64) (Law, error) {
	if err := Validate(law); err != nil {
		return nil, err
	}
	if !(above >= 0 && law.Survival(above) > 1e-100) {
		return nil, fmt.Errorf("%v has next to no claims above %g; lower that threshold", law, above)
	}
	if d, ok := law.(*Discrete); ok {
		n := d.after(above)
		return tabulate(d.values[n:], d.probs[n:]), nil
	}
	return truncated{law, above, law.Survival(above)}, nil
}

// NewAtMost returns the law of the claims of another law that are at most an
// amount. Larger ones are left out, not cut down to it.
func NewAtMost(law Law, limit float64) (Law, error) {
	if err := Validate(law); err != nil {
		return nil, err
	}
	if !(limit > 0 && law.Survival(limit) <= 1-1e-6) {
		return nil, fmt.Errorf("%v has next to no claims at or below %g; raise that bound", law, limit)
	}
	if limit >= law.Tail().Max {
		return law, nil
	}
	return truncate(law, limit), nil
}

type truncated struct {
	of          Law
	above, kept float64 // kept is the probability of exceeding it
}

func (t truncated) Survival(x float64) float64 { return t.of.Survival(max(x, t.above)) / t.kept }

func (t truncated) logSurvival(x float64) float64 {
	return LogSurvival(t.of, max(x, t.above)) - math.Log(t.kept)
}

func (t truncated) InverseSurvival(q float64) float64 {
	return max(InverseSurvival(t.of, q*t.kept), t.above)
}

func (t truncated) Breaks(lo, hi float64) []float64 {
	return append(Breaks(t.of, max(lo, t.above), hi), within(lo, hi, t.above)...)
}

func (t truncated) Tail() Tail { return t.of.Tail() }

func (t truncated) String() string { return fmt.Sprintf("%v from %.6g", t.of, t.above) }

func (t truncated) span() float64 { return Span(t.of) }

func (t truncated) integral(n int, r, a, b float64) (sum float64) {
	if a < t.above {
		sum = num.PowerExp(n, r, min(b, t.above)-a)
	}
	return sum + integralFrom(t.of, n, r, a, max(a, t.above), b)/t.kept
}
