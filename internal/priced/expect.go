package priced

import (
	"cmp"
	"errors"
	"math"
)

// Expected holds the means of a program's payments by the horizon. Reinstatement
// is all the premium beyond the base premiums, settlements included.
type Expected struct{ Retained, Ceded, Reinstatement Figure }

// Expect returns the means, which may be infinite, or why they are not known.
func (p *Program) Expect() (e Expected, err error) {
	for i := range p.Covers {
		c := &p.Covers[i]
		if c.Outlook.Unknown != "" {
			return e, errors.New(c.Outlook.Unknown)
		}
		further, unknown := c.Adjustments()
		err = cmp.Or(err, unknown)
		e.Ceded = e.Ceded.Plus(1, c.Outlook.Mean)
		e.Reinstatement = e.Reinstatement.Plus(1, further)
	}
	var unknown error
	if e.Retained, unknown = p.NetClaims(AllLines); unknown != nil && len(p.Covers) > 0 {
		// The law of what is kept may be lacking where the means of its parts are not.
		if claims, _ := p.Mean(GrossPart(AllLines), 0, p.Horizon); !math.IsInf(claims, 1) {
			e.Retained, unknown = Figure{Value: claims}.Plus(-1, e.Ceded), nil
		}
	}
	return e, cmp.Or(unknown, err)
}

// Drift returns the mean change of the surplus per unit of time, before
// interest and dividends. What is 0 but for rounding is 0.
func (p *Program) Drift() (Figure, error) {
	e, err := p.Expect()
	gain := Figure{Value: p.Net.Total(0, p.Horizon)}.Plus(-1, e.Reinstatement).Plus(-1, e.Retained)
	if math.Abs(gain.Value) < 1e-13*(p.Gross.Size(p.Horizon)+p.Ceding.Size(p.Horizon)) {
		gain.Value = 0
	}
	return Figure{}.Plus(1/p.Horizon, gain), err
}
