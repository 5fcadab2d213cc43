// Package pooling says which claims a program lets be pooled, estimates the error that pooling
// brings, and chooses the amount. It works from cumulants, and draws nothing.
package pooling

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
)

// Limit returns the largest amount below which a program's claims can be pooled, with the name of
// the cover that sets it, or why there is none.
func Limit(p *priced.Program) (limit float64, cover string, err error) {
	switch {
	case p.Surplus.Grace != nil:
		return 0, "", errors.New("a time of grace is not supported with a continuous flow of claims")
	case p.Injections.Active:
		return 0, "", errors.New("injections are not supported with a continuous flow of claims")
	case p.Penalty != nil:
		return 0, "", errors.New("a penalty needs the claim that causes ruin")
	}
	limit = num.Inf
	for class, c := range p.Classes {
		if claims.Poolable(p.Sources[c.Source]) != nil {
			continue
		}
		seen := severity.Share(1)
		left := seen
		for i := range p.Covers {
			own := &p.Covers[i]
			if i > 0 && own.Treaty != p.Covers[i-1].Treaty {
				seen = left
			}
			take := seen.Then(own.Take[class])
			if take[0].Slope > 0 && (!own.Fixed() || own.Index != nil) {
				return 0, "", fmt.Errorf("%s needs the running total of the claims, one by one", own.Name)
			}
			kink := firstKink(take)
			if own.Index != nil {
				kink *= min(slices.Min(own.Index), 1)
			}
			if kink < limit {
				limit, cover = kink, own.Name
			}
			left = left.Plus(-own.Share, take)
		}
	}
	return limit, cover, nil
}

func firstKink(m severity.Map) float64 {
	for _, segment := range m[1:] {
		if segment.Slope != m[0].Slope {
			return segment.From
		}
	}
	return num.Inf
}

// Check says why a program's claims cannot be pooled below an amount, if they cannot.
func Check(p *priced.Program, below float64) error {
	limit, cover, err := Limit(p)
	if err == nil && below > limit*(1+1e-12) {
		err = fmt.Errorf("%s needs each claim above %.10g; give an amount of at most that", cover, limit)
	}
	return err
}

// wanted is the bias, in standard errors, that Choose allows. It is under a quarter by a margin for the noise of a standard error.
const wanted = 0.2

// Choose returns the largest round amount whose bias so many paths would not show, or 0 if that would not be worth while.
func Choose(p *priced.Program, paths int64) float64 {
	limit, _, err := Limit(p)
	top := 0.0
	for _, s := range p.Sources {
		if count := s.Expected(0, p.Horizon); claims.Poolable(s) == nil && count > 2*fewLeft {
			law, scale := claims.BaseLaw(p.Book, s, p.Horizon)
			top = max(top, 1.25*scale*severity.InverseSurvival(law, fewLeft/count))
		}
	}
	if top = min(top, limit); err != nil || !(top > 0) {
		return 0
	}
	r := newRisk(p)
	bias := func(amount float64) Bias {
		b, err := r.bias(amount)
		if err != nil {
			return Bias{Ruin: num.Inf}
		}
		return b
	}
	amounts := roundAmounts(top)
	i := sort.Search(len(amounts), func(i int) bool { return bias(amounts[i]).InErrors(paths) <= wanted })
	if i == len(amounts) || bias(amounts[i]).Drawn*worthWhile(p) > p.Claims() {
		return 0
	}
	return amounts[i]
}

// fewLeft is the number of claims on a path that cost next to nothing to draw.
const fewLeft = 10

// worthWhile returns how many times fewer the claims must become: one beside a flow costs more than one alone.
func worthWhile(p *priced.Program) float64 {
	if p.Book.Plain() && p.Surplus.Interest == 0 && !p.Dividends.Active {
		return 10
	}
	return 25
}

// roundAmounts returns round numbers from one amount down to a millionth of it.
func roundAmounts(top float64) (amounts []float64) {
	first := int(math.Floor(math.Log10(top)))
	for power := first; power > first-7; power-- {
		for _, digits := range []float64{90, 80, 70, 60, 50, 40, 30, 25, 20, 15, 12, 10} {
			amount := digits * math.Pow10(power-1)
			if power < 1 { // dividing by a whole number rounds once
				amount = digits / math.Pow10(1-power)
			}
			if amount <= top {
				amounts = append(amounts, amount)
			}
		}
	}
	return amounts
}
