package sim

import (
	"math/bits"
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
	if k.summed[j] = true; k.sheets[j] == nil {
		k.sheets[j] = make([]float64, k.rows*k.stride)
	}
	sheet, limit := k.sheets[j], k.limits[j]
	switch {
	case k.scattered:
		clear(sheet)
		for i, spot := range k.spots {
			sheet[spot] += min(k.sizes[i], limit)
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

func (k *chunk) total(sheet []float64, slot int, limit float64) {
	sizes := k.sizes[k.firsts[slot]:k.firsts[slot+1]]
	if len(k.scratch) < len(sizes)+vec.Slots {
		k.scratch = make([]float64, len(sizes)+len(sizes)/8+vec.Slots)
	}
	vec.Totals(k.level, sheet[slot:], k.stride, sizes, k.ends[slot*k.rows:][:k.rows], limit, k.scratch)
}

// A large claim exceeds the least of the limits that few claims reach.
type large struct {
	size       float64
	slot, spot int32
}

// trim makes the sheet for a limit that few claims reach from the gross one, less their excesses.
func (k *chunk) trim(sheet []float64, limit float64) {
	clear(sheet)
	var huge []int32
	for _, claim := range k.largeClaims() {
		if sheet[claim.spot] -= max(claim.size-limit, 0); claim.size > 1024*limit {
			huge = append(huge, claim.slot)
		}
	}
	vec.Accumulate(k.level, sheet, k.stride, k.slots)
	vec.AddScaled(k.level, sheet, 1, k.sheet(0))
	for _, slot := range slices.Compact(huge) { // the difference would lose the other claims' digits
		k.total(sheet, int(slot), limit)
	}
}

func (k *chunk) largeClaims() []large {
	if k.listed {
		return k.large
	}
	above := slices.Max(k.limits)
	for _, limit := range k.limits {
		if limit >= k.rare {
			above = min(above, limit)
		}
	}
	k.marks, k.large, k.listed = slices.Grow(k.marks[:0], len(k.sizes)/32+1)[:(len(k.sizes)+31)/32], k.large[:0], true
	vec.Mark(k.level, k.marks, k.sizes, above)
	slot := 0
	for word, marks := range k.marks {
		for ; marks != 0; marks &= marks - 1 {
			i := int32(32*word + bits.TrailingZeros32(marks))
			if int(i) >= len(k.sizes) {
				break
			}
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
	}
	return k.large
}
