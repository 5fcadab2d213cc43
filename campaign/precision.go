package campaign

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
)

// nextLook returns the first number of paths above done at which precision is
// tested. The numbers are fixed, so where a job stops depends on its paths alone.
func nextLook(done, block int64) int64 {
	look := (4096 + block - 1) / block
	for look*block <= done {
		look += (look + 3) / 4
	}
	return look * block
}

// nextStop returns where the work must next pause on its way to a number of paths.
func (w *work) nextStop(to int64) int64 {
	if w.precision == nil {
		return to
	}
	return min(nextLook(w.To, w.blockPaths()), to)
}

// unfinished returns the tallies, with nil for those that have reached the
// precision, here or in an earlier round. It returns nil if all have.
func (w *work) unfinished() []*sim.Tally {
	active := slices.Clone(w.tallies)
	for _, i := range w.settled {
		active[i] = nil
	}
	if w.precision == nil || w.To == 0 {
		return active
	}
	look := nextLook(w.To-1, w.blockPaths()) == w.To
	parallel.Each(w.options.Workers, len(active), func(i int) {
		if active[i].Paths() < w.To {
			active[i] = nil
		} else if look {
			if reached, _ := precise(w.engine.Result(i, active[i]), w.precision); reached {
				active[i] = nil
			}
		}
	})
	if !slices.ContainsFunc(active, func(t *sim.Tally) bool { return t != nil }) {
		return nil
	}
	return active
}

// precise reports whether a result has a precision, and says how near it is.
func precise(r *sim.Result, p *scenarios.Precision) (reached bool, note string) {
	e, ok := r.Estimates[p.Quantity]
	relative := e.Stderr / math.Abs(e.Value)
	switch {
	case !ok:
		return false, fmt.Sprintf("not reached: %s has no estimate after %d paths", p.Quantity, r.Paths)
	case e.Unreliable:
		return false, fmt.Sprintf("not reached: after %d paths the error of %s cannot be trusted", r.Paths, p.Quantity)
	case e.Stderr == 0 && e.Method != "" || relative <= p.RelativeError:
		return true, fmt.Sprintf("reached: %s has a relative error of %.2g after %d paths", p.Quantity, e.Stderr/cmp.Or(math.Abs(e.Value), 1), r.Paths)
	case e.Value == 0:
		return false, fmt.Sprintf("not reached: %s is still 0 at the cap of %d paths", p.Quantity, r.Paths)
	}
	return false, fmt.Sprintf("not reached: at the cap of %d paths %s has a relative error of %.2g; %g needs about %.2g paths",
		r.Paths, p.Quantity, relative, p.RelativeError, float64(r.Paths)*math.Pow(relative/p.RelativeError, 2))
}
