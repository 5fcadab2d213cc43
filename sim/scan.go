package sim

import (
	"math/bits"
	"slices"

	"github.com/ruinsim/ruinsim/internal/vec"
)

// scan tallies a whole chunk for a plain program. The surplus at every cell's end
// comes from the totals. A cell is opened only if all its claims, coming before any
// of its premium, would reach ruin or a new lowest point; in every other the order
// of the claims cannot matter.
func (f *fast) scan(l *lane) {
	if f.slots == 0 {
		return
	}
	s, last := &f.sieve, (len(f.cells)-1)*f.stride
	s.Weight, s.Spent = f.mix(l.keep)
	for date, c := range f.dateCell {
		l.takeRow(f.level, date, s.Spent[c*f.stride:][:f.slots], l.income[c+1], -s.Weight)
	}
	ceded := f.row[:f.slots]
	clear(ceded)
	for i, t := range l.cede.terms {
		for slot, total := range f.sheet(l.cede.sheets[i])[last:][:f.slots] {
			ceded[slot] += t.Weight * total
		}
	}
	l.takeEnds(s.Spent[last:][:f.slots], l.income[len(f.cells)], -s.Weight, ceded, 0, 1)

	s.Income, s.Danger, s.Floor, s.Lows = l.income, l.ruinLevel-l.slack, -l.frame.Floor, s.Lows[:(f.slots+3)&^3]
	s.Sift(f.level)
	f.descent.Terms = l.keep.terms
	for slot, flags := range s.Flags[:f.slots] {
		if flags != 0 || len(f.cells) > 64 {
			f.open(l, slot)
		}
	}
}

// mix returns the running totals of a part of the claims, as a weight times a sheet.
func (f *fast) mix(p portion) (float64, []float64) {
	if len(p.terms) == 1 {
		return p.terms[0].Weight, f.sheet(p.sheets[0])
	}
	f.mixed = slices.Grow(f.mixed[:0], f.rows*f.stride)[:f.rows*f.stride]
	clear(f.mixed)
	for i, t := range p.terms {
		vec.AddScaled(f.level, f.mixed, t.Weight, f.sheet(p.sheets[i]))
	}
	return 1, f.mixed
}

// open follows one slot claim by claim through the cells that the sieve flagged.
func (f *fast) open(l *lane, slot int) {
	s := &f.sieve
	low, ruined := s.Lows[slot], false
	spent := func(c int) float64 { return s.Weight * s.Spent[c*f.stride+slot] }
	for word := 0; 64*word < len(f.cells); word++ {
		for flags := s.Flags[word*f.stride+slot]; flags != 0; flags &= flags - 1 {
			c := 64*word + bits.TrailingZeros64(flags)
			start := s.Income[c]
			if ruined && start-spent(c) >= low {
				continue
			}
			if f.choose(slot); c > 0 {
				start -= spent(c - 1)
			}
			keys := f.place(c)
			first, _ := f.own.span(c)
			dip := f.descent.Dip(f.level, f.own.sizes[first:], keys, len(keys), start, s.Income[c+1]-s.Income[c])
			if low = min(low, dip); dip < s.Danger && !ruined {
				i := min(slices.IndexFunc(f.descent.After, func(x float64) bool { return x < s.Danger }), len(keys)-1)
				atSteps := slices.ContainsFunc(f.dateCell, func(c int) bool { return s.Income[c+1]-spent(c) < s.Danger })
				l.takeRuin(f.cells[c].at(share(keys[i])), l.ruinLevel-f.descent.After[i], atSteps, 1)
				ruined = true
			}
		}
	}
	if low < s.Floor {
		l.takeNeed(-low, 1)
	}
}
