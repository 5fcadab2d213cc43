package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ruinsim/ruinsim/internal/num"
)

func lognormal(q float64) float64 { return math.Exp(6.5 + num.NormalTailInverse(q)) }

// stepped has a gap and an atom, so that some pieces need mending.
func stepped(q float64) float64 {
	if q < 0.3 {
		return 5 + min(-math.Log(q), 3)
	}
	return 1 - q
}

func guarded(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n+2) }

func sameBits(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) })
}

func TestKernelsEqualTheirTwins(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, table := range []*Table{NewTable(lognormal, 600), NewTable(stepped, 1)} {
		for _, n := range []int{0, 8, 16, 32, 40, 808, 1 << 19} {
			ends := make([]int32, 16)
			for i := range ends {
				ends[i] = r.Int32N(int32(n) + 1)
			}
			run := func(level Level) []float64 {
				var s Stream
				s.Seed(7)
				first, second, at, sums := guarded(n), guarded(n), guarded(n), guarded(len(ends))
				table.Draw(level, &s, first[1:n+1])
				table.Draw(level, &s, second[1:n+1])
				table.DrawAt(level, 99, at[1:n+1])
				Totals(level, sums[1:len(ends)+1], 1, append(slices.Clone(first[1:n+1]), make([]float64, Slots)...)[:n], ends, 900, make([]float64, n+Slots))
				return slices.Concat(first, second, at, sums)
			}
			want := run(Portable)
			for level := AVX2; level <= Best(); level++ {
				if !sameBits(run(level), want) {
					t.Errorf("%v differs from portable for %d draws", level, n)
				}
			}
		}
	}
}

func TestTotalsAreSums(t *testing.T) {
	x := []float64{1, 9, 3, 4, 5, 6, 7, 8, 2, 2, 2, 2, 9, 9, 9, 9}
	got := make([]float64, 8)
	Totals(Best(), got, 1, x, []int32{0, 1, 2, 5, 8, 9, 13, 16}, 6, make([]float64, 20))
	if want := []float64{0, 1, 7, 19, 37, 39, 51, 69}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTableMeetsItsToleranceIntoBothTails(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	steep := func(q float64) float64 { return math.Pow(1-q, 20) }
	for name, inverse := range map[string]func(float64) float64{"lognormal": lognormal, "stepped": stepped, "steep": steep} {
		scale := inverse(0.5)
		table := NewTable(inverse, scale)
		for range 200000 {
			random := r.Uint64()>>r.IntN(53)&^0xfff | r.Uint64()&0xfff
			got := []float64{table.at(random)}
			table.mend(got)
			want := table.exact((float64(random>>12)+0.5)*0x1p-52, random&sideBit != 0)
			if !(math.Abs(got[0]-want) <= 1.1*Tolerance*max(want, scale)) {
				t.Fatalf("%s at %#x: got %.12g, want %.12g", name, random, got[0], want)
			}
		}
	}
}

// The values are those of the generators' published reference code.
func TestGeneratorsMatchTheirDefinitions(t *testing.T) {
	c := Counter(1234567)
	if got := [2]uint64{c.Uint64(), c.Uint64()}; got != [2]uint64{6457827717110365317, 3203168211198807973} {
		t.Errorf("SplitMix64 gives %v", got)
	}
	s := Stream{{1}, {2}, {3}, {4}}
	if got := [3]uint64{s.next(0), s.next(0), s.next(0)}; got != [3]uint64{5, 211106232532999, 211106635186183} {
		t.Errorf("xoshiro256+ gives %v", got)
	}
}

func TestAliasFollowsItsWeights(t *testing.T) {
	weights := []float64{0, 5, 1e-3, 2, 0, 2.999}
	alias, counts := NewAlias(weights, 10), make([]float64, len(weights))
	const n = 1 << 20
	for i := range uint64(n) { // an even sweep of the bits, so the shares are exact
		counts[alias.Pick(i<<44)-10]++
	}
	for i, w := range weights {
		if math.Abs(counts[i]/n-w/10) > 6.0/n || w == 0 && counts[i] > 0 {
			t.Errorf("index %d has the share %g, want %g", i, counts[i]/n, w/10)
		}
	}
}

func BenchmarkKernels(b *testing.B) {
	table, x, scratch := NewTable(lognormal, 600), make([]float64, 832), make([]float64, 836)
	ends, sums := make([]int32, 56), make([]float64, 56)
	for i := range ends {
		ends[i] = int32(i * 14)
	}
	var s Stream
	s.Seed(1)
	keys, descent := make([]int32, Slots), Descent{Terms: []Term{{1, 3000}}}
	cells := func(do func(first int)) func() {
		return func() {
			for first := 0; first < len(x)-Slots; first += 20 {
				do(first)
			}
		}
	}
	for level := Portable; level <= Best(); level++ {
		for name, kernel := range map[string]func(){
			"Draw":   func() { table.Draw(level, &s, x) },
			"DrawAt": func() { table.DrawAt(level, 1, x) },
			"Order":  cells(func(first int) { Order(level, Counter(first), 20, keys) }),
			"Dip":    cells(func(first int) { descent.Dip(level, x[first:], keys, 20, 0, 1) }),
			"Totals": func() { Totals(level, sums, 1, x, ends, 3000, scratch) },
		} {
			b.Run(name+"/"+level.String(), func(b *testing.B) {
				for b.Loop() {
					kernel()
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(x)), "ns/claim")
			})
		}
	}
}
