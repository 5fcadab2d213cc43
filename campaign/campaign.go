// Package campaign takes a scenario to its result: it finds the optima, solves
// and simulates every program at every point, and checks the one against the other.
//
// Solve gives the formulas alone. For a simulation, Prepare a Campaign and Run
// it, or run its shards anywhere and Merge them: the entries are the same.
package campaign

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/campaign/internal/spool"
	"github.com/ruinsim/ruinsim/internal/interrupt"
	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/version"
	"github.com/ruinsim/ruinsim/process"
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
	// Streamed keeps the entries of a large sweep out of memory, in a scratch file in
	// Dir. The Result then has no Results: read it with Entries, and Close it.
	Streamed bool
	// Resume goes on from the checkpoint in Dir, if there is one.
	Resume bool
	// CheckpointEvery is five seconds by default.
	CheckpointEvery time.Duration
	// Shard, unless it is zero, is the share that RunShard does.
	Shard Shard
	// Progress, if not nil, is called a few times a second while paths are simulated.
	Progress func(Progress)
	// Activity, if not nil, is told when a phase of the work begins and as its steps
	// are done, from any goroutine.
	Activity func(Activity)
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

// ErrInterrupted is the error of work whose context ended. A price, table or formula
// that was in hand is not waited for, and ends by itself in the background.
var ErrInterrupted = interrupt.Err

// detailed is the most entries for which a result keeps what only the charts of
// single entries need.
const detailed = 24

// A Campaign is a scenario that is checked, priced and optimised, ready to be run once.
type Campaign struct {
	scenario *scenarios.Scenario
	options  Options
	formulas formulaPlan
	began    time.Time
	// jobs has the cases that are not the same as an earlier one.
	jobs    []*job
	jobOf   map[*scenarios.Case]*job
	batches []*batch
	// spool holds the jobs' records in a streamed campaign, and is nil in any other.
	spool *spool.Spool[record]
	// round is the one that a shard of a run to a precision belongs to.
	round *round
	// remarks say how the paths came about, where that is unusual.
	remarks []string
	// latest is the last batch that was made ready, which is often wanted again.
	latest *work
}

// A job is a model to compute: a case, or a point on the curve through its optimum.
type job struct {
	*scenarios.Case
	// In a large sweep the entry, the model and what was solved are nil, except in
	// the copies that Campaign.open gives.
	entry  *Entry
	model  *treaty.Model
	solved *analytic.Result
	stowed spool.Ref
	// book is nil where no optimum was found, and the job has no model.
	book *process.Book
	// claims is the number expected on a path by the horizon. poolBelow is 0 if all are drawn.
	claims, horizon, poolBelow float64
	// scores are those of the entry's checks.
	scores  []float64
	optimum *Optimum
	// formulas are the checks of the user's own, and failed names those that disagree.
	formulas []FormulaCheck
	failed   []string
	// point is set for a point on a curve.
	point *SimulatedPoint
}

// setModel gives a job its model, and what it must know of it while the model is let go.
func (j *job) setModel(model *treaty.Model) {
	j.model = model
	j.book = model.Plan.Book
	j.claims = priced.Of(model).Claims()
	j.horizon = model.Plan.Horizon
}

// chosen returns the values of the job's free numbers.
func (j *job) chosen() []float64 {
	if j.optimum == nil {
		return nil
	}
	return j.optimum.Values
}

// Solve returns the formulas and the optima by formula. It simulates nothing.
func Solve(ctx context.Context, scenario *scenarios.Scenario, options Options) (*Result, error) {
	if err := options.checkRoom(scenario, 0, 0); err != nil {
		return nil, err
	}
	c, err := newCampaign(ctx, scenario, options, nil, false)
	if err != nil {
		return nil, err
	}
	if err := c.solve(ctx, 0); err != nil {
		return nil, c.abandon(err)
	}
	return c.result(false), nil
}

