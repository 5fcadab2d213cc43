package campaign

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/search"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
	"github.com/ruinsim/ruinsim/treaty"
)

// A problem is a case with a goal, as a function for package search.
type problem struct {
	*scenarios.Case
	ranges []search.Range
	// names are the goal's quantity and those of its constraints.
	names []quantity.Name
}

func newProblem(c *scenarios.Case) *problem {
	p := &problem{Case: c, names: []quantity.Name{c.Goal.Quantity}}
	for _, f := range c.Free {
		p.ranges = append(p.ranges, search.Range{Low: f.Low, High: f.High, Whole: f.Whole})
	}
	for _, constraint := range c.Goal.SubjectTo {
		p.names = append(p.names, constraint.Quantity)
	}
	return p
}

// sign turns the goal's quantity into what is minimised, and back.
func (p *problem) sign() float64 {
	if p.Goal.Maximize {
		return -1
	}
	return 1
}

// score ranks a point by the values that it has.
func (p *problem) score(value func(quantity.Name) (float64, bool)) search.Score {
	objective, ok := value(p.Goal.Quantity)
	s := search.Score{Value: p.sign() * objective}
	for _, c := range p.Goal.SubjectTo {
		x, has := value(c.Quantity)
		for side, limit := range [2]*float64{c.Min, c.Max} {
			if limit == nil {
				continue
			}
			miss := float64(2*side-1) * (x - *limit) / cmp.Or(math.Abs(*limit), 1)
			if c.Min != nil && c.Max != nil && *c.Min == *c.Max {
				miss -= 1e-5 // an equality must have some width to be found
			}
			s.Violation += max(miss-1e-14, 0)
		}
		ok = ok && has
	}
	if !ok {
		return search.Undefined
	}
	return s
}

func (p *problem) solve(model *treaty.Model) *analytic.Result {
	return analytic.Solve(analytic.Options{Only: p.names, Searching: true}, model)[0]
}

// byFormula scores a point. One that cannot be priced has no value.
func (p *problem) byFormula(at []float64) search.Score {
	model, err := p.Model(at...)
	if err != nil {
		return search.Undefined
	}
	solved := p.solve(model)
	return p.score(func(name quantity.Name) (float64, bool) {
		v, ok := solved.Values[name]
		if !ok && solved.Absent[name].Cause == analytic.NoFormula { // it may only need more work than most points
			v, ok = analytic.Solve(analytic.Options{Only: []quantity.Name{name}, Budget: 1e9}, model)[0].Values[name]
		}
		return v.Value, ok
	})
}

// probe looks at a few points inside the box. It returns a priced model, and for
// each quantity that has a value at none of them, why. A quantity that lacks a
// formula at any of them counts as lacking one.
func (p *problem) probe() (model *treaty.Model, lacking map[quantity.Name]*analytic.Absence, err error) {
	lacking = map[quantity.Name]*analytic.Absence{}
	had := map[quantity.Name]bool{}
	for _, share := range []float64{0.61, 0.13, 1} {
		at := make([]float64, len(p.ranges))
		for d, r := range p.ranges {
			if at[d] = r.Low + share*(r.High-r.Low); r.Whole {
				at[d] = min(max(math.Round(at[d]), math.Ceil(r.Low)), math.Floor(r.High))
			}
		}
		m, failure := p.Model(at...)
		if failure != nil {
			err = cmp.Or(err, failure)
			continue
		}
		model = cmp.Or(model, m)
		solved := p.solve(m)
		for _, name := range p.names {
			switch absence := solved.Absent[name]; {
			case lacking[name] != nil && lacking[name].Cause == analytic.NoFormula:
			case absence == nil:
				had[name] = true
				delete(lacking, name)
			case !had[name] || absence.Cause == analytic.NoFormula && share < 1:
				lacking[name] = absence
			}
		}
	}
	if model == nil {
		return nil, nil, err
	}
	return model, lacking, nil
}

