package campaign

import "iter"

// A stream is the entries of a Result that are not held in memory.
type stream struct {
	length int
	// entry returns a fresh copy. It is safe for concurrent use.
	entry func(index int) (*Entry, error)
	close func() error
	// counts are those of all the entries, so that they need not be read again.
	counts counts
}

// Len returns the number of entries, streamed or not.
func (r *Result) Len() int {
	if r.stream != nil {
		return r.stream.length
	}
	return len(r.Results)
}

// Entries yields the entries in order, streamed or not. It can be run many times,
// also at once. It ends after an error, which only a streamed result can have.
// Treat the entries as read-only.
func (r *Result) Entries() iter.Seq2[*Entry, error] {
	return func(yield func(*Entry, error) bool) {
		for i := range r.Len() {
			var e *Entry
			var err error
			if r.stream == nil {
				e = r.Results[i]
			} else {
				e, err = r.stream.entry(i)
			}
			if !yield(e, err) || err != nil {
				return
			}
		}
	}
}

// Close lets go of a streamed result's entries. For any other it does nothing.
func (r *Result) Close() error {
	if r.stream == nil {
		return nil
	}
	return r.stream.close()
}

// counts are what a Result can say of its entries as a whole.
type counts struct {
	agree, disagree int
	// failed names the user's formulas that disagree.
	failed []string
}

func (c *counts) add(e *Entry) {
	c.failed = addFailed(c.failed, e.Formulas)
	for _, check := range e.Checks {
		c.addVerdict(check.Verdict)
	}
	for _, exhibit := range e.Exhibits() {
		for _, check := range exhibit.Checks {
			c.addVerdict(check.Verdict)
		}
	}
	if e.Optimum != nil && e.Optimum.Confirmation != nil {
		c.addVerdict(e.Optimum.Confirmation.Verdict)
	}
}

func (c *counts) addVerdict(v Verdict) {
	switch v {
	case Agrees:
		c.agree++
	case Disagrees:
		c.disagree++
	}
}

func (r *Result) counts() (c counts) {
	if r.stream != nil {
		return r.stream.counts
	}
	for _, e := range r.Results {
		c.add(e)
	}
	return c
}

// Verdicts returns how many checks and confirmations agree, and how many disagree.
func (r *Result) Verdicts() (agree, disagree int) {
	c := r.counts()
	return c.agree, c.disagree
}
