package treaty

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A QuotaShare leaves the insurer the share Retained of each claim.
type QuotaShare struct {
	Retained float64
	Premium  Principle
	Scope    *Scope
	// EventLimit, if not nil, is the most that it pays for one event.
	EventLimit *float64

	// The terms below are optional, and need a Proportional premium. They refer to
	// C, a Period's ceded premium before commission; 0 means the horizon.
	Period   float64
	Corridor *LossCorridor
	// LossRatioCap times C is the most that it pays in a period, after the corridor.
	LossRatioCap      *float64
	SlidingCommission *SlidingCommission
	ProfitCommission  *ProfitCommission
}

func (q QuotaShare) periods() []float64 { return []float64{q.Period} }

func (q QuotaShare) cede(b *builder) error {
	if err := cmp.Or(
		demand(q.Retained >= 0 && q.Retained <= 1, "retained is %g; give a share from 0 to 1", q.Retained),
		q.validateTerms(), b.enter(q.Scope, false),
	); err != nil {
		return err
	}
	if q.Period != 0 && q.firstTerm() == "" {
		b.warn("period", "its period has no effect, since it has no corridor, cap, sliding or profit commission")
	}
	return b.proportionalCover(b.same(severity.Share(1-q.Retained)), q.EventLimit, q.Premium, q.addTerms)
}

// proportionalCover adds a cover that pays a share of each claim, and so may take
// a share of the subject premium. If it does, addTerms is given that share.
func (b *builder) proportionalCover(take []severity.Map, eventLimit *float64, premium Principle,
	addTerms func(b *builder, c *priced.Cover, share float64) error,
) (err error) {
	if err := b.checkPerClaim(); err != nil {
		return err
	}
	c := b.place(priced.Cover{Take: take, Share: 1})
	switch {
	case eventLimit == nil || *eventLimit == num.Inf:
	case !(*eventLimit >= 0):
		return at("event_limit", errors.New("the event limit must be at least 0"))
	case b.scope.events:
		c.Event = severity.Layer(0, *eventLimit)
	default:
		return at("event_limit", errors.New("it sees no event, and an event limit does not apply to ordinary claims; "+
			"remove it, or add an excess_of_loss"))
	}
	terms, shared := premium.(Proportional)
	if !shared {
		if premium, err = b.quote(premium, placement{share: 1}); err != nil {
			return err
		}
		return b.price(c, premium)
	}
	if err := demand(terms.Commission >= 0 && terms.Commission <= 1, "the commission is %g; give a share from 0 to 1",
		terms.Commission); err != nil {
		return err
	}
	if b.LossModel {
		return at("premium", errors.New("a proportional premium is a share of the gross one, and there is none; "+
			"leave it out, or give each line a premium"))
	}
	share, err := b.cededShare(c)
	if err != nil {
		return err
	}
	if addTerms != nil {
		if err := addTerms(b, c, share.Value); err != nil {
			return err
		}
	}
	c.Outlook = priced.Outlook{}
	err = b.price(c, quoted{flow: b.noFlow().Plus((1-terms.Commission)*share.Value, b.scope.subject)})
	if c.Pilot != nil {
		c.Pilot.PremiumError = (1 - terms.Commission) * share.Error * b.scope.subject.Size(b.Horizon)
		b.explainPilot(c, "its share of the claims depends on their order, or on the sum of an event's losses")
		if c.Aggregate { // the pilot's payments were before the corridor and the cap
			c.Pilot.Payments = priced.Figure{}
		}
	}
	return err
}

// cededShare returns a proportional cover's expected payments over its lines' expected gross claims.
func (b *builder) cededShare(c *priced.Cover) (priced.Figure, error) {
	gross := 0.0
	for line, covered := range b.scope.lines {
		if covered {
			gross += b.expectedGross(line)
		}
	}
	if gross == 0 || !num.Finite(gross) {
		return b.shareOfLargest(c, gross)
	}
	if b.expectLinear(c); c.Outlook.Unknown == "" {
		return priced.Figure{Value: c.Outlook.Mean.Value / gross}, nil
	}
	paid, err := b.pilotPayments(c)
	return priced.Figure{}.Plus(1/gross, paid), err
}

// shareOfLargest is cededShare where the claims have no mean, or none is expected.
// The ratio is then that of the largest claims, if that is one number.
func (b *builder) shareOfLargest(c *priced.Cover, gross float64) (priced.Figure, error) {
	if b.Book.Plain() && gross == 0 && !c.Follows {
		if law, _ := b.Law(0, b.taken(), 0); law != nil && severity.Mean(law) > 0 && num.Finite(severity.Mean(b.Book.Claim())) {
			return priced.Figure{Value: severity.Mean(law) / severity.Mean(b.Book.Claim())}, nil
		}
	}
	var shares []float64
	for class, k := range b.Classes {
		if b.scope.lines[k.Line] && (gross == 0 || !b.TailOf(priced.GrossPart(k.Line)).HasMoment(1)) {
			part := b.Keep[class].Then(c.Take[class])
			if k.Event && c.Event != nil {
				part = part.Then(c.Event)
			}
			shares = append(shares, part[len(part)-1].Slope)
		}
	}
	if len(shares) == 0 || slices.Min(shares) != slices.Max(shares) || b.Leading < len(b.Covers)-1 {
		return priced.Figure{}, errors.New("the claims have no mean, so the treaty's share of them is not defined; give a rate")
	}
	return priced.Figure{Value: shares[0]}, nil
}

// expectShareOfRest finds the mean of a cover that takes one flat share of all that
// is left of its lines. That is known where its law is not.
func (b *builder) expectShareOfRest(c *priced.Cover) bool {
	share, before := c.Take[slices.Index(b.scope.classes, true)][0].Slope, *b.Program
	before.Covers = b.Covers[:len(b.Covers)-1]
	for class, k := range b.Classes {
		if take := c.Take[class]; b.scope.lines[k.Line] && (len(take) > 1 || take[0].Slope != share) || c.Event != nil {
			return false
		}
	}
	lines := []int{priced.AllLines}
	if slices.Contains(b.scope.lines, false) {
		lines = nil
		for line, covered := range b.scope.lines {
			if covered {
				lines = append(lines, line)
			}
		}
	}
	o := unknownSpread
	for _, line := range lines {
		left, err := before.NetClaims(line)
		if err != nil || !num.Finite(left.Value) {
			return false
		}
		o.Mean = o.Mean.Plus(c.Share*share, left)
	}
	c.Outlook = o
	return true
}
