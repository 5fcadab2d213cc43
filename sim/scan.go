package sim

import (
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
	clear(f.row)
	for i, t := range l.cede.terms {
		vec.AddScaled(f.level, f.row, t.Weight, f.sheet(l.cede.sheets[i])[last:])
	}
	l.takeEnds(f.level, s.Spent[last:][:f.slots], l.income[len(f.cells)], s.Weight, ceded, 0, 1)

	s.Income, s.Danger, s.Floor, s.Lows = l.income, l.ruinLevel-l.slack, -l.frame.Floor, s.Lows[:(f.slots+3)&^3]
	s.Sift(f.level)
	f.open(l)
	for _, low := range s.Lows[:f.slots] {
		if low < s.Floor {
			l.takeNeed(-low, 1)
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
