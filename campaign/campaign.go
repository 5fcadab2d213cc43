// Package campaign takes a scenario to its result: it finds the optima, solves
// and simulates every program at every point, and checks the one against the other.
//
// Solve gives the formulas alone. For a simulation, Prepare a Campaign and Run
// it, or run its shards anywhere and Merge them: the entries are the same.
package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/internal/version"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
	"github.com/ruinsim/ruinsim/treaty"
)

// Options say how to work. Only Formulas and the reference Engine change the entries.
type Options struct {
	// Workers is the number of goroutines; the default is one for each core.
	Workers int
	// Engine is sim.Fast by default.
	Engine sim.Engine
	// Formulas, if not empty, are the only ones solved, however long they take.
	Formulas []quantity.Name
	// Dir, if not empty, is the folder for checkpoints and shards. The caller must
	// keep other runs out of it.
	Dir string
	// Resume goes on from the checkpoint in Dir, if there is one.
	Resume bool
	// CheckpointEvery is five seconds by default.
	CheckpointEvery time.Duration
	// Shard, unless it is zero, is the share that RunShard does.
	Shard Shard
	// Progress, if not nil, is called a few times a second while paths are simulated.
	Progress func(Progress)
	// Notify, if not nil, is told what a user should know before the end.
	Notify func(message string)
}

func (o *Options) notify(format string, args ...any) {
	if o.Notify != nil {
		o.Notify(fmt.Sprintf(format, args...))
	}
}

// An InputError is a fault in a stored result, checkpoint or shard, or in how
// they were asked for. A fault in a scenario is a *scenarios.Error.
type InputError struct{ Text string }

func (e *InputError) Error() string { return e.Text }

func refuse(format string, args ...any) error { return &InputError{fmt.Sprintf(format, args...)} }

// ErrInterrupted is the error of work whose context ended.
var ErrInterrupted = errors.New("interrupted")

// detailed is the most entries for which a result keeps what only the charts of
// single entries need.
const detailed = 24

// A Campaign is a scenario that is checked, priced and optimised, ready to be run once.
type Campaign struct {
	scenario *scenarios.Scenario
	options  Options
	began    time.Time
	// jobs has the cases that are not the same as an earlier one.
	jobs    []*job
	batches []*batch
}

// A job is a model to compute: a case, or a point on the curve through its optimum.
type job struct {
	*scenarios.Case
	entry *Entry
	// model is nil where no optimum was found.
	model   *treaty.Model
	optimum *Optimum
	solved  *analytic.Result
	// point is set for a point on a curve.
	point *SimulatedPoint
}

// Solve returns the formulas and the optima by formula. It simulates nothing.
func Solve(ctx context.Context, scenario *scenarios.Scenario, options Options) (*Result, error) {
	c, err := newCampaign(ctx, scenario, options, nil, false)
	if err != nil {
		return nil, err
	}
	if err := c.solve(ctx, 0); err != nil {
		return nil, err
	}
	return c.result(false), nil
}

// Prepare does all that can find fault with a scenario, and writes nothing.
func Prepare(ctx context.Context, scenario *scenarios.Scenario, options Options) (*Campaign, error) {
	options.Engine = cmp.Or(options.Engine, sim.Fast)
	if options.Shard != (Shard{}) {
		if err := options.Shard.Check(scenario); err != nil {
			return nil, err
		}
	}
	var optima []*Optimum
	if options.Resume {
		stored, err := options.checkpoint().open(newHeader(scenario, options))
		if err != nil {
			return nil, err
		}
		if stored != nil {
			optima = stored.Optima
		}
	}
	return newCampaign(ctx, scenario, options, optima, true)
}

// newCampaign takes the optima as given, if they are: one for each job with a goal.
func newCampaign(ctx context.Context, scenario *scenarios.Scenario, options Options, optima []*Optimum, simulating bool) (*Campaign, error) {
	c := &Campaign{scenario: scenario, options: options, began: time.Now()}
	for _, one := range scenario.Cases {
		if one.Same != nil {
			continue
		}
		j := &job{Case: one}
		if one.Goal != nil && len(optima) > 0 {
			j.optimum, optima = optima[0], optima[1:]
		}
		c.jobs = append(c.jobs, j)
	}
	err := parallel.Try(options.Workers, len(c.jobs), func(i int) error {
		if ctx.Err() != nil {
			return ErrInterrupted
		}
		return c.price(ctx, c.jobs[i], simulating)
	})
	if err == nil && simulating {
		err = c.plan()
	}
	return c, err
}

// price gives a job its optimum, its model and the entry that describes them.
func (c *Campaign) price(ctx context.Context, j *job, simulating bool) (err error) {
	var chosen []float64
	if j.Goal != nil {
		if j.optimum == nil {
			if j.optimum, err = c.optimize(ctx, j.Case, simulating); err != nil {
				return err
			}
		}
		chosen = j.optimum.Values
	}
	if j.Goal == nil || j.optimum.Found {
		if j.model, err = j.Model(chosen...); err != nil {
			return err
		}
	}
	j.entry = describe(j, chosen)
	return nil
}

func (c *Campaign) result(simulated bool) *Result {
	s := c.scenario
	r := &Result{
		Format: Format, Name: s.Name, Currency: s.Currency, TimeUnit: s.TimeUnit, Scenario: s.JSON(), Swept: s.Swept, Remarks: s.Remarks,
		Run: RunInfo{Seed: s.Simulation.Seed, Engine: "none", Version: version.String()},
	}
	if simulated {
		r.Run.Paths, r.Run.Engine, r.Run.Instructions = s.Simulation.Paths, c.options.Engine, c.options.Engine.Instructions()
		r.Run.Threshold = c.judge()
	}
	entries := map[*scenarios.Case]*Entry{}
	for _, j := range c.jobs {
		entries[j.Case] = j.entry
	}
	for _, one := range s.Cases {
		e := *entries[cmp.Or(one.Same, one)]
		e.Point = one.Point
		r.Results = append(r.Results, &e)
	}
	r.Run.Seconds = time.Since(c.began).Round(time.Millisecond).Seconds()
	return r
}