// method chooses between formula and simulation, and refuses a goal that neither can reach.
func (p *problem) method(lacking map[quantity.Name]*analytic.Absence) (scenarios.Method, error) {
	method, simulated := cmp.Or(p.Goal.By, scenarios.ByFormula), false
	for _, name := range p.names {
		q, _ := quantity.Describe(name)
		simulated = simulated || q.Simulated
		switch absence := lacking[name]; {
		case absence == nil || absence.Cause == analytic.Nonexistent:
		case absence.Cause == analytic.Inapplicable || !q.Simulated:
			return "", p.Errorf("%s has no value here (%v); optimise another quantity", name, absence)
		case p.Goal.By == scenarios.ByFormula:
			return "", p.Errorf("%s has %v; write by: simulation", name, absence)
		default:
			method = scenarios.BySimulation
		}
	}
	if method == scenarios.BySimulation && !simulated {
		return "", p.Errorf("%s is not a simulated quantity; remove by: simulation", p.Goal.Quantity)
	}
	return method, nil
}

// optimize chooses a case's free numbers.
func (c *Campaign) optimize(ctx context.Context, one *scenarios.Case, simulating bool) (*Optimum, error) {
	p := newProblem(one)
	model, lacking, err := p.probe()
	if err != nil {
		return nil, err
	}
	o := &Optimum{Goal: *one.Goal, Free: one.Free}
	if o.Goal.By, err = p.method(lacking); err != nil {
		return nil, err
	}
	var found search.Outcome
	switch {
	case o.Goal.By == scenarios.ByFormula:
		found = search.Minimize(p.ranges, c.options.Workers, func(at []float64) search.Score {
			if ctx.Err() != nil {
				return search.Undefined
			}
			return p.byFormula(at)
		})
	case !simulating:
		o.Reason = "this optimum is found by simulation; `ruinsim run` gives it"
		return o, nil
	default:
		if err = sim.FeasibleOver(model.Plan.Book, model.Plan.Horizon); err != nil {
			return nil, one.Errorf("%v", err)
		}
		r := c.newRace(p, lacking)
		found, err = search.Zoom(p.ranges, func(points [][]float64) (search.Scored, error) { return r.score(ctx, points) })
	}
	if ctx.Err() != nil {
		return nil, ErrInterrupted
	}
	if err == nil {
		err = p.conclude(o, found, lacking)
	}
	if err == nil && o.Found && len(c.scenario.Cases) <= detailed {
		p.trace(o, found)
	}
	return o, err
}

func ultimate(name quantity.Name) bool {
	return strings.HasPrefix(string(name), "ultimate_")
}

// conclude fills in an optimum from the outcome of its search.
func (p *problem) conclude(o *Optimum, found search.Outcome, lacking map[quantity.Name]*analytic.Absence) error {
	if math.IsInf(found.Violation, 1) {
		o.Reason = "no point in the range has a value for every quantity of the goal"
		for _, name := range p.names {
			if lacking[name] != nil {
				o.Reason += " (" + string(name) + ": " + lacking[name].Error() + ")"
			}
		}
		return nil
	}
	if o.Values = found.At; !found.Feasible() {
		o.Reason = "no point in the range meets the constraints; the nearest is " + o.spell(found.At)
		return nil
	}
	o.Found, o.Rival = true, found.Rival
	for d, r := range p.ranges {
		if x := found.At[d]; r.Low < r.High && (x == r.Low || x == r.High) {
			o.AtEnd = append(o.AtEnd, p.Free[d].Path)
		}
	}
	for q, ok := quantity.Describe(p.Goal.Quantity); ok && o.Truth == ""; q, ok = quantity.Describe(q.Proxy) {
		if q.Simulated {
			o.Truth = q.Name
		}
	}
	model, err := p.Model(found.At...)
	if err != nil {
		return err
	}
	var gross float64
	for _, s := range priced.Of(model).Sources {
		gross += s.Expected(0, model.Plan.Horizon) * severity.Typical(s.AmountGiven(0, 0, 1))
	}
	o.BuysNothing = len(model.Cessions) > 0 && !slices.ContainsFunc(model.Cessions, func(c treaty.Cession) bool {
		return c.Unknown != "" || c.Payments > 1e-9*gross || math.Abs(c.Premium)*model.Plan.Horizon > 1e-9*gross
	})
	return nil
}
