package campaign

import (
	"context"
	"sync"
	"time"
)

// Progress is how far a simulation has come.
type Progress struct {
	// Done is the share of the work, from 0 to 1.
	Done           float64
	PathsPerSecond float64
	// Left is 0 until it is known. Under a precision it is the time to the cap.
	Left time.Duration
}

// An Activity is a phase of the work, such as "pricing".
type Activity struct {
	Name string
	// Done counts steps, out of Total. Total is 0 for a phase that has none.
	Done, Total int
}

// announce tells of a phase that begins, and returns the function that counts its steps.
func (o *Options) announce(name string, total int) (step func(done int)) {
	if o.Activity == nil {
		return func(int) {}
	}
	var mu sync.Mutex
	now := Activity{Name: name, Total: total}
	o.Activity(now)
	return func(done int) {
		mu.Lock()
		defer mu.Unlock()
		now.Done += done
		o.Activity(now)
	}
}

// A meter counts work, in units of batch.cost, and reports it a few times a second.
type meter struct {
	mu                   sync.Mutex
	total, skipped, done float64
	paths                int64
	began                time.Time
	stop                 func()
}

func (c *Campaign) newMeter(spans []span) *meter {
	c.options.announce("simulating", 0)
	m := &meter{total: c.cost(spans), stop: func() {}}
	if c.options.Progress == nil {
		return m
	}
	quit := make(chan struct{})
	var reporter sync.WaitGroup
	reporter.Go(func() {
		for tick := time.Tick(200 * time.Millisecond); ; {
			select {
			case <-quit:
				return
			case <-tick:
				c.options.Progress(m.read())
			}
		}
	})
	m.stop = func() { close(quit); reporter.Wait() }
	return m
}

func (m *meter) add(b *batch, paths int64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.done, m.paths = m.done+b.cost(paths), m.paths+paths
}

// skip counts paths that need no work.
func (m *meter) skip(b *batch, paths int64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.skipped += b.cost(paths); m.began.IsZero() {
		m.began = time.Now()
	}
}

func (m *meter) read() Progress {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.done == 0 {
		return Progress{Done: m.skipped / max(m.total, 1)}
	}
	seconds := time.Since(m.began).Seconds()
	return Progress{(m.done + m.skipped) / m.total, float64(m.paths) / seconds, duration(seconds * max(m.total-m.skipped-m.done, 0) / m.done)}
}

func duration(seconds float64) time.Duration {
	return time.Duration(min(seconds, 9e9) * float64(time.Second)).Round(time.Second)
}

// forewarn says how long a long run will take, from a short trial that is thrown away.
func (c *Campaign) forewarn(ctx context.Context, spans []span) {
	total := c.cost(spans)
	if c.options.Notify == nil || len(spans) == 0 {
		return
	}
	b := c.batches[spans[0].Batch]
	if first := c.jobs[0].model; b.options.Ultimate || first != nil && first.Plan.Surplus.Volatility > 0 || b.options.Engine != "fast" {
		total *= 30 // cost does not know these
	}
	if total < 5e9 || c.scenario.Simulation.Precision != nil {
		return
	}
	w, err := c.newWork(ctx, spans[0].Batch, 0)
	if err != nil {
		return // the run itself will report it
	}
	// A first trial of a few milliseconds, whose start can only make the run seem longer, clears most runs.
	size := b.blockPaths()
	few := (int64(2e7/total*c.cost(spans)/b.cost(size)) + 1) * size
	if c.trial(ctx, w, min(few, b.paths), spans) < longRun {
		return
	}
	w.To = 0
	if left := c.trial(ctx, w, b.paths, spans); left >= longRun {
		c.options.notify("this takes about %v in all; Ctrl-C saves it, and --resume goes on", left)
		c.suggestPool(w, left)
	}
}

// longRun is the least that is worth a warning.
const longRun = 10 * time.Second

// trial returns how long some spans will take, judged by at most so many paths of the first, or 0 if it was interrupted.
func (c *Campaign) trial(ctx context.Context, w *work, paths int64, spans []span) time.Duration {
	slice, cancel := context.WithTimeout(ctx, 60*time.Millisecond)
	defer cancel()
	began := time.Now()
	if w.advance(ctx, slice, w.engine.NewTallies(), paths, nil) != nil || w.To == 0 {
		return 0
	}
	return duration(time.Since(began).Seconds() * c.cost(spans) / w.cost(w.To))
}
