package kernel

import "math"

const oneBits = 0x3ff << 52

// Position grows with z, by 2^52 each time that 1 + |z| doubles. It is read
// straight from the bits of a float.
func Position(z float64) int64 {
	return int64(math.Float64bits(math.Abs(z)+1)-oneBits) ^ int64(math.Float64bits(z))>>63
}

// Unposition is the inverse of Position.
func Unposition(position int64) float64 {
	if position < 0 {
		return 1 - math.Float64frombits(uint64(-position)+oneBits)
	}
	return math.Float64frombits(uint64(position)+oneBits) - 1
}

// BinShift takes a Position to a Binner's bin, of which a doubling has 64.
const BinShift = 52 - 6

// A Binner sorts the numbers x = Offset + Weight v into bins, by the Position of
// (x - Centre) Inverse, for an Inverse that is a power of 2.
type Binner struct {
	// At is where its values begin in a table. Zero is the number of the bin above the Centre.
	At, Zero                        int
	Offset, Weight, Centre, Inverse float64
	// Sum is set to that of x - Centre, and Min and Max to the extremes of x.
	Sum, Min, Max float64
}

// Bin has each binner take n values of a table, and set the next n bins. There is at least one
// of each, and no binner is At a later place than the last.
func Bin(level Level, binners []Binner, table []float64, n int, bins []int64) {
	whole := n &^ 3
	table, bins = table[:binners[len(binners)-1].At+n], bins[:len(binners)*n]
	switch {
	case level == AVX512 && whole%8 == 0 && whole > 0:
		binAVX512(binners, table, n, bins)
	case level >= AVX2 && whole > 0:
		binAVX2(binners, table, n, bins)
	default:
		for i := range binners {
			binGo(&binners[i], table[binners[i].At:][:whole], bins[i*n:])
		}
	}
	for i := 0; i < len(binners) && whole < n; i++ {
		b := &binners[i]
		for k := whole; k < n; k++ {
			x := math.FMA(b.Weight, table[b.At+k], b.Offset)
			b.Sum, b.Min, b.Max = b.Sum+(x-b.Centre), min(b.Min, x), max(b.Max, x)
			bins[i*n+k] = b.bin(x)
		}
	}
}

func (b *Binner) bin(x float64) int64 {
	return Position((x-b.Centre)*b.Inverse)>>BinShift + int64(b.Zero)
}

// binGo is the twin of the bin kernels, for one binner.
func binGo(b *Binner, values []float64, bins []int64) {
	var sums [4]float64
	least, most := math.Inf(1), math.Inf(-1)
	bins = bins[:len(values)]
	for i, v := range values {
		x := math.FMA(b.Weight, v, b.Offset)
		least, most = min(least, x), max(most, x)
		sums[i&3] += x - b.Centre
		bins[i] = b.bin(x)
	}
	b.Sum, b.Min, b.Max = (sums[0]+sums[2])+(sums[1]+sums[3]), least, most
}
