package campaign

import (
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
)

// A Response shows how a treaty's first period turns out at each loss ratio, with no
// deficit brought forward. All its figures are shares of Base, and are linear between two points.
type Response struct {
	// Base is an amount: a quota share's ceded premium before commission or, for a
	// swing-rated layer, the subject premium times the share placed. BaseName says which.
	Base     float64 `json:"base"`
	BaseName string  `json:"base_name"`
	// LossRatios ascend. They are the treaty's share of the period's claims, before
	// any corridor, aggregate deductible or cap.
	LossRatios []float64 `json:"loss_ratios"`
	// Paid is what the reinsurer pays. Premium is what it receives after any swing and
	// reinstatements, and Commission what it returns, profit commission included.
	Paid       []float64 `json:"paid"`
	Premium    []float64 `json:"premium"`
	Commission []float64 `json:"commission"`
	// Result is the reinsurer's: Premium less Commission and Paid. The insurer's is its opposite.
	Result []float64 `json:"result"`
}

// responseOf returns nil for a cover whose terms do not refer to a premium.
func responseOf(c *priced.Cover) *Response {
	if c.Subject == nil || c.Subject[0]*c.Share == 0 {
		return nil
	}
	subject := c.Subject[0]
	r := &Response{Base: c.Share * subject, BaseName: "ceded premium"}
	if c.Swing != nil {
		r.BaseName = "subject premium"
	}
	for _, total := range c.Kinks(0) {
		z := c.Used(total, 0)
		due, _ := c.Settlement(z, 0, 0)
		received := (c.Base[0]*(1+c.Reinstated(z, 0)) + due) / r.Base
		premium := 1.0
		if c.Swing != nil {
			premium = received
		}
		r.LossRatios = append(r.LossRatios, total/subject)
		r.Paid = append(r.Paid, z/subject)
		r.Premium = append(r.Premium, premium)
		r.Commission = append(r.Commission, premium-received)
		r.Result = append(r.Result, received-z/subject)
	}
	if slices.ContainsFunc(r.Result, func(x float64) bool { return !num.Finite(x) }) {
		return nil
	}
	return r
}
