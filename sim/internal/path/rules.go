// Package path says what a path of occurrences means for one surplus: income, interest,
// diffusion, dividends and ruin. These are the plain rules, written once and taken claim by
// claim. It does not know how claims are drawn, which engine runs, or what is tallied.
package path

import (
	"slices"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
)

// A Rule names something that acts on a surplus, besides premiums and claims that are each split by themselves.
type Rule string

// The rules.
const (
	Interest   Rule = "interest"
	Volatility Rule = "volatility"
	Dividends  Rule = "dividends"
	// Periods are the terms of a treaty that depend on the earlier claims of a period.
	Periods Rule = "periods"
	// ClaimTimes are the terms of a treaty that depend on when a claim occurs.
	ClaimTimes Rule = "claim times"
	// Penalty needs the surplus just before each ruin.
	Penalty    Rule = "penalty"
	Grace      Rule = "grace"
	Injections Rule = "injections"
	Returns    Rule = "random returns"
	// Pools are flows of small claims, which NewPooledProgram adds.
	Pools Rule = "pools"
)

// rules has a row for each Rule. A shortcut lists those that it knows, so a program with
// a new one is left to Walker.Follow.
var rules = []struct {
	name    Rule
	applies func(*priced.Program) bool
	// attach sets a new walker's hooks. It is nil for what Segment or the ledger does by itself.
	attach func(*Walker)
}{
	{Interest, func(p *priced.Program) bool { return p.Surplus.Interest != 0 }, nil},
	{Volatility, func(p *priced.Program) bool { return p.Surplus.Volatility > 0 }, attachVolatility},
	{Pools, func(*priced.Program) bool { return false }, attachPools},
	{Dividends, func(p *priced.Program) bool { return p.Dividends.Active }, attachDividends},
	{Periods, func(p *priced.Program) bool { return !p.PerClaim() }, nil},
	{Penalty, func(p *priced.Program) bool { return p.Penalty != nil }, nil},
	{Grace, func(p *priced.Program) bool { return p.Surplus.Grace != nil }, attachGrace},
	{Injections, func(p *priced.Program) bool { return p.Injections.Active }, attachInjections},
	{Returns, func(p *priced.Program) bool { return p.Surplus.ReturnVolatility > 0 }, attachReturns},
	{ClaimTimes, needsClaimTimes, nil},
}

// hooks are where a rule acts on a walker. A rule keeps its state in their closures, and
// leaves its results in the walker's Outcome.
type hooks struct {
	// move takes the walker to the end of a gap with no claim, within one segment. A rule
	// may replace it, or wrap the one that the rows before it left.
	move func(s *Segment, end float64)
	// random is set by a rule that reads the walker's Motion.
	random bool
	// onStart runs at time 0, and onJump after each claim or settlement that the insurer pays.
	// Both come after the test for ruin. onRuin runs at the first ruin. before is the surplus just before.
	onStart        []func()
	onJump, onRuin []func(before float64)
	// onBegin runs at the start of each cell, and onFinish at its end, before anything is settled.
	onBegin  []func(*claims.Cell)
	onFinish []func()
}

func needsClaimTimes(p *priced.Program) bool {
	return slices.ContainsFunc(p.Covers, func(c priced.Cover) bool { return c.ProRataTime || c.Index != nil })
}
