// Package fast reaches the outcomes of package path by quicker ways, on the same claims. Each is
// a row of one table, and may be left out without changing a result by more than rounding. It
// holds no rule of its own: what no row allows is walked claim by claim.
package fast

import (
	"slices"

	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// A shortcut serves a program on one kind of claims, if it allows all of the program's rules
// and its condition holds. It has one of the four functions.
type shortcut struct {
	name   string
	kind   claims.Kind
	allows []path.Rule
	when   func(*Plan) bool

	// chunk tallies all the paths of a chunk that have a claim or a random motion.
	chunk func(*Runner, *Job)
	// path takes a walker along the path in hand.
	path func(*Runner, *Plan, *path.Walker)
	// skip takes a walker to the end of a cell in one step, or reports false and does nothing.
	skip func(*Runner, *Plan, *path.Walker) bool
	// cross takes a walker through the claims of a cell, or reports false and does nothing.
	cross func(*Runner, *Plan, *path.Walker) bool
}

// classicalRules are those that the shortcuts for cells know.
var classicalRules = []path.Rule{path.Interest, path.Volatility, path.Dividends, path.Periods}

// cellRules are known to those that leave each ruin, and all that lies below a Clearance, to the walker.
var cellRules = append([]path.Rule{path.Penalty, path.Grace, path.Injections}, classicalRules...)

// withReturns adds random returns, which act at the ends of a cell alone if it is one step.
func withReturns(rules []path.Rule) []path.Rule { return append(slices.Clone(rules), path.Returns) }

// withTimes adds the terms that depend on when a claim occurs. Where its period is not enough, the plan is dated.
func withTimes(rules []path.Rule) []path.Rule { return append(slices.Clone(rules), path.ClaimTimes) }

// steadyRules are the cellRules but for volatility.
var steadyRules = []path.Rule{path.Interest, path.Dividends, path.Periods, path.Penalty, path.Grace, path.Injections}

// shortcuts are tried in this order. The first with a chunk function runs, or else the first with
// a path function. Those two turn to the others for the cells that they cannot take themselves.
var shortcuts = []shortcut{
	{
		name: "totals by line", kind: claims.BySource, allows: companyRules,
		when: func(*Plan) bool { return true }, path: (*Runner).lineTotals,
	},
	{
		name: "pool and totals", kind: claims.PooledClaims, allows: []path.Rule{path.Pools, path.Periods},
		when: (*Plan).onePool, path: (*Runner).poolAndTotals,
	},
	{
		name: "pools by cell", kind: claims.PooledClaims, allows: []path.Rule{path.Pools, path.Periods, path.Volatility},
		when: func(*Plan) bool { return true }, path: (*Runner).poolsByCell,
	},
	{name: sparseName, kind: claims.CellCounts, when: (*Plan).sparse, chunk: (*Runner).sparsePaths},
	{name: "running totals", kind: claims.CellCounts, when: (*Plan).linear, chunk: (*Runner).runningTotals},
	{
		name: "settled totals", kind: claims.CellCounts, allows: []path.Rule{path.Periods},
		when: (*Plan).settlesLinearly, chunk: (*Runner).settledTotals,
	},
	{
		name: "large claims", kind: claims.CellCounts, allows: []path.Rule{path.Periods},
		when: (*Plan).layered, chunk: (*Runner).largeClaims,
	},
	{
		name: "eight paths", kind: claims.CellCounts, allows: withTimes(withReturns(cellRules)),
		when: func(p *Plan) bool { return p.hasCurves() && !p.dated && p.oneStepACell() }, chunk: (*Runner).eightPaths,
	},
	{
		name: "cell by cell", kind: claims.CellCounts, allows: withTimes(withReturns(cellRules)),
		when: (*Plan).oneStepACell, path: (*Runner).cellByCell,
	},
	{
		name: "skip by totals", kind: claims.CellCounts, allows: withTimes(withReturns(cellRules)),
		when: func(p *Plan) bool { return !p.timed }, skip: (*Runner).skipByTotals,
	},
	{
		name: "skip diffusion", kind: claims.CellCounts, allows: classicalRules,
		when: func(p *Plan) bool { return p.timed && p.Program.Volatility > 0 }, skip: (*Runner).skipDiffusion,
	},
	{
		name: "steady diffusion", kind: claims.CellCounts, allows: classicalRules,
		when: func(p *Plan) bool { return p.Program.Volatility > 0 }, cross: (*Runner).steadyDiffusion,
	},
	{
		name: "steady cell", kind: claims.CellCounts, allows: withTimes(withReturns(steadyRules)),
		when: func(*Plan) bool { return true }, cross: (*Runner).steadyCell,
	},
	{
		name: "seasonal cell", kind: claims.CellCounts, allows: withTimes(withReturns(steadyRules)),
		when: func(p *Plan) bool { return p.polynomials != nil }, cross: (*Runner).seasonalCell,
	},
	{
		name: "steady times", kind: claims.OwnTimes, allows: []path.Rule{path.Interest, path.Dividends, path.Penalty, path.Grace, path.Injections},
		when: (*Plan).steadyIncome, path: (*Runner).steadyTimes,
	},
}

// oneStepACell reports whether random returns, if there are any, take each cell in one step.
func (p *Plan) oneStepACell() bool {
	return !slices.ContainsFunc(p.model.Grid.Cells, func(c claims.Cell) bool { return p.Program.ReturnSteps(&c) > 1 })
}

// ClaimByClaim stands for the plain rules, where no shortcut runs.
const ClaimByClaim = "claim by claim"

// A choice is the shortcuts that serve one program. chunk and path may be nil.
type choice struct {
	chunk, path    *shortcut
	skips, crosses []*shortcut
}

func (s *shortcut) serves(p *Plan) bool {
	unknown := func(rule path.Rule) bool { return !slices.Contains(s.allows, rule) }
	return s.kind == p.model.Kind && !slices.ContainsFunc(p.Program.Rules, unknown) && s.when(p)
}

func choose(p *Plan, table []shortcut) *choice {
	c := &choice{}
	for i := range table {
		switch s := &table[i]; {
		case !s.serves(p):
		case s.chunk != nil && c.chunk == nil:
			c.chunk = s
		case s.path != nil && c.path == nil:
			c.path = s
		case s.skip != nil:
			c.skips = append(c.skips, s)
		case s.cross != nil:
			c.crosses = append(c.crosses, s)
		}
	}
	return c
}

// Shortcut names the one that takes the program's paths.
func (p *Plan) Shortcut() string {
	switch {
	case p.choice.chunk != nil:
		return p.choice.chunk.name
	case p.choice.path != nil:
		return p.choice.path.name
	}
	return ClaimByClaim
}
