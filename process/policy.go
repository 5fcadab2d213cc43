package process

import (
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Policy holds the terms that turn a loss X into the gross claim
// min(max(X - Deductible, 0), Limit).
type Policy struct {
	Deductible float64
	// Limit is infinite for none.
	Limit float64
	// Franchise pays a loss above the deductible without it, up to the limit.
	Franchise bool
}

// Pay returns the gross claim for a loss. A nil Policy pays all.
func (p *Policy) Pay(loss float64) float64 {
	switch {
	case p == nil:
		return loss
	case loss <= p.Deductible:
		return 0
	case p.Franchise:
		return min(loss, p.Limit)
	}
	return min(loss-p.Deductible, p.Limit)
}

// Of returns the law of what is paid for a loss, claims of 0 included.
func (p *Policy) Of(loss severity.Law) severity.Law {
	if p == nil {
		return loss
	}
	if !p.Franchise || p.Deductible == 0 {
		return severity.Layer(p.Deductible, p.Limit).Of(loss)
	}
	above, err := severity.NewTruncated(loss, p.Deductible)
	if err != nil { // no loss is above the deductible
		return severity.Share(0).Of(loss)
	}
	paid := loss.Survival(p.Deductible)
	return severity.Mixture{
		Weights:    []float64{1 - paid, paid},
		Components: []severity.Law{severity.Share(0).Of(loss), severity.Layer(0, p.Limit).Of(above)},
	}
}

func (p *Policy) String() string {
	kind := "deductible"
	if p.Franchise {
		kind = "franchise"
	}
	switch {
	case !num.Finite(p.Limit):
		return fmt.Sprintf("%s %.6g", kind, p.Deductible)
	case p.Deductible == 0:
		return fmt.Sprintf("limit %.6g", p.Limit)
	}
	return fmt.Sprintf("%s %.6g, limit %.6g", kind, p.Deductible, p.Limit)
}

func (p *Policy) validate() error {
	switch {
	case p == nil:
		return nil
	case !(p.Deductible >= 0 && num.Finite(p.Deductible)):
		return fault("deductible", "the deductible is %g; it must be finite and at least 0", p.Deductible)
	case !(p.Limit >= 0):
		return fault("limit", "the policy's limit is %g; it must be at least 0", p.Limit)
	}
	return nil
}

// Inflation multiplies sizes by (1 + Rate)^floor(t / Period). A Period of 0 means 1.
type Inflation struct{ Rate, Period float64 }

// Width returns the time between two changes of prices, or 0 if there are none.
func (i Inflation) Width() float64 {
	switch {
	case i.Rate == 0:
		return 0
	case i.Period == 0:
		return 1
	}
	return i.Period
}

// At returns the level of prices at t. A time that is a period's start but for rounding is in that period.
func (i Inflation) At(t float64) float64 {
	if i.Rate == 0 {
		return 1
	}
	return math.Pow(1+i.Rate, math.Floor(t/i.Width()*(1+1e-14)))
}

func (i Inflation) validate(horizon float64) error {
	switch {
	case !(i.Rate > -1 && num.Finite(i.Rate)):
		return fault("inflation", "inflation is %g; give a rate above -1, such as 0.03", i.Rate)
	case !(i.Period >= 0 && num.Finite(i.Period)):
		return fault("inflation", "inflation's period is %g; it must be finite and above 0", i.Period)
	case math.Abs(math.Log(i.At(horizon))) > 50:
		return fault("inflation", "inflation of %g for each %g changes prices by more than e^50 over a horizon of %g; "+
			"give the rate for one period, such as 0.03", i.Rate, i.Width(), horizon)
	}
	return at("inflation", checkBreaks(i.Width(), horizon))
}

// Scaling holds what multiplies the intensity and the sizes of claims or events.
type Scaling struct {
	Inflation Inflation
	// RateFactor and SizeFactor name variables of the book's Factors, or are
	// empty. A rate factor needs Poisson, Piecewise or Sinusoidal arrivals, or an event table.
	RateFactor, SizeFactor string
}
