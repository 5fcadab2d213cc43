package process

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/process/copula"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Fault is what is wrong with a book that is not Plain, and where.
type Fault struct {
	// Path is the place in a scenario's terms, such as "lines.0.claims.rate_factor".
	Path string
	Err  error
}

func (f *Fault) Error() string { return f.Err.Error() }

// Unwrap returns the cause.
func (f *Fault) Unwrap() error { return f.Err }

func fault(path, format string, args ...any) error { return &Fault{path, fmt.Errorf(format, args...)} }

// at puts an error, if there is one, below a path.
func at(path string, err error) error {
	if f, ok := errors.AsType[*Fault](err); ok {
		return &Fault{path + "." + f.Path, f.Err}
	}
	if err != nil {
		return &Fault{path, err}
	}
	return nil
}

// within is at for an item of a list, whose kind and name start the message.
func within(list string, i int, kind, name string, err error) error {
	f, ok := errors.AsType[*Fault](at(fmt.Sprintf("%s.%d", list, i), err))
	if !ok {
		return nil
	}
	return fault(f.Path, "%s %q: %w", kind, name, f.Err)
}

func checkBreaks(width, horizon float64) error {
	if width > 0 && horizon/width > MostBreaks {
		return fmt.Errorf("the horizon spans %.3g periods, and the limit is %g; shorten it or use longer periods", horizon/width, MostBreaks)
	}
	return nil
}

// checkNames checks that a list's names are there, differ, and are not too many.
func checkNames(list, kind string, names []string, most int) error {
	if len(names) > most {
		return fault(list, "there are %d %ss, and the limit is %d", len(names), kind, most)
	}
	for i, name := range names {
		switch path := fmt.Sprintf("%s.%d.name", list, i); {
		case strings.TrimSpace(name) == "":
			return fault(path, "%s %d has no name; give it one", kind, i+1)
		case slices.Index(names, name) < i:
			return fault(path, "two %ss are named %q; give each its own name", kind, name)
		}
	}
	return nil
}

// validateExtended is Validate for a book that is not Plain.
func (b *Book) validateExtended(horizon float64) error {
	if !(horizon > 0 && num.Finite(horizon)) {
		return fmt.Errorf("the horizon is %g; it must be finite and above 0", horizon)
	}
	if err := b.Factors.validate(horizon); err != nil {
		return err
	}
	place := "claims"
	var err error
	if b.Company == nil {
		err = at(place, b.validateClaims(b.Factors, horizon))
	} else {
		place, err = "lines", b.validateCompany(horizon)
	}
	if err != nil {
		return err
	}
	sources := b.Sources()
	for i, name := range b.Factors.names() {
		if !slices.ContainsFunc(sources, func(s *Source) bool { return s.RateFactor == i || s.SizeFactor == i }) {
			return fault(fmt.Sprintf("factors.variables.%d", i),
				"nothing uses the factor %q; name it as a rate_factor or size_factor, or remove it", name)
		}
	}
	if claims := b.Expected(0, horizon); !(claims <= MostClaims) {
		return fault(place, "one path would hold %.3g claims and events, and the limit is %g; "+
			"shorten the horizon or lower the rates", claims, MostClaims)
	}
	return nil
}

func (f *Factors) names() (names []string) {
	if f != nil {
		for _, v := range f.Variables {
			names = append(names, v.Name)
		}
	}
	return names
}

func (f *Factors) validate(horizon float64) error {
	switch {
	case f == nil:
		return nil
	case len(f.Variables) == 0:
		return fault("factors", "there are no variables among the factors; give at least one")
	case !(f.Period >= 0 && num.Finite(f.Period)):
		return fault("factors.period", "the factors' period is %g; it must be finite and above 0", f.Period)
	}
	err := cmp.Or(checkNames("factors.variables", "factor", f.names(), MostFactors), at("factors.period", checkBreaks(f.Period, horizon)))
	for i, v := range f.Variables {
		err = cmp.Or(err, within("factors.variables", i, "factor", v.Name, at("law", severity.Validate(v.Law))))
	}
	if err == nil && f.Copula != nil {
		return at("factors.copula", copula.Validate(f.Copula, len(f.Variables)))
	}
	return err
}

func (b *Book) validateClaims(factors *Factors, horizon float64) error {
	plain := Book{Arrivals: b.Arrivals, Severity: b.Severity, Profile: b.Profile}
	return cmp.Or(plain.Validate(horizon), b.Policy.validate(), b.Scaling.validate(b.Arrivals, factors, horizon))
}

func (s Scaling) validate(arrivals Arrivals, factors *Factors, horizon float64) error {
	for _, use := range [2]struct{ key, name string }{{"rate_factor", s.RateFactor}, {"size_factor", s.SizeFactor}} {
		switch {
		case use.name == "" || factors.Index(use.name) >= 0:
		case factors == nil:
			return fault(use.key, "there is no factor %q; define it under factors.variables", use.name)
		default:
			return fault(use.key, "there is no factor %q; %s", use.name, text.Suggest(use.name, factors.names()))
		}
	}
	if s.RateFactor != "" {
		switch arrivals.(type) {
		case Poisson, Piecewise, Sinusoidal, *Poisson, *Piecewise, *Sinusoidal:
		default:
			return fault("rate_factor", "a rate factor multiplies a Poisson intensity, and these arrivals are %v; "+
				"use poisson, piecewise or sinusoidal arrivals", arrivals)
		}
		if law := factors.Variables[factors.Index(s.RateFactor)].Law; !law.Tail().HasMoment(1) {
			return fault("rate_factor", "the rate factor %q has no finite mean, so neither has the number of claims; "+
				"give it a lighter tail", s.RateFactor)
		}
	}
	return s.Inflation.validate(horizon)
}

