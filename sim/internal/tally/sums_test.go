package tally

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// heavy returns a sample with a long tail, and an atom at 2.
func heavy() []float64 {
	random, sample := rand.New(rand.NewPCG(1, 1)), make([]float64, 20000)
	for i := range sample {
		if sample[i] = math.Exp(2 * random.NormFloat64()); i%5 == 0 {
			sample[i] = 2
		}
	}
	return sample
}

func TestAHistogramKeepsOrderStatisticsAndExcesses(t *testing.T) {
	sample, axis := heavy(), NewAxis(1, 1)
	var halves [2]Histogram
	for i, x := range sample {
		halves[i%2].add(&axis, x, 1)
	}
	halves[0].merge(&halves[1])
	sorted := halves[0].Read(&axis, 0)
	slices.Sort(sample)
	for _, k := range []int{1, 200, 12000, 19000, 19900, 20000} {
		got, _ := sorted.Order(float64(k))
		testkit.Near(t, "an order statistic", got, sample[k-1], 0.003*(1+sample[k-1]))
	}
	tail := sample[19800:]
	want := floats.Sum(tail) - 200*tail[0]
	testkit.Near(t, "the sum of the excesses", sorted.Excess(tail[0])[0], want, 1e-4*want)
}

func TestMomentsMergeToTheSameBitsInAnyOrder(t *testing.T) {
	sample := heavy()
	var forwards, backwards Moments
	blocks := slices.Collect(slices.Chunk(sample, 250))
	for i := range blocks {
		var block Powers
		block.addAll(kernel.Best(), blocks[i], 0, 1, 1)
		forwards.Absorb(&block)
		var one Moments
		block.addAll(kernel.Portable, blocks[len(blocks)-1-i], 0, 1, 1)
		one.Absorb(&block)
		backwards.merge(&one)
	}
	n := float64(len(sample))
	mean, central := forwards.Central(n)
	if other, others := backwards.Central(n); other != mean || others != central {
		t.Errorf("got %v and %v", central, others)
	}
	testkit.Near(t, "the mean", mean, stat.Mean(sample, nil), 1e-10)
	testkit.Near(t, "the third moment", central[3]/stat.Moment(3, sample, nil), 1, 1e-10)
}
