// Package sim simulates surplus paths, in continuous time and with no time step.
//
// Run is all that most users need. A Batch is the same work in pieces, for
// those who checkpoint it or spread it over machines.
//
// Paths come in fixed blocks, each with random streams of its own, and tallies
// add up exactly. So a result depends on the model, the seed and the number of
// paths, and not on the workers, on how the paths were split, on the other
// models in the run, or on whether the engine is Fast or Portable.
package sim

import (
	"cmp"
	"context"
	"fmt"

	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/treaty"
)

// StreamVersion changes whenever the same seed would give other paths or tallies,
// beyond rounding. Every version has the same blocks, with streams that are independent
// from block to block, so Batch.Merge takes tallies of an earlier one.
const StreamVersion = 2

// An Engine is a way of drawing and summing claims. What a contract or a
// dividend rule means is the same in all.
type Engine string

// The engines.
const (
	// Fast uses the vector instructions that the CPU has.
	Fast Engine = "fast"
	// Portable is Fast in pure Go, equal to it bit for bit.
	Portable Engine = "portable"
	// Reference is the textbook loop. It agrees with the others statistically.
	Reference Engine = "reference"
)

// Instructions names the vector instructions that the engine uses on this CPU.
func (e Engine) Instructions() string {
	if e.level() == kernel.Portable {
		return "none"
	}
	return e.level().String()
}

func (e Engine) level() kernel.Level {
	if e == Fast {
		return kernel.Best()
	}
	return kernel.Portable
}

// mostSteps is the largest number of reporting dates.
const mostSteps = 10000

// Options say how to simulate. A zero field takes its default.
type Options struct {
	Seed uint64
	// Steps is the number of evenly spaced reporting dates; the default is 50.
	Steps int
	// Ultimate asks also for the quantities that look beyond the horizon, and for
	// importance sampling of a rare ruin probability.
	Ultimate bool
	// Refinement divides the step of the one scheme that has a step: volatility
	// with interest, dividends or a smoothly changing premium. The default is 1.
	Refinement int
	// Engine is Fast by default.
	Engine Engine
	// Workers is the number of goroutines; the default is one for each core.
	Workers int
	// SkipSurvivors leaves Fan.Surviving out for models without dividends, which saves time and memory.
	SkipSurvivors bool
	// Exhibits, if not nil, asks for them. A loss model has them in any case.
	Exhibits *ExhibitOptions
	// PoolBelow, if above 0, is the amount below which claims are not drawn one by one, but flow as a
	// Brownian motion with their mean and variance. That is quicker, and has a bias: see AutoPool.
	PoolBelow float64
}

func (o *Options) complete() error {
	o.Steps = cmp.Or(o.Steps, 50)
	o.Refinement = cmp.Or(o.Refinement, 1)
	o.Engine = cmp.Or(o.Engine, Fast)
	o.Workers = parallel.Workers(o.Workers)
	switch {
	case o.Steps < 1 || o.Steps > mostSteps:
		return fmt.Errorf("steps is %d; give from 1 to %d", o.Steps, mostSteps)
	case o.Refinement < 1 || o.Workers < 1:
		return fmt.Errorf("refinement is %d and workers is %d; neither can be negative", o.Refinement, o.Workers)
	case o.Engine != Fast && o.Engine != Portable && o.Engine != Reference:
		return fmt.Errorf("there is no engine %q; choose fast, portable or reference", o.Engine)
	}
	return o.Exhibits.validate()
}

// Run simulates a number of paths of each model, all on the same claims. The
// models must share their Book and Horizon.
func Run(ctx context.Context, paths int64, options Options, models ...*treaty.Model) ([]*Result, error) {
	if paths < 1 {
		return nil, fmt.Errorf("%d paths are too few", paths)
	}
	batch, err := NewBatch(options, models...)
	if err != nil {
		return nil, err
	}
	tallies := batch.NewTallies()
	if batch.Advance(ctx, tallies, 0, paths, nil) < paths {
		return nil, ctx.Err()
	}
	results := make([]*Result, len(models))
	for i, tally := range tallies {
		results[i] = batch.Result(i, tally)
		if !models[i].Plan.LossModel {
			results[i].Fan.Paths = batch.Sketches(i, min(3, paths))
		}
	}
	return results, nil
}
