package priced

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ruinsim/ruinsim/process/severity"
)

// A scale is what multiplies a source's sizes: the prices at t, a known factor,
// and a random one unless that is nil.
type scale struct {
	t, factor float64
	random    severity.Law
}

// A draw is one random amount of an occurrence, which concerns some of its hits.
type draw struct {
	law  severity.Law
	hits []int
}

// A term is an amount that is a piecewise-linear function of one draw.
type term struct {
	draw   *draw
	amount severity.Map
}

func (t term) law() severity.Law { return t.amount.Of(t.draw.law) }

// A lot is what is left on some classes. It holds several once a recovery on
// their sum has been credited to them in shares that vary with the loss.
type lot struct {
	classes []int
	term
}

// A split follows one kind of occurrence through the Fixed covers, as the Ledger
// follows a single one.
type split struct {
	program *Program
	source  int
	at      scale
	// weight is the probability of this kind, among the source's occurrences.
	weight float64
	lots   []lot
	// picked add up to the part that was asked for.
	picked []term
}

var errCredit = errors.New("a recovery on an event's sum is credited to lines in shares that vary with the loss")

// splits returns one for each sum insured of ordinary claims, or one for an event.
// It returns none where the part does not concern the source.
func (p *Program) splits(source int, part Part, at scale) ([]*split, error) {
	s := p.Sources[source]
	if !p.Concerns(source, part) {
		return nil, nil
	}
	if err := p.checkOrder(source, part); err != nil {
		return nil, err
	}
	sums, probs := s.Classes()
	splits := make([]*split, len(sums))
	for k, sum := range sums {
		splits[k] = &split{program: p, source: source, at: at, weight: probs[k]}
		splits[k].begin(p.First[source]+k, sum)
		if err := splits[k].pick(part); err != nil {
			return nil, err
		}
	}
	return splits, nil
}

// checkOrder says that a part depends on the occurrences before, if it does.
func (p *Program) checkOrder(source int, part Part) error {
	switch {
	case part.kind == taken && p.Covers[part.cover].Follows:
		return fmt.Errorf("%s follows a treaty with terms per period, so what reaches it depends on the order of the claims",
			p.Covers[part.cover].Name)
	case part.kind == taken || part.kind == gross || part.fixedOnly:
		return nil
	}
	for i := range p.Covers {
		for class := p.First[source]; class < p.First[source+1]; class++ {
			if c := &p.Covers[i]; !c.Fixed() && c.Sees(class) && part.has(p.Classes[class].Line) {
				return fmt.Errorf("what %s pays of a claim depends on the claims before it", c.Name)
			}
		}
	}
	return nil
}

// begin gives each hit its gross amount.
func (s *split) begin(class int, sumInsured float64) {
	source := s.program.Sources[s.source]
	var d *draw
	for h, hit := range source.Hits {
		if d == nil || source.Period == 0 { // the hits of a table share one draw
			d = &draw{law: source.Severity(h)}
			if s.at.random != nil {
				d.law = severity.Product(d.law, s.at.random)
			}
			if hit.Probability < 1 {
				weights := []float64{1 - hit.Probability, hit.Probability}
				d.law = severity.Mixture{Weights: weights, Components: []severity.Law{nothing, d.law}}
			}
		}
		d.hits = append(d.hits, h)
		amount := severity.Share(sumInsured * hit.Share * s.at.factor * source.Inflation.At(s.at.t))
		switch policy := source.Policy; {
		case policy == nil:
		case policy.Franchise:
			d.law, amount = policy.Of(amount.Of(d.law)), severity.Share(1)
		default:
			amount = amount.Then(severity.Layer(policy.Deductible, policy.Limit))
		}
		s.lots = append(s.lots, lot{[]int{class + h}, term{d, amount}})
	}
}

