package kernel

import (
	"math"
	"slices"
	"testing"
)

func TestPolicyAndLargestFollowTheirDefinitionsAtEveryLevel(t *testing.T) {
	counter := Counter(7)
	for n := range 70 {
		losses := make([]float64, n)
		for i := range losses {
			losses[i] = math.Floor(20 * counter.Float()) // whole, so that some meet the deductible and the limit exactly
		}
		policy := Policy{Scale: 0.5, Deductible: 3, Cut: float64(3 * (n % 2)), Limit: 5}
		want, most := make([]float64, n), 0.0
		for i, x := range losses {
			if x > 6 {
				want[i] = min(x/2-policy.Cut, 5)
			}
			if x <= 15 {
				most = max(most, x)
			}
		}
		for _, level := range levels() {
			got := slices.Clone(losses)
			if paid := policy.Apply(level, got); !slices.Equal(got, want) || paid != slices.Max(append(got, 0)) {
				t.Errorf("%v: %+v pays %v of %v", level, policy, got, losses)
			}
			if got := Largest(level, losses, 15); got != most {
				t.Errorf("%v: the largest of %v up to 15 is %v", level, losses, got)
			}
		}
	}
}

func TestCountBelowCountsTheKeysThatOrderDraws(t *testing.T) {
	var queries []Query
	var want []int32
	for n := range 3 * (Slots + 1) {
		q, keys := Query{Counter: Counter(n / 3).Child(1), Keys: int32(n % (Slots + 1))}, make([]int32, Slots)
		Order(Portable, q.Counter, int(q.Keys), keys)
		below := q.Keys * int32(n/(Slots+1)) / 3
		q.Limit = keys[below]
		queries, want = append(queries, q), append(want, 5+below)
	}
	for _, level := range levels() {
		got := slices.Repeat([]int32{5}, len(queries))
		if CountBelow(level, got, queries); !slices.Equal(got, want) {
			t.Errorf("%v: the counts are %v, want %v", level, got, want)
		}
	}
}
