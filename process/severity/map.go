package severity

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
)

// A Map is a continuous, non-decreasing, piecewise-linear function of a claim.
// Any stack of per-claim treaties keeps, and cedes, such a function of it. The
// segments ascend from From = 0, and the last has no end.
type Map []Segment

// A Segment of a Map has the value Value + Slope (x - From) from From on.
type Segment struct{ From, Value, Slope float64 }

// Share returns the map x -> share x.
func Share(share float64) Map { return Map{{0, 0, share}} }

// Layer returns the map x -> min(limit, max(x - retention, 0)).
func Layer(retention, limit float64) Map {
	if limit == 0 || !num.Finite(retention) {
		return Share(0)
	}
	m := Map{{0, 0, 0}, {retention, 0, 1}}
	if num.Finite(limit) {
		m = append(m, Segment{retention + limit, limit, 0})
	}
	if retention == 0 {
		return m[1:]
	}
	return m
}

func (m Map) segment(x float64) Segment {
	i := len(m) - 1
	for i > 0 && m[i].From > x {
		i--
	}
	return m[i]
}

// At evaluates the map.
func (m Map) At(x float64) float64 {
	s := m.segment(x)
	if s.Slope == 0 {
		return s.Value
	}
	return s.Value + s.Slope*(x-s.From)
}

// end returns where segment i ends.
func (m Map) end(i int) float64 {
	if i+1 < len(m) {
		return m[i+1].From
	}
	return num.Inf
}

// last returns the largest x that is mapped to at most y, for y >= m.At(0).
func (m Map) last(y float64) float64 {
	i := len(m) - 1
	for i > 0 && m[i].Value > y {
		i--
	}
	if m[i].Slope == 0 {
		return m.end(i)
	}
	return min(m[i].From+(y-m[i].Value)/m[i].Slope, m.end(i))
}

// build makes a map with corners among the knots, from its value at a knot and
// its slope at a point between two.
func build(knots []float64, value, slope func(float64) float64) Map {
	var m Map
	cuts := num.Cuts(0, num.Inf, knots...)
	for i, from := range cuts[:len(cuts)-1] {
		s := Segment{from, value(from), slope(min(from+(cuts[i+1]-from)/2, 2*from+1))}
		if math.Abs(s.Slope) < 1e-14 { // shares that add up to 1 but for rounding
			s.Slope = 0
		}
		if n := len(m); n > 0 && m[n-1].Slope == 0 {
			s.Value = m[n-1].Value
		}
		if n := len(m); n == 0 || m[n-1].Slope != s.Slope {
			m = append(m, s)
		}
	}
	return m
}

func (m Map) knots() []float64 {
	knots := make([]float64, len(m))
	for i, s := range m {
		knots[i] = s.From
	}
	return knots
}

// Plus returns the map x -> m(x) + weight other(x). The result must not decrease.
func (m Map) Plus(weight float64, other Map) Map {
	return build(slices.Concat(m.knots(), other.knots()),
		func(x float64) float64 { return max(m.At(x)+weight*other.At(x), 0) },
		func(x float64) float64 { return m.segment(x).Slope + weight*other.segment(x).Slope })
}

// Then returns the map x -> outer(m(x)).
func (m Map) Then(outer Map) Map {
	knots := m.knots()
	for _, s := range outer {
		if s.From >= m[0].Value {
			knots = append(knots, m.last(s.From))
		}
	}
	return build(knots,
		func(x float64) float64 { return outer.At(m.At(x)) },
		func(x float64) float64 { return m.segment(x).Slope * outer.segment(m.At(x)).Slope })
}
