package chart

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/text"
)

// shows reports whether a value has a place on the axis.
func (a Axis) shows(x float64) bool { return num.Finite(x) && (x > 0 || !a.Log) }

// extent returns the ends of an axis for the values to be shown on it.
func (a Axis) extent(values []float64) (lo, hi float64) {
	if values = slices.DeleteFunc(values, func(x float64) bool { return !a.shows(x) }); len(values) == 0 {
		values = []float64{1}
	}
	lo, hi = slices.Min(values), slices.Max(values)
	switch {
	case a.Names != nil:
		return -0.6, float64(len(a.Names)) - 0.4
	case a.Log:
		margin := math.Pow(max(hi/max(lo, 1e-300), 2), 0.04)
		if a.Tight && hi > lo {
			margin = 1
		}
		return max(lo, 1e-300) / margin, hi * margin
	case a.Zero:
		lo, hi = min(lo, 0), max(hi, 0)
	}
	margin, size := 0.05*(hi-lo), max(hi, -lo)
	switch {
	case size < 1e-300:
		return -0.05, 1
	case hi-lo <= 1e-9*size:
		return lo - 0.1*size, hi + 0.1*size
	case a.Tight:
		return lo, hi
	case a.Zero && lo == 0:
		return 0, hi + margin
	}
	return lo - margin, hi + margin
}

// A ticker puts about so many round ticks on an axis.
type ticker struct {
	Axis
	count float64
}

func (t ticker) Ticks(lo, hi float64) (ticks []plot.Tick) {
	for i, name := range t.Names {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: name})
	}
	switch {
	case t.Names != nil || t.Bare:
		return ticks
	case t.Log && hi > 8*lo:
		return t.decades(lo, hi)
	}
	step := math.Pow10(int(math.Floor(math.Log10((hi - lo) / t.count))))
	for _, multiple := range []float64{1, 2, 5, 10} {
		if (hi-lo)/(step*multiple) <= t.count*1.3 {
			step *= multiple
			break
		}
	}
	for i := math.Ceil(lo/step - 1e-9); i*step <= hi+1e-9*step && len(ticks) < 50; i++ {
		ticks = append(ticks, plot.Tick{Value: min(max(i*step, lo), hi), Label: t.write(i*step, step, max(hi, -lo))})
	}
	return ticks
}

func (t ticker) decades(lo, hi float64) (ticks []plot.Tick) {
	span := math.Log10(hi) - math.Log10(lo)
	stride, multiples := int(math.Ceil(span/t.count)), []float64{1}
	if 3*span <= t.count*1.4 {
		multiples = []float64{1, 2, 5}
	}
	for power := int(math.Floor(math.Log10(lo))); float64(power) <= math.Log10(hi)+1e-9; power++ {
		for _, m := range multiples {
			if x := m * math.Pow10(power); power%stride == 0 && x >= lo*(1-1e-9) && x <= hi*(1+1e-9) {
				ticks = append(ticks, plot.Tick{Value: min(max(x, lo), hi), Label: t.write(x, x, x)})
			}
		}
	}
	return ticks
}

// write returns a tick's label, given the step between ticks and the largest of them.
func (t ticker) write(x, step, largest float64) string {
	suffix, unit := "", 1.0
	switch {
	case t.Years:
		return strconv.FormatFloat(x, 'g', 6, 64)
	case x == 0 && !t.Percent:
		return "0"
	case x != 0 && (largest < 1e-4 || largest >= 1e13):
		return text.Number(x, int(math.Log10(largest/step))+2)
	case t.Percent:
		suffix, unit = "%", 0.01
	case largest >= 1e9 && step >= 1e7:
		suffix, unit = "bn", 1e9
	case largest >= 1e6 && step >= 1e4:
		suffix, unit = "M", 1e6
	case largest >= 1e4 && step >= 1e3:
		suffix, unit = "k", 1e3
	}
	decimals := max(-int(math.Floor(math.Log10(step/unit)+1e-9)), 0)
	if x == 0 {
		decimals = 0
	}
	label := text.Fixed(x/unit, decimals) + suffix
	if label[0] == '-' {
		return "−" + label[1:]
	}
	return label
}

// Percent writes a probability for a label.
func Percent(p float64) string { return strconv.FormatFloat(100*p, 'g', 6, 64) + "%" }
