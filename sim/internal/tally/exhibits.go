package tally

import (
	"math/bits"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
)

// An ExhibitAxis is that of one variable. More paths reach its TailFloor than its tail
// mean needs, and more reach its Floor than any return period needs either.
type ExhibitAxis struct {
	Axis
	Floor, TailFloor float64
}

// Exhibits are the sums behind a program's exhibits. The field names are the stored format.
type Exhibits struct {
	// Moments has an entry for each variable.
	Moments []Moments
	// Company has each of the company's variables from its Floor on, and Lines
	// each line's net claims from their TailFloor on.
	Company [companyVariables]Histogram
	Lines   []Histogram
	// Shares has, for each bin of the company's net claims from their TailFloor on, each line's share of them.
	Shares bins[[]ShareSums]
	// Products has, for each line and each before it, the sum of the products of their scaled gross claims.
	Products []num.ExactSum
	// These count paths, for each Contract. One is exhausted if all its covers are.
	Attached, Exhausted []uint64
}

// ShareSums add up the first three powers of a share, in whole units of 2^-62.
type ShareSums [3]struct{ High, Low uint64 }

func (s *ShareSums) add(share float64) {
	power := 0x1p62
	for k := range s {
		power *= share
		var carry uint64
		s[k].Low, carry = bits.Add64(s[k].Low, uint64(int64(power)), 0)
		s[k].High += carry
	}
}

func (s *ShareSums) merge(other *ShareSums) {
	for k := range s {
		var carry uint64
		s[k].Low, carry = bits.Add64(s[k].Low, other[k].Low, 0)
		s[k].High += other[k].High + carry
	}
}

// Power returns the sum of the shares to a power from 1 to 3.
func (s *ShareSums) Power(k int) float64 { return float64(s[k-1].High)*4 + float64(s[k-1].Low)*0x1p-62 }

// SharesAt returns each line's share of the company's net claims in the bin of an amount. If that
// has none, as where the sums were moved from another axis, it returns those of the nearest that has.
func (e *Exhibits) SharesAt(on *Axis, net float64) []ShareSums {
	own, kept := on.position(net)>>fineShift-e.Shares.First, int64(len(e.Shares.Bins))
	for distance := int64(0); own-distance >= 0 || own+distance < kept; distance++ {
		for _, i := range [2]int64{own + distance, own - distance} {
			if i >= 0 && i < kept && len(e.Shares.Bins[i]) > 0 {
				return e.Shares.Bins[i]
			}
		}
	}
	return nil
}

// Product returns the sum of the products for a line and one before it.
func (e *Exhibits) Product(line, before int) float64 {
	return e.Products[line*(line-1)/2+before].Value()
}

func newExhibits(variables, lines, contracts int) *Exhibits {
	return &Exhibits{
		Moments: make([]Moments, variables), Lines: make([]Histogram, lines), Products: make([]num.ExactSum, lines*(lines-1)/2),
		Attached: make([]uint64, contracts), Exhausted: make([]uint64, contracts),
	}
}

// merged returns the sums with those of other paths added. Either may be nil.
func (e *Exhibits) merged(o *Exhibits) *Exhibits {
	if o == nil {
		return e
	}
	if e == nil {
		e = newExhibits(len(o.Moments), len(o.Lines), len(o.Attached))
	}
	for i := range o.Moments {
		e.Moments[i].merge(&o.Moments[i])
	}
	for i := range o.Company {
		e.Company[i].merge(&o.Company[i])
	}
	for i := range o.Lines {
		e.Lines[i].merge(&o.Lines[i])
	}
	for i, theirs := range o.Shares.Bins {
		for line := range theirs {
			e.shares(o.Shares.First + int64(i))[line].merge(&theirs[line])
		}
	}
	for i := range o.Products {
		e.Products[i].Merge(&o.Products[i])
	}
	for i := range o.Attached {
		e.Attached[i] += o.Attached[i]
		e.Exhausted[i] += o.Exhausted[i]
	}
	return e
}

// reframe moves the sums of n paths to other axes.
func (e *Exhibits) reframe(n float64, from, to []ExhibitAxis) {
	layout := Layout{Lines: len(e.Lines)}
	for line := range e.Lines {
		i := layout.OfLine(line, LineGross)
		for before := range line {
			j := layout.OfLine(before, LineGross)
			e.reframeProduct(&e.Products[line*(line-1)/2+before], n, [2]int{i, j}, from, to)
		}
		net := layout.OfLine(line, LineNet)
		e.Lines[line].reframe(from[net].Axis, to[net].Axis, to[net].TailFloor)
	}
	for i := range e.Moments {
		e.Moments[i].reframe(6, n, from[i].Axis, to[i].Axis)
	}
	for i := range e.Company {
		e.Company[i].reframe(from[i].Axis, to[i].Axis, to[i].Floor)
	}
	old := e.Shares
	e.Shares = bins[[]ShareSums]{}
	for i, shares := range old.Bins {
		middle := from[NetTotal].at((old.First+int64(i))<<fineShift + 1<<(fineShift-1))
		for line := range shares {
			e.shares(to[NetTotal].position(middle) >> fineShift)[line].merge(&shares[line])
		}
	}
}

// reframeProduct moves the sum of the products of two variables, whose Moments are still on the old axes.
func (e *Exhibits) reframeProduct(product *num.ExactSum, n float64, variables [2]int, from, to []ExhibitAxis) {
	var offset, ratio, sum [2]float64
	for k, i := range variables {
		offset[k], ratio[k] = (from[i].Centre-to[i].Centre)*to[i].Inverse, from[i].Scale*to[i].Inverse
		sum[k] = ratio[k] * e.Moments[i].Powers[0].Value()
	}
	if offset != [2]float64{} || ratio != [2]float64{1, 1} {
		moved := ratio[0]*ratio[1]*product.Value() + offset[0]*sum[1] + offset[1]*sum[0] + n*offset[0]*offset[1]
		*product = num.ExactSum{}
		product.Add(moved)
	}
}

// withHigherFloors returns the axes, each with the higher of its floor and that of another.
func withHigherFloors(axes, others []ExhibitAxis) []ExhibitAxis {
	axes = slices.Clone(axes)
	for i := range min(len(axes), len(others)) {
		axes[i].Floor = max(axes[i].Floor, others[i].Floor)
		axes[i].TailFloor = max(axes[i].TailFloor, others[i].TailFloor)
	}
	return axes
}

func (e *Exhibits) shares(bin int64) []ShareSums {
	own := e.Shares.at(bin)
	if len(*own) == 0 {
		*own = make([]ShareSums, len(e.Lines))
	}
	return *own
}
