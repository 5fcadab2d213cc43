package severity

import "gonum.org/v1/gonum/mat"

// mostPhases bounds the size of the matrices that closed forms work with.
const mostPhases = 32

// A chain is some exponential stages, entered with some probability.
type chain struct {
	weight float64
	rates  []float64
	// entry has the probability of beginning with each stage, and moves those of going
	// from one to another. They are nil for stages that are taken in order.
	entry []float64
	moves [][]float64
}

func chains(law Law) []chain {
	if l, ok := law.(interface{ chains() []chain }); ok {
		return l.chains()
	}
	return nil
}

// PhaseType returns the law as the time to absorption of a Markov chain with
// the given start probabilities and sub-generator. It reports false unless the
// law is built from at most 32 exponential stages.
func PhaseType(law Law) (start []float64, generator *mat.Dense, ok bool) {
	all, size := chains(law), 0
	for _, c := range all {
		size += len(c.rates)
	}
	if size == 0 || size > mostPhases {
		return nil, nil, false
	}
	start, generator = make([]float64, size), mat.NewDense(size, size, nil)
	i := 0
	for _, c := range all {
		first := i
		start[i] = c.weight
		for k, rate := range c.rates {
			if c.entry != nil {
				start[i] = c.weight * c.entry[k]
				for j, move := range c.moves[k] {
					generator.Set(i, first+j, rate*move)
				}
			} else if k+1 < len(c.rates) {
				generator.Set(i, i+1, rate)
			}
			generator.Set(i, i, -rate)
			i++
		}
	}
	return start, generator, true
}
