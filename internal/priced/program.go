// Package priced holds the compiled form of a model: what package treaty makes,
// and what the simulation and the formulas both read. The rules by which covers
// pay are written here, once.
package priced

import (
	"math"
	"slices"
	"sync"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Program is a book with its treaties priced. It does not change once made.
type Program struct {
	Book             *process.Book
	Surplus          process.Surplus
	Dividends        process.Dividends
	Injections       process.Injections
	Penalty          process.Penalty
	Horizon          float64
	Level            float64
	RiskAversion     float64
	ReinsurerInitial float64

	// LossModel is set where there is no premium, and so no surplus to speak of.
	LossModel bool

	// Sources are the book's. The Classes of source i run from First[i] up to
	// First[i+1]: one for each sum insured of ordinary claims, or each hit of an event.
	Sources []*process.Source
	Classes []Class
	First   []int

	// Lines has the gross premium of each line. A book without lines has one.
	Lines []Flow
	// Gross is the gross premium. Ceding is what flows to the reinsurers and Net
	// what stays after that and expenses, both without reinstatement premiums.
	Gross, Ceding, Net Flow

	// Covers are the treaties and layers, in the order in which they apply.
	Covers []Cover
	// Leading counts the covers of the treaties before the first with a period
	// or with terms on an event's sum.
	Leading int
	// Keep and Cede split a gross amount of each class under the leading covers.
	Keep, Cede []severity.Map
	// Retained and Ceded are the laws of those two parts. They are nil unless the
	// book is plain: see Compound and Law.
	Retained, Ceded severity.Law

	// Over prices the same contracts over another horizon. Periods keep their length.
	Over func(horizon float64) (*Program, error)

	twin   *twin
	origin *Program
}

// A twin is the outcome of Compound.
type twin struct {
	once    sync.Once
	program *Program
	err     error
}

// A Handle lets the exported model carry a Program without exporting it.
type Handle struct{ program *Program }

// Wrap returns a handle on p.
func Wrap(p *Program) Handle { return Handle{p} }

func (h Handle) unwrap() *Program { return h.program }

// Of returns the program of a value that embeds a Handle.
func Of(model interface{ unwrap() *Program }) *Program { return model.unwrap() }

// PerClaim reports whether every treaty treats each claim by itself.
func (p *Program) PerClaim() bool { return p.Leading == len(p.Covers) }

// Settles reports whether some premium or commission is adjusted when a period ends.
func (p *Program) Settles() bool {
	return slices.ContainsFunc(p.Covers, func(c Cover) bool { return c.Settles() })
}

// PeriodDates returns the fewest even dates on which every period ends, or 1 if those
// would have only a few claims between them. An engine is quickest with such dates.
func (p *Program) PeriodDates() int {
	const leastClaims, mostDates = 8, 100
	step := p.Horizon
	for _, c := range p.Covers {
		if c.Period > 0 && c.Period < p.Horizon && step > 0 {
			step = num.CommonStep(step, c.Period, mostDates)
		}
	}
	if dates := math.Round(p.Horizon / step); dates <= min(p.Claims()/leastClaims, mostDates) {
		return int(dates)
	}
	return 1
}

// Total returns the sum by the horizon of a part of each claim of a plain book.
func (p *Program) Total(part severity.Law) lattice.Sum {
	return lattice.Sum{Count: lattice.CountOf(p.Book.Arrivals, 0, p.Horizon), Claim: part}
}

// Slack is the shortfall that counts as rounding: a surplus that close to a
// level is at that level.
func (p *Program) Slack() float64 {
	size := p.Gross.Size(p.Horizon) + p.Ceding.Size(p.Horizon)
	if p.Book.Plain() {
		size += severity.Typical(p.Retained)
	}
	return 1e-11 * size
}
