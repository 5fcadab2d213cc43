package severity

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Mixture draws from Components[i] with probability Weights[i].
type Mixture struct {
	Weights    []float64
	Components []Law
}

// each visits the components that can occur, with weights that sum to exactly 1.
func (m Mixture) each(visit func(weight float64, law Law)) {
	total := floats.Sum(m.Weights)
	for i, w := range m.Weights {
		if w > 0 {
			visit(w/total, m.Components[i])
		}
	}
}

// Survival returns P(X > x).
func (m Mixture) Survival(x float64) (s float64) {
	m.each(func(w float64, law Law) { s += w * law.Survival(x) })
	return min(s, 1)
}

func (m Mixture) logSurvival(x float64) float64 {
	if s := m.Survival(x); s > 1e-250 {
		return math.Log(s)
	}
	var logs []float64
	m.each(func(w float64, law Law) { logs = append(logs, math.Log(w)+LogSurvival(law, x)) })
	return floats.LogSumExp(logs)
}

// Breaks returns those of all the components.
func (m Mixture) Breaks(lo, hi float64) (points []float64) {
	m.each(func(_ float64, law Law) { points = append(points, Breaks(law, lo, hi)...) })
	return points
}

// Tail is the heaviest of the components'.
func (m Mixture) Tail() Tail {
	tail := Bounded(0)
	m.each(func(_ float64, law Law) {
		t := law.Tail()
		tail = Tail{max(tail.Max, t.Max), min(tail.Rate, t.Rate), min(tail.Index, t.Index)}
	})
	return tail
}

func (m Mixture) String() string {
	var terms []string
	m.each(func(w float64, law Law) { terms = append(terms, fmt.Sprintf("%.4g of %v", w, law)) })
	return "mixture: " + strings.Join(terms, ", ")
}

func (m Mixture) validate() error {
	if len(m.Weights) != len(m.Components) {
		return fmt.Errorf("a mixture has %d weights and %d components; give one weight for each", len(m.Weights), len(m.Components))
	}
	for _, law := range m.Components {
		if err := Validate(law); err != nil {
			return err
		}
	}
	return sumToOne("weights", m.Weights)
}

func (m Mixture) integral(n int, r, a, b float64) (sum float64) {
	m.each(func(w float64, law Law) { sum += w * Integral(law, n, r, a, b) })
	return sum
}

func (m Mixture) span() float64 {
	step, lattice := 0.0, true
	m.each(func(_ float64, law Law) {
		if law.Tail().Max > 0 {
			own := Span(law)
			step = num.CommonStep(step, own, mostSteps)
			lattice = lattice && own > 0 && step > 0
		}
	})
	if !lattice {
		return 0
	}
	return step
}

func (m Mixture) chains() (all []chain) {
	complete := true
	m.each(func(w float64, law Law) {
		own := chains(law)
		complete = complete && own != nil
		for _, c := range own {
			c.weight *= w
			all = append(all, c)
		}
	})
	if !complete {
		return nil
	}
	return all
}

func (m Mixture) parts() (all []Part) {
	m.each(func(w float64, law Law) {
		for _, p := range Parts(law) {
			p.Weight *= w
			all = append(all, p)
		}
	})
	return all
}

func (m Mixture) draw(source rand.Source) float64 {
	var chosen Law
	u := uniform(source)
	m.each(func(w float64, law Law) {
		if u > 0 {
			chosen = law
		}
		u -= w
	})
	return Draw(chosen, source)
}
