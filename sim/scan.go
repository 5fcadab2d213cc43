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
	visits := f.visits[:0]
	for slot := range f.slots {
		for word := 0; 64*word < len(f.cells); word++ {
			for flags := s.Flags[word*f.stride+slot]; flags != 0; flags &= flags - 1 {
				visits = append(visits, visit{int32(slot), f.request(slot, 64*word+bits.TrailingZeros64(flags))})
			}
		}
	}
	f.order()
	for p := &f.placings; len(f.courses) > 1 && p.measured < len(p.all); p.measured++ {
		one := &p.all[p.measured]
		one.fall = -f.dip(&f.gross, one, 0, f.gains[one.cell])
	}
	for f.visits = visits; len(visits) > 0; {
		visits = visits[f.open(l, visits):]
	}
}

// A visit is a cell that the sieve flagged.
type visit struct{ slot, placing int32 }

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

// open follows the first visit's slot through its visits, and returns their number.
func (f *fast) open(l *lane, visits []visit) (n int) {
	s, slot := &f.sieve, int(visits[0].slot)
	low, watch, ruined := s.Lows[slot], max(s.Lows[slot], s.Danger), false
	spent := func(c int) float64 { return s.Weight * s.Spent[c*f.stride+slot] }
	for ; n < len(visits) && visits[n].slot == visits[0].slot; n++ {
		p := &f.placings.all[visits[n].placing]
		c := int(p.cell)
		start, gain := s.Income[c], s.Income[c+1]-s.Income[c]
		if c > 0 {
			start -= spent(c - 1)
		}
		// No program keeps more than its steepest share of the gross claims, so one
		// look at those shows most programs to be safe.
		if len(f.courses) > 1 && start-l.steepest*p.fall-max(l.steepest*f.gains[c]-gain, 0) > watch+l.slack {
			continue
		}
		dip := f.dip(&f.descent, p, start, gain)
		if low = min(low, dip); dip < s.Danger && !ruined {
			i := min(slices.IndexFunc(f.descent.After, func(x float64) bool { return x < s.Danger }), int(p.count)-1)
			atSteps := slices.ContainsFunc(f.dateCell, func(d int) bool { return d >= c && s.Income[d+1]-spent(d) < s.Danger })
			l.takeRuin(f.cells[c].at(share(f.placings.keys[int(p.keys)+i])), l.ruinLevel-f.descent.After[i], atSteps, 1)
			ruined, watch = true, low
		}
	}
	if low < s.Floor {
		l.takeNeed(-low, 1)
	}
	return n
}
