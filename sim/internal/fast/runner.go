package fast

import (
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

// An Engine says how a Runner draws and follows paths.
type Engine struct {
	Level kernel.Level
	// Reference asks for the textbook source, and no shortcut.
	Reference bool
}

// A Runner takes the programs of a batch along one worker's paths.
type Runner struct {
	Source claims.Source
	batch  *Batch
	engine Engine
	// company serves the shortcut for claims of the Kind BySource.
	company companyRunner

	// chunk is the Source, or its claims beside a pool, if that is one. The rest serves the shortcuts on it.
	chunk  *claims.Chunk
	grid   *claims.Grid
	totals totals
	cell   cellInHand
	// motion is that of the path in hand, and one of the motions.
	motion  *claims.Bridge
	motions [abreast]claims.Bridge
	groups  [abreast / kernel.Width]kernel.Columns
	sieve   kernel.Sieve
	survey  survey
	opened  openedCells
	layers  layerRoom
	// The rest is scratch.
	dateRows                         []tally.Row
	keys, near                       []int32
	mixed, outgos, spent, ceded, row []float64
}

// NewRunner returns a runner for one goroutine.
func (b *Batch) NewRunner(engine Engine) *Runner {
	r := &Runner{batch: b, engine: engine, grid: b.Model.Grid}
	if engine.Reference {
		r.Source = b.Model.NewReference()
	} else {
		r.Source = b.Model.NewSource(engine.Level)
	}
	drawn := r.Source
	if pooled, ok := drawn.(*claims.Pooled); ok && b.Model.Chunked() {
		drawn = pooled.Large
	}
	if r.chunk, _ = drawn.(*claims.Chunk); r.chunk == nil {
		return r
	}
	for i := range r.motions {
		r.motions[i] = claims.NewBridge(engine.Level)
	}
	r.motion = &r.motions[0]
	r.totals = newTotals(b, r.chunk, engine.Level)
	stride, rows := r.totals.stride, r.chunk.Rows
	r.ceded, r.row = make([]float64, stride), make([]float64, stride)
	r.opened = newOpenedCells(rows * stride)
	r.dateRows = make([]tally.Row, len(r.grid.Dates))
	r.survey = newSurvey(rows * stride)
	r.sieve = kernel.Sieve{Stride: stride, Lows: make([]float64, stride), Flags: make([]uint64, (rows+63)/64*stride)}
	return r
}

// Next takes the source's next path in hand.
func (r *Runner) Next() {
	r.Source.Next()
	if r.chunk != nil && r.chunk.Path == 0 {
		r.totals.reset()
	}
}

// Continue takes another horizon of the path in hand. Where the arrivals have no memory, the next path serves.
func (r *Runner) Continue() {
	if source, ok := r.Source.(claims.Continued); ok {
		source.Continue()
	} else {
		r.Next()
	}
}

// Follower returns what takes a walker of a program along the path in hand, as often as is wanted.
func (r *Runner) Follower(p *Plan) func(*path.Walker) {
	if s := p.choice.path; s != nil && !r.engine.Reference {
		return func(w *path.Walker) { s.path(r, p, w) }
	}
	return func(w *path.Walker) { w.Follow(r.Source) }
}

// A Job is one program of a Runner, with the recorder of its paths.
type Job struct {
	plan     *Plan
	recorder *tally.Recorder
	follow   func(*path.Walker)
	// walkers has one at least.
	walkers []*path.Walker
}

// NewJob returns a job for this runner alone.
func (r *Runner) NewJob(p *Plan, recorder *tally.Recorder) *Job {
	return &Job{plan: p, recorder: recorder, follow: r.Follower(p), walkers: []*path.Walker{path.NewWalker(p.Program)}}
}

// walk tallies the path in hand so many times.
func (j *Job) walk(times int) { j.recorder.Walk(j.walkers[0], j.follow, times) }

// Run draws the paths of the block with that key, the same that Next would, and tallies them for each job.
func (r *Runner) Run(key kernel.Counter, paths int, jobs []*Job) {
	r.Source.Start(key)
	if r.Source == r.chunk {
		r.runChunks(paths, jobs)
		return
	}
	for range paths {
		r.Next()
		for _, j := range jobs {
			j.walk(1)
		}
	}
}

// runChunks takes one job at a time through a chunk, so that its tallies stay in the
// cache. Without a random motion all paths with no claim are alike, and one serves for all.
func (r *Runner) runChunks(paths int, jobs []*Job) {
	k := r.chunk
	claimless := 0
	for ; paths > 0; paths -= len(k.SlotOf) {
		k.Draw(paths)
		r.totals.reset()
		r.survey.reset()
		r.opened.reset()
		claimless += len(k.SlotOf) - k.Slots
		for _, j := range jobs {
			if s := j.plan.choice.chunk; s != nil {
				s.chunk(r, j)
			} else {
				r.pathByPath(j)
			}
			for _, limit := range j.plan.lastToUse {
				r.totals.discard(limit)
			}
		}
	}
	k.Slot = k.Slots
	for _, j := range jobs {
		switch {
		case claimless == 0 || j.walkers[0].Random():
		case j.plan.Shortcut() == sparseName:
			claimlessPaths(j, claimless)
		default:
			j.walk(claimless)
		}
	}
}

func (r *Runner) pathByPath(j *Job) {
	for path, slot := range r.chunk.SlotOf {
		if slot >= 0 || j.walkers[0].Random() {
			r.chunk.Choose(path)
			j.walk(1)
		}
	}
}
