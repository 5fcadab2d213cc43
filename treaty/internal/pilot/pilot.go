// Package pilot samples what a cover pays, for a price that no formula gives.
//
// It is a plain loop, claim by claim, through the ledger. Its streams depend on no
// seed and it shares no sampler with package sim, so a price is one number in every
// run and shard, and is independent of the paths that are then simulated. Each path
// has its own stream: where another machine rounds a draw the other way, only that
// path changes.
package pilot

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/priced"
)

const (
	// work is the size of a pilot, in claims.
	work = 1.6e7
	// A path and a record cost about as much as this many claims, and so does a quantile.
	pathCost, recordCost, quantileCost = 4, 8, 16
	fewestPaths, mostPaths             = 64, 1 << 18
)

// A Design says what to sample: the last of a program's covers, up to each of some times.
type Design struct {
	program *priced.Program
	times   []float64
}

// A Sample has an entry for each time, and in that one for each path: what the cover paid since
// the time before, and its reinstatement premiums in base premiums.
type Sample struct {
	Paths            int
	Paid, Reinstated [][]float64
}

// New returns the design for a program's last cover. The times ascend, and its covers run as far as the last.
func New(p *priced.Program, times []float64) Design {
	bare := *p
	bare.Horizon, bare.Covers = times[len(times)-1], nil
	for _, c := range p.Covers {
		bare.Covers = append(bare.Covers, priced.Cover{
			Treaty: c.Treaty, Take: c.Take, Event: c.Event, Share: c.Share, Period: c.Period, Index: c.Index,
			Deductible: c.Deductible, Cap: c.Cap, Corridor: c.Corridor, Subject: c.Subject, Largest: c.Largest,
			Limit: c.Limit, Reinstatements: c.Reinstatements, ProRataTime: c.ProRataTime,
			Base: slices.Repeat([]float64{1}, len(c.Cap)),
		})
	}
	return Design{&bare, times}
}

// Key is the same for the designs on one book that give the same sample.
func (d Design) Key() string {
	var key strings.Builder
	fmt.Fprint(&key, d.times)
	for _, c := range d.program.Covers {
		fmt.Fprint(&key, c.Corridor)
		c.Corridor = nil
		fmt.Fprint(&key, c)
	}
	return key.String()
}

// Run draws as many paths as a pilot may.
func (d Design) Run() *Sample {
	cost := newBook(d.program, rand.NewPCG(0, 0)).cost() + pathCost + recordCost*float64(len(d.times))
	return d.Draw(min(max(int(work/cost), fewestPaths), mostPaths))
}

// Draw draws the first paths.
func (d Design) Draw(paths int) *Sample {
	source := rand.NewPCG(0, 0)
	book, s := newBook(d.program, source), &Sample{Paths: paths}
	for range d.times {
		s.Paid = append(s.Paid, make([]float64, s.Paths))
		s.Reinstated = append(s.Reinstated, make([]float64, s.Paths))
	}
	ledger, keys := d.program.NewLedger(), rand.NewPCG(0x70696c6f74, 0x7072696365)
	totals := &ledger.Totals[len(ledger.Totals)-1]
	for path := range s.Paths {
		source.Seed(keys.Uint64(), keys.Uint64())
		book.start()
		ledger.Reset()
		for i, end := range d.times {
			*totals = priced.Totals{}
			book.follow(ledger, end)
			for ledger.Next <= end*(1+1e-12) {
				ledger.Close()
			}
			s.Paid[i][path], s.Reinstated[i][path] = totals.Payments, totals.Premiums
		}
	}
	return s
}