// Prepare does all that can find fault with a scenario, and leaves no file.
func Prepare(ctx context.Context, scenario *scenarios.Scenario, options Options) (*Campaign, error) {
	options.Engine = cmp.Or(options.Engine, sim.Fast)
	if options.Shard != (Shard{}) {
		return prepareShard(ctx, scenario, options)
	}
	dates := scenario.Simulation.Steps + 1
	if err := options.checkRoom(scenario, dates, dates); err != nil {
		return nil, err
	}
	optima, err := options.resumedOptima(newHeader(scenario, options))
	if err != nil {
		return nil, err
	}
	return newCampaign(ctx, scenario, options, optima, true)
}

// newCampaign takes the optima as given, if they are: one for each job with a goal.
func newCampaign(
	ctx context.Context, scenario *scenarios.Scenario, options Options, optima []*Optimum, simulating bool,
) (*Campaign, error) {
	c := &Campaign{
		scenario: scenario, options: options, formulas: planFormulas(scenario),
		began: time.Now(), jobOf: map[*scenarios.Case]*job{},
	}
	if options.Streamed && len(scenario.Cases) > detailed {
		c.spool = spool.New[record](options.Dir)
	}
	for _, one := range scenario.Cases {
		if one.Same != nil {
			continue
		}
		j := &job{Case: one}
		if one.Goal != nil && len(optima) > 0 {
			j.optimum, optima = optima[0], optima[1:]
		}
		c.jobs = append(c.jobs, j)
		c.jobOf[one] = j
	}
	if _, err := interrupt.Await(ctx, 0, func() (*Campaign, error) { return c, c.prepare(ctx, simulating) }); err != nil {
		return nil, c.abandon(err)
	}
	return c, nil
}

// prepare prices the jobs, and plans their simulation.
func (c *Campaign) prepare(ctx context.Context, simulating bool) error {
	phase := "pricing"
	if slices.ContainsFunc(c.jobs, func(j *job) bool { return j.Goal != nil && j.optimum == nil }) {
		phase = "searching for the optima"
	}
	step := c.options.announce(phase, len(c.jobs))
	err := parallel.Try(c.options.Workers, len(c.jobs), func(i int) error {
		if ctx.Err() != nil {
			return ErrInterrupted
		}
		j := c.jobs[i]
		if err := c.price(ctx, j, simulating); err != nil {
			return err
		}
		if i >= keptModels {
			j.model = nil
		}
		step(1)
		return c.keep(j)
	})
	if err != nil || !simulating {
		return err
	}
	return c.plan()
}

// price gives a job its optimum, its model and the entry that describes them.
func (c *Campaign) price(ctx context.Context, j *job, simulating bool) (err error) {
	if j.Goal != nil && j.optimum == nil {
		if j.optimum, err = c.optimize(ctx, j.Case, simulating); err != nil {
			return err
		}
	}
	if j.Goal == nil || j.optimum.Found {
		model, err := j.Model(j.chosen()...)
		if err != nil {
			return err
		}
		j.setModel(model)
		if simulating {
			if err := c.choosePool(j); err != nil {
				return err
			}
		}
	}
	j.entry = describe(j, j.chosen())
	if len(c.scenario.Cases) > detailed {
		j.entry.dropResponses()
	}
	return nil
}

func (c *Campaign) result(simulated bool) *Result {
	s := c.scenario
	r := &Result{
		Format: Format, Name: s.Name, Currency: s.Currency, TimeUnit: s.TimeUnit, Scenario: s.JSON(), Swept: s.Swept,
		Remarks: slices.Concat(s.Remarks, c.remarks),
		Run:     RunInfo{Seed: s.Simulation.Seed, Engine: "none", Version: version.String()},
	}
	if simulated {
		r.Run.Paths = s.Simulation.Paths
		r.Run.Engine = c.options.Engine
		r.Run.Instructions = c.options.Engine.Instructions()
		r.Run.Threshold = c.threshold()
		r.Run.FormulaThreshold = c.formulas.threshold
	}
	c.giveEntries(r)
	r.Run.Seconds = time.Since(c.began).Round(time.Millisecond).Seconds()
	return r
}
