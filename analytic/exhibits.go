package analytic

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ruinsim/ruinsim/analytic/internal/company"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/quantity"
)

// ExhibitOptions say which exhibits to solve.
type ExhibitOptions struct {
	// ReturnPeriods are each above 1.
	ReturnPeriods []float64
}

// Exhibits hold the values of the places within a model.
type Exhibits struct {
	// Lines, Treaties and Losses have a result for each line, treaty and return period, in their order.
	Lines, Treaties, Losses []*Result
	// Layers has, for each treaty, a result for each of its layers. A treaty that is no tower has one.
	Layers [][]*Result
}

// A sum is the total of a part of each occurrence, with the laws that have been asked of it.
type sum struct {
	company.Total
	distribution *company.Distribution
	largest      *company.Largest
}

// sumOf returns the total of a part by the horizon, without interest.
func (s *solver) sumOf(part priced.Part) *sum {
	if s.sums == nil {
		s.sums = map[priced.Part]*sum{}
	}
	if s.sums[part] == nil {
		s.sums[part] = &sum{Total: company.Total{Program: s.Origin(), Part: part, Afford: s.affordShared}}
	}
	return s.sums[part]
}

// affordShared is afford for the many small calculations of a company, which share one budget.
func (s *solver) affordShared(cost float64) error {
	err := s.afford(s.spent + cost)
	if err == nil {
		s.spent += cost
	}
	return err
}

// fromDistribution returns what a function finds of the sum's distribution.
func (t *sum) fromDistribution(find func(*company.Distribution) (priced.Figure, error)) (Value, error) {
	if t.distribution == nil {
		d, err := t.Distribution(0)
		if err != nil {
			return Value{}, err
		}
		t.distribution = d
	}
	f, err := find(t.distribution)
	return exact(f, t.distribution.Method()), err
}

// fromLargest returns what a function finds of the law of the sum's largest term.
func (t *sum) fromLargest(find func(*company.Largest) (priced.Figure, error)) (Value, error) {
	if t.largest == nil {
		l, err := t.Largest()
		if err != nil {
			return Value{}, err
		}
		t.largest = l
	}
	f, err := find(t.largest)
	return exact(f, "the count's generating function, at the chance that an occurrence is no larger"), err
}

func (s *solver) companyMethod() string {
	if s.Origin().Book.Factors != nil {
		return "compound moments, integrated over the factors" + s.pilotRemark()
	}
	return "compound moments" + s.pilotRemark()
}

func (s *solver) sumMean(part priced.Part) (Value, error) {
	if err := exists(s.Origin().TailOf(part), 1); err != nil {
		return Value{}, err
	}
	mean, err := s.sumOf(part).Mean()
	return exact(mean, s.companyMethod()), err
}

func (s *solver) sumSD(part priced.Part) (Value, error) {
	if err := exists(s.Origin().TailOf(part), 2); err != nil {
		return Value{}, err
	}
	variance, err := s.sumOf(part).Variance()
	return exact(root(variance), s.companyMethod()), err
}

// steadyMeans says why the expected payments that came with the price do not hold, if they do not.
func (s *solver) steadyMeans(line int) error {
	_, err := s.sumOf(priced.GrossPart(line)).Mean()
	return err
}

// inexact adds the error of the integrals behind a company's means, of which a figure holds so much.
func (s *solver) inexact(f priced.Figure, size float64) priced.Figure {
	f.Error += company.MeanAccuracy(s.Origin()) * size
	return f
}

func (s *solver) netClaimsMean(line int) (Value, error) {
	p := s.Origin()
	if err := cmp.Or(exists(p.TailOf(priced.KeptPart(line)), 1), s.steadyMeans(line)); err != nil {
		return Value{}, err
	}
	mean, err := p.NetClaims(line)
	if err != nil && (line == priced.AllLines || len(p.Lines) == 1) {
		if e, unknown := p.Expect(); unknown == nil {
			mean, err = e.Retained, nil
		}
	}
	return exact(s.inexact(mean, mean.Value), s.companyMethod()), err
}

func (s *solver) netTailMean(line int) (Value, error) {
	mean, err := s.sumMean(priced.KeptPart(line))
	if err != nil {
		return Value{}, err
	}
	return s.sumOf(priced.KeptPart(line)).fromDistribution(func(d *company.Distribution) (priced.Figure, error) {
		return d.TailMean(s.Level, priced.Figure{Value: mean.Value, Error: mean.Error})
	})
}

