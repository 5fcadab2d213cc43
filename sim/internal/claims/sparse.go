package claims

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// A place is a point on paths that are laid end to end, each 2^placeBits long and
// marked out in its expected claims.
type place int64

const placeBits, guideBits = 40, 12

// A cellFinder finds the cell at a place within a path.
type cellFinder struct {
	claims float64
	// ends are those of the cells, and guide has the first cell to try for each of many even stretches.
	ends  []place
	guide [1 << guideBits]int32
}

func newCellFinder(expected []float64) *cellFinder {
	sums := floats.CumSum(make([]float64, len(expected)), expected)
	f := &cellFinder{claims: sums[len(sums)-1]}
	for _, sum := range sums {
		f.ends = append(f.ends, place(sum/f.claims*(1<<placeBits)))
	}
	for i := range f.guide {
		c, _ := slices.BinarySearch(f.ends, place(i)<<(placeBits-guideBits)+1)
		f.guide[i] = int32(c)
	}
	return f
}

// cellAt returns the cell of a place.
func (f *cellFinder) cellAt(at place) int32 {
	c := f.guide[at>>(placeBits-guideBits)&(1<<guideBits-1)]
	for at&(1<<placeBits-1) >= f.ends[c] {
		c++
	}
	return c
}

// claimsAhead has the places of claims from the next chunk's start on. reached is the last of them.
type claimsAhead struct {
	gaps    *Draws
	places  []place
	reached place
}

func (a *claimsAhead) start(key kernel.Counter) {
	a.gaps.Start(key)
	a.places, a.reached = a.places[:0], 0
}

// extend adds some more, for paths that expect so many claims each.
func (a *claimsAhead) extend(claims float64, counter *kernel.Counter) {
	unit := (1 << placeBits) / claims
	if claims < 1e-3 { // a table's draws would be too coarse to pick a cell
		a.reached += place(min(-math.Log(counter.Float())*unit, 1<<61)) // no block is that long
		a.places = append(a.places, a.reached)
		return
	}
	gaps := a.gaps.Take(refillSize)
	a.places = slices.Grow(a.places, len(gaps))[:len(a.places)+len(gaps)]
	places := a.places[len(a.places)-len(gaps):][:len(gaps)]
	at := a.reached
	for i, gap := range gaps {
		at += place(gap*unit + 0.5)
		places[i] = at
	}
	a.reached = at
}

var noSlots = slices.Repeat([]int32{-1}, mostChunkPaths)

// placeClaims draws the claims of all the paths as one Poisson process, so that a path
// with none costs nothing.
func (k *Chunk) placeClaims() {
	a, finder := &k.ahead, k.model.counts.sparse
	length := place(len(k.SlotOf)) << placeBits
	for a.reached < length {
		a.extend(finder.claims, &k.counter)
	}
	n, _ := slices.BinarySearch(a.places, length)
	k.Spots = slices.Grow(k.Spots[:0], n)[:n]
	copy(k.SlotOf, noSlots)
	k.Slots = finder.locate(a.places[:n], k.Spots, (*[mostChunkPaths]int32)(k.SlotOf[:mostChunkPaths]), k.Firsts)
	places := a.places
	for i, at := range places[n:] {
		places[i] = at - length
	}
	a.places = a.places[:len(a.places)-n]
	a.reached -= length
}

// locate sets the spot of each place. It gives a slot to each path that has one, and returns how
// many it gave. It takes no branch that depends on a draw, which would be mispredicted.
func (f *cellFinder) locate(places []place, spots []Spot, slotOf *[mostChunkPaths]int32, firsts []int32) int {
	slot, last := int32(-1), int32(-1)
	spots = spots[:len(places)]
	for i, at := range places {
		path := int32(at >> placeBits)
		slot -= (last - path) >> 31
		last = path
		slotOf[path&(mostChunkPaths-1)], spots[i] = slot, Spot{slot, f.cellAt(at)}
		firsts[slot+1] = int32(i + 1)
	}
	return int(slot + 1)
}
