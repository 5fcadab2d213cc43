package campaign

import (
	"fmt"
	"math"
	"strings"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/scenarios"
)

// describeClaims says in an entry what its claims are.
func (e *Entry) describeClaims(p *priced.Program, terms scenarios.Described) {
	m, written := e.Model, terms.Book
	m.ExpectedClaims, m.LossModel = p.Claims(), p.LossModel
	m.Support, m.MeanClaim = occurrenceFigures(p)
	if written.Company != nil || written.Factors != nil {
		m.Company = describeFactors(written.Factors)
	}
	if written.Company == nil {
		m.Arrivals, m.Severity = describeArrivals(written), describeSizes(written)
		return
	}
	for i, line := range written.Company.Lines {
		own := Line{Name: line.Name, Pricing: terms.LinePricing[i], GrossPremium: p.Lines[i].Total(0, p.Horizon) / p.Horizon, Exhibit: newExhibit()}
		if line.Claims != nil {
			own.Claims = describeArrivals(line.Claims) + "; " + describeSizes(line.Claims)
		}
		for _, s := range p.Sources {
			if s.Event < 0 && s.Hits[0].Line == i {
				own.ExpectedClaims = s.Expected(0, p.Horizon)
			}
		}
		e.Lines, m.Company.Lines = append(e.Lines, own), append(m.Company.Lines, line.Name)
	}
	for i, event := range written.Company.Events {
		m.Company.Events = append(m.Company.Events, describeEvent(event))
		if event.Table != nil && event.Table.TooWide() > 0 {
			e.note(Topic(fmt.Sprintf("events.%d", i)), fmt.Sprintf("%q has %s with a deviation that no beta law up to the exposure has; "+
				"the loss of each is taken as the exposure with probability mean / exposure, and else 0", event.Name, text.Count(event.Table.TooWide(), "row")))
		}
	}
	m.Arrivals, m.Severity, m.Pricing = text.Count(len(m.Company.Lines), "line"), "line by line", "line by line"
	if len(m.Company.Events) > 0 {
		m.Arrivals += " and " + text.Count(len(m.Company.Events), "event")
	}
	if p.LossModel {
		m.Pricing = ""
	}
}

// occurrenceFigures returns the support and the mean of a gross claim or event by the horizon.
func occurrenceFigures(p *priced.Program) (support [2]scenarios.Number, mean scenarios.Number) {
	if p.Book.Plain() {
		claim := p.Book.Claim()
		return [2]scenarios.Number{scenarios.Number(severity.Least(claim)), scenarios.Number(claim.Tail().Max)}, scenarios.Number(severity.Mean(claim))
	}
	support[1] = scenarios.Number(p.TailOf(priced.GrossPart(priced.AllLines)).Max)
	if p.Claims() == 0 {
		return support, 0
	}
	total, err := p.Mean(priced.GrossPart(priced.AllLines), 0, p.Horizon)
	if err != nil || math.IsNaN(total) { // a gross mean can fail only by being out of range
		total = math.Inf(1)
	}
	return support, scenarios.Number(total / p.Claims())
}

func describeArrivals(claims *process.Book) string {
	if factor := claims.Scaling.RateFactor; factor != "" {
		return fmt.Sprintf("%v, times the factor %s", claims.Arrivals, factor)
	}
	return claims.Arrivals.String()
}

func describeSizes(claims *process.Book) string {
	sizes := claims.Severity.String()
	if claims.Profile != nil {
		sizes = fmt.Sprintf("one of %d sums insured, times %s", len(claims.Profile.SumsInsured), sizes)
	}
	if sizes += describeScale(claims.Scaling); claims.Policy != nil {
		sizes += ", " + claims.Policy.String()
	}
	return sizes
}

func describeScale(s process.Scaling) (words string) {
	if s.SizeFactor != "" {
		words = ", times the factor " + s.SizeFactor
	}
	if s.Inflation.Rate != 0 {
		words += fmt.Sprintf(", inflation %.6g%% for each period of %.6g", 100*s.Inflation.Rate, s.Inflation.Width())
	}
	return words
}

func describeFactors(f *process.Factors) *Company {
	c := &Company{}
	if f == nil {
		return c
	}
	for _, v := range f.Variables {
		c.Factors = append(c.Factors, fmt.Sprintf("%s: %v, mean %.6g", v.Name, v.Law, severity.Mean(v.Law)))
	}
	if c.Dependence = "drawn once a path"; f.Period > 0 {
		c.Dependence = fmt.Sprintf("drawn for each period of %.6g", f.Period)
	}
	switch {
	case f.Copula != nil:
		c.Dependence += ", by the copula " + f.Copula.String()
	case len(f.Variables) > 1:
		c.Dependence += ", independently"
	}
	return c
}

func describeEvent(e process.Event) string {
	var source string
	switch {
	case e.Table != nil:
		source = fmt.Sprintf("%v, %.6g for each period of %.6g", e.Table, e.Table.Rate(), e.Period)
		if len(e.Seasons) > 1 {
			source += fmt.Sprintf(" in %d seasons", len(e.Seasons))
		}
	case e.Years != nil:
		source = fmt.Sprintf("%v, one for each period of %.6g", e.Years, e.Period)
	default:
		source = e.Arrivals.String()
	}
	if e.Scaling.RateFactor != "" {
		source += ", times the factor " + e.Scaling.RateFactor
	}
	losses := make([]string, len(e.Losses))
	for i, loss := range e.Losses {
		switch {
		case loss.Severity == nil:
			losses[i] = fmt.Sprintf("%.6g%% to %s", 100*loss.Share, loss.Line)
		case loss.Spared > 0:
			losses[i] = fmt.Sprintf("%v to %s with probability %.6g", loss.Severity, loss.Line, 1-loss.Spared)
		default:
			losses[i] = fmt.Sprintf("%v to %s", loss.Severity, loss.Line)
		}
	}
	words := e.Name + ": " + source + "; " + strings.Join(losses, ", ") + describeScale(e.Scaling)
	if e.Copula != nil {
		words += ", joined by the copula " + e.Copula.String()
	}
	return words
}