// claimsFormulas returns those of a line's claims, or of all lines'. No rule of the surplus changes them.
func claimsFormulas(line int) map[quantity.Name]formula {
	return map[quantity.Name]formula{
		quantity.GrossClaimsMean:   func(s *solver) (Value, error) { return s.sumMean(priced.GrossPart(line)) },
		quantity.GrossClaimsSD:     func(s *solver) (Value, error) { return s.sumSD(priced.GrossPart(line)) },
		quantity.NetClaimsMean:     func(s *solver) (Value, error) { return s.netClaimsMean(line) },
		quantity.NetClaimsSD:       func(s *solver) (Value, error) { return s.sumSD(priced.KeptPart(line)) },
		quantity.NetClaimsTailMean: func(s *solver) (Value, error) { return s.netTailMean(line) },
	}
}

func lossFormulas(returnPeriod float64) map[quantity.Name]formula {
	p := 1 - 1/returnPeriod
	aggregate := func(part priced.Part) formula {
		return func(s *solver) (Value, error) {
			return s.sumOf(part).fromDistribution(func(d *company.Distribution) (priced.Figure, error) { return d.Quantile(p) })
		}
	}
	occurrence := func(part priced.Part) formula {
		return func(s *solver) (Value, error) {
			return s.sumOf(part).fromLargest(func(l *company.Largest) (priced.Figure, error) { return l.Quantile(p) })
		}
	}
	gross, net := priced.GrossPart(priced.AllLines), priced.KeptPart(priced.AllLines)
	return map[quantity.Name]formula{
		quantity.GrossAggregate: aggregate(gross), quantity.NetAggregate: aggregate(net),
		quantity.GrossOccurrence: occurrence(gross), quantity.NetOccurrence: occurrence(net),
	}
}

// place solves the quantities of one place, in their order, since they share a budget.
func (s *solver) place(quantities []quantity.Info, by map[quantity.Name]formula) *Result {
	r := newResult()
	for _, q := range quantities {
		if by[q.Name] != nil {
			v, err := by[q.Name](s)
			_, _ = r.record(q.Name, v, err) // the result holds both
		}
	}
	if s.options.Spreads {
		r.spreadMeans()
	}
	return &r
}

// spreadMeans gives each mean whose standard deviation is known that as its spread.
func (r *Result) spreadMeans() {
	for mean, sd := range map[quantity.Name]quantity.Name{
		quantity.TerminalMean: quantity.TerminalSD, quantity.CededMean: quantity.CededSD,
		quantity.GrossClaimsMean: quantity.GrossClaimsSD, quantity.NetClaimsMean: quantity.NetClaimsSD,
		quantity.PaymentsMean: quantity.PaymentsSD,
	} {
		if spread := r.Values[sd].Value; spread > 0 {
			r.Spreads[mean] = spread
		}
	}
}

var errContribution = errors.New("a line's share of the tail depends on the joint law of the line and the company")

func (s *solver) exhibits() *Exhibits {
	p, e := s.Origin(), &Exhibits{}
	for first, end := 0, 0; first < len(p.Covers); first = end {
		var layers []*Result
		for ; end < len(p.Covers) && p.Covers[end].Treaty == p.Covers[first].Treaty; end++ {
			layers = append(layers, s.place(quantity.OfTreaty(), coverFormulas(end)))
		}
		e.Layers = append(e.Layers, layers)
		e.Treaties = append(e.Treaties, s.place(quantity.OfTreaty(), towerFormulas(p.Covers[first:end], layers)))
	}
	// The longest return period comes first, so that its distribution serves the others.
	periods := s.options.Exhibits.ReturnPeriods
	e.Losses = make([]*Result, len(periods))
	for _, period := range slices.Backward(slices.Sorted(slices.Values(periods))) {
		solved := s.place(quantity.OfReturnPeriod(), lossFormulas(period))
		for i := range periods {
			if periods[i] == period {
				e.Losses[i] = solved
			}
		}
	}
	for line := 0; p.Book.Company != nil && line < len(p.Book.Company.Lines); line++ {
		by := claimsFormulas(line)
		by[quantity.TailContribution] = func(*solver) (Value, error) { return Value{}, errContribution }
		if len(p.Book.Company.Lines) == 1 {
			by = claimsFormulas(priced.AllLines)
			by[quantity.TailContribution] = by[quantity.NetClaimsTailMean]
		}
		e.Lines = append(e.Lines, s.place(quantity.OfLine(), by))
	}
	return e
}
