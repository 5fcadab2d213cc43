package num

import (
	"math"
	"math/rand/v2"
)

// A GammaVariate draws from the gamma law with a scale of 1, by Marsaglia and
// Tsang's method (2000). Unlike gonum's it allocates nothing, and can give the
// logarithm of a variate that would underflow.
type GammaVariate struct {
	d, c float64
	// A shape below 1 is drawn as that shape plus 1, times a uniform to this power.
	power float64
}

// NewGammaVariate prepares for a shape above 0.
func NewGammaVariate(shape float64) GammaVariate {
	var g GammaVariate
	if shape < 1 {
		g.power = 1 / shape
		shape++
	}
	g.d = shape - 1.0/3
	g.c = 1 / math.Sqrt(9*g.d)
	return g
}

// Draw returns one variate.
func (g GammaVariate) Draw(source rand.Source) float64 {
	x := g.cube(source)
	if g.power > 0 {
		x *= math.Exp(-g.power * rand.New(source).ExpFloat64())
	}
	return x
}

// DrawLog returns the logarithm of one variate.
func (g GammaVariate) DrawLog(source rand.Source) float64 {
	x := math.Log(g.cube(source))
	if g.power > 0 {
		x -= g.power * rand.New(source).ExpFloat64()
	}
	return x
}

func (g GammaVariate) cube(source rand.Source) float64 {
	random := rand.New(source)
	for {
		z := random.NormFloat64()
		v := 1 + g.c*z
		if v <= 0 {
			continue
		}
		v = v * v * v
		u, z2 := random.Float64(), z*z
		if u < 1-0.0331*z2*z2 || math.Log(u) < z2/2+g.d*(1-v+math.Log(v)) {
			return g.d * v
		}
	}
}
