package kernel

import (
	"fmt"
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

// levels are those that this processor has, from Portable up.
func levels() (all []Level) {
	for level := range Best() + 1 {
		all = append(all, level)
	}
	return all
}

// equalTwins returns what something gives at the Portable level, and checks that every other gives the same bits.
func equalTwins(t *testing.T, what string, run func(Level) []float64) []float64 {
	t.Helper()
	twin := run(Portable)
	for _, level := range levels()[1:] {
		if got := run(level); !sameBits(got, twin) {
			t.Fatalf("%s: %v gives %.500s, and the twin %.500s", what, level, fmt.Sprint(got), fmt.Sprint(twin))
		}
	}
	return twin
}

func TestDrawsEqualTheirTwins(t *testing.T) {
	for _, table := range []*Table{NewTable(lognormal, 600), NewTable(stepped, 1)} {
		for _, n := range []int{0, 8, 16, 32, 40, 808, 1 << 19} {
			equalTwins(t, fmt.Sprint(n, " draws"), func(level Level) []float64 {
				var s Stream
				s.Seed(7)
				first, second, at := guarded(n), guarded(n), guarded(n)
				table.Draw(level, &s, first[1:n+1])
				table.Draw(level, &s, second[1:n+1])
				table.DrawAt(level, 99, at[1:n+1])
				return slices.Concat(first, second, at)
			})
		}
	}
}

func TestTablesHoldTheCappedSumsOfEachPath(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		const rows, stride = 8, 12
		paths := Paths{Rows: rows, Firsts: []int32{0}}
		for path := range 1 + trial%9 {
			end := int32(0)
			for range rows {
				end += r.Int32N(int32(1 + trial%7*8))
				paths.Ends = append(paths.Ends, end)
			}
			paths.Firsts = append(paths.Firsts, paths.Firsts[path]+end)
		}
		n := int(slices.Max(paths.Firsts))
		paths.Claims = append(randoms(r, n), guarded(Slots+trial%2*400)...)[:n]
		limits := []float64{1.5, math.Inf(1)}
		got := equalTwins(t, fmt.Sprint("trial ", trial), func(level Level) []float64 {
			tables := guarded(2 * rows * stride)
			new(Summer).Tables(level, &paths, stride, CappedTable{tables, limits[0]}, CappedTable{tables[rows*stride:], limits[1]})
			return tables
		})
		for i, end := range paths.Ends {
			for j, limit := range limits {
				want := 0.0
				for _, x := range paths.Claims[paths.Firsts[i/rows]:][:end] {
					want += min(x, limit)
				}
				if sum := got[(j*rows+i%rows)*stride+i/rows]; !(math.Abs(sum-want) < 1e-11) {
					t.Fatalf("trial %d, path %d, cell %d: got %g, want %g", trial, i/rows, i%rows, sum, want)
				}
			}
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
		equalTwins(t, fmt.Sprint(n+1, " tables"), func(level Level) []float64 {
			sums := make([]int32, n+2)
			total := PickEach(level, sums, tables, Counter(n))
			return asFloats(append(sums, total))
		})
	}
}

func asFloats[T int32 | int64 | uint64](numbers []T) (floats []float64) {
	for _, n := range numbers {
		floats = append(floats, math.Float64frombits(uint64(n)))
	}
	return floats
}