// pick applies the treaties in turn until it has the part.
func (s *split) pick(part Part) error {
	covers := s.program.Covers
	for first, end := 0, 0; first < len(covers) && part.kind != gross; first = end {
		for end < len(covers) && covers[end].Treaty == covers[first].Treaty {
			end++
		}
		if part.kind == taken && part.cover < end {
			err := s.pickTaken(&covers[part.cover])
			for i := 0; i < len(s.picked) && part.times != 1; i++ {
				s.picked[i].amount = s.picked[i].amount.Then(severity.Share(part.times))
			}
			return err
		}
		paid, err := s.apply(covers[first:end])
		if err != nil {
			return err
		}
		if part.kind == ceded {
			s.picked = append(s.picked, paid...)
		}
	}
	if part.kind == ceded {
		return nil
	}
	for _, l := range s.lots {
		if slices.ContainsFunc(l.classes, func(class int) bool { return part.has(s.program.Classes[class].Line) }) {
			if part.line != AllLines && len(l.classes) > 1 {
				return errCredit
			}
			s.picked = append(s.picked, l.term)
		}
	}
	return nil
}

func (s *split) pickTaken(c *Cover) (err error) {
	if !s.onSum(c) {
		s.picked, err = s.takes(c)
		return err
	}
	sum, _, err := s.brought(c)
	if err == nil {
		s.picked = []term{{sum.draw, sum.amount.Then(indexed(c.Event, c.IndexAt(s.at.t)))}}
	}
	return err
}

func (s *split) onSum(c *Cover) bool { return c.Event != nil && s.program.Sources[s.source].Event >= 0 }

// takes returns what a cover takes from each lot.
func (s *split) takes(c *Cover) ([]term, error) {
	terms := make([]term, len(s.lots))
	for i, l := range s.lots {
		take := c.Take[l.classes[0]]
		differs := slices.ContainsFunc(l.classes, func(class int) bool { return !slices.Equal(c.Take[class], take) })
		if differs || len(l.classes) > 1 && len(take) > 1 {
			return nil, errCredit
		}
		terms[i] = term{l.draw, l.amount.Then(indexed(take, c.IndexAt(s.at.t)))}
	}
	return terms, nil
}

// apply lets the Fixed covers of one treaty pay, and returns their payments.
func (s *split) apply(treaty []Cover) (paid []term, err error) {
	var onSum *Cover
	ofSum := severity.Share(0)
	left := slices.Clone(s.lots)
	for i := range treaty {
		c := &treaty[i]
		switch {
		case !c.Fixed() || !s.program.Touches(c, s.source):
		case s.onSum(c): // the layers of a tower all take the same sum
			onSum, ofSum = c, ofSum.Plus(c.Share, indexed(c.Event, c.IndexAt(s.at.t)))
		default:
			takes, err := s.takes(c)
			if err != nil {
				return nil, err
			}
			for k, take := range takes {
				left[k].amount = left[k].amount.Plus(-c.Share, take.amount)
				paid = append(paid, term{take.draw, take.amount.Then(severity.Share(c.Share))})
			}
		}
	}
	if s.lots = left; onSum == nil {
		return paid, nil
	}
	sum, takes, err := s.brought(onSum)
	if err != nil {
		return nil, err
	}
	recovery := term{sum.draw, sum.amount.Then(ofSum)}
	s.credit(recovery, sum, takes)
	return []term{recovery}, nil
}

// join returns the law of the sum of some terms, or nil if all are 0.
func (s *split) join(terms []term) (law severity.Law, err error) {
	var byDraw []term
	for _, t := range terms {
		switch i := slices.IndexFunc(byDraw, func(other term) bool { return other.draw == t.draw }); {
		case isZero(t.amount):
		case i >= 0:
			byDraw[i].amount = byDraw[i].amount.Plus(1, t.amount)
		default:
			byDraw = append(byDraw, t)
		}
	}
	const mostDraws = 8
	subject, hits := s.program.subject(s.source), []int(nil)
	for _, t := range byDraw {
		ok := len(byDraw) <= mostDraws
		switch {
		case law == nil:
			law = t.law()
		case s.program.Sources[s.source].Copula != nil || s.at.random != nil:
			return nil, fmt.Errorf("%s on its lines depend on each other", subject)
		case slices.ContainsFunc(t.draw.hits, func(h int) bool { return slices.Contains(hits, h) }):
			return nil, fmt.Errorf("%s are reinsured both line by line and as a sum", subject)
		case ok:
			law, ok = severity.Sum(law, t.law())
		}
		if !ok {
			return nil, fmt.Errorf("%s fall on too many lines, or take too many values, for the law of their sum", subject)
		}
		hits = append(hits, t.draw.hits...)
	}
	return law, nil
}
