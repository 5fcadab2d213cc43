package sim

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/vec"
)

// fast is the source of the fast and portable engines. It draws a path as a
// count for each cell and a size for each claim. Times are drawn on demand from
// a stream keyed by the claim, so asking for them changes nothing else.
type fast struct {
	*stage
	level vec.Level
	well  *well
	// counter gives the counts and classes; keys gives each path's other streams.
	counter, keys vec.Counter
	serial        uint64

	// ends[c] is the number of claims up to the end of cell c.
	ends    []int32
	sizes   []float64
	classes []int32
	// totals[j][c] is the sum of those claims, each capped at limits[j].
	totals  [][]float64
	scratch []float64
	mixed   [][]float64

	// shares holds each claim's place in its cell, as a share of the cell's
	// expected claims. placed[c] is the serial of the path for which it is valid.
	shares []float64
	placed []uint64
	gaps   []float64
	motion keyedNoise
}

func newFast(s *stage, level vec.Level) *fast {
	padded := vec.Pad(len(s.cells))
	f := &fast{stage: s, level: level, well: newWell(s.sampler, level), ends: make([]int32, padded), placed: make([]uint64, padded)}
	for range s.limits {
		f.totals = append(f.totals, make([]float64, padded))
	}
	f.motion.level, f.scratch = level, make([]float64, 4)
	return f
}

func (f *fast) start(key vec.Counter) {
	f.well.start(key.Child(0))
	f.counter, f.keys = key.Child(1), key.Child(2)
}

func (f *fast) next() int {
	f.serial++
	f.keys = f.keys.Skip(1)
	n := f.count()
	if n == 0 && len(f.sizes) == 0 {
		return 0
	}
	f.sizes = f.well.take(n)
	if sums := f.sampler.sums; sums != nil {
		f.classes = slices.Grow(f.classes[:0], n)[:n]
		for i := range f.classes {
			class := f.sampler.class.Pick(f.counter.Uint64())
			f.classes[i], f.sizes[i] = int32(class), f.sizes[i]*sums[class]
		}
	}
	if n > 0 {
		f.sum()
	}
	return n
}

// count draws the claims of each cell and returns their number. For a path with
// none it may leave ends as they were; follow clears them.
func (f *fast) count() int {
	counter, total := f.counter, int32(0)
	ends := f.ends[:len(f.counts)]
	for c, table := range f.counts {
		total += int32(table.Pick(counter.Uint64()))
		ends[c] = total
	}
	for i := range f.runs {
		r := &f.runs[i]
		n := r.count.Pick(counter.Uint64())
		if total == 0 && n > 0 {
			clear(f.ends)
		}
		for range n {
			f.ends[r.cell.Pick(counter.Uint64())]++
		}
		total += int32(n)
	}
	if f.runs != nil && total > 0 {
		sum := int32(0)
		for c, n := range f.ends {
			sum += n
			f.ends[c] = sum
		}
	}
	f.counter = counter
	return int(total)
}

func (f *fast) empty() { f.sizes = nil }

func (f *fast) sum() {
	padded := f.sizes[:vec.Pad(len(f.sizes))]
	if len(f.scratch) < len(padded)+4 {
		f.scratch = make([]float64, len(padded)+len(padded)/8+4)
		f.shares = make([]float64, len(f.scratch))
	}
	for j, limit := range f.limits {
		vec.Totals(f.level, f.totals[j], padded, f.ends, limit, f.scratch)
	}
}

// combine returns the running total of a part of the claims at each cell's end,
// as a weight times a slice. A slot's slice is valid until the slot is used again.
func (f *fast) combine(terms []term, slot int) (float64, []float64) {
	if len(terms) == 1 {
		return terms[0].weight, f.totals[terms[0].index]
	}
	for len(f.mixed) <= slot {
		f.mixed = append(f.mixed, make([]float64, len(f.cells)))
	}
	sum := f.mixed[slot]
	clear(sum)
	for _, t := range terms {
		for c, total := range f.totals[t.index][:len(sum)] {
			sum[c] += t.weight * total
		}
	}
	return 1, sum
}

// span returns the first claim of a cell, and the first after it.
func (f *fast) span(c int) (first, next int) {
	if c > 0 {
		first = int(f.ends[c-1])
	}
	return first, int(f.ends[c])
}

// place returns the shares of a cell's claims: the order statistics of uniform
// variates, made as the running sums of exponential gaps over their total.
func (f *fast) place(c int) []float64 {
	first, next := f.span(c)
	shares := f.shares[first:next]
	if f.placed[c] == f.serial || first == next {
		return shares
	}
	f.placed[c] = f.serial
	n := vec.Pad(len(shares) + 1)
	if len(f.gaps) < n {
		f.gaps = make([]float64, 2*n)
	}
	exponentials().DrawAt(f.level, f.keys.Child(0).Skip(first+c), f.gaps[:n])
	sum := 0.0
	for i, gap := range f.gaps[:len(shares)] {
		sum += gap
		shares[i] = sum
	}
	scale := 1 / (sum + f.gaps[len(shares)])
	for i := range shares {
		shares[i] *= scale
	}
	return shares
}

func (f *fast) class(i int) int {
	if f.classes == nil {
		return 0
	}
	return int(f.classes[i])
}

func (f *fast) follow(w *walker) {
	if len(f.sizes) == 0 {
		clear(f.ends)
		for _, totals := range f.totals {
			clear(totals)
		}
	}
	if w.Surplus.Volatility > 0 {
		f.motion.start(f.keys.Child(1))
		w.noise = &f.motion
	}
	if w.uniform && w.trace == nil {
		for _, t := range w.cede {
			w.ceded += t.weight * f.totals[t.index][len(f.cells)-1]
		}
		if w.linear && w.Leading == len(w.Covers) && !w.Dividends.Active {
			f.scan(w)
			return
		}
	}
	f.march(w)
}

// keyedNoise draws a path's Brownian motion from a counter, a few steps at a time.
type keyedNoise struct {
	level             vec.Level
	key, other        vec.Counter
	normals, variates [32]float64
	signs             uint64
	left              int
}

func (n *keyedNoise) start(key vec.Counter) { n.key, n.other, n.left = key, key.Child(0), 0 }

func (n *keyedNoise) step() (normal, exponential float64) {
	if n.left == 0 {
		n.left = len(n.normals)
		halfNormals().DrawAt(n.level, n.key, n.normals[:])
		exponentials().DrawAt(n.level, n.key.Skip(n.left), n.variates[:])
		n.key = n.key.Skip(2 * n.left)
		n.signs = n.key.Uint64()
	}
	n.left--
	return math.Float64frombits(math.Float64bits(n.normals[n.left]) | n.signs>>n.left<<63), n.variates[n.left]
}

func (n *keyedNoise) aside() (normal, exponential float64) {
	return math.Sqrt2 * math.Erfinv(2*n.other.Float()-1), -math.Log(n.other.Float())
}
