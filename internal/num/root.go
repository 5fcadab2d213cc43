package num

import "math"

// Root returns a zero of f between a and b, where f changes sign, to the last
// few bits. It is Chandrupatla's method: inverse quadratic interpolation where
// that is safe and bisection elsewhere, so f may jump or be infinite.
func Root(f func(float64) float64, a, b float64) float64 {
	return RootTo(f, a, b, 0)
}

// RootTo is Root, stopping once the zero is known within tolerance.
func RootTo(f func(float64) float64, a, b, tolerance float64) float64 {
	fa, fb := f(a), f(b)
	if fa == 0 {
		return a
	}
	if fb == 0 {
		return b
	}
	t := 0.5
	for range 2200 {
		x := a + t*(b-a)
		fx := f(x)
		c, fc := a, fa
		if (fx > 0) != (fa > 0) {
			c, fc, b, fb = b, fb, a, fa
		}
		a, fa = x, fx
		best := b
		if math.Abs(fa) < math.Abs(fb) {
			best = a
		}
		least := (4e-16*math.Abs(best) + tolerance + 1e-320) / math.Abs(b-a)
		if fa == 0 || least >= 0.5 {
			return best
		}
		xi, phi := (a-b)/(c-b), (fa-fb)/(fc-fb)
		t = 0.5
		if phi*phi < xi && (1-phi)*(1-phi) < 1-xi {
			t = fa/(fb-fa)*fc/(fb-fc) + (c-a)/(b-a)*fa/(fc-fa)*fb/(fc-fb)
		}
		t = min(max(t, least), 1-least)
	}
	return a
}

// RootAbove returns the zero on (0, limit) of an f that is negative to its left
// and positive to its right, searching out from guess. limit may be infinite.
// It reports false where f stays negative.
func RootAbove(f func(float64) float64, guess, limit float64) (float64, bool) {
	hi := min(guess, limit/2)
	if f(hi) >= 0 {
		for step := 2.0; hi > 1e-300; step = min(step*step, 1e4) {
			lo := hi / step
			if f(lo) < 0 {
				return Root(f, lo, hi), true
			}
			hi = lo
		}
		return 0, true
	}
	for step := 2.0; ; step = min(step*step, 1e4) {
		lo := hi
		hi = min(lo*step, lo+(limit-lo)/2)
		if hi <= lo || hi >= limit || hi > 1e300 {
			return lo, false
		}
		if !(f(hi) < 0) {
			return Root(f, lo, hi), true
		}
	}
}
