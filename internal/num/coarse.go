package num

import "math"

// Coarse rounds x to 32 significant bits. The last bits of a computed number vary
// with the machine, and this drops them before a decision rests on the number.
func Coarse(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	return math.Ldexp(math.Round(fraction*0x1p32), exponent-32)
}
