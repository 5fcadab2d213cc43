package sim

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/fast"
	"github.com/ruinsim/ruinsim/sim/internal/rare"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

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
	if from >= to {
		return to
	}
	// A tally from elsewhere is moved to the grid that suits this batch's shortcuts.
	frames := slices.Clone(b.frames)
	for i, t := range tallies {
		if t != nil && t.Paths() > 0 {
			b.reframe(i, t, frames[i])
			frames[i] = t.sums.Frame
		}
	}
	var next atomic.Int64
	var merging sync.Mutex
	next.Store(from / size)
	workers := int(min(int64(b.options.Workers), (to-from+size-1)/size))
	parallel.Each(workers, workers, func(int) {
		w := b.newWorker(tallies, frames)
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
		merging.Lock()
		defer merging.Unlock()
		for i, recorder := range w.recorders {
			recorder.Close()
			w.tallies[i].sums.Merge(&recorder.Sums)
		}
	})
	return min(next.Load()*size, to)
}

// A worker runs blocks on one goroutine. It has a job and a recorder for each tally.
type worker struct {
	batch     *Batch
	runner    *fast.Runner
	jobs      []*fast.Job
	recorders []*tally.Recorder
	tallies   []*Tally
	extras    []extraJob
}

// An extraJob is an estimator with paths of its own.
type extraJob struct {
	purpose uint64
	run     rare.Runner
	sums    *tally.Weights
}

func (b *Batch) newWorker(tallies []*Tally, frames []tally.Frame) *worker {
	w := &worker{batch: b, runner: b.fast.NewRunner(b.engine())}
	var scratch tally.Scratch
	for i, t := range tallies {
		if t == nil {
			continue
		}
		plan := b.fast.Plans[i]
		recorder := tally.NewRecorder(plan.Program, frames[i], b.options.Engine.level(), &scratch)
		recorder.SkipSurvivors = b.options.SkipSurvivors
		if b.options.Exhibits != nil {
			recorder.RecordExhibits(w.runner.Source.(claims.ByLine))
		}
		w.jobs = append(w.jobs, w.runner.NewJob(plan, recorder))
		w.recorders = append(w.recorders, recorder)
		w.tallies = append(w.tallies, t)
		if e := b.estimators[i]; e != nil {
			w.addExtra(forUltimateRuin, e.UltimateRuin, &recorder.Sums.UltimateRuin)
			w.addExtra(forUltimateDividends, e.UltimateDividends, &recorder.Sums.UltimateDividends)
			w.addExtra(forRareRuin, e.RareRuin, &recorder.Sums.RareRuin)
			if sums := recorder.Sums.Rules; sums != nil {
				w.addExtra(forUltimateRuin, e.Rules.Penalty, &sums.UltimatePenalty)
				w.addExtra(forUltimateRuin, e.Rules.Parisian, &sums.UltimateParisian)
				w.addExtra(forUltimateDividends, e.Rules.Injections, &sums.UltimateInjections)
				w.addExtra(forUltimateDividends, e.Rules.Shareholder, &sums.UltimateShareholder)
			}
		}
	}
	return w
}

func (w *worker) addExtra(purpose uint64, e rare.Estimator, sums *tally.Weights) {
	if e.NewRunner != nil {
		w.extras = append(w.extras, extraJob{purpose, e.NewRunner(), sums})
	}
}

func (w *worker) run(block int64, paths int) {
	w.runner.Run(w.batch.key(forPaths, block), paths, w.jobs)
	for _, recorder := range w.recorders {
		recorder.CloseBlock()
	}
	for _, job := range w.extras {
		var values tally.Powers
		job.sums.Cut.Add(job.run(w.batch.key(job.purpose, block), paths, &values))
		job.sums.Values.Absorb(&values)
		job.sums.Paths += uint64(paths)
	}
}
