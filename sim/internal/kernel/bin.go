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
	Offset, Weight, Centre, Inverse float64
	// Sum is set to that of x - Centre, and Min and Max to the extremes of x.
	Sum, Min, Max float64
}

// Bin sets a bin for each of the values, of which there is at least one.
func (b *Binner) Bin(level Level, values []float64, bins []int64) {
	whole := len(values) &^ 3
	b.Sum, b.Min, b.Max = 0, math.Inf(1), math.Inf(-1)
	if level == AVX2 && whole > 0 {
		binAVX2(b, values[:whole], bins[:whole])
	} else {
		binGo(b, values[:whole], bins[:whole])
	}
	for i := whole; i < len(values); i++ {
		b.Sum += b.one(values[i], &bins[i])
	}
}

func (b *Binner) one(v float64, bin *int64) (centred float64) {
	x := math.FMA(b.Weight, v, b.Offset)
	b.Min, b.Max = min(b.Min, x), max(b.Max, x)
	*bin = Position((x-b.Centre)*b.Inverse) >> BinShift
	return x - b.Centre
}

// binGo is the twin of the bin kernel.
func binGo(b *Binner, values []float64, bins []int64) {
	var sums [4]float64
	for i, v := range values {
		sums[i%4] += b.one(v, &bins[i])
	}
	b.Sum = (sums[0] + sums[2]) + (sums[1] + sums[3])
}
