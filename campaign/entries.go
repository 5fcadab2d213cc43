package campaign

import (
	"cmp"
	"context"
	"slices"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/interrupt"
	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/treaty"
)

// A sweep's memory must not grow with its points. So each phase opens a few jobs,
// works on them, and has the campaign keep what they have come to.

// keptModels is how many jobs hold on to their models. The rest are priced again when opened.
const keptModels = 2048

// A record is what a job takes from one phase to the next. A streamed campaign
// keeps it in the spool, which holds exported fields only.
type record struct {
	Entry  *Entry
	Solved *analytic.Result
	// Formulas has the checks of each case that the job stands for, in turn.
	Formulas []FormulaCheck
}

func (j *job) record() *record {
	return &record{Entry: j.entry, Solved: j.solved, Formulas: j.formulas}
}

func (j *job) setRecord(r *record) {
	j.entry = r.Entry
	j.solved = r.Solved
	j.formulas = r.Formulas
}

// priced returns the model of a job that has a book.
func (j *job) priced() (*treaty.Model, error) {
	if j.model != nil {
		return j.model, nil
	}
	return j.Model(j.chosen()...)
}

// recall returns a copy of a job that has its record.
func (c *Campaign) recall(j *job) (*job, error) {
	opened := *j
	if c.spool != nil && j.point == nil {
		r, err := c.spool.Get(j.stowed)
		if err != nil {
			return nil, err
		}
		opened.setRecord(r)
	}
	return &opened, nil
}

// open returns copies of some jobs, with their records and their models.
func (c *Campaign) open(ctx context.Context, jobs []*job) ([]*job, error) {
	if ctx.Err() != nil {
		return nil, ErrInterrupted
	}
	return interrupt.Await(ctx, 0, func() ([]*job, error) {
		opened := make([]*job, len(jobs))
		return opened, parallel.Try(c.options.Workers, len(jobs), func(i int) (err error) {
			if ctx.Err() != nil {
				return ErrInterrupted
			}
			if opened[i], err = c.recall(jobs[i]); err == nil {
				opened[i].model, err = jobs[i].priced()
			}
			return err
		})
	})
}

// keep takes back the record of a job, or of an opened copy of one.
func (c *Campaign) keep(opened *job) (err error) {
	j, r := c.jobOf[opened.Case], opened.record()
	j.scores = nil
	for _, exhibit := range append(r.Entry.Exhibits(), r.Entry.own()) {
		for _, check := range exhibit.Checks {
			j.scores = append(j.scores, check.Z)
		}
	}
	j.failed = addFailed(nil, r.Formulas)
	if c.spool == nil {
		j.setRecord(r)
		return nil
	}
	j.setRecord(&record{})
	j.stowed, err = c.spool.Put(r)
	return err
}

// abandon lets go of the records of a campaign that has failed, and returns its error.
func (c *Campaign) abandon(err error) error {
	if c.spool != nil {
		_ = c.spool.Close() // the failure is the one to report
	}
	return err
}

// entryAt returns the entry of one of the cases that a job stands for.
func (c *Campaign) entryAt(j *job, one *scenarios.Case) *Entry {
	e := *j.entry
	e.Point = one.Point
	e.Formulas = c.formulas.at(j, one)
	return &e
}

// giveEntries gives a result its entries, judged if it has a threshold.
func (c *Campaign) giveEntries(r *Result) {
	if c.spool != nil {
		r.stream = c.stream(r.Run.Threshold)
		return
	}
	for _, j := range c.jobs {
		if r.Run.Threshold > 0 {
			j.entry.judge(r.Run.Threshold)
		}
	}
	for _, one := range c.scenario.Cases {
		r.Results = append(r.Results, c.entryAt(c.jobOf[cmp.Or(one.Same, one)], one))
	}
}

// stream returns entries that are judged as they are read. A sweep that is
// streamed has no curves, so its checks are all that there is to count.
func (c *Campaign) stream(threshold float64) *stream {
	cases := c.scenario.Cases
	s := &stream{length: len(cases), close: c.spool.Close}
	for _, one := range cases {
		for _, z := range c.jobOf[cmp.Or(one.Same, one)].scores {
			s.counts.addVerdict(verdict(z, threshold))
		}
	}
	for _, j := range c.jobs {
		for _, name := range j.failed {
			if !slices.Contains(s.counts.failed, name) {
				s.counts.failed = append(s.counts.failed, name)
			}
		}
	}
	s.entry = func(i int) (*Entry, error) {
		j, err := c.recall(c.jobOf[cmp.Or(cases[i].Same, cases[i])])
		if err != nil {
			return nil, err
		}
		if threshold > 0 {
			j.entry.judge(threshold)
		}
		return c.entryAt(j, cases[i]), nil
	}
	return s
}
