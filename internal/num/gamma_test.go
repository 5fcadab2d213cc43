package num

import (
	"math"
	"testing"
)

// The values are mpmath's gammainc at 30 digits.
func TestGammaTailNearZero(t *testing.T) {
	for _, c := range []struct{ a, x, want float64 }{
		{0.01, 1e-300, 0.99899429347149962},
		{0.01, 2, 0.0004966645372185268},
		{0.25, 1e-09, 0.99379589818747304},
		{0.25, 1.1, 0.058602054528043721},
		{0.5, 1, 0.15729920705028513},
		{2.5, 0.3, 0.98800324279409373},
		{20, 2, 0.99999999999993556},
	} {
		if got := GammaTail(c.a, c.x); math.Abs(got-c.want) > 1e-15 {
			t.Errorf("Q(%g, %g) is %v, not %v", c.a, c.x, got, c.want)
		}
	}
}
