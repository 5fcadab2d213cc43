package tally

import (
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// The variables of the exhibits begin with these, of the whole company.
const (
	GrossTotal = iota
	NetTotal
	GrossLargest
	NetLargest
	companyVariables
)

// Then each line has these.
const (
	LineGross = iota
	LineNet
	lineVariables
)

// Then each Contract has these. The sum of the deficit and the premium gives their covariance.
const (
	Payments = iota
	Premium
	Deficit
	DeficitAndPremium
	contractVariables
)

// A Layout numbers the variables of a program's exhibits.
type Layout struct {
	// Lines is 0 for a book without lines.
	Lines int
	// Contracts has each cover, in order, and then each treaty that has several.
	Contracts []Contract
}

// A Contract is the covers from the First up to the Next.
type Contract struct{ First, Next int }

// NewLayout returns that of a program.
func NewLayout(p *priced.Program) (l Layout) {
	if p.Book.Company != nil {
		l.Lines = len(p.Book.Company.Lines)
	}
	var towers []Contract
	first := 0
	for i := range p.Covers {
		l.Contracts = append(l.Contracts, Contract{i, i + 1})
		if i+1 < len(p.Covers) && p.Covers[i+1].Treaty == p.Covers[i].Treaty {
			continue
		}
		if i > first {
			towers = append(towers, Contract{first, i + 1})
		}
		first = i + 1
	}
	l.Contracts = append(l.Contracts, towers...)
	return l
}

// OfLine returns the number of one of a line's variables.
func (l *Layout) OfLine(line, which int) int { return companyVariables + line*lineVariables + which }

// OfContract returns the number of one of a contract's variables.
func (l *Layout) OfContract(contract, which int) int {
	return l.OfLine(l.Lines, 0) + contract*contractVariables + which
}

func (l *Layout) variables() int { return l.OfContract(len(l.Contracts), 0) }

// An observer reads the variables of the exhibits off a path that has been walked.
type observer struct {
	Layout
	source claims.ByLine
	// base has each cover's premium by the horizon, without reinstatements and settlements.
	base   []float64
	values []float64
}

func newObserver(p *priced.Program, source claims.ByLine) *observer {
	o := &observer{Layout: NewLayout(p), source: source}
	o.values = make([]float64, o.variables())
	for i := range p.Covers {
		o.base = append(o.base, p.Covers[i].Premium.Total(0, p.Horizon))
	}
	return o
}

// observe returns the variables, which are valid until the next call.
func (o *observer) observe(w *path.Walker) []float64 {
	v := o.values
	byLine, largest := o.source.Gross()
	v[GrossTotal], v[NetTotal] = 0, 0
	v[GrossLargest], v[NetLargest] = largest, w.LargestNet
	for line, gross := range byLine {
		net := gross - w.Ledger.Recovered[line]
		if net <= 1e-14*gross { // all was recovered, but for rounding
			net = 0
		}
		v[GrossTotal] += gross
		v[NetTotal] += net
		if o.Lines > 0 {
			v[o.OfLine(line, LineGross)], v[o.OfLine(line, LineNet)] = gross, net
		}
	}
	for i, contract := range o.Contracts {
		var payments, premium float64
		for cover := contract.First; cover < contract.Next; cover++ {
			payments += w.Ledger.Totals[cover].Payments
			premium += o.base[cover] + w.Ledger.Totals[cover].Premiums
		}
		own := v[o.OfContract(i, 0):][:contractVariables]
		own[Payments], own[Premium] = payments, premium
		own[Deficit] = max(payments-premium, 0)
		own[DeficitAndPremium] = max(payments, premium)
	}
	return v
}
