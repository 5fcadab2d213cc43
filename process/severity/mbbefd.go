package severity

import (
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// MBBEFD is Max times Bernegger's damage ratio, with his parameters b and g. A
// claim is a total loss, Max, with probability 1 / G.
type MBBEFD struct{ B, G, Max float64 }

// SwissRe returns the law of Bernegger's one-parameter exposure curve c. The four
// Swiss Re curves have a c of 1.5, 2, 3 and 4, and Lloyd's industrial curve one of 5.
func SwissRe(c, largest float64) MBBEFD {
	return MBBEFD{math.Exp(3.1 - 0.15*c*(1+c)), math.Exp(c * (0.78 + 0.12*c)), largest}
}

// isTotal reports whether every claim is a total loss.
func (m MBBEFD) isTotal() bool { return m.B == 0 || m.G == 1 }

// Survival returns P(X > x).
func (m MBBEFD) Survival(x float64) float64 {
	switch {
	case x >= m.Max:
		return 0
	case m.isTotal():
		return 1
	}
	// This form needs no special cases for b = 1 and bg = 1.
	rate := -math.Log(m.B)
	return 1 / (1 + (m.G-1)*num.Accrual(rate, x/m.Max)/num.Accrual(rate, 1))
}

// InverseSurvival returns the least x with P(X > x) <= q.
func (m MBBEFD) InverseSurvival(q float64) float64 {
	if m.isTotal() || q*m.G <= 1 {
		return m.Max
	}
	share := max(1-q, 0) / q / (m.G - 1)
	if m.B == 1 {
		return m.Max * share
	}
	rate := -math.Log(m.B)
	return m.Max * min(math.Log1p(max(share*math.Expm1(rate), -1))/rate, 1)
}

// Tail is bounded.
func (m MBBEFD) Tail() Tail { return Bounded(m.Max) }

func (m MBBEFD) String() string {
	return fmt.Sprintf("MBBEFD (b %.6g, g %.6g, max %.6g)", m.B, m.G, m.Max)
}

func (m MBBEFD) validate() error {
	if !(m.B >= 0 && m.G >= 1 && num.Finite(m.B+m.G)) {
		return fmt.Errorf("%v: b must be at least 0, and g at least 1", m)
	}
	return positive(m, m.Max)
}

func (m MBBEFD) span() float64 {
	if m.isTotal() {
		return m.Max
	}
	return 0
}
