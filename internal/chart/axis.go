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

// extent returns the ends of an axis for the values to be shown on it. If one end
// is fixed beyond all of them, the other makes way.
func (a Axis) extent(values []float64) (lo, hi float64) {
	lo, hi = a.span(values)
	fixedLow, fixedHigh := a.Min != nil && a.shows(*a.Min), a.Max != nil && a.shows(*a.Max)
	width, ratio := hi-lo, hi/lo
	if fixedLow {
		lo = *a.Min
	}
	if fixedHigh {
		hi = *a.Max
	}
	switch {
	case lo < hi:
	case fixedLow && a.Log:
		hi = lo * ratio
	case fixedLow:
		hi = lo + max(width, 0.1*math.Abs(lo))
	case a.Log:
		lo = hi / ratio
	default:
		lo = hi - max(width, 0.1*math.Abs(hi))
	}
	return lo, hi
}

// span returns ends that show all the values.
func (a Axis) span(values []float64) (lo, hi float64) {
	values = slices.Clone(values)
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

// leastTicks is the fewest ticks from which a reader can tell an axis's scale.
const leastTicks = 3

// A ticker puts about so many round ticks on an axis, and never fewer than leastTicks.
type ticker struct {
	Axis
	count float64
}

func (t ticker) Ticks(lo, hi float64) (ticks []plot.Tick) {
	for i, name := range t.Names {
		if x := float64(i); x >= lo && x <= hi {
			ticks = append(ticks, plot.Tick{Value: x, Label: name})
		}
	}
	switch {
	case t.Names != nil || t.Bare:
		return ticks
	case t.Log && hi > 8*lo:
		return t.decades(lo, hi)
	}
	step := t.step(lo, hi)
	if t.Whole && step < 10 {
		step = math.Ceil(step)
	}
	for i := math.Ceil(lo/step - 1e-9); i*step <= hi+1e-9*step && len(ticks) < 50; i++ {
		ticks = append(ticks, plot.Tick{Value: min(max(i*step, lo), hi), Label: t.write(i*step, step, max(hi, -lo))})
	}
	return ticks
}

// step returns the distance between ticks: the least that does not crowd them,
// unless that gives too few.
func (t ticker) step(lo, hi float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10((hi - lo) / t.count))))
	within := func(step float64) float64 { return math.Floor(hi/step+1e-9) - math.Ceil(lo/step-1e-9) + 1 }
	if t.Tight && lo == 0 { // such as time, whose last date deserves a tick
		for _, multiple := range []float64{1, 2, 3, 4, 5, 6, 2.5, 10} {
			step := unit * multiple
			if parts := hi / step; math.Abs(parts-math.Round(parts)) < 1e-9 && parts <= 1.3*t.count && parts >= leastTicks {
				return step
			}
		}
	}
	step := unit / 2
	for _, multiple := range []float64{1, 2, 5, 10} {
		if within(unit*multiple) < leastTicks {
			if multiple == 5 && within(2.5*unit) >= leastTicks {
				step = 2.5 * unit
			}
			break
		}
		if step = unit * multiple; (hi-lo)/step <= 1.3*t.count {
			break
		}
	}
	return step
}

// decades returns ticks at powers of ten, and between them if there is room or need.
func (t ticker) decades(lo, hi float64) []plot.Tick {
	span := math.Log10(hi) - math.Log10(lo)
	at := func(stride int, multiples ...float64) (ticks []plot.Tick) {
		for power := int(math.Floor(math.Log10(lo))); float64(power) <= math.Log10(hi)+1e-9; power++ {
			for _, m := range multiples {
				if x := m * math.Pow10(power); power%stride == 0 && x >= lo*(1-1e-9) && x <= hi*(1+1e-9) {
					ticks = append(ticks, plot.Tick{Value: min(max(x, lo), hi), Label: t.write(x, x, x)})
				}
			}
		}
		return ticks
	}
	if 3*span > 1.4*t.count {
		for stride := int(math.Ceil(span / t.count)); stride >= 1; stride-- {
			if ticks := at(stride, 1); len(ticks) >= leastTicks {
				return ticks
			}
		}
		if ticks := at(1, 1, 3); len(ticks) >= leastTicks {
			return ticks
		}
	}
	if ticks := at(1, 1, 2, 5); len(ticks) >= leastTicks {
		return ticks
	}
	return at(1, 1, 2, 3, 5, 7)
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
		return text.Number(x, int(math.Log10(largest/step))+3)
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
	if last := step / unit * math.Pow10(decimals); math.Abs(last-math.Round(last)) > 1e-6 { // a step of 2.5
		decimals++
	}
	if x == 0 {
		decimals = 0
	}
	label := text.Fixed(x/unit, decimals) + suffix
	if label[0] == '-' {
		return "−" + label[1:]
	}
	return label
}

// Percent writes a share for a label.
func Percent(p float64) string { return strconv.FormatFloat(100*p, 'g', 6, 64) + "%" }
