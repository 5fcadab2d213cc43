package search

import "math"

// refine descends from a point of the grid. Two dimensions are searched one
// inside the other, which follows a constraint's edge or a ridge in any
// direction; more are searched pair by pair until no pair gains.
func (s *searcher) refine(from Sample, axes [][]float64) Sample {
	if math.IsInf(from.Violation, 1) {
		return from
	}
	along := func(d int, start Sample, score func(x float64) Sample) Sample {
		below, above := around(axes[d], start.At[d])
		return line{s.ranges[d], d, score}.descend(start, below, above)
	}
	single := func(d int, start Sample) Sample {
		return along(d, start, func(x float64) Sample { return s.score(with(start.At, d, x)) })
	}
	if len(s.ranges) == 1 {
		return single(0, from)
	}
	for range 6 {
		before := from
		for outer := range s.ranges {
			for inner := outer + 1; inner < len(s.ranges); inner++ {
				lead := single(inner, from)
				from = along(outer, lead, func(x float64) Sample {
					found := single(inner, s.score(with(lead.At, outer, x)))
					lead = best([]Sample{lead, found})
					return found
				})
			}
		}
		if len(s.ranges) == 2 || from.Score == before.Score || from.ties(before.Score, 1e-10) {
			break
		}
	}
	return from
}

// A line is a search along one dimension.
type line struct {
	Range
	dimension int
	score     func(x float64) Sample
}

func (l line) x(s Sample) float64 { return s.At[l.dimension] }

// descend returns the bottom of the valley that holds a sample, looking first
// at two points beside it.
func (l line) descend(mid Sample, below, above float64) Sample {
	at := func(x float64) Sample {
		if x = l.hold(x); x != l.x(mid) {
			return l.score(x)
		}
		return mid
	}
	lo, hi := at(below), at(above)
	for lo.compare(mid.Score) < 0 || hi.compare(mid.Score) < 0 {
		if lo.compare(hi.Score) < 0 {
			hi, mid = mid, lo
			lo = at(l.x(mid) - 2*(l.x(hi)-l.x(mid)))
		} else {
			lo, mid = mid, hi
			hi = at(l.x(mid) + 2*(l.x(mid)-l.x(lo)))
		}
	}
	if math.IsInf(mid.Violation, 1) {
		return mid
	}
	return l.narrow(lo, mid, hi)
}

// narrow shrinks a bracket: by parabolas while they halve it every other step,
// and otherwise by golden sections, which need only the order of the scores.
func (l line) narrow(lo, mid, hi Sample) Sample {
	const golden = 0.3819660112501051
	widths := [2]float64{math.Inf(1), math.Inf(1)}
	for step := range 200 {
		a, m, b := l.x(lo), l.x(mid), l.x(hi)
		smooth := lo.Feasible() && hi.Feasible()
		tolerance := 1e-8*math.Abs(m) + 1e-12*(l.High-l.Low)
		switch {
		case l.Whole:
			tolerance = 1
		case !smooth && mid.Feasible():
			tolerance *= 1e-3 // the value changes at first order up to a constraint's edge
		case !smooth:
			tolerance *= 1e2
		}
		far := b - m
		if m-a > far {
			far = a - m
		}
		if math.Abs(far) <= tolerance*1.001 || step > 1 && mid.ties(lo.Score, 1e-14) && mid.ties(hi.Score, 1e-14) {
			break
		}
		move := golden * far
		if a == m || b == m {
			move = far * 1e-3 // an end that beats a point this near is all but surely the bottom
		} else if smooth && b-a < widths[step%2]/2 {
			p, q := (m-a)*(mid.Value-hi.Value), (m-b)*(mid.Value-lo.Value)
			if vertex := ((m-b)*q - (m-a)*p) / (2 * (p - q)); m+vertex > a && m+vertex < b {
				move = vertex
			}
		}
		if widths[step%2] = b - a; math.Abs(move) < tolerance {
			move = math.Copysign(tolerance, far)
		}
		next := l.score(l.hold(m + move))
		switch better := next.compare(mid.Score) < 0; {
		case better && move > 0:
			lo, mid = mid, next
		case better:
			hi, mid = mid, next
		case move > 0:
			hi = next
		default:
			lo = next
		}
	}
	return mid
}
