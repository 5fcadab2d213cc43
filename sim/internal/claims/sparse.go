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

// locate sets each spot to the path and the cell of a place.
func (f *cellFinder) locate(spots []Spot, places []place) {
	spots = spots[:len(places)]
	ends := f.ends
	for i, at := range places {
		c := f.guide[at>>(placeBits-guideBits)&(1<<guideBits-1)]
		for at&(1<<placeBits-1) >= ends[c] {
			c++
		}
		spots[i] = Spot{int32(at >> placeBits), c}
	}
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
	finder.locate(k.Spots, a.places[:n])
	copy(k.SlotOf, noSlots)
	k.Slots = assignSlots(k.Spots, k.SlotOf, k.Firsts)
	for i, at := range a.places[n:] {
		a.places[i] = at - length
	}
	a.places = a.places[:len(a.places)-n]
	a.reached -= length
}

// assignSlots gives a slot to each path that has a spot, and returns how many it gave. It
// has no branch that depends on a draw, which would be mispredicted.
func assignSlots(spots []Spot, slotOf, firsts []int32) int {
	slot, last := int32(-1), int32(-1)
	for i := range spots {
		path := spots[i].Slot
		slot -= (last - path) >> 31
		last = path
		slotOf[path], spots[i].Slot = slot, slot
		firsts[slot+1] = int32(i + 1)
	}
	return int(slot + 1)
}
