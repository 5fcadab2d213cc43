package campaign

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/search"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
)

// through returns an optimum's values with one changed.
func (o *Optimum) through(dimension int, x float64) []float64 {
	at := slices.Clone(o.Values)
	at[dimension] = x
	return at
}

// trace keeps the objective about an optimum, and picks the points to simulate.
func (p *problem) trace(o *Optimum, found search.Outcome) {
	formula := o.Goal.By == scenarios.ByFormula
	if len(o.Free) == 2 {
		o.Surface = &Surface{X: found.Axes[0], Y: found.Axes[1], Values: make([]*float64, len(found.Grid))}
		for i, s := range found.Grid {
			if s.Feasible() {
				o.Surface.Values[i] = new(p.sign() * s.Value)
			}
		}
	}
	o.Curves = make([]Curve, len(o.Free))
	for d, axis := range found.Axes {
		curve, near := &o.Curves[d], neighbours(o.Free[d], o.Values[d], len(o.Free))
		if formula {
			points := slices.Concat(axis, near)
			for i := 1; i < len(axis) && len(o.Free) > 1 && !o.Free[d].Whole; i++ { // that grid is too coarse for a line
				points = append(points, (2*axis[i-1]+axis[i])/3, (axis[i-1]+2*axis[i])/3)
			}
			slices.Sort(points)
			for _, x := range slices.Compact(points) {
				var s search.Score
				if i, known := slices.BinarySearch(axis, x); known && len(o.Free) == 1 {
					s = found.Grid[i].Score
				} else {
					s = p.byFormula(o.through(d, x))
				}
				if s != search.Undefined {
					curve.Objective = append(curve.Objective, Sample{x, p.sign() * s.Value, s.Feasible()})
				}
			}
		}
		for _, x := range near {
			// Under constraints a point counts only where a formula shows that it meets them.
			feasible := x == o.Values[d] || len(o.Goal.SubjectTo) == 0 || slices.ContainsFunc(curve.Objective, func(s Sample) bool { return s.At == x && s.Feasible })
			if _, err := p.Model(o.through(d, x)...); err == nil && o.Truth != "" {
				curve.Simulated = append(curve.Simulated, SimulatedPoint{At: x, Feasible: feasible})
			}
		}
	}
}

// neighbours returns a value and a few on the way to each end of its range.
func neighbours(f scenarios.Free, best float64, dimensions int) []float64 {
	points, shares := []float64{best}, []float64{0.15, 0.35, 0.65, 1}
	if dimensions > 1 {
		shares = []float64{0.3, 1}
	}
	for _, end := range [2]float64{f.Low, f.High} {
		for _, share := range shares {
			x := best + share*(end-best)
			if share == 1 {
				x = end
			} else if best > 0 && end > 4*best {
				x = best * math.Pow(end/best, share)
			}
			if f.Whole {
				x = min(max(math.Round(x), math.Ceil(f.Low)), math.Floor(f.High))
			}
			points = append(points, x)
		}
	}
	slices.Sort(points)
	return slices.Compact(points)
}

// curveJobs returns a job for each point to simulate about a job's optimum.
func (j *job) curveJobs() (jobs []*job, err error) {
	for d := range j.optimum.Curves {
		points := j.optimum.Curves[d].Simulated
		for i := range points {
			model, err := j.Model(j.optimum.through(d, points[i].At)...)
			if err != nil {
				return nil, err
			}
			onCurve := &job{Case: j.Case, optimum: j.optimum, point: &points[i]}
			onCurve.setModel(model)
			jobs = append(jobs, onCurve)
		}
	}
	return jobs, nil
}

// confirm compares the optimum with its simulated curves, and says what a reader
// must know of the outcome. Common claims make the errors of two points alike, so
// treating them as independent understates the score.
func (o *Optimum) confirm(threshold float64) string {
	goal, _ := quantity.Describe(o.Goal.Quantity)
	truth, _ := quantity.Describe(o.Truth)
	sign := 1.0
	if o.Goal.Maximize != (goal.Better != truth.Better) {
		sign = -1
	}
	for d, curve := range o.Curves {
		own := slices.IndexFunc(curve.Simulated, func(p SimulatedPoint) bool { return p.At == o.Values[d] && p.Estimate != nil })
		if own < 0 {
			continue
		}
		mine := curve.Simulated[own].Estimate
		o.Confirmation = cmp.Or(o.Confirmation, &Confirmation{Path: o.Free[d].Path, At: o.Values[d], Verdict: Agrees})
		for _, p := range curve.Simulated {
			if !p.Feasible || p.Estimate == nil {
				continue
			}
			gain := sign*(mine.Value-p.Estimate.Value) - mine.Cutoff - p.Estimate.Cutoff - 1e-7*math.Abs(mine.Value)
			if z := rounded(gain / (math.Hypot(mine.Stderr, p.Estimate.Stderr) + 1e-300)); z > o.Confirmation.Z {
				*o.Confirmation = Confirmation{o.Free[d].Path, p.At, z, Agrees}
			}
		}
	}
	c := o.Confirmation
	switch {
	case c == nil && o.Found && o.Curves == nil:
		return fmt.Sprintf("not confirmed by a simulated curve: those are kept only for up to %d results", detailed)
	case c == nil && o.Found:
		return "not confirmed by a simulated curve: the goal has no simulated counterpart here"
	case c == nil || c.Z <= threshold:
		return ""
	case goal.Simulated && o.Goal.By == scenarios.ByFormula:
		c.Verdict = Disagrees
	default:
		c.Verdict = Differs
	}
	return fmt.Sprintf("the simulated %s is better at %s = %.6g, by %.1f standard errors", o.Truth, c.Path, c.At, c.Z)
}
