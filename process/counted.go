package process

import (
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Binomial returns arrivals with an independent binomial count in each unit of
// time, at uniform times within it.
func Binomial(trials int, prob float64) Arrivals {
	return counted{float64(trials), prob, fmt.Sprintf("binomial (trials %d, prob %.6g)", trials, prob), trials >= 0 && prob >= 0 && prob <= 1}
}

// NegativeBinomial returns arrivals with an independent count of mean
// size (1 - prob) / prob in each unit of time, at uniform times within it.
func NegativeBinomial(size, prob float64) Arrivals {
	return counted{-size, -(1 - prob) / prob, fmt.Sprintf("negative binomial (size %.6g, prob %.6g)", size, prob), size > 0 && prob > 0 && prob <= 1}
}

// Fixed returns arrivals with exactly count claims in each unit of time, at
// uniform times within it.
func Fixed(count int) Arrivals {
	return counted{float64(count), 1, fmt.Sprintf("fixed (count %d)", count), count >= 0}
}

type counted struct {
	trials, prob float64
	name         string
	valid        bool
}

func (c counted) Intensity(float64) float64 { return math.Abs(c.trials * c.prob) }

func (c counted) Expected(from, to float64) float64 { return c.Intensity(0) * (to - from) }

func (c counted) Pattern() Pattern {
	return Pattern{Steady: true, Stepwise: true, Width: 1, Cycle: 1, Counted: true, Trials: c.trials, Prob: c.prob}
}

func (c counted) String() string { return c.name }

func (c counted) validate() error {
	if !c.valid || !num.Finite(c.Intensity(0)) {
		return fmt.Errorf("%v: a parameter is out of range", c)
	}
	return nil
}
