package claims

import (
	"slices"

	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// The labels of a block's streams.
const (
	forSizes = iota
	forCounts
	forGaps
	forClasses
	forTimes
	forMotion
)

// A Chunk is some paths drawn together, as a count for each cell and a size for each claim.
// The paths with a claim get slots, which the kernels take side by side; the slot after them
// stands for those with none. A path does not depend on how many are drawn with it.
//
// As a Source it hands out its paths one by one. Its fields are for reading them in bulk.
type Chunk struct {
	// SlotOf has each path's slot, or -1.
	SlotOf []int32
	Slots  int
	// Firsts[s] is the first claim of slot s.
	Firsts []int32
	Sizes  []float64
	// Ends has a row of Rows for each slot: its claims up to the end of each cell. A Sparse
	// model has Spots instead: each claim's slot and cell, ascending.
	Ends  []int32
	Rows  int
	Spots []Spot
	// Path is the one in hand, and Slot its slot.
	Path, Slot int

	model            *Model
	mostPaths        int
	level            kernel.Level
	sizes            sizeDraws
	counter, motions kernel.Counter
	ahead            claimsAhead
	times            cellTimes
	motion           Bridge
	occurrences      []Occurrence
}

// A Spot is where a claim lies in a chunk.
type Spot struct{ Slot, Cell int32 }

// chunkRoom keeps a chunk's claims, and their totals by cell, within the second-level cache.
const chunkRoom = 1 << 15

const mostChunkPaths = 512

// ChunkPaths returns the most paths that a chunk holds.
func (m *Model) ChunkPaths() int {
	// Many cells shrink it only so far: a date's tally is worth fetching for several paths at least.
	room := max(m.Expected(), float64(min(2*len(m.Grid.Cells), chunkRoom/16)))
	paths := mostChunkPaths
	for paths > 1 && float64(paths)*room > chunkRoom {
		paths /= 2
	}
	if m.Expected() <= 4*chunkRoom { // full columns are worth more than the cache
		return max(paths, kernel.Width)
	}
	return paths
}

// Sparse reports whether a chunk has Spots, because claims are fewer than cells.
func (m *Model) Sparse() bool { return m.counts != nil && m.counts.sparse != nil }

func newChunk(m *Model, level kernel.Level) *Chunk {
	paths := m.ChunkPaths()
	k := &Chunk{
		SlotOf:    make([]int32, 0, mostChunkPaths),
		Firsts:    make([]int32, paths+2),
		Rows:      (len(m.Grid.Cells) + 3) &^ 3,
		model:     m,
		mostPaths: paths,
		level:     level,
		sizes:     m.sizes.newDraws(level),
		motion:    NewBridge(level),
	}
	k.times.index = make([]int32, (paths+1)*k.Rows)
	if m.Sparse() {
		k.ahead.gaps = Exponential().NewDraws(level)
	} else {
		k.Ends = make([]int32, (paths+1)*k.Rows)
	}
	return k
}

// Start begins the streams of a block.
func (k *Chunk) Start(key kernel.Counter) {
	k.sizes.start(key)
	k.counter = key.Child(forCounts)
	k.times.clock = key.Child(forTimes)
	k.motions = key.Child(forMotion)
	k.SlotOf, k.Sizes = k.SlotOf[:0], nil
	if k.model.Sparse() {
		k.ahead.start(key.Child(forGaps))
	}
}

// Draw draws the next paths: as many as are wanted, or as it holds.
func (k *Chunk) Draw(wanted int) {
	k.times.reset(len(k.Sizes))
	k.motions = k.motions.Skip(len(k.SlotOf))
	k.SlotOf = k.SlotOf[:min(wanted, k.mostPaths)]
	if k.model.Sparse() {
		k.placeClaims()
	} else {
		k.countClaims()
	}
	k.Firsts[k.Slots+1] = k.Firsts[k.Slots]
	k.sizes.draw(int(k.Firsts[k.Slots]))
	k.Sizes = k.sizes.amounts
	k.Choose(0)
}

func (k *Chunk) countClaims() {
	k.Slots = 0
	for path := range k.SlotOf {
		var total int32
		total, k.counter = k.model.counts.draw(k.level, k.Ends[k.Slots*k.Rows:][:k.Rows], k.counter)
		k.SlotOf[path] = -1
		if total > 0 {
			k.SlotOf[path] = int32(k.Slots)
			k.Firsts[k.Slots+1] = k.Firsts[k.Slots] + total
			k.Slots++
		}
	}
	clear(k.Ends[k.Slots*k.Rows:][:k.Rows])
}

// Next takes the next path in hand. If it had to Draw, Path is then 0.
func (k *Chunk) Next() {
	if k.Path+1 < len(k.SlotOf) {
		k.Choose(k.Path + 1)
	} else {
		k.Draw(mostChunkPaths)
	}
}

// Choose takes a path in hand.
func (k *Chunk) Choose(path int) {
	k.Path, k.Slot = path, int(k.SlotOf[path])
	if k.Slot < 0 {
		k.Slot = k.Slots
	}
}

// Span returns the first claim of a slot's cell, and the first after it.
func (k *Chunk) Span(slot, c int) (first, next int) {
	at := slot*k.Rows + c
	if at >= len(k.Ends) {
		return k.sparseSpan(slot, c)
	}
	before, earlier := k.Firsts[slot], k.Ends[max(at-1, 0)]
	if c == 0 {
		earlier = 0
	}
	return int(before + earlier), int(before + k.Ends[at])
}

func (k *Chunk) sparseSpan(slot, c int) (first, next int) {
	before, own := int(k.Firsts[slot]), k.Spots[:k.Firsts[slot+1]]
	first, _ = slices.BinarySearchFunc(own[before:], int32(c), func(at Spot, c int32) int { return int(at.Cell - c) })
	first += before
	for next = first; next < len(own) && own[next].Cell == int32(c); {
		next++
	}
	return first, next
}

// Paths returns the claims of the first so many slots, with other amounts in place of their sizes. It is not for a Sparse model.
func (k *Chunk) Paths(slots int, amounts []float64) *kernel.Paths {
	return &kernel.Paths{Claims: amounts, Firsts: k.Firsts[:slots+1], Ends: k.Ends, Rows: k.Rows}
}

// Class returns a claim's class in the book's profile.
func (k *Chunk) Class(claim int) int { return k.sizes.class(claim) }

// Cells returns those of the model's grid.
func (k *Chunk) Cells() []Cell { return k.model.Grid.Cells }

// Occurrences returns a cell's claims on the path in hand.
func (k *Chunk) Occurrences(c int) []Occurrence {
	first, next := k.Span(k.Slot, c)
	if first == next {
		return nil
	}
	cell := &k.model.Grid.Cells[c]
	k.occurrences = slices.Grow(k.occurrences[:0], next-first)[:next-first]
	for i, key := range k.Keys(c) {
		o := &k.occurrences[i]
		o.Time, o.Gross, o.Class = cell.At(Share(key)), k.Sizes[first+i], k.Class(first+i)
	}
	return k.occurrences
}

// Motion returns the Brownian motion of the path in hand.
func (k *Chunk) Motion() Motion {
	k.StartMotion(&k.motion)
	return &k.motion
}

// StartMotion makes a bridge that same motion, for one who follows several paths at once.
func (k *Chunk) StartMotion(b *Bridge) { b.start(k.motions.Skip(k.Path)) }
