package sim

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/vec"
)

// sheet returns the running total of the chunk's claims, each capped at limits[j]:
// a row of stride slots for each cell. How it is summed depends on that limit
// alone, so no program changes another's bits.
func (k *chunk) sheet(j int) []float64 {
	if k.summed[j] {
		return k.sheets[j]
	}
	if k.summed[j] = true; len(k.spare) == 0 {
		k.spare = append(k.spare, make([]float64, k.rows*k.stride))
	}
	k.sheets[j], k.spare = k.spare[len(k.spare)-1], k.spare[:len(k.spare)-1]
	sheet, limit := k.sheets[j], k.limits[j]
	switch {
	case k.ruler != nil:
		clear(sheet)
		for i, at := range k.spots {
			sheet[int(at.cell)*k.stride+int(at.slot)] += min(k.sizes[i], limit)
		}
		vec.Accumulate(k.level, sheet, k.stride, k.slots)
	case j > 0 && limit >= k.rare:
		k.trim(sheet, limit)
	default:
		for slot := range k.slots + 1 {
			k.total(sheet, slot, limit)
		}
	}
	return sheet
}

// discard frees a sheet, so that the next is made in memory that the cache still holds.
func (k *chunk) discard(j int) {
	if k.summed[j] {
		k.spare, k.summed[j] = append(k.spare, k.sheets[j]), false
	}
}

func (k *chunk) total(sheet []float64, slot int, limit float64) {
	sizes := k.sizes[k.firsts[slot]:k.firsts[slot+1]]
	if room := len(sizes) + vec.Slots + vec.Lanes; len(k.scratch) < room {
		k.scratch = make([]float64, room+room/8)
	}
	vec.Totals(k.level, sheet[slot:], k.stride, sizes, k.ends[slot*k.rows:][:k.rows], limit, k.scratch)
}

// A large claim exceeds a limit that few claims reach.
type large struct {
	size       float64
	slot, spot int32
}

// trim makes the sheet for a limit that few claims reach from the gross one, less their excesses.
func (k *chunk) trim(sheet []float64, limit float64) {
	if k.excess == nil {
		k.excess = make([]float64, len(sheet))
	}
	large, excess, kept := k.largeClaims(limit), k.excess, 0
	var huge []int32
	for _, claim := range large {
		over := max(claim.size-limit, 0)
		excess[claim.spot] += over
		if large[kept], kept = claim, kept+int(-math.Float64bits(over)>>63); claim.size > 1024*limit {
			huge = append(huge, claim.slot)
		}
	}
	k.large, k.above = large[:kept], limit
	vec.Deduct(k.level, sheet, k.sheet(0), excess, k.stride)
	for _, slot := range slices.Compact(huge) { // the difference would lose the other claims' digits
		k.total(sheet, int(slot), limit)
	}
}

// largeClaims returns the claims above a limit, and perhaps some others, in their order.
// A sweep's limits ascend, so each finds fewer left by the one before.
func (k *chunk) largeClaims(limit float64) []large {
	if limit >= k.above {
		return k.large
	}
	k.picked, k.large = vec.Above(k.level, k.picked[:0], k.sizes, limit), k.large[:0]
	slot := 0
	for _, i := range k.picked {
		for k.firsts[slot+1] <= i {
			slot++
		}
		// A search for the first cell that ends after the claim, without a branch.
		ends, c := k.ends[slot*k.rows:][:k.rows], 0
		for n := len(k.cells); n > 1; n -= n / 2 {
			c += n / 2 & int((ends[c+n/2-1]-(i-k.firsts[slot])-1)>>31)
		}
		k.large = append(k.large, large{k.sizes[i], int32(slot), int32(c*k.stride + slot)})
	}
	return k.large
}
