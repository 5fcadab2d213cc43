package kernel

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
	for _, table := range []*Table{NewTable(lognormal, 600), NewTable(stepped, 1)} {
		for _, n := range []int{0, 8, 16, 32, 40, 808, 1 << 19} {
			run := func(level Level) []float64 {
				var s Stream
				s.Seed(7)
				first, second, at := guarded(n), guarded(n), guarded(n)
				table.Draw(level, &s, first[1:n+1])
				table.Draw(level, &s, second[1:n+1])
				table.DrawAt(level, 99, at[1:n+1])
				return slices.Concat(first, second, at)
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
	ends := []int32{0, 1, 7, 8, 9, 9, 26, 58, 91, 190, 193, 194}
	claims := append(randoms(rand.New(rand.NewPCG(1, 1)), 194), guarded(Slots)...)[:194]
	run := func(level Level) []float64 {
		table := guarded(3 * len(ends))
		Totals(level, table[1:], 3, claims, ends, 1.5, make([]float64, len(claims)+Slots+Lanes))
		return table
	}
	got := run(Best())
	if twin := run(Portable); !sameBits(got, twin) {
		t.Errorf("got %v, and the twin %v", got, twin)
	}
	for c, end := range ends {
		want := 0.0
		for _, x := range claims[:end] {
			want += min(x, 1.5)
		}
		if !(math.Abs(got[3*c+1]-want) < 1e-12) {
			t.Errorf("cell %d: got %g, want %g", c, got[3*c+1], want)
		}
	}
}

func TestTableMeetsItsToleranceIntoBothTails(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	steep := func(q float64) float64 { return math.Pow(1-q, 20) }
	for name, inverse := range map[string]func(float64) float64{"lognormal": lognormal, "stepped": stepped, "steep": steep} {
		scale := inverse(0.5)
		table := NewTable(inverse, scale)
		for range 200000 {
			k := int32(r.Uint32()) >> r.IntN(32)
			got, finer, within := []float64{table.at(k)}, Counter(k), 0.5
			if again := finer; got[0] < 0 {
				if within = again.Float(); k < 0 {
					within = 1 - within
				}
			}
			table.mend(got, &finer)
			want := table.exact(float64(k) + within)
			if !(math.Abs(got[0]-want) <= 1.1*Tolerance*max(want, scale)) {
				t.Fatalf("%s at %#x: got %.12g, want %.12g", name, k, got[0], want)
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
	s := Stream{state: [4][4]uint64{{1}, {2}, {3}, {4}}}
	identity := newTable(nil, 5)
	for i := range identity.cubics {
		identity.cubics[i][1] = 1
	}
	var words [3 * Lanes]float64
	drawGo(identity, &s, words[:])
	var got [3]uint64
	for i := range got {
		got[i] = uint64(uint32(int32(words[i*Lanes]))) | uint64(int32(words[i*Lanes+1]))<<32
	}
	if got != [3]uint64{5, 211106232532999, 211106635186183} {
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

func TestPickEachEqualsItsTwin(t *testing.T) {
	var tables []Alias
	for n := range 30 {
		tables = append(tables, NewAlias([]float64{1, 5, 0.1, 2, float64(n)}[:1+n%5], n))
		got, twin := make([]int32, n+2), make([]int32, n+2)
		if total := PickEach(Best(), got, tables, Counter(n)); total != PickEach(Portable, twin, tables, Counter(n)) || !slices.Equal(got, twin) {
			t.Errorf("got %v, and the twin %v", got, twin)
		}
	}
}

func BenchmarkKernels(b *testing.B) {
	table, x := NewTable(lognormal, 600), make([]float64, 832, 832+Slots)
	ends, sums, scratch := make([]int32, 44), make([]float64, 44), make([]float64, cap(x)+Lanes)
	for i := range ends {
		ends[i] = int32(i * 19)
	}
	var s Stream
	s.Seed(1)
	keys, terms := make([]int32, Slots), []Term{{1, 3000}}
	columns := Columns{Counts: [Width]int32{20, 20, 20, 20, 20, 20, 20, 20}}
	columns.Order(Portable, 1)
	perColumns := func(do func()) func() {
		return func() {
			for range len(x) / (20 * Width) {
				do()
			}
		}
	}
	cells := func(do func(first int)) func() {
		return func() {
			for first := 0; first < len(x)-Slots; first += 20 {
				do(first)
			}
		}
	}
	for level := Portable; level <= Best(); level++ {
		for name, kernel := range map[string]func(){
			"Draw":           func() { table.Draw(level, &s, x) },
			"DrawAt":         func() { table.DrawAt(level, 1, x) },
			"Order":          cells(func(first int) { Order(level, Counter(first), 20, keys) }),
			"Columns.Order":  perColumns(func() { columns.Order(level, 1) }),
			"Columns.Lowest": perColumns(func() { columns.Lowest(level, terms, &Row{}) }),
			"Totals":         func() { Totals(level, sums, 1, x, ends, 3000, scratch) },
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
