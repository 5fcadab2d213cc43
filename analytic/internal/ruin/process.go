// Package ruin gives ruin probabilities of the classical surplus process, with
// diffusion and interest, and of the Brownian motion that approximates it.
// Surpluses are measured from the ruin level.
package ruin

import (
	"errors"
	"fmt"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Process is the surplus
//
//	dU = (Premium + Interest U) dt + Volatility dW - claims
//
// with claims from the law Claim arriving at the Poisson Rate.
type Process struct {
	Premium, Rate        float64
	Claim                severity.Law
	Volatility, Interest float64
}

// An Answer is a computed value.
type Answer struct {
	Value float64
	// Error estimates the absolute numerical error, and is 0 for a closed form.
	Error  float64
	Method string
}

// Validate says what is wrong with the process, if anything.
func (p Process) Validate() error {
	if !(p.Rate >= 0 && p.Volatility >= 0 && num.Finite(p.Premium+p.Rate+p.Volatility+p.Interest)) {
		return fmt.Errorf("the numbers of %+v must be finite, and its rate and volatility at least 0", p)
	}
	if p.Claim == nil {
		return errors.New("the claim law is missing")
	}
	return nil
}

func (p Process) classical() priced.Classical {
	return priced.Classical{Premium: p.Premium, Rate: p.Rate, Diffusion: p.Volatility * p.Volatility / 2, Claim: p.Claim}
}

// exponential returns the mean claim if the claims are exponential.
func (p Process) exponential() (mean float64, ok bool) {
	start, generator, ok := severity.PhaseType(p.Claim)
	if !ok || len(start) > 1 {
		return 0, false
	}
	return -1 / generator.At(0, 0), true
}
