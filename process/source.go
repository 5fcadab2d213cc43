package process

import (
	"cmp"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/copula"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Source is one stream of occurrences: the ordinary claims of a line, or an
// event. It gives every kind of book one form. Sources are independent, given the factors.
type Source struct {
	// Name is that of the line or the event, and empty for a book without lines.
	Name string
	// Event is an index into the company's Events, or -1 for ordinary claims.
	Event int
	// Arrivals are those before the rate factor. For Years they are steady at the
	// table's mean rate, which is how it is priced: its occurrences are not Poisson.
	Arrivals Arrivals
	// Hits has an entry for each line that it touches. Ordinary claims have one.
	Hits []Hit

	// RateFactor and SizeFactor are indices into the book's factors, or -1.
	RateFactor, SizeFactor int
	// MeanRateFactor is 1 without a rate factor.
	MeanRateFactor float64
	Inflation      Inflation

	// Policy and Profile are those of ordinary claims, or nil.
	Policy  *Policy
	Profile *Profile

	// Copula joins the hits of a common shock. It is nil where they are
	// independent, and Comonotonic for a table, whose one draw is shared out.
	Copula copula.Copula
	// Table or Years is set for an event of that kind, with its Period.
	Table  *severity.EventTable
	Years  *YearTable
	Period float64

	sizeLaw func() severity.Law
}

// A Hit is what an occurrence does to one line. With the Probability, its amount is
//
//	Policy.Pay(Share * sum insured * X * size factor * prices)
//
// for a draw X from the source's Severity.
type Hit struct {
	// Line is an index into the book's LineNames.
	Line               int
	Probability, Share float64

	severity severity.Law
}

// LineNames returns the names of the lines. A book without lines has one, with no name.
func (b *Book) LineNames() []string {
	if b.Company == nil {
		return []string{""}
	}
	names := make([]string, len(b.Company.Lines))
	for i, line := range b.Company.Lines {
		names[i] = line.Name
	}
	return names
}

// Sources returns those of a valid book: the lines that have claims, then the
// events. They keep the costly laws that they work out, so hold on to them.
func (b *Book) Sources() []*Source {
	if b.Company == nil {
		return []*Source{b.claimSource(0, "", b)}
	}
	var sources []*Source
	for i, line := range b.Company.Lines {
		if line.Claims != nil {
			sources = append(sources, b.claimSource(i, line.Name, line.Claims))
		}
	}
	for i := range b.Company.Events {
		sources = append(sources, b.eventSource(i))
	}
	return sources
}

// Expected returns the expected number of claims and events of a valid book between two times.
func (b *Book) Expected(from, to float64) (count float64) {
	if b.Plain() {
		return b.Arrivals.Expected(from, to)
	}
	for _, s := range b.Sources() {
		count += s.Expected(from, to)
	}
	return count
}

func (b *Book) newSource(name string, event int, scaling Scaling) *Source {
	s := &Source{
		Name: name, Event: event, Inflation: scaling.Inflation, MeanRateFactor: 1,
		RateFactor: b.Factors.Index(scaling.RateFactor), SizeFactor: b.Factors.Index(scaling.SizeFactor),
	}
	if s.RateFactor >= 0 {
		s.MeanRateFactor = severity.Mean(b.Factors.Variables[s.RateFactor].Law)
	}
	s.sizeLaw = sync.OnceValue(func() severity.Law {
		switch {
		case s.SizeFactor < 0:
			return nil
		case s.RateFactor < 0:
			return b.Factors.Variables[s.SizeFactor].Law
		}
		return b.Factors.Weighted(s.SizeFactor, s.RateFactor)
	})
	return s
}

func (b *Book) claimSource(line int, name string, claims *Book) *Source {
	s := b.newSource(name, -1, claims.Scaling)
	s.Arrivals, s.Policy, s.Profile = claims.Arrivals, claims.Policy, claims.Profile
	s.Hits = []Hit{{Line: line, Probability: 1, Share: 1, severity: claims.Severity}}
	return s
}

func (b *Book) eventSource(i int) *Source {
	e, names := b.Company.Events[i], b.LineNames()
	s := b.newSource(e.Name, i, e.Scaling)
	s.Arrivals, s.Copula = e.arrivals(), e.Copula
	if e.Arrivals == nil {
		s.Table, s.Years, s.Period = e.Table, e.Years, cmp.Or(e.Period, 1)
		s.Copula = copula.Comonotonic{}
	}
	if _, independent := s.Copula.(copula.Independent); independent {
		s.Copula = nil
	}
	for _, loss := range e.Losses {
		hit := Hit{Line: slices.Index(names, loss.Line), Probability: 1, Share: loss.Share}
		if e.Arrivals != nil {
			hit.Probability, hit.Share, hit.severity = 1-loss.Spared, 1, loss.Severity
		}
		s.Hits = append(s.Hits, hit)
	}
	return s
}

// arrivals returns those of an event of any kind.
func (e Event) arrivals() Arrivals {
	period := cmp.Or(e.Period, 1)
	switch {
	case e.Years != nil:
		return Poisson{Rate: float64(e.Years.Rows()) / float64(e.Years.Count()) / period}
	case e.Table == nil:
		return e.Arrivals
	case len(e.Seasons) == 0:
		return Poisson{Rate: e.Table.Rate() / period}
	}
	width := period / float64(len(e.Seasons))
	scale := e.Table.Rate() / width / floats.Sum(e.Seasons)
	return Piecewise{Rates: floats.ScaleTo(make([]float64, len(e.Seasons)), scale, e.Seasons), Width: width}
}

// Intensity returns the expected occurrences per unit of time at t, over all draws of the rate factor.
func (s *Source) Intensity(t float64) float64 { return s.MeanRateFactor * s.Arrivals.Intensity(t) }

// Expected returns the expected number of occurrences between two times.
func (s *Source) Expected(from, to float64) float64 {
	return s.MeanRateFactor * s.Arrivals.Expected(from, to)
}

// Cuts returns the two times, and those between at which the intensity or the prices may jump.
func (s *Source) Cuts(from, to float64) []float64 {
	prices := Pattern{Width: s.Inflation.Width()}
	return num.Cuts(from, to, append(s.Arrivals.Pattern().Breaks(from, to), prices.Breaks(from, to)...)...)
}

// Classes returns the sums insured and their probabilities, as Book.Classes does.
func (s *Source) Classes() (sums, probs []float64) { return (&Book{Profile: s.Profile}).Classes() }

// Severity returns the law of the draw behind a hit. For a table it is the whole loss.
func (s *Source) Severity(hit int) severity.Law {
	switch {
	case s.Table != nil:
		return s.Table
	case s.Years != nil:
		return s.Years.Law()
	}
	return s.Hits[hit].severity
}

// SizeLaw returns the law of the size factor that a typical occurrence meets,
// which allows for its dependence on the rate factor. It is nil without a size factor.
func (s *Source) SizeLaw() severity.Law { return s.sizeLaw() }

// AmountGiven returns the law of a hit's gross amount in a class, given that the
// line is hit and that the size factor times the prices come to scale.
func (s *Source) AmountGiven(hit, class int, scale float64) severity.Law {
	return s.pay(hit, class, scale, s.Severity(hit))
}

// Amount returns the law of a hit's gross amount in a class at time t, given that
// the line is hit, over all draws of the factors. With Intensity it gives the
// mean of any sum over occurrences, but not its variance: they share the factors.
func (s *Source) Amount(hit, class int, t float64) severity.Law {
	return s.amountOf(s.Severity(hit), hit, class, t)
}

// Tail returns that of Amount. It is quick however long a table is.
func (s *Source) Tail(hit, class int, t float64) severity.Tail {
	if s.Years != nil {
		return s.amountOf(severity.Uniform{Max: s.Years.largest}, hit, class, t).Tail()
	}
	return s.Amount(hit, class, t).Tail()
}

func (s *Source) amountOf(law severity.Law, hit, class int, t float64) severity.Law {
	if size := s.SizeLaw(); size != nil {
		law = severity.Product(law, size)
	}
	return s.pay(hit, class, s.Inflation.At(t), law)
}

func (s *Source) pay(hit, class int, scale float64, law severity.Law) severity.Law {
	if s.Profile != nil {
		scale *= s.Profile.SumsInsured[class]
	}
	return s.Policy.Of(severity.Share(scale * s.Hits[hit].Share).Of(law))
}
