package sim

import (
	"context"
	"errors"
	"math"
	"sync"
	"sync/atomic"

	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/vec"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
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
	stage   *stage
	entries []*entry
}

// An entry is what is fixed about one model before the first path.
type entry struct {
	*course
	frame  frame
	extras extras
}

// NewBatch prepares models that share their Book and Horizon.
func NewBatch(options Options, models ...*treaty.Model) (*Batch, error) {
	if err := options.complete(); err != nil {
		return nil, err
	}
	if len(models) == 0 {
		return nil, errors.New("there is no model to simulate")
	}
	programs := make([]*priced.Program, len(models))
	for i, m := range models {
		if m == nil || priced.Of(m) == nil {
			return nil, errors.New("a model must come from treaty.Price")
		}
		if programs[i] = priced.Of(m); programs[i].Book != programs[0].Book || programs[i].Horizon != programs[0].Horizon {
			return nil, errors.New("models that are simulated together must share one *process.Book and one horizon")
		}
	}
	if err := Feasible(programs[0].Book); err != nil {
		return nil, err
	}
	b := &Batch{options: options, stage: newStage(options, newSampler(programs[0].Book), programs)}
	shared := &tables{made: map[string]func() *tilted{}}
	b.entries = make([]*entry, len(models))
	frames := b.pilot()
	parallel.Each(options.Workers, len(models), func(i int) {
		b.entries[i] = &entry{course: b.stage.courses[i], frame: frames[i]}
		if options.Ultimate {
			b.entries[i].extras = b.chooseExtras(programs[i], shared)
		}
	})
	return b, nil
}

// Feasible says why a book cannot be simulated, if it cannot.
func Feasible(book *process.Book) error {
	if !(severity.InverseSurvival(book.Claim(), vec.LeastTail) < 1e150) {
		return errors.New("the claims' tail is too heavy to simulate: a claim above 1e150 is within reach; lighten the tail or change the unit of money")
	}
	return nil
}

const mostBlockPaths = 4096

// BlockPaths returns the number of paths in a block of a book over a horizon.
func BlockPaths(book *process.Book, horizon float64) int64 {
	claims := book.Arrivals.Expected(0, horizon)
	if claims < 8 {
		return mostBlockPaths
	}
	return 1 << int(min(max(20-math.Log2(claims), 0), 8))
}

// BlockPaths returns the number of paths in one of the batch's blocks.
func (b *Batch) BlockPaths() int64 { return BlockPaths(b.stage.book, b.stage.horizon) }

// NewTallies returns an empty tally for each model.
func (b *Batch) NewTallies() []*Tally {
	tallies := make([]*Tally, len(b.entries))
	for i := range tallies {
		tallies[i] = new(Tally)
	}
	return tallies
}

// entry returns model i as a tally sees it. A tally keeps the frame that it was
// begun with, so a stored one is read and continued on its own grid.
func (b *Batch) entry(i int, tally *Tally) *entry {
	e := *b.entries[i]
	if tally.s.Paths > 0 {
		e.frame = tally.s.Frame
	}
	return &e
}

func (b *Batch) key(purpose uint64, block int64) vec.Counter {
	return vec.Counter(b.options.Seed).Child(purpose).Child(uint64(block))
}

// Advance adds the paths numbered from one number up to another to each model's
// tally, passing over a model whose tally is nil. The first number must be a
// multiple of BlockPaths. If ctx ends first, it stops after the blocks in hand.
// It returns the number reached. progress, if not nil, is told of paths as they
// are done, from any goroutine.
func (b *Batch) Advance(ctx context.Context, tallies []*Tally, from, to int64, progress func(paths int64)) (reached int64) {
	size := b.BlockPaths()
	if from%size != 0 {
		panic("sim: Advance must start at a multiple of BlockPaths")
	}
	entries := make([]*entry, len(tallies))
	for i, tally := range tallies {
		if tally != nil {
			entries[i] = b.entry(i, tally)
		}
	}
	var next atomic.Int64
	var merging sync.Mutex
	next.Store(from / size)
	workers := int(min(int64(b.options.Workers), (to-from+size-1)/size))
	parallel.Each(workers, workers, func(int) {
		w := b.newWorker(entries)
		for ctx.Err() == nil {
			block := next.Add(1) - 1
			paths := min(size, to-block*size)
			if paths <= 0 {
				break
			}
			w.run(block, int(paths))
			if progress != nil {
				progress(paths)
			}
		}
		for _, l := range w.lanes {
			l.close()
		}
		merging.Lock()
		defer merging.Unlock()
		for _, l := range w.lanes {
			tallies[l.index].s.merge(&l.tally.s)
		}
	})
	return min(next.Load()*size, to)
}

// A worker runs blocks on one goroutine, with a lane for each model.
type worker struct {
	batch  *Batch
	source source
	lanes  []*lane
}

func (b *Batch) newWorker(entries []*entry) *worker {
	w := &worker{batch: b, source: b.stage.newSource(b.options.Engine)}
	for i, e := range entries {
		if e != nil {
			w.lanes = append(w.lanes, newLane(i, e))
		}
	}
	return w
}

func (w *worker) run(block int64, paths int) {
	w.source.start(w.batch.key(forPaths, block))
	w.source.feed(w.lanes, paths)
	for _, l := range w.lanes {
		l.closeBlock()
		l.runExtras(w.batch, block, paths)
	}
}
