package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randoms(r *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = r.ExpFloat64()
	}
	return x
}

func TestOrderSortsWhatTheCounterGives(t *testing.T) {
	for n := range 200 {
		for seed := range Counter(20) {
			var want []int32
			for c := seed; len(want) < n; {
				random := c.Uint64()
				want = append(want, int32(uint32(random)>>1), int32(random>>33))
			}
			want = append(slices.Sorted(slices.Values(want[:n])), largestKeys[min(n, Slots):]...)
			for level := range Best() + 1 {
				got := make([]int32, len(want))
				if Order(level, seed, n, got); !slices.Equal(got, want) {
					t.Fatalf("%v, %d keys: got %v, want %v", level, n, got, want)
				}
			}
		}
	}
}

func TestRowKernelsEqualTheirTwins(t *testing.T) {
	x := randoms(rand.New(rand.NewPCG(7, 7)), 96)
	run := func(level Level) []float64 {
		kept, net := guarded(96), guarded(96)
		Keep(level, kept[1:97], x, []Term{{0.3, 0.5}, {0.6, 2}})
		AddScaled(level, kept[1:97], 0.7, x)
		Accumulate(level, kept[1:97], 12, 8)
		sums := Powers(level, kept[1:96], -1, 0.3)
		Deduct(level, net[1:97], x, kept[1:97], 12)
		return slices.Concat(kept, net, sums[:])
	}
	if got, twin := run(Best()), run(Portable); !sameBits(got, twin) {
		t.Errorf("got %v, and the twins %v", got, twin)
	}
}

func TestPowersOfTheFirstWholeNumbers(t *testing.T) {
	if got := Powers(Best(), []float64{0, 2, 4, 6, 8}, 1, 0.5); got != [6]float64{15, 55, 225, 979, 4425, 20515} {
		t.Errorf("got %v", got)
	}
}

func TestAboveListsEachValueOnce(t *testing.T) {
	x := randoms(rand.New(rand.NewPCG(9, 9)), 5000)
	for _, n := range []int{0, 5, 32, 77, 2048, 2080, 4099, 5000} {
		var want []int32
		for i, v := range x[:n] {
			if v > 1 {
				want = append(want, int32(i))
			}
		}
		for level := range Best() + 1 {
			if got := Above(level, nil, x[:n], 1); !slices.Equal(got, want) {
				t.Errorf("%v, of %d values: got %v, want %v", level, n, got, want)
			}
		}
	}
}

func TestSiftEqualsItsTwinAndFlagsTheFirstRuin(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for _, cells := range []int{1, 5, 64, 65, 200} {
		const stride, paths = 44, 40
		sift := func(level Level, spent []float64) *Sieve {
			s := &Sieve{Spent: spent, Stride: stride, Weight: 0.9, Danger: -1, Floor: -4, Lows: make([]float64, paths), Flags: make([]uint64, (cells+63)/64*stride)}
			for c := range cells + 1 {
				s.Income = append(s.Income, float64(c))
			}
			s.Sift(level)
			return s
		}
		spent := randoms(r, cells*stride)
		for i := stride; i < len(spent); i++ {
			spent[i] += spent[i-stride]
		}
		got := sift(Best(), spent)
		if twin := sift(Portable, spent); !slices.Equal(got.Flags, twin.Flags) || !sameBits(got.Lows, twin.Lows) {
			t.Errorf("%d cells: the kernel differs from its twin", cells)
		}
		for path := range paths {
			for c := range cells {
				worst := float64(c) - 0.9*spent[c*stride+path]
				if flagged := got.Flags[c/64*stride+path]>>(c%64)&1 == 1; flagged != (worst < -1) {
					t.Fatalf("%d cells, path %d: cell %d, which can fall to %g, has the flag %v", cells, path, c, worst, flagged)
				}
				if worst+1 < -1 {
					break
				}
			}
		}
	}
}

func TestBinsHoldTheirValues(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for n := 1; n < 70; n++ {
		values := randoms(r, n)
		values[n/2] *= 1e9
		run := func(level Level) (Binner, []int64) {
			b, bins := Binner{Offset: 3, Weight: -2, Centre: 1, Inverse: 4}, make([]int64, n)
			b.Bin(level, values, bins)
			return b, bins
		}
		got, bins := run(Best())
		if twin, twinBins := run(Portable); got != twin || !slices.Equal(bins, twinBins) || got.Min != math.FMA(-2, slices.Max(values), 3) {
			t.Fatalf("%d values: got %+v, and the twin %+v", n, got, twin)
		}
		for i, v := range values {
			if z := (3 - 2*v - 1) * 4; z < Unposition(bins[i]<<BinShift) || z > Unposition((bins[i]+1)<<BinShift) {
				t.Fatalf("%g is not in its bin %d", z, bins[i])
			}
		}
	}
}
