package kolmogorov

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// scales are the sizes of a model by which its grids are laid out. A poor one
// costs time or shows in the error; none enters an answer.
type scales struct {
	// claims is the number expected by the horizon.
	claims float64
	// typical is the median claim. mean and square are the first two moments of
	// claims capped where about one by the horizon is larger.
	typical, mean, square float64
	// variance is that of the surplus by the horizon, from those claims and the volatility.
	variance float64
	// gains and costs total the premium where it is positive, and where negative.
	gains, costs float64
	// fall is the furthest that the mean surplus falls from a peak, and speed its greatest speed downwards.
	fall, speed float64
	// slowest and fastest are the least and the greatest premium rate.
	slowest, fastest float64
}

func (m *Model) scales() scales {
	type look struct {
		rates
		length float64
	}
	var looks []look
	s := scales{typical: severity.Typical(m.Claim), slowest: num.Inf, fastest: -num.Inf}
	each := max(64/len(m.Cuts), 2)
	for i := 1; i < len(m.Cuts); i++ {
		length := (m.Cuts[i] - m.Cuts[i-1]) / float64(each)
		for k := range each {
			l := look{m.ratesAt(m.Cuts[i-1] + (float64(k)+0.5)*length), length}
			looks = append(looks, l)
			s.claims += l.intensity * length
			s.gains += max(l.premium, 0) * length
			s.costs += max(-l.premium, 0) * length
			s.slowest, s.fastest = min(s.slowest, l.premium), max(s.fastest, l.premium)
		}
	}
	limit := severity.InverseSurvival(m.Claim, min(1/s.claims, m.Claim.Survival(0)/8))
	s.mean, s.square = severity.LimitedMoment(m.Claim, 1, limit), severity.LimitedMoment(m.Claim, 2, limit)
	s.variance = s.claims*s.square + m.Volatility*m.Volatility*m.horizon()
	below := 0.0
	for _, l := range looks {
		speed := l.intensity*s.mean*m.busy() - l.premium
		below = max(below+speed*l.length, 0)
		s.fall, s.speed = max(s.fall, below), max(s.speed, speed)
	}
	return s
}

// busy returns the multiple of the intensity that a busy unit of time has.
func (m *Model) busy() float64 {
	if m.Mixing == 0 {
		return 1
	}
	return 1 + 1/math.Sqrt(m.Mixing*max(m.horizon(), 1))
}

// size returns an amount of money that is of the order of the surplus's moves.
func (s scales) size() float64 {
	if size := max(math.Sqrt(s.variance), s.typical); size > 0 {
		return size
	}
	return max(s.gains+s.costs, 1e-100)
}

// finest returns the length of the elements at a level where the solution has a boundary layer.
func (m *Model) finest(s scales, level float64) float64 {
	finest := s.size()
	if s.typical > 0 {
		finest = min(finest, s.typical)
	}
	speed := max(math.Abs(s.fastest+m.Interest*level), math.Abs(s.slowest+m.Interest*level))
	if travel := speed * m.horizon() / max(s.claims, 1); travel > 0 {
		finest = min(finest, max(travel, finest/16))
	}
	if d := m.diffusion(level); d > 0 {
		if rule := m.Dividends; m.pays() && !rule.IsBarrier() && level == rule.Level {
			speed = max(speed, rule.Rate)
		}
		finest = min(finest, 3*d/speed, 3*math.Sqrt(d*m.horizon()/max(s.claims, 1)))
	}
	return max(finest/2, 1e-9*(level+s.size()))
}

// reach returns a surplus that is all but never reached by the horizon from u.
func (m *Model) reach(s scales, u float64) float64 {
	root := math.Sqrt(m.horizon())
	growth := math.Exp(max(m.Interest, 0)*m.horizon() + 7*m.ReturnVolatility*root)
	return (u + 1.1*s.gains + 7*m.Volatility*root + s.size() + math.Abs(m.RuinLevel)*min(growth-1, 1)) * min(growth, 1e30)
}

// enough returns a surplus from which ruin by the horizon is likely to be rarer than a chance.
func (m *Model) enough(s scales, chance float64) float64 {
	count := lattice.Count{Poisson: s.claims * (3*m.busy() - 2)}
	total := lattice.Sum{Count: count, Claim: m.Claim, Noise: m.Volatility * math.Sqrt(m.horizon())}
	enough := 2*total.Reach(chance/8) + s.costs + s.size()
	if m.pays() {
		enough += min(m.Dividends.Level, m.Dividends.Rate*m.horizon())
	}
	return enough * math.Exp(max(-m.Interest, 0)*m.horizon()+3*m.ReturnVolatility*math.Sqrt(m.horizon()))
}
