package severity

import (
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// NewSpliced returns the law that, with probability tailProbability, is
// threshold plus a claim from tail, and otherwise a claim from body conditioned
// to be at most threshold.
func NewSpliced(body Law, threshold, tailProbability float64, tail Law) (Law, error) {
	for _, law := range []Law{body, tail} {
		if err := Validate(law); err != nil {
			return nil, err
		}
	}
	switch {
	case !(threshold > 0 && num.Finite(threshold) && tailProbability >= 0 && tailProbability <= 1):
		return nil, fmt.Errorf("a spliced law needs a threshold above 0 and a tail probability from 0 to 1, not %g and %g", threshold, tailProbability)
	case body.Survival(threshold) > 1-1e-6:
		return nil, fmt.Errorf("the body, %v, has next to no claims at or below the threshold %g; raise the threshold", body, threshold)
	}
	return spliced{
		Mixture{[]float64{1 - tailProbability, tailProbability}, []Law{truncate(body, threshold), shift(tail, threshold)}},
		fmt.Sprintf("spliced: %v up to %.6g, then with probability %.4g an excess that is %v", body, threshold, tailProbability, tail),
	}, nil
}

type spliced struct {
	Mixture
	name string
}

func (s spliced) String() string { return s.name }

// truncate conditions a law to be at most limit.
func truncate(law Law, limit float64) Law {
	if d, ok := law.(*Discrete); ok {
		n := d.after(limit)
		return tabulate(d.values[:n], d.probs[:n])
	}
	return atMost{law, limit, law.Survival(limit)}
}

type atMost struct {
	of         Law
	limit, cut float64 // cut is the probability left out
}

func (t atMost) Survival(x float64) float64 {
	return max(t.of.Survival(min(x, t.limit))-t.cut, 0) / (1 - t.cut)
}

func (t atMost) InverseSurvival(q float64) float64 {
	return min(InverseSurvival(t.of, t.cut+q*(1-t.cut)), t.limit)
}

func (t atMost) Breaks(lo, hi float64) []float64 {
	return append(Breaks(t.of, lo, min(hi, t.limit)), within(lo, hi, t.limit)...)
}

func (t atMost) Tail() Tail { return Bounded(min(t.limit, t.of.Tail().Max)) }

func (t atMost) String() string { return fmt.Sprintf("%v up to %.6g", t.of, t.limit) }

func (t atMost) span() float64 { return Span(t.of) }

func (t atMost) parts() (all []Part) {
	for _, p := range Parts(t.of) {
		limit := t.limit - p.Shift
		if limit < 0 {
			continue
		}
		if p.Floor {
			limit = math.Floor(limit) + 1
		}
		if kept := 1 - p.Law.Survival(limit); kept > 0 {
			p.Weight, p.Law = p.Weight*kept/(1-t.cut), truncate(p.Law, limit)
			all = append(all, p)
		}
	}
	return all
}
