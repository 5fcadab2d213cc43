package scenarios

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
)

// An amountOrShare is an amount or, written with %, a share of the premium.
type amountOrShare struct{ numeric }

func (s amountOrShare) describe() string {
	return s.numeric.describe() + "; with % a share of the premium"
}

func (s amountOrShare) check(n *node, path string) error {
	if err := s.numeric.check(n, path); err != nil {
		return err
	}
	written := n.written()
	n.ofPremium = slices.ContainsFunc(written, (*node).percent)
	for _, item := range written {
		if n.ofPremium && !item.percent() && item.value != 0 && !math.IsInf(item.value, 1) {
			return item.errorf("%s mixes shares of the premium with the amount %s; write every value with %%, or none", path,
				item.text)
		}
		item.ofPremium = item.percent()
	}
	return nil
}

// percent reports whether a number was written with %.
func (n *node) percent() bool { return strings.HasSuffix(strings.TrimSpace(n.text), "%") }

// written returns the numbers in and under n, those that make up ranges included.
func (n *node) written() (numbers []*node) {
	if n.kind == number {
		return []*node{n}
	}
	for _, item := range n.items {
		numbers = append(numbers, item.written()...)
	}
	return numbers
}

// amountOrShare returns the value of such a key, as one of the two.
func (f fields) amountOrShare(name string) (amount, share float64) {
	x := f.number(name)
	if n := f.node.get(name); n != nil && n.ofPremium && !math.IsInf(x, 1) {
		return 0, x
	}
	return x, 0
}

var (
	amountKeys = []string{
		"retention", "limit", "aggregate_deductible", "aggregate_limit", "line", "sums_insured", "deductible", "event_limit",
		"initial", "ruin_level", "volatility", "wealth", "pool_below",
	}
	// sizeKeys are amounts within a severity, unless that is one of damage ratios.
	sizeKeys   = []string{"mean", "means", "sd", "scale", "min", "max", "location", "threshold", "above", "values"}
	moneyUnits = []quantity.Unit{quantity.Money, quantity.MoneyRate, quantity.MoneySquared}
)

// isAmount reports whether the number at a path is money.
func isAmount(path string, damageRatios bool) bool {
	steps := slices.DeleteFunc(strings.Split("."+path, "."), func(step string) bool {
		return step != "" && (step[0] >= '0' && step[0] <= '9' || slices.Contains([]string{"each", "between"}, step))
	})
	if last := steps[len(steps)-1]; len(steps) > 2 && slices.Contains([]string{"from", "to", "step"}, last) {
		steps = steps[:len(steps)-1]
	}
	parent, key := steps[len(steps)-2], steps[len(steps)-1]
	switch {
	case slices.Contains(steps, "subject_to"):
		q, _ := quantity.Describe(quantity.Name(parent))
		return slices.Contains(moneyUnits, q.Unit)
	case slices.Contains(steps, "severity"):
		return !damageRatios && slices.Contains(sizeKeys, key)
	case key == "rate":
		return parent == "premium" || parent == "dividends"
	case key == "level":
		return parent == "dividends"
	}
	return slices.Contains(amountKeys, key)
}

// remarkOnPercentages warns of amounts that were written with %, which has nothing to refer to there.
func (s *Scenario) remarkOnPercentages() {
	damageRatios := s.hasProfile()
	var first *node
	var others []string
	for _, n := range s.root.written() {
		switch {
		case !n.percent() || n.ofPremium || n.value == 0 || n.path == "" || !isAmount(n.path, damageRatios):
		case first == nil:
			first = n
		default:
			others = append(others, n.path)
		}
	}
	if first == nil {
		return
	}
	remark := fmt.Sprintf("%s is an amount, so %s was read as %g in money and not as a share of anything; "+
		"write the amount itself",
		first.path, strings.TrimSpace(first.text), first.value)
	if len(others) > 5 {
		others = append(others[:4], fmt.Sprintf("%d more", len(others)-4))
	}
	if len(others) > 0 {
		remark += ". The same holds for " + text.List(others)
	}
	s.Remarks = append(s.Remarks, text.At(first.file, first.line, remark))
}
