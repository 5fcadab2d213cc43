package treaty

import (
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
)

// upTo returns the distribution of a period's total, as far as a point or as far as it can reach.
func upTo(claims lattice.Sum, top float64) func(f func(total float64) float64) priced.Figure {
	if claims.Nil() || top == 0 {
		return func(f func(float64) float64) priced.Figure { return priced.Figure{Value: f(0)} }
	}
	below := claims.UpTo(min(top, 4*claims.Reach(1e-18)))
	return func(f func(float64) float64) priced.Figure {
		value, err := below.Expect(f)
		return priced.Figure{Value: value, Error: err}
	}
}

// newCorridor returns the moments of the recovery under a loss corridor. Far out it
// is a straight line in the total, so its moments are the line's with a correction.
func newCorridor(c *priced.Cover, k int, claims lattice.Sum) recovery {
	top := c.Total(num.Inf, k)
	line := func(float64) float64 { return c.Cap[k] }
	first, second := priced.Figure{Value: c.Cap[k]}, priced.Figure{Value: c.Cap[k] * c.Cap[k]}
	if !(top < 4*claims.Reach(1e-18)) {
		top = c.Corridor.To * c.Subject[k]
		kept := c.Corridor.Retained * (top - c.Corridor.From*c.Subject[k])
		if far := 4 * claims.Reach(1e-18); top > far {
			kept = c.Corridor.Retained * max(far-c.Corridor.From*c.Subject[k], 0)
		}
		line = func(y float64) float64 { return y - kept }
		y := claims.Cumulants(2)
		first.Value = y[0] - kept
		second.Value = y[1] + first.Value*first.Value
	}
	expect := upTo(claims, top)
	first = first.Plus(1, expect(func(y float64) float64 { return c.Used(y, k) - line(y) }))
	second = second.Plus(1, expect(func(y float64) float64 { return math.Pow(c.Used(y, k), 2) - math.Pow(line(y), 2) }))
	o := unknownSpread
	o.Mean, o.Variance = first, varianceOf(first, second)
	return newByMoments(o)
}

// varianceOf returns the variance from the first two moments.
func varianceOf(first, second priced.Figure) priced.Figure {
	variance := second.Plus(-first.Value, priced.Figure{Value: first.Value, Error: 2 * first.Error})
	if variance.Value = max(variance.Value, 0); !num.Finite(second.Value) {
		variance.Value = num.Inf
	}
	return variance
}

// expectSettlements finds what the cover that was placed last is expected to settle
// by the horizon, from the distribution of each period's total.
func (b *builder) expectSettlements(c *priced.Cover) {
	if !c.Settles() {
		return
	}
	var accounts []*account
	seen := map[string]*account{}
	for k := 0; float64(k+1)*c.Period <= b.Horizon*(1+1e-12); k++ {
		end := float64(k+1) * c.Period
		key := fmt.Sprintf("%s %.11g", b.signature(c, k, end), c.Base[k])
		if seen[key] == nil {
			claims, err := b.total(c, float64(k)*c.Period, end)
			if err != nil {
				c.Outlook.Unsettled = fmt.Sprintf("the expected settlements of %s have no formula, because %v", c.Name, err)
				return
			}
			seen[key] = newAccount(c, k, claims)
		}
		accounts = append(accounts, seen[key])
		c.Outlook.Settlement = c.Outlook.Settlement.Plus(1, seen[key].due)
	}
	if c.Commission == nil || !c.Commission.CarryForward || len(accounts) < 2 {
		return
	}
	withheld, err := b.withheld(c, accounts)
	if c.Outlook.Settlement = c.Outlook.Settlement.Plus(1, withheld); err != nil {
		c.Outlook.Unsettled = fmt.Sprintf("the expected profit commission of %s has no formula, because %v", c.Name, err)
	}
}

// An account is one period of a cover that settles.
type account struct {
	period int
	claims total
	// due is the expected settlement, if no deficit is brought forward.
	due priced.Figure
}

func newAccount(c *priced.Cover, k int, claims total) *account {
	ratio := 1.0 // beyond this loss ratio the settlement is constant
	if s := c.Swing; s != nil && s.Factor > 0 {
		ratio = s.Max / s.Factor
	} else if s == nil && len(c.Commission.LossRatios) > 0 {
		ratio = max(ratio, c.Commission.LossRatios[len(c.Commission.LossRatios)-1])
	}
	due := claims.expect(c.Total(ratio*c.Subject[k], k), func(total float64) float64 {
		due, _ := c.Settlement(c.Used(total, k), k, 0)
		return due
	})
	return &account{k, claims, due}
}
