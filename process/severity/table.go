package severity

import (
	"fmt"
	"slices"
	"sort"

	"github.com/ruinsim/ruinsim/internal/num"
)

// NewTable returns the law whose distribution function passes through the points
// given and is linear between them, as for grouped claims. The values ascend, and cdf runs from 0 to 1.
func NewTable(values, cdf []float64) (Law, error) {
	n := len(values)
	switch {
	case n < 2 || len(cdf) != n:
		return nil, fmt.Errorf("there are %d values and %d in cdf; give one for each value, and at least two", n, len(cdf))
	case cdf[0] != 0 || cdf[n-1] != 1:
		return nil, fmt.Errorf("cdf runs from %g to %g; it must run from 0 to 1", cdf[0], cdf[n-1])
	case !(values[0] >= 0 && num.Finite(values[n-1])):
		return nil, fmt.Errorf("the values run from %g to %g; they must be finite and at least 0", values[0], values[n-1])
	}
	for i := 1; i < n; i++ {
		if !(values[i] > values[i-1]) {
			return nil, fmt.Errorf("the value %g follows %g; each must be above the last. For claims of one size, mix in a discrete law", values[i], values[i-1])
		}
		if !(cdf[i] >= cdf[i-1]) {
			return nil, fmt.Errorf("cdf falls from %g to %g; give the share of claims up to each value, which cannot fall", cdf[i-1], cdf[i])
		}
	}
	first, last := slices.IndexFunc(cdf, func(p float64) bool { return p > 0 })-1, slices.Index(cdf, 1)
	t := &table{values: slices.Clone(values[first : last+1])}
	for _, p := range cdf[first : last+1] {
		t.above = append(t.above, 1-p)
	}
	return t, nil
}

type table struct {
	values, above []float64
}

// group returns the index of the first value above x.
func (t *table) group(x float64) int {
	return sort.Search(len(t.values), func(i int) bool { return t.values[i] > x })
}

// density is that of the group that ends at value i.
func (t *table) density(i int) float64 {
	return (t.above[i-1] - t.above[i]) / (t.values[i] - t.values[i-1])
}

func (t *table) Survival(x float64) float64 {
	switch i := t.group(x); i {
	case 0:
		return 1
	case len(t.values):
		return 0
	default:
		return min(t.above[i]+t.density(i)*(t.values[i]-x), t.above[i-1])
	}
}

func (t *table) InverseSurvival(q float64) float64 {
	i := sort.Search(len(t.above)-1, func(i int) bool { return t.above[i] <= q })
	if i == 0 {
		return t.values[0]
	}
	return max(t.values[i]-(q-t.above[i])/t.density(i), t.values[i-1])
}

func (t *table) Breaks(lo, hi float64) []float64 {
	first := sort.SearchFloat64s(t.values, lo)
	return slices.Clone(t.values[first:max(t.group(hi), first)])
}

func (t *table) Tail() Tail { return Bounded(t.values[len(t.values)-1]) }

func (t *table) String() string {
	return fmt.Sprintf("table (%d points, from %.6g to %.6g)", len(t.values), t.values[0], t.Tail().Max)
}

func (t *table) validate() error { return nil }

func (t *table) integral(n int, r, a, b float64) (sum float64) {
	i := t.group(a)
	if i == 0 {
		sum = num.PowerExp(n, r, min(b, t.values[0])-a)
		i++
	}
	for ; i < len(t.values) && t.values[i-1] < b; i++ {
		from := max(a, t.values[i-1])
		width, start := min(b, t.values[i])-from, t.Survival(from)
		sum += reweigh(n, r, from-a, 1, func(j int) float64 {
			if r*width > 700 {
				return num.Inf
			}
			return start*num.PowerExp(j, r, width) - t.density(i)*num.PowerExp(j+1, r, width)
		})
	}
	return sum
}
