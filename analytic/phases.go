package analytic

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ruinsim/ruinsim/analytic/internal/kolmogorov"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// phasesOf returns dependent arrivals as a Markovian arrival process, if they are one.
func phasesOf(arrivals process.Arrivals) (*kolmogorov.Phases, error) {
	switch a := arrivals.(type) {
	case process.MarkovModulated:
		n := len(a.Rates)
		p := &kolmogorov.Phases{Start: a.Initial(), Claiming: mat.NewDense(n, n, nil)}
		p.Quiet = mat.NewDense(n, n, slices.Concat(a.Generator...))
		for i, row := range a.Generator {
			p.Quiet.Set(i, i, -a.Rates[i]-floats.Sum(row[:i])-floats.Sum(row[i+1:]))
			p.Claiming.Set(i, i, a.Rates[i])
		}
		return p, nil
	case process.Renewal:
		start, generator, ok := severity.PhaseType(a.Waits)
		if !ok {
			return nil, errors.New("the waits between claims are not phase-type")
		}
		n := len(start)
		p := &kolmogorov.Phases{Start: start, Quiet: generator, Claiming: mat.NewDense(n, n, nil)}
		for i := range n {
			floats.ScaleTo(p.Claiming.RawRowView(i), max(-floats.Sum(generator.RawRowView(i)), 0), start)
		}
		return p, nil
	case process.Hawkes:
		if a.Jump == 0 {
			return phasesOf(process.MarkovModulated{Rates: []float64{a.Baseline}, Generator: [][]float64{{0}}})
		}
	}
	return nil, errors.New("the intensity of Hawkes arrivals is a second dimension, which the integro-differential equation lacks")
}
