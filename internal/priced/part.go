package priced

import (
	"errors"
	"fmt"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Part is an amount that each occurrence has.
type Part struct {
	kind partKind
	// line may be AllLines.
	line, cover int
	// times multiplies a cover's part.
	times float64
	// fixedOnly lets covers that are not Fixed pay nothing, and not leave the part unknown.
	fixedOnly bool
}

type partKind int

const (
	gross partKind = iota
	kept
	ceded
	taken
)

// AllLines stands for the whole company, in place of a line's index.
const AllLines = -1

// GrossPart is a line's amount before reinsurance.
func GrossPart(line int) Part { return Part{kind: gross, line: line} }

// KeptPart is what the covers leave of a line's amount.
func KeptPart(line int) Part { return Part{kind: kept, line: line} }

// CededPart is what all the covers pay.
func CededPart() Part { return Part{kind: ceded, line: AllLines} }

// TakenPart is what enters a cover. A Fixed one pays Share times that.
func TakenPart(cover int) Part { return Part{kind: taken, line: AllLines, cover: cover, times: 1} }

// Times returns a share of a TakenPart.
func (part Part) Times(share float64) Part {
	part.times *= share
	return part
}

func (part Part) has(line int) bool { return part.line == AllLines || part.line == line }

// Law returns the law of a part of one of a source's occurrences at t, over all
// draws of the factors. It is nil where the part is always 0. With the source's
// intensity it gives the mean of a total; occurrences share the factors, and
// those of a year table come together, so it may not give the variance.
func (p *Program) Law(source int, part Part, t float64) (severity.Law, error) {
	return p.law(source, part, scale{t: t, factor: 1, random: p.Sources[source].SizeLaw()})
}

// LawGiven is Law for a known draw of the source's size factor, which is 1 if it has none.
func (p *Program) LawGiven(source int, part Part, t, sizeFactor float64) (severity.Law, error) {
	return p.law(source, part, scale{t: t, factor: sizeFactor})
}

func (p *Program) law(source int, part Part, at scale) (severity.Law, error) {
	splits, err := p.splits(source, part, at)
	if err != nil {
		return nil, err
	}
	var m severity.Mixture
	some := false
	for _, s := range splits {
		law, err := s.join(s.picked)
		if err != nil {
			return nil, err
		}
		some = some || law != nil
		m.Weights = append(m.Weights, s.weight)
		m.Components = append(m.Components, orNothing(law))
	}
	if !some {
		return nil, nil
	}
	return simplest(m), nil
}

// nothing is the law of an amount that is always 0.
var nothing = severity.Share(0).Of(nil)

func orNothing(law severity.Law) severity.Law {
	if law == nil {
		return nothing
	}
	return law
}

func simplest(m severity.Mixture) severity.Law {
	switch len(m.Components) {
	case 0:
		return nothing
	case 1:
		return m.Components[0]
	}
	return m
}

// MeanOf returns the mean of a part of one of a source's occurrences at t, which
// may be infinite. It is known more often than the Law.
func (p *Program) MeanOf(source int, part Part, t float64) (mean float64, err error) {
	at := scale{t: t, factor: 1, random: p.Sources[source].SizeLaw()}
	splits, err := p.splits(source, part, at)
	if errors.Is(err, errCredit) && p.Sources[source].Period > 0 {
		return p.meanOfTable(source, part, at), nil
	}
	for _, s := range splits {
		for _, term := range s.picked {
			if s.weight > 0 && !isZero(term.amount) {
				mean += s.weight * severity.Mean(term.law())
			}
		}
	}
	return mean, err
}

// Mean returns the mean total of a part between two times, which may be infinite.
func (p *Program) Mean(part Part, from, to float64) (total float64, err error) {
	for i, s := range p.Sources {
		steps := p.Steps(i, from, to)
		for k := 1; k < len(steps); k++ {
			count := s.Expected(steps[k-1], steps[k])
			if count == 0 {
				continue
			}
			mean, err := p.MeanOf(i, part, (steps[k-1]+steps[k])/2)
			if err != nil {
				return 0, err
			}
			total += count * mean
		}
	}
	return total, nil
}

// subject names a source's occurrences in a message.
func (p *Program) subject(source int) string {
	switch s := p.Sources[source]; {
	case s.Name == "":
		return "the claims"
	case s.Event < 0:
		return fmt.Sprintf("the claims of the line %q", s.Name)
	default:
		return fmt.Sprintf("the losses of the event %q", s.Name)
	}
}

// meanOfTable is MeanOf for a table whose lines' amounts are not piecewise linear
// in its loss. It integrates over that loss, with a ledger of the Fixed covers.
func (p *Program) meanOfTable(source int, part Part, at scale) float64 {
	fixed := *p
	fixed.Covers = nil
	var wanted int
	for i, c := range p.Covers {
		if part.kind == taken && i == part.cover {
			wanted, c.Share = len(fixed.Covers), part.times
		} else if !c.Fixed() {
			continue
		}
		fixed.Covers = append(fixed.Covers, c.frozen(at.t))
	}
	s, ledger := p.Sources[source], fixed.NewLedger()
	amounts, law := make([]float64, len(s.Hits)), s.Severity(0)
	if at.random != nil {
		law = severity.Product(law, at.random)
	}
	return severity.Expect(law, func(loss float64) (amount float64) {
		for h, hit := range s.Hits {
			amounts[h] = hit.Share * loss * s.Inflation.At(at.t)
		}
		ledger.Reset()
		ledger.Event(source, amounts)
		switch part.kind {
		case taken:
			return ledger.Paid[wanted]
		case ceded:
			return ledger.Ceded
		default:
			for h, hit := range s.Hits {
				if part.has(hit.Line) {
					amount += ledger.left[h]
				}
			}
			return amount
		}
	})
}

// frozen returns a cover without a period that pays Share of what c takes at t.
func (c *Cover) frozen(t float64) Cover {
	index := c.IndexAt(t)
	f := Cover{Treaty: c.Treaty, Share: 1, Event: severity.Share(c.Share)}
	if c.Event != nil {
		f.Event = indexed(c.Event, index).Then(f.Event)
	}
	for _, take := range c.Take {
		f.Take = append(f.Take, indexed(take, index))
	}
	return f
}

// NetClaims returns the mean of a line's claims less recoveries by the horizon,
// which may be infinite, or why it is not known.
func (p *Program) NetClaims(line int) (Figure, error) {
	mean, err := p.Mean(Part{kind: kept, line: line, fixedOnly: true}, 0, p.Horizon)
	if err != nil {
		return Figure{}, err
	}
	net := Figure{Value: mean}
	for i := range p.Covers {
		c := &p.Covers[i]
		if c.Fixed() {
			continue
		}
		own, others := false, false
		for class := range p.Classes {
			own = own || c.Sees(class) && KeptPart(line).has(p.Classes[class].Line)
			others = others || c.Sees(class) && !KeptPart(line).has(p.Classes[class].Line)
		}
		switch {
		case !own:
		case c.Outlook.Unknown != "":
			return net, errors.New(c.Outlook.Unknown)
		case others:
			return net, fmt.Errorf("what %s credits to each line depends on the order of the claims", c.Name)
		case !num.Finite(mean) && !num.Finite(c.Outlook.Mean.Value):
			return net, errors.New("claims and recoveries both have an infinite mean, so their difference has no formula")
		default:
			net = net.Plus(-1, c.Outlook.Mean)
		}
	}
	return net, nil
}
