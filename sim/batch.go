package sim

import (
	"errors"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/fast"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
	"github.com/ruinsim/ruinsim/sim/internal/rare"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
	"github.com/ruinsim/ruinsim/treaty"
)

// The purposes for which a block has a stream.
const (
	forPaths = iota
	forPilot
	forUltimateRuin
	forUltimateDividends
	forRareRuin
)

// A Batch is a set of models made ready to be simulated on the same claims.
type Batch struct {
	options Options
	fast    *fast.Batch
	// Each model has a frame and, under Options.Ultimate, estimators with paths of their own.
	frames     []tally.Frame
	estimators []*rare.Estimators
}

// NewBatch prepares models that share their Book and Horizon.
func NewBatch(options Options, models ...*treaty.Model) (*Batch, error) {
	if err := options.complete(); err != nil {
		return nil, err
	}
	if len(models) == 0 {
		return nil, errors.New("there is no model to simulate")
	}
	for _, m := range models {
		if m == nil || priced.Of(m) == nil {
			return nil, errNotPriced
		}
		if p, first := priced.Of(m), priced.Of(models[0]); p.Book != first.Book || p.Horizon != first.Horizon {
			return nil, errors.New("models that are simulated together must share one *process.Book and one horizon")
		}
	}
	first := priced.Of(models[0])
	if err := FeasibleOver(first.Book, first.Horizon); err != nil {
		return nil, err
	}
	if first.LossModel && options.Exhibits == nil {
		options.Exhibits = &ExhibitOptions{}
	}
	newModel := claims.NewModel
	if !first.Book.Plain() || options.Exhibits != nil {
		newModel = claims.NewCompanyModel
	}
	large, pools, err := splitClaims(models, options.PoolBelow)
	if err != nil {
		return nil, err
	}
	model := newModel(large, first.Horizon, options.Steps)
	if pools != nil {
		model = model.WithPools(pools)
	}
	programs := make([]*path.Program, len(models))
	for i, m := range models {
		if pools != nil {
			programs[i] = path.NewPooledProgram(priced.Of(m), pools, options.Steps, options.Refinement)
		} else {
			programs[i] = path.NewProgram(priced.Of(m), options.Steps, options.Refinement)
		}
	}
	b := &Batch{options: options, fast: fast.NewBatch(model, programs, options.Workers)}
	b.frames = b.pilot()
	b.estimators = make([]*rare.Estimators, len(models))
	if options.Ultimate && !first.LossModel {
		if pools != nil { // these estimators follow the true model
			model = newModel(first.Book, first.Horizon, options.Steps)
		}
		chooser := &rare.Chooser{Model: model, Engine: b.engine(), Refinement: options.Refinement}
		parallel.Each(options.Workers, len(models), func(i int) { b.estimators[i] = new(chooser.Choose(programs[i].Priced)) })
	}
	return b, nil
}

// pilot returns each model's frame. It always draws with the kernels.
func (b *Batch) pilot() []tally.Frame {
	plans, model := b.fast.Plans, b.fast.Model
	paths := tally.PilotPaths(model.Expected() + float64(len(model.Grid.Cells)))
	frames := make([]tally.Frame, len(plans))
	groups := min(b.options.Workers, len(plans))
	parallel.Each(groups, groups, func(group int) {
		runner := b.fast.NewRunner(fast.Engine{Level: b.options.Engine.level()})
		var pilots []*tally.Pilot
		for i := group; i < len(plans); i += groups {
			pilot := tally.NewPilot(plans[i].Program, runner.Follower(plans[i]), paths)
			if b.options.Exhibits != nil {
				pilot.FitExhibits(runner.Source.(claims.ByLine), b.options.Exhibits.ReturnPeriods)
			}
			pilots = append(pilots, pilot)
		}
		runner.Source.Start(b.key(forPilot, 0))
		for range paths {
			runner.Next()
			for _, pilot := range pilots {
				pilot.Walk()
			}
		}
		for n, pilot := range pilots {
			i := group + n*groups
			frames[i] = plans[i].Fit(pilot.Frame())
		}
	})
	return frames
}

// companyBlockPaths is the size of a block for every book that is not plain, so
// that adding a line leaves the other lines' streams where they were.
const companyBlockPaths = 64

// BlockPaths returns the number of paths in a block of a book over a horizon.
func BlockPaths(book *process.Book, horizon float64) int64 {
	if !book.Plain() {
		return companyBlockPaths
	}
	expected := num.Coarse(book.Expected(0, horizon)) // so that every machine has the same blocks
	if expected < 8 {
		return tally.MostBlockPaths
	}
	return 1 << int(min(max(20-math.Log2(expected), 0), 8))
}

// BlockPaths returns the number of paths in one of the batch's blocks.
func (b *Batch) BlockPaths() int64 {
	return b.options.BlockPaths(b.fast.Plans[0].Program.Priced.Book, b.fast.Model.Horizon)
}

// NewTallies returns an empty tally for each model.
func (b *Batch) NewTallies() []*Tally {
	tallies := make([]*Tally, len(b.frames))
	for i := range tallies {
		tallies[i] = new(Tally)
	}
	return tallies
}

func (b *Batch) engine() fast.Engine {
	return fast.Engine{Level: b.options.Engine.level(), Reference: b.options.Engine == Reference}
}

func (b *Batch) key(purpose uint64, block int64) kernel.Counter {
	return kernel.Counter(b.options.Seed).Child(purpose).Child(uint64(block))
}
