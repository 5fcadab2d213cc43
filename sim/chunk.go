package sim

import (
	"slices"

	"github.com/ruinsim/ruinsim/internal/vec"
)

// A chunk is some paths drawn together, as a count for each cell and a size for
// each claim. The paths with a claim get slots, which the kernels take side by
// side; the slot after them stands for those with none. A path does not depend on
// how many are drawn with it.
type chunk struct {
	*stage
	level vec.Level
	well  *well
	// The streams of the counts, of the claims' cells and of their classes.
	counter, spotter, classer vec.Counter

	// slotOf has each path's slot, or -1.
	slotOf []int32
	slots  int
	// firsts[s] is the first claim of slot s.
	firsts  []int32
	sizes   []float64
	classes []int32
	// Either ends has, for each slot, its claims up to the end of each cell; or, if
	// the calendar is scattered, owners has each claim's slot times the rows plus
	// its cell, ascending, and spots its place in a sheet.
	ends, owners, spots []int32
	// The sheets and the large claims are worked out when first asked for.
	sheets       [][]float64
	summed       []bool
	stride, rows int
	scratch      []float64
	large        []large
	listed       bool
	marks        []uint32
}

// chunkRoom keeps a chunk's claims, and each sheet, within the second-level cache.
const chunkRoom = 1 << 15

// chunkPaths returns the most paths that a chunk holds.
func (s *stage) chunkPaths() (paths int) {
	// Many cells shrink it only so far: a date's tally is worth fetching for several paths at least.
	claims, cells := s.courses[0].Claims(), float64(min(2*len(s.cells), chunkRoom/16))
	for paths = 512; paths > 1 && float64(paths)*max(claims, cells) > chunkRoom; {
		paths /= 2
	}
	if claims <= 4*chunkRoom { // a full squad is worth more than the cache
		return max(paths, vec.Abreast)
	}
	return paths
}

func newChunk(s *stage, level vec.Level) chunk {
	paths := s.chunkPaths()
	k := chunk{
		stage: s, level: level, well: newWell(s.sampler, level), slotOf: make([]int32, 0, paths), firsts: make([]int32, paths+2),
		sheets: make([][]float64, len(s.limits)), summed: make([]bool, len(s.limits)), stride: paths&^3 + 4, rows: len(s.cells) + len(s.cells)%2,
	}
	if !s.scattered {
		k.ends = make([]int32, (paths+1)*k.rows)
	}
	return k
}

func (k *chunk) draw(paths int) {
	if k.slotOf = k.slotOf[:paths]; k.scattered {
		k.scatter()
	} else {
		k.count()
	}
	n := int(k.firsts[k.slots])
	k.firsts[k.slots+1], k.sizes = int32(n), k.well.take(n)
	if sums := k.sampler.sums; sums != nil {
		k.classes = slices.Grow(k.classes[:0], n)[:n]
		for i := range k.classes {
			class := k.sampler.class.Pick(k.classer.Uint64())
			k.classes[i], k.sizes[i] = int32(class), k.sizes[i]*sums[class]
		}
	}
	clear(k.summed)
	k.listed = false
}

// count draws the claims of each cell.
func (k *chunk) count() {
	counter := k.counter
	k.slots = 0
	for path := range k.slotOf {
		ends, total := k.ends[k.slots*k.rows:][:k.rows], int32(0)
		for c, table := range k.counts {
			total += int32(table.Pick(counter.Uint64()))
			ends[c] = total
		}
		if k.runs != nil {
			clear(ends)
			for i := range k.runs {
				for range k.runs[i].count.Pick(counter.Uint64()) {
					ends[k.runs[i].cell.Pick(counter.Uint64())]++
				}
			}
			for c, n := range ends {
				total += n
				ends[c] = total
			}
		}
		if k.slotOf[path] = -1; total > 0 {
			k.slotOf[path], k.firsts[k.slots+1] = int32(k.slots), k.firsts[k.slots]+total
			k.slots++
		}
	}
	k.counter = counter
	clear(k.ends[k.slots*k.rows:][:k.rows])
}

// scatter draws each path's count, then each claim's cell. It avoids branches that
// depend on a draw, since with few claims to a path each would be mispredicted.
func (k *chunk) scatter() {
	counter, run, slots, total := k.counter, &k.runs[0], int32(0), int32(0)
	slotOf, firsts, count, cell, stride := k.slotOf, k.firsts, run.count, run.cell, k.stride
	for path := range slotOf {
		n := int32(count.Pick(counter.Uint64()))
		none := (n - 1) >> 31
		slotOf[path], total, slots = slots|none, total+n, slots+1+none
		firsts[slots] = total
	}
	k.counter, k.slots, counter = counter, int(slots), k.spotter
	owners, spots := slices.Grow(k.owners[:0], int(total))[:total], slices.Grow(k.spots[:0], int(total))[:total]
	clear(spots)
	for _, first := range k.firsts[:slots] {
		spots[first] = 1
	}
	slot, rows := int32(-1), int32(k.rows)
	for i, begins := range spots {
		slot += begins
		owners[i], spots[i] = slot*rows+int32(cell.Pick(counter.Uint64())), slot
	}
	for i := 1; i < len(owners); i++ {
		if owners[i] < owners[i-1] {
			slices.Sort(owners[firsts[spots[i]]:firsts[spots[i]+1]])
		}
	}
	for i, slot := range spots {
		spots[i] = (owners[i]-slot*rows)*int32(stride) + slot
	}
	k.owners, k.spots, k.spotter = owners, spots, counter
}

// span returns the first claim of a slot's cell, and the first after it.
func (k *chunk) span(slot, c int) (first, next int) {
	owner, before := slot*k.rows+c, int(k.firsts[slot])
	if k.scattered {
		own := k.owners[:k.firsts[slot+1]]
		first, _ = slices.BinarySearch(own[before:], int32(owner))
		for first, next = before+first, before+first; next < len(own) && own[next] == int32(owner); {
			next++
		}
		return first, next
	}
	if first = before; c > 0 {
		first += int(k.ends[owner-1])
	}
	return first, before + int(k.ends[owner])
}

func (k *chunk) class(claim int) int {
	if k.classes == nil {
		return 0
	}
	return int(k.classes[claim])
}
