package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/num"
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
	equalTwins(t, "rows", func(level Level) []float64 {
		kept := guarded(96)
		Keep(level, kept[1:97], x, []Term{{0.3, 0.5}, {0.6, 2}})
		AddScaled(level, kept[1:97], 0.7, x)
		Accumulate(level, kept[1:97], 12, 8)
		sums := Powers(level, kept[1:96], -1, 0.3)
		return append(kept, sums[:]...)
	})
}

func TestDeductTakesRunningSumsFromTheColumnsAskedFor(t *testing.T) {
	const rows, stride = 5, 24
	got := equalTwins(t, "Deduct", func(level Level) []float64 {
		table := slices.Repeat([]float64{0.5}, rows*stride)
		Deduct(level, table, slices.Repeat([]float64{10}, rows*stride), stride, 9)
		return table
	})
	for i, x := range got {
		want := 0.5
		if i%stride < 16 {
			want = 10 - 0.5*float64(1+i/stride)
		}
		if x != want {
			t.Fatalf("row %d, column %d: got %g, want %g", i/stride, i%stride, x, want)
		}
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

// randomSieve knows the depth of every third cell.
func randomSieve(r *rand.Rand, cells int) Sieve {
	const stride = 48
	s := Sieve{Spent: randoms(r, cells*stride), Stride: stride, Weight: 0.9, Steepness: 0.8, Danger: -1, Floor: -4 * r.Float64()}
	for i := range s.Spent {
		if s.Depths = append(s.Depths, Unknown); i%3 == 0 {
			s.Depths[i] = -s.Spent[i] * r.Float64()
		}
		if i >= stride {
			s.Spent[i] += s.Spent[i-stride]
		}
	}
	for c := range cells + 1 {
		s.Income, s.Shortfalls = append(s.Income, float64(c)), append(s.Shortfalls, 0.1*r.Float64())
	}
	return s
}

func TestSiftFlagsTheCellsThatMayHoldAFirstRuinOrALowestPoint(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for _, cells := range []int{1, 5, 64, 65, 200} {
		const paths = 40
		s := randomSieve(r, cells)
		equalTwins(t, fmt.Sprint(cells, " cells"), func(level Level) []float64 {
			s.Lows, s.Flags = make([]float64, paths), make([]uint64, (cells+63)/64*s.Stride)
			s.Sift(level)
			return append(asFloats(s.Flags), s.Lows...)
		})
		for path := range paths {
			end := func(c int) float64 { return float64(c+1) - 0.9*s.Spent[c*s.Stride+path] }
			low, start := s.Floor, 0.0
			for c := range cells {
				low = min(low, end(c))
			}
			for c, watch := 0, max(low, -1); c < cells; c++ {
				worst := max(end(c)-1, start+0.8*s.Depths[c*s.Stride+path]-s.Shortfalls[c])
				if flagged := s.Flags[c/64*s.Stride+path]>>(c%64)&1 == 1; flagged != (worst < watch) || math.Abs(s.Lows[path]-low) > 1e-12 {
					t.Fatalf("%d cells, path %d: cell %d, which can fall to %g, has the flag %v", cells, path, c, worst, flagged)
				}
				if start = end(c); start < -1 {
					watch = low
				}
			}
		}
	}
}

func TestBinsHoldTheirValues(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for n := 1; n < 70; n++ {
		table, bins := randoms(r, 2*n+3), make([]int64, 2*n)
		table[n/2] *= 1e9
		binners := []Binner{{Offset: 3, Weight: -2, Centre: 1, Inverse: 4}, {At: n + 3, Zero: 700, Weight: 1, Centre: 0.5, Inverse: 2}}
		equalTwins(t, fmt.Sprint(n, " values"), func(level Level) []float64 {
			Bin(level, binners, table, n, bins)
			a, b := binners[0], binners[1]
			return append(asFloats(bins), a.Sum, a.Min, a.Max, b.Sum, b.Min, b.Max)
		})
		for i, b := range binners {
			var all []float64
			for k, v := range table[b.At:][:n] {
				all = append(all, math.FMA(b.Weight, v, b.Offset))
				bin := bins[i*n+k] - int64(b.Zero)
				if z := (all[k] - b.Centre) * b.Inverse; z < Unposition(bin<<BinShift) || z > Unposition((bin+1)<<BinShift) {
					t.Fatalf("%g is not in its bin %d", z, bin)
				}
			}
			if sum := floats.Sum(all) - float64(n)*b.Centre; b.Min != slices.Min(all) || b.Max != slices.Max(all) || math.Abs(b.Sum-sum) > 1e-4 {
				t.Fatalf("%v gives %+v", all, b)
			}
		}
	}
}

// The closed forms are those of a bridge on the clock (1 - exp(-2 interest t)) / (2 interest).
func TestStepsLayOutABridgeAsFarAsAStepThatIsTooLong(t *testing.T) {
	for trial := range 400 {
		interest, n := []float64{0, 0.05, -0.05, 1e-9}[trial%4], 1+trial%45
		keys := make([]int32, n+Slots)
		Order(Portable, Counter(trial), n, keys)
		clock := func(t float64) float64 { return num.Accrual(-2*interest, t) }
		s, laid := Steps{First: KeyUnit, Span: 2 * KeyUnit, Interest: interest, Longest: 0.4}, 0
		equalTwins(t, fmt.Sprint("trial ", trial), func(level Level) []float64 {
			s.Begin(0, clock(2))
			laid = s.Lay(level, keys[:n])
			return slices.Concat(s.Times[:laid+1], s.Discounts[:laid+1], s.Accruals[:laid+1], s.Clocks[:laid+1], s.Shares[:laid], s.Spreads[:laid])
		})
		for i, before := 0, 0.0; i < min(n, Slots) && i <= laid; i++ {
			at := 2 * (float64(keys[i]) + 0.5) * KeyUnit
			if (i == laid) != (at-before > s.Longest) {
				t.Fatalf("trial %d: %d steps were laid out, and step %d takes %g", trial, laid, i, at-before)
			}
			share := (clock(at) - clock(before)) / (clock(2) - clock(before))
			want := []float64{at, math.Exp(-interest * at), num.Accrual(-interest, at), share, math.Sqrt((clock(at) - clock(before)) * (1 - share))}
			if got := []float64{s.Times[i+1], s.Discounts[i+1], s.Accruals[i+1], s.Shares[i], s.Spreads[i]}; i < laid && !floats.EqualApprox(got, want, 1e-11) {
				t.Fatalf("trial %d, step %d: got %v, want %v", trial, i, got, want)
			}
			before = at
		}
	}
}
