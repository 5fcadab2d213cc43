package treaty

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Scope limits what a treaty sees of a company. A nil one sees everything.
type Scope struct {
	// Covers names its lines; nil means all. Their gross premium before expenses
	// is the treaty's subject premium.
	Covers []string
	// Excludes names the events that pass it by.
	Excludes []string
}

// A scope is a Scope as the builder reads it.
type scope struct {
	lines, classes []bool
	// events is set if some event is in it.
	events  bool
	subject priced.Flow
}

// enter sets the scope of the treaty in hand. One that is per event sees no ordinary claim.
func (b *builder) enter(given *Scope, perEvent bool) error {
	if given == nil {
		given = &Scope{}
	}
	var lines, events []string
	if company := b.Book.Company; company != nil {
		lines = b.Book.LineNames()
		for _, e := range company.Events {
			events = append(events, e.Name)
		}
	}
	if err := errors.Join(checkNames("covers", "line", given.Covers, lines),
		checkNames("excludes", "event", given.Excludes, events)); err != nil {
		return err
	}
	b.scope = scope{subject: b.noFlow()}
	for line, name := range b.Book.LineNames() {
		covered := given.Covers == nil || slices.Contains(given.Covers, name)
		if b.scope.lines = append(b.scope.lines, covered); covered {
			b.scope.subject = b.scope.subject.Plus(1, b.Lines[line])
		}
	}
	hit := map[string]bool{}
	for _, k := range b.Classes {
		seen := b.scope.lines[k.Line] && (k.Event || !perEvent)
		if name := b.Sources[k.Source].Name; seen && k.Event {
			hit[name] = true
			seen = !slices.Contains(given.Excludes, name)
		}
		b.scope.classes = append(b.scope.classes, seen)
		b.scope.events = b.scope.events || seen && k.Event
	}
	for _, name := range given.Excludes {
		if !hit[name] {
			b.warn("excludes", "the event %q hits none of its lines, so excluding it changes nothing", name)
		}
	}
	if b.sees(func(state classState) bool { return state.ranked }) {
		return errors.New("a treaty after largest_claims is not supported, since what that leaves of a claim is known only " +
			"when its period ends; put largest_claims last")
	}
	return b.checkSight(perEvent, len(events) > 0)
}

// checkSight refuses a treaty that can see nothing.
func (b *builder) checkSight(perEvent, events bool) error {
	switch {
	case slices.Contains(b.scope.classes, true):
		return nil
	case !slices.Contains(b.scope.lines, true):
		return at("covers", errors.New("it covers no line, and so can see nothing; name a line, or leave covers out for all"))
	case perEvent && !events:
		return at("per", errors.New("it is per event, and there are no events, so it can see nothing; add events, "+
			"or make it per claim"))
	case perEvent:
		return at("per", errors.New("it is per event, and no event that it does not exclude hits its lines, "+
			"so it can see nothing; cover a line that an event hits, or make it per claim"))
	}
	return at("excludes", errors.New("its lines have no claims but the events that it excludes, so it can see nothing; "+
		"exclude fewer, or cover another line"))
}

func checkNames(key, kind string, names, known []string) error {
	for i, name := range names {
		var err error
		switch {
		case len(known) == 0:
			err = fmt.Errorf("there is no %s %q, since the book has no %ss; remove %s", kind, name, kind, key)
		case !slices.Contains(known, name):
			err = fmt.Errorf("there is no %s %q; %s", kind, name, text.Suggest(name, known))
		case slices.Index(names, name) < i:
			err = fmt.Errorf("%s names the %s %q twice; remove one", key, kind, name)
		}
		if err != nil {
			return &process.Fault{Path: fmt.Sprintf("%s.%d", key, i), Err: err}
		}
	}
	return nil
}

// sees reports whether some class in scope is in a state.
func (b *builder) sees(is func(classState) bool) bool {
	for class, seen := range b.scope.classes {
		if seen && is(b.classes[class]) {
			return true
		}
	}
	return false
}

// mark changes the state of the classes in scope.
func (b *builder) mark(change func(*classState)) {
	for class, seen := range b.scope.classes {
		if seen {
			change(&b.classes[class])
		}
	}
}

// checkPerClaim refuses a treaty on each claim behind one on their total.
func (b *builder) checkPerClaim() error {
	return demand(!b.sees(func(state classState) bool { return state.totalled }),
		"per-claim treaties come before per-period ones; move it above the stop_loss")
}

// same returns one map for every class in scope, and nothing for the others.
func (b *builder) same(m severity.Map) []severity.Map {
	maps := slices.Repeat([]severity.Map{severity.Share(0)}, len(b.Classes))
	for class, seen := range b.scope.classes {
		if seen {
			maps[class] = m
		}
	}
	return maps
}

// subjects returns the subject premium of each period, the last one whole.
func (b *builder) subjects(key string, period float64) ([]float64, error) {
	if b.LossModel {
		return nil, at(key, fmt.Errorf("its %s refers to the gross premium, and there is none; give each line a premium", key))
	}
	amounts := b.totals(b.scope.subject, period)
	if slices.Min(amounts) < 0 {
		return nil, at(key, fmt.Errorf("its %s refers to the gross premium, which is negative; give its terms as amounts", key))
	}
	return amounts, nil
}

// totals returns what flows in each period, the last one whole.
func (b *builder) totals(f priced.Flow, period float64) []float64 {
	amounts := make([]float64, priced.Periods(period, b.Horizon))
	for k := range amounts {
		if f.Steady() {
			amounts[k] = f.At(0) * period
		} else {
			amounts[k] = f.Total(float64(k)*period, float64(k+1)*period)
		}
	}
	return amounts
}
