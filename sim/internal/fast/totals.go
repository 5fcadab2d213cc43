package fast

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// totals are the running totals of a chunk's claims, capped at each of the batch's limits.
// Each is a table with a row of stride slots for each cell, worked out when first asked for.
type totals struct {
	batch  *Batch
	chunk  *claims.Chunk
	level  kernel.Level
	stride int
	// tables has nil for those not worked out.
	tables, spare [][]float64
	// large are the claims above a limit.
	large  []largeClaim
	above  float64
	summer kernel.Summer
	// picked is scratch.
	picked []int32
}

// A largeClaim exceeds a limit that few claims reach. place is that of its slot and cell in a table.
type largeClaim struct {
	size        float64
	slot, place int32
}

func newTotals(b *Batch, chunk *claims.Chunk, level kernel.Level) totals {
	stride := kernel.Pad(b.Model.ChunkPaths() + 1)
	return totals{batch: b, chunk: chunk, level: level, stride: stride, tables: make([][]float64, len(b.limits))}
}

// reset follows a new chunk.
func (t *totals) reset() {
	for j := range t.tables {
		t.discard(j)
	}
	t.above = math.Inf(1)
}

// discard frees a table, so that the next is made in memory that the cache still holds.
func (t *totals) discard(j int) {
	if t.tables[j] != nil {
		t.spare = append(t.spare, t.tables[j])
		t.tables[j] = nil
	}
}

// capped returns the table for limits[j]. How it is summed depends on that limit
// alone, so no program changes another's bits.
func (t *totals) capped(j int) []float64 {
	if t.tables[j] != nil {
		return t.tables[j]
	}
	k, table := t.chunk, t.take(j)
	switch limit := t.batch.limits[j]; {
	case t.batch.Model.Sparse():
		clear(table)
		for i, at := range k.Spots {
			table[int(at.Cell)*t.stride+int(at.Slot)] += min(k.Sizes[i], limit)
		}
		kernel.Accumulate(t.level, table, t.stride, k.Slots)
	case !t.batch.summed(j):
		t.deductExcesses(table, limit)
	default:
		t.sumTables(j)
	}
	return table
}

// tablesAtOnce is the most that are added up in one pass over the claims. More would not stay in the nearest cache.
const tablesAtOnce = 4

// sumTables adds up the table taken for limits[j], and those of the next few limits that are summed.
func (t *totals) sumTables(j int) {
	k, limits := t.chunk, t.batch.limits
	tables := append(make([]kernel.CappedTable, 0, tablesAtOnce), kernel.CappedTable{Totals: t.tables[j], Limit: limits[j]})
	for next := j + 1; next < len(limits) && len(tables) < tablesAtOnce; next++ {
		if t.batch.summed(next) && t.tables[next] == nil {
			tables = append(tables, kernel.CappedTable{Totals: t.take(next), Limit: limits[next]})
		}
	}
	t.summer.Tables(t.level, k.Paths(k.Slots+1, k.Sizes), t.stride, tables...)
}

// take gives limits[j] a table, which is yet to be filled.
func (t *totals) take(j int) []float64 {
	if len(t.spare) == 0 {
		t.spare = append(t.spare, make([]float64, t.chunk.Rows*t.stride))
	}
	t.tables[j], t.spare = t.spare[len(t.spare)-1], t.spare[:len(t.spare)-1]
	return t.tables[j]
}

// summed reports whether the table for limits[j] is added up from all the claims, and not made from the gross one.
func (b *Batch) summed(j int) bool { return j == 0 || b.limits[j] < b.rare }

// lastRow returns the totals by the horizon.
func (t *totals) lastRow(j int) []float64 {
	return t.capped(j)[(len(t.batch.Model.Grid.Cells)-1)*t.stride:]
}

func (t *totals) sumSlot(table []float64, slot int, limit float64) {
	k := t.chunk
	sizes := k.Sizes[k.Firsts[slot]:k.Firsts[slot+1]]
	t.summer.Totals(t.level, table[slot:], t.stride, sizes, k.Ends[slot*k.Rows:][:k.Rows], limit)
}

// deductExcesses makes the table for a limit that few claims reach from the gross one.
func (t *totals) deductExcesses(table []float64, limit float64) {
	clear(table)
	large := t.largeClaims(limit)
	kept := 0
	var huge []int32
	for _, claim := range large {
		over := max(claim.size-limit, 0)
		table[claim.place] += over
		large[kept] = claim
		kept += int(-math.Float64bits(over) >> 63)
		if claim.size > 1024*limit {
			huge = append(huge, claim.slot)
		}
	}
	t.large, t.above = large[:kept], limit
	kernel.Deduct(t.level, table, t.capped(0), t.stride, t.chunk.Slots)
	for _, slot := range slices.Compact(huge) { // the difference would lose the other claims' digits
		t.sumSlot(table, int(slot), limit)
	}
}

// largeClaims returns the claims above a limit, and perhaps some others, in their order.
// A sweep's limits ascend, so each finds fewer left by the one before.
func (t *totals) largeClaims(limit float64) []largeClaim {
	if limit >= t.above {
		return t.large
	}
	k, cells := t.chunk, len(t.batch.Model.Grid.Cells)
	t.picked = kernel.Above(t.level, t.picked[:0], k.Sizes, limit)
	t.large = t.large[:0]
	slot := 0
	for _, i := range t.picked {
		for k.Firsts[slot+1] <= i {
			slot++
		}
		// A search for the first cell that ends after the claim, without a branch.
		ends := k.Ends[slot*k.Rows:][:k.Rows]
		c := 0
		for n := cells; n > 1; n -= n / 2 {
			c += n / 2 & int((ends[c+n/2-1]-(i-k.Firsts[slot])-1)>>31)
		}
		t.large = append(t.large, largeClaim{k.Sizes[i], int32(slot), int32(c*t.stride + slot)})
	}
	return t.large
}
