package sim

import (
	"math"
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
	// The streams of the counts and of the claims' classes.
	counter, classer vec.Counter
	// Under a ruler, waits has the times between claims. places are the claims drawn
	// ahead, from the next chunk's start, and reached is the last of them.
	waits   *well
	places  []place
	reached place

	// slotOf has each path's slot, or -1.
	slotOf []int32
	slots  int
	// firsts[s] is the first claim of slot s.
	firsts  []int32
	sizes   []float64
	classes []int32
	// Either ends has, for each slot, its claims up to the end of each cell; or, under
	// a ruler, spots has each claim's slot and cell, ascending.
	ends  []int32
	spots []spot
	// The sheets and the large claims are worked out when first asked for.
	sheets, spare   [][]float64
	summed          []bool
	stride, rows    int
	scratch, excess []float64
	large           []large
	// above is the limit that the large claims were last listed for.
	above  float64
	picked []int32
}

type spot struct{ slot, cell int32 }

// chunkRoom keeps a chunk's claims, and each sheet, within the second-level cache.
const chunkRoom = 1 << 15

const mostChunkPaths = 512

// chunkPaths returns the most paths that a chunk holds.
func (s *stage) chunkPaths() (paths int) {
	// Many cells shrink it only so far: a date's tally is worth fetching for several paths at least.
	claims, cells := s.courses[0].Claims(), float64(min(2*len(s.cells), chunkRoom/16))
	for paths = mostChunkPaths; paths > 1 && float64(paths)*max(claims, cells) > chunkRoom; {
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
		sheets: make([][]float64, len(s.limits)), summed: make([]bool, len(s.limits)), stride: paths&^3 + 4, rows: (len(s.cells) + 3) &^ 3,
	}
	if s.ruler == nil {
		k.ends = make([]int32, (paths+1)*k.rows)
	} else {
		k.waits = tableWell(exponentials(), level)
	}
	return k
}

// start begins the streams of the claims.
func (k *chunk) start(key vec.Counter) {
	k.well.start(key.Child(0))
	k.counter, k.classer, k.slotOf, k.sizes = key.Child(1), key.Child(3), k.slotOf[:0], nil
	if k.ruler != nil {
		k.waits.start(key.Child(2))
		k.places, k.reached = k.places[:0], 0
	}
}

func (k *chunk) draw(paths int) {
	if k.slotOf = k.slotOf[:paths]; k.ruler != nil {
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
	for j := range k.sheets {
		k.discard(j)
	}
	k.above = math.Inf(1)
}

// count draws the claims of each cell.
func (k *chunk) count() {
	counter := k.counter
	k.slots = 0
	for path := range k.slotOf {
		ends, total := k.ends[k.slots*k.rows:][:k.rows], int32(0)
		if k.counts != nil {
			total, counter = vec.PickEach(k.level, ends, k.counts, counter), counter.Skip(len(k.counts))
		} else {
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

// span returns the first claim of a slot's cell, and the first after it.
func (k *chunk) span(slot, c int) (first, next int) {
	owner, before := slot*k.rows+c, int(k.firsts[slot])
	if k.ruler != nil {
		own := k.spots[:k.firsts[slot+1]]
		first, _ = slices.BinarySearchFunc(own[before:], int32(c), func(at spot, c int32) int { return int(at.cell - c) })
		for first, next = before+first, before+first; next < len(own) && own[next].cell == int32(c); {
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
