package kernel

import "math"

// Steps lay out a Brownian bridge from one point of a cell through the next few keys. All but the
// Times are discounted to the cell's start at a force of Interest, which also changes the bridge's clock.
type Steps struct {
	// A key k is First + Span k after the cell's start. Interest times any such time is at most MostDiscount in size.
	First, Span, Interest float64
	// The bridge ends at End on its clock. A step may take no more time than Longest.
	End, Longest float64
	// These have the point at which the steps begin, which is given, and then the end of each: the time from
	// the cell's start, what a unit and a unit of income since that start are worth, and the clock.
	Times, Discounts, Accruals, Clocks [1 + Slots]float64
	// Each step takes a Share of the motion that is left, with a Spread around that.
	Shares, Spreads [Slots]float64
}

// MostDiscount is as far as the series of Steps keeps all its digits.
const MostDiscount = 0.1

// accrualTerms are those of (1 - exp(-z)) / z, from the highest power of -z.
var accrualTerms = [10]float64{
	1.0 / 3628800, 1.0 / 362880, 1.0 / 40320, 1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 1.0 / 2, 1,
}

// Begin sets the point at which the steps begin, given the time that is left on the bridge's clock.
func (s *Steps) Begin(t, remains float64) {
	s.set(0, t)
	s.End = s.Clocks[0] + remains
}

func (s *Steps) set(i int, t float64) {
	accrual := t
	if s.Interest != 0 {
		accrual = float64(t * horner(accrualTerms[:], float64(-s.Interest*t))) // the conversions stop a compiler from fusing
	}
	discount := math.FMA(-s.Interest, accrual, 1)
	s.Times[i], s.Discounts[i], s.Accruals[i] = t, discount, accrual
	s.Clocks[i] = float64(accrual * math.FMA(discount, 0.5, 0.5))
}

// Lay lays out steps to the first Slots keys at most, and returns how many come before one that is too long, has no
// length or ends the bridge. There is at least one key, and room for 3 more.
func (s *Steps) Lay(level Level, keys []int32) int {
	n := min(len(keys), Slots)
	keys = keys[:(n+3)&^3]
	if level >= AVX2 {
		return min(stepsAVX2(s, keys), n)
	}
	return stepsGo(s, keys[:n])
}

// stepsGo is the twin of the steps kernel.
func stepsGo(s *Steps, keys []int32) int {
	for i, key := range keys {
		s.set(i+1, math.FMA(s.Span, float64(key), s.First))
		gap, clock, remains := s.Times[i+1]-s.Times[i], s.Clocks[i+1]-s.Clocks[i], s.End-s.Clocks[i]
		if !(gap <= s.Longest && 0 < clock && clock < remains) {
			return i
		}
		s.Shares[i] = clock / remains
		s.Spreads[i] = math.Sqrt(clock * (1 - s.Shares[i]))
	}
	return len(keys)
}
