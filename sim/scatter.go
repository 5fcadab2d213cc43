package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A place is a point on paths that are laid end to end, each 2^placeBits long and
// marked out in its expected claims.
type place int64

const placeBits, guideBits = 40, 12

// A ruler finds the cell at a place within a path.
type ruler struct {
	claims float64
	// ends are those of the cells, and guide has the first cell to try for each of many even stretches.
	ends  []place
	guide [1 << guideBits]int32
}

func newRuler(expected []float64) *ruler {
	sums := floats.CumSum(make([]float64, len(expected)), expected)
	r := &ruler{claims: sums[len(sums)-1]}
	for _, sum := range sums {
		r.ends = append(r.ends, place(sum/r.claims*(1<<placeBits)))
	}
	for i := range r.guide {
		c, _ := slices.BinarySearch(r.ends, place(i)<<(placeBits-guideBits)+1)
		r.guide[i] = int32(c)
	}
	return r
}

// extend adds the places of some more claims.
func (k *chunk) extend() {
	at, unit := k.reached, (1<<placeBits)/k.ruler.claims
	if k.ruler.claims < 1e-3 { // a table's draws would be too coarse to pick a cell
		k.reached += place(min(-math.Log(k.counter.Float())*unit, 1<<61)) // no block is that long
		k.places = append(k.places, k.reached)
		return
	}
	waits := k.waits.take(refillSize)
	k.places = slices.Grow(k.places, len(waits))[:len(k.places)+len(waits)]
	places := k.places[len(k.places)-len(waits):][:len(waits)]
	for i, wait := range waits {
		at += place(wait*unit + 0.5)
		places[i] = at
	}
	k.reached = at
}

var noSlots = slices.Repeat([]int32{-1}, mostChunkPaths)

// scatter draws the claims of all the paths as one Poisson process, so that a path
// with none costs nothing.
func (k *chunk) scatter() {
	length := place(len(k.slotOf)) << placeBits
	for k.reached < length {
		k.extend()
	}
	n, _ := slices.BinarySearch(k.places, length)
	k.spots = slices.Grow(k.spots[:0], n)[:n]
	k.ruler.locate(k.spots, k.places[:n])
	copy(k.slotOf, noSlots)
	k.slots = number(k.spots, k.slotOf, k.firsts)
	for i, at := range k.places[n:] {
		k.places[i] = at - length
	}
	k.places, k.reached = k.places[:len(k.places)-n], k.reached-length
}

// locate sets each spot to the path and the cell of a place.
func (r *ruler) locate(spots []spot, places []place) {
	spots, ends := spots[:len(places)], r.ends
	for i, at := range places {
		c := r.guide[at>>(placeBits-guideBits)&(1<<guideBits-1)]
		for at&(1<<placeBits-1) >= ends[c] {
			c++
		}
		spots[i] = spot{int32(at >> placeBits), c}
	}
}

// number gives a slot to each path that has a spot, and returns how many it gave. It
// has no branch that depends on a draw, which would be mispredicted.
func number(spots []spot, slotOf, firsts []int32) int {
	slot, last := int32(-1), int32(-1)
	for i := range spots {
		path := spots[i].slot
		slot, last = slot-(last-path)>>31, path
		slotOf[path], firsts[slot+1], spots[i].slot = slot, int32(i+1), slot
	}
	return int(slot + 1)
}
