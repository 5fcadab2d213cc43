package path

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
)

// A PoolShare says how a program splits the flow of a pool.
type PoolShare struct {
	Line int
	// Keep is the insurer's share, and Takes has the share that enters each cover.
	Keep  float64
	Takes []float64
}

// ShareOf returns a program's split of a pool, all of whose claims its covers must treat in proportion.
func ShareOf(p *priced.Program, pool *claims.Pool) PoolShare {
	bulk := p.Bulk(p.First[pool.Index] + pool.Class)
	share := PoolShare{Line: pool.Source.Hits[0].Line, Keep: bulk.Keep[0].Slope, Takes: make([]float64, len(p.Covers))}
	for i, take := range bulk.Takes {
		if take != nil {
			share.Takes[i] = take[0].Slope
		}
	}
	return share
}

// NewPooledProgram is NewProgram for a source with pools. The mean of what is kept of them comes
// off the income of the Segments, and the rest is a diffusion.
func NewPooledProgram(p *priced.Program, pools []claims.Pool, dates, refinement int) *Program {
	laid := *p
	shares := make([]PoolShare, len(pools))
	variance := p.Surplus.Volatility * p.Surplus.Volatility
	for i := range pools {
		pool := &pools[i]
		shares[i] = ShareOf(p, pool)
		mean := priced.Flow{PerClaim: pool.Moments[1]}
		if !p.Book.Plain() {
			term := priced.Term{Weight: 1, Rate: pool.MeanRate, Breaks: pool.Source.Cuts, Stepwise: pool.Source.Arrivals.Pattern().Stepwise}
			mean = priced.Flow{Terms: []priced.Term{term}}
		}
		laid.Net = laid.Net.Plus(-shares[i].Keep, mean)
		variance += shares[i].Keep * shares[i].Keep * pool.Cumulant(2, p.Horizon) / p.Horizon
	}
	own := NewProgram(&laid, dates, refinement)
	laid.Surplus.Volatility = math.Sqrt(variance)
	own.Substep, own.FineStep = substeps(&laid, refinement)
	own.Priced, own.Pools = p, shares
	own.Rules = append(own.Rules, Pools)
	return own
}

func attachPools(w *Walker) {
	attachVolatility(w)
	p := w.Program
	var flows []claims.Flow
	// The ledger has the cell's flows until a time.
	var cell *claims.Cell
	var until float64
	cede := func(t float64) {
		if cell == nil { // a shortcut has taken the cells so far
			return
		}
		part := (t - until) / (cell.End - cell.Start)
		until = t
		for i, share := range p.Pools {
			for cover, take := range share.Takes {
				if take > 0 {
					w.Ledger.Pool(cover, share.Line, take*part*flows[i].Amount)
				}
			}
		}
	}
	w.hooks.onBegin = append(w.hooks.onBegin, func(c *claims.Cell) {
		motion := w.Motion.(*claims.PooledMotion)
		flows, cell, until = motion.Flows, c, c.Start
		w.addFlows(motion, c.End-c.Start)
	})
	w.hooks.onFinish = append(w.hooks.onFinish, func() {
		cede(w.Time)
		cell = nil
	})
	if p.Priced.PerClaim() {
		return
	}
	move := w.hooks.move
	w.hooks.move = func(s *Segment, end float64) {
		move(s, end)
		if end == w.Ledger.Next { // the period must have its part before it is settled
			cede(end)
		}
	}
}

// addFlows makes the motion of the cell just entered that of the surplus's own volatility and the pools together.
func (w *Walker) addFlows(motion *claims.PooledMotion, length float64) {
	p := w.Program
	var excess, variance float64
	for i, share := range p.Pools {
		excess += share.Keep * motion.Flows[i].Excess
		variance += share.Keep * share.Keep * motion.Flows[i].Variance
	}
	if motion.Force != 0 { // the bridge is discounted to the cell's start
		excess *= num.Accrual(-p.Interest, length) / length
	}
	// The floor lets an excess without variance, from a rate factor of 0, ride on the bridge too.
	w.Volatility = max(math.Sqrt(p.Volatility*p.Volatility+variance/length), 1e-12*math.Abs(excess)/math.Sqrt(length))
	if w.Volatility > 0 {
		motion.Rest = (p.Volatility*motion.Rest - excess) / w.Volatility
	}
}
