package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomColumns returns one with up to most claims in a column, and the claims, which NaNs follow.
func randomColumns(level Level, r *rand.Rand, most int) (*Columns, []float64) {
	q, total := new(Columns), int32(0)
	for i := range 1 + r.IntN(Width) {
		q.Firsts[i], q.Counts[i] = total, r.Int32N(int32(most)+1)
		total += q.Counts[i]
	}
	x := append(randoms(r, int(total)), guarded(Slots)...)[:total]
	q.Order(level, 7)
	q.Gather(level, x)
	return q, x
}

func TestAColumnsHoldsEachCellsKeysAndSizes(t *testing.T) {
	for trial := range uint64(1500) {
		for level := range Best() + 1 {
			q, x := randomColumns(level, rand.New(rand.NewPCG(trial, 1)), int(trial%300))
			for column, first := range q.Firsts {
				n := int(q.Counts[column])
				want := make([]int32, n+Slots)
				Order(Portable, Counter(7).Skip(int(first)), n, want)
				if keys, sizes := q.Column(column, nil, nil); !slices.Equal(keys, want[:n]) || !slices.Equal(sizes, x[first:][:n]) {
					t.Fatalf("%v, counts %v: column %d has %v and %v", level, q.Counts, column, keys, sizes)
				}
				for i := n; i < len(q.Keys); i++ {
					if q.Keys[i][column] != math.MaxInt32 || q.Sizes[i*Width+column] != 0 {
						t.Fatalf("%v, counts %v: column %d is not empty in row %d", level, q.Counts, column, i)
					}
				}
			}
		}
	}
}

func TestFallIsTheLowestSurplus(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for trial := range 1000 {
		q, _ := randomColumns(Best(), r, trial%45)
		terms, gains := []Term{{0.8, 1}, {-0.8, 2.5}, {1, math.Inf(1)}}[:1+trial%2*2], Row{20, 0, 1, 2, 3, 40, 5, 6}
		got := equalTwins(t, fmt.Sprint(q.Counts), func(level Level) []float64 {
			row := gains
			q.Lowest(level, terms, &row)
			return row[:]
		})
		for column, gain := range gains {
			keys, sizes := q.Column(column, nil, nil)
			want, spent := gain, 0.0
			for i, size := range sizes {
				for _, term := range terms {
					spent += term.Weight * min(size, term.Limit)
				}
				want = min(want, gain*(float64(keys[i])+0.5)*KeyUnit-spent)
			}
			if !(math.Abs(got[column]-want) < 1e-12 || len(keys) == 0 && got[column] >= 0) {
				t.Fatalf("counts %v: got %v, and want %v in column %d", q.Counts, got, want, column)
			}
		}
	}
}

// The surplus gains 25 in the cell and, above the level, pays a share of that, whose value is its square.
func TestCellCurvesPayForTheTimeAboveTheLevel(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	for trial := range 1000 {
		groups := make([]Columns, 1+trial%3)
		for i := range groups {
			q, _ := randomColumns(Best(), r, r.IntN(40))
			groups[i] = *q
		}
		share := []float64{1, 0.3}[trial%2]
		c := CellCurves{Gained: []float64{12.5, 12.5}, Discount: []float64{-0.01, 0.99}, Drain: []float64{12.5 * share, 0}, Value: []float64{1, 2, 1}, Scale: 2.0 / 25, Ruin: -9, Restore: 1}
		start := Crossing{Height: Row{0, -1, -2, -3, -30, 0, -0.5, -4}, Paying: Row{1, 1, 1, 0, 1, 0, 1, 1}}
		if trial%7 == 0 {
			c.Drain, c.Value, share = nil, nil, 0
		}
		var crossings []Crossing
		equalTwins(t, fmt.Sprint("trial ", trial), func(level Level) (all []float64) {
			crossings = slices.Repeat([]Crossing{start}, len(groups))
			c.Cross(level, groups, crossings)
			for _, p := range crossings {
				all = slices.Concat(all, p.Height[:], p.Paid[:], p.Value[:], p.High[:], p.Deep[:], p.Low[:])
			}
			return all
		})
		q, got := &groups[0], crossings[0]
		for column, height := range start.Height {
			keys, sizes := q.Column(column, nil, nil)
			now, value, low := 0.0, 0.0, math.Inf(1)
			for i, size := range append(sizes, 0) {
				at := 1.0
				if i < len(keys) {
					at = (float64(keys[i]) + 0.5) * KeyUnit
				}
				from := min(now+max(-height, 0)/25, at)
				paying, discount := start.Paying[column], 1-0.02*at
				height, now = height+25*(at-now)-paying*share*25*(at-from)-size*discount, at
				value, low = value+math.Ceil(share)*paying*4*(at*at-from*from), min(low, height+9*discount)
			}
			if off := math.Abs(got.Height[column]-height) + math.Abs(got.Value[column]-value); !(off < 1e-11 && math.Abs(got.Low[column]-low) < 1e-7) {
				t.Fatalf("column %d: got %+v, and want %v, %v and %v", column, got, height, value, low)
			}
		}
	}
}