func (b *Book) validateCompany(horizon float64) error {
	c, lines := b.Company, b.LineNames()
	switch {
	case b.Arrivals != nil || b.Severity != nil || b.Profile != nil || b.Policy != nil || b.Scaling != Scaling{}:
		return fault("claims", "a book has either lines or claims of its own; move the claims into a line")
	case len(lines) == 0:
		return fault("lines", "there are no lines; give at least one")
	}
	events := make([]string, len(c.Events))
	for i, e := range c.Events {
		events[i] = e.Name
	}
	if err := cmp.Or(checkNames("lines", "line", lines, MostLines), checkNames("events", "event", events, MostEventSources)); err != nil {
		return err
	}
	hit := map[string]bool{}
	for i, e := range c.Events {
		if err := e.validate(lines, b.Factors, horizon); err != nil {
			return within("events", i, "event", e.Name, err)
		}
		for _, loss := range e.Losses {
			hit[loss.Line] = true
		}
	}
	for i, line := range c.Lines {
		var err error
		switch claims := line.Claims; {
		case claims == nil && !hit[line.Name]:
			err = errors.New("it has no claims and no event hits it; give it claims, or name it in an event's losses")
		case claims == nil:
		case claims.Factors != nil || claims.Company != nil:
			err = errors.New("its claims have factors or lines of their own; those belong to the whole book")
		default:
			err = at("claims", claims.validateClaims(b.Factors, horizon))
		}
		if err != nil {
			return within("lines", i, "line", line.Name, err)
		}
	}
	return nil
}

func (e Event) validate(lines []string, factors *Factors, horizon float64) error {
	if err := e.validateSource(horizon); err != nil {
		return err
	}
	if len(e.Losses) == 0 {
		return fault("losses", "it hits no line; give an entry in losses for each line that it hits")
	}
	for i, loss := range e.Losses {
		err := loss.validate(lines, e.Arrivals != nil)
		if slices.ContainsFunc(e.Losses[:i], func(before Loss) bool { return before.Line == loss.Line }) {
			err = fault("line", "it names the line %q twice; give one entry for each line", loss.Line)
		}
		if err != nil {
			return at(fmt.Sprintf("losses.%d", i), err)
		}
	}
	if e.Copula != nil {
		if err := copula.Validate(e.Copula, len(e.Losses)); err != nil {
			return at("copula", err)
		}
	}
	arrivals := e.arrivals()
	return cmp.Or(arrivals.validate(), checkWork(arrivals, horizon), checkBreaks(arrivals.Pattern().Width, horizon), e.Scaling.validate(arrivals, factors, horizon))
}

func (e Event) validateSource(horizon float64) error {
	shock, table, years := e.Arrivals != nil, e.Table != nil, e.Years != nil
	switch {
	case shock == (table || years) || table && years:
		return errors.New("give exactly one of arrivals, table and years")
	case !shock && e.Copula != nil:
		return fault("copula", "a table's loss is shared out, so there is nothing for a copula to join; remove it")
	case !table && len(e.Seasons) > 0 || shock && e.Period != 0:
		return errors.New("seasons belong to an event table, and a period to an event table or a year table")
	case shock:
		return at("arrivals", e.Arrivals.validate())
	case !(e.Period >= 0 && num.Finite(e.Period)):
		return fmt.Errorf("the table's period is %g; it must be finite and above 0", e.Period)
	case years && e.Years.first == nil:
		return fault("years", "a year table must come from NewYearTable")
	case years && e.Scaling.RateFactor != "":
		return fault("rate_factor", "a year table's events are replayed, so they have no rate to multiply; remove rate_factor")
	case years:
		return at("years", checkBreaks(cmp.Or(e.Period, 1), horizon))
	case len(e.Seasons) > 0 && !(floats.Min(e.Seasons) >= 0 && floats.Sum(e.Seasons) > 0 && num.Finite(floats.Sum(e.Seasons))):
		return fault("table.seasons", "the seasons' weights must be finite, at least 0, and not all 0")
	}
	return at("table", severity.Validate(e.Table))
}

func (l Loss) validate(lines []string, shock bool) error {
	switch {
	case !slices.Contains(lines, l.Line):
		return fault("line", "there is no line %q; %s", l.Line, text.Suggest(l.Line, lines))
	case !shock && (l.Severity != nil || l.Spared != 0):
		return errors.New("a table gives the loss, so each line takes a share, and no severity or probability")
	case !shock && !(l.Share >= 0 && num.Finite(l.Share)):
		return fault("share", "the share is %g; it must be finite and at least 0", l.Share)
	case !shock:
		return nil
	case l.Share != 0:
		return fault("share", "a share is of a table's loss; a common shock takes a severity for each line")
	case !(l.Spared >= 0 && l.Spared <= 1):
		return fault("probability", "the probability of being hit is %g; it must be from 0 to 1", 1-l.Spared)
	}
	return at("severity", severity.Validate(l.Severity))
}
