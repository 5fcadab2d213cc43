package sim

import (
	"slices"

	"github.com/ruinsim/ruinsim/internal/vec"
)

// fewClaims is the most that a path expects on a sparse course.
const fewClaims = 4

// stroll is scan for a sparse course: it takes a chunk claim by claim, and not date by date.
func (f *fast) stroll(l *lane) {
	if f.slots == 0 {
		return
	}
	ends, ceded := f.totals[:f.slots], f.row[:f.slots]
	if len(l.Covers) == 0 {
		clear(ceded)
	} else {
		f.runningTotals(l.cede, ceded)
	}
	outgos, spent := f.runningTotals(l.keep, ends)
	l.takeEnds(f.level, ends, l.income[len(f.cells)], 1, ceded, 0, 1)

	l.diary.take(f, outgos, spent, l.frame.Dates[0].Inverse)
	watch, seen := max(l.ruinLevel-l.slack, -l.frame.Floor), int32(-1)
	f.near = vec.Above(f.level, f.near[:0], spent, -watch)
	for _, i := range f.near {
		if at := f.spots[i]; l.income[at.cell]-spent[i] < watch && at.slot != seen {
			f.inspect(l, int(at.slot), spent)
			seen = at.slot
		}
	}
}

// takeIdle tallies so many paths of a sparse course that have no claim.
func (l *lane) takeIdle(paths int) {
	l.diary.paths += int64(paths)
	l.takeEnds(vec.Portable, []float64{0}, l.income[len(l.income)-1], 1, []float64{0}, 0, uint64(paths))
}

// runningTotals returns a part of each of the chunk's claims, and its running total on the claim's
// path. It sets each slot's whole total.
func (f *fast) runningTotals(p portion, totals []float64) (parts, sums []float64) {
	n := len(f.sizes)
	f.mixed, f.spent = slices.Grow(f.mixed[:0], n+vec.Slots)[:n], slices.Grow(f.spent[:0], n)[:n]
	parts, sums = f.mixed, f.spent
	vec.Keep(f.level, parts, f.sizes, p.terms)
	clear(totals)
	for i, at := range f.spots[:n] {
		totals[at.slot] += parts[i]
		sums[i] = totals[at.slot]
	}
	return parts, sums
}

// inspect draws the times of a slot's claims, and tallies its ruin and its lowest point.
func (f *fast) inspect(l *lane, slot int, spent []float64) {
	danger, low, ruined := l.ruinLevel-l.slack, -l.frame.Floor, false
	for next, end := int(f.firsts[slot]), int(f.firsts[slot+1]); next < end; {
		first, c := next, f.spots[next].cell
		for next < end && f.spots[next].cell == c {
			next++
		}
		f.keys = slices.Grow(f.keys[:0], next-first+vec.Slots)[:next-first+vec.Slots]
		vec.Order(f.level, f.placings.clock.Skip(first), next-first, f.keys)
		for i, key := range f.keys[:next-first] {
			x := l.income[c] + (l.income[c+1]-l.income[c])*share(key) - spent[first+i]
			if low = min(low, x); x < danger && !ruined {
				atSteps := false
				for j := first + i; j < end; j++ {
					atSteps = atSteps || l.income[f.dateCell[f.dateOf[f.spots[j].cell]]+1]-spent[j] < danger
				}
				l.takeRuin(f.cells[c].at(share(key)), l.ruinLevel-x, atSteps, 1)
				ruined = true
			}
		}
	}
	l.takeNeed(-low, 1)
}
