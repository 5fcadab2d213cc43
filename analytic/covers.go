package analytic

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ruinsim/ruinsim/analytic/internal/company"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/quantity"
)

// coverFormulas returns those of a treaty that is no tower, or of a layer.
func coverFormulas(cover int) map[quantity.Name]formula {
	on := func(f func(coverSolver) (Value, error)) formula {
		return func(s *solver) (Value, error) {
			return f(coverSolver{solver: s, cover: &s.Origin().Covers[cover], taken: priced.TakenPart(cover)})
		}
	}
	return map[quantity.Name]formula{
		quantity.PaymentsMean:             on(coverSolver.paymentsMean),
		quantity.PaymentsSD:               on(coverSolver.paymentsSD),
		quantity.AttachmentProbability:    on(coverSolver.attachment),
		quantity.ExhaustionProbability:    on(coverSolver.exhaustion),
		quantity.PremiumMean:              on(coverSolver.premiumMean),
		quantity.ExpectedReinsurerDeficit: on(coverSolver.reinsurerDeficit),
	}
}

type coverSolver struct {
	*solver
	cover *priced.Cover
	taken priced.Part
}

func (s coverSolver) paymentsMean() (Value, error) {
	if err := cmp.Or(exists(s.Origin().TailOf(s.taken), 1), s.steadyMeans(priced.AllLines)); err != nil {
		return Value{}, err
	}
	o := s.cover.Outlook
	if o.Unknown != "" {
		return Value{}, errors.New(o.Unknown)
	}
	method := s.companyMethod()
	if !s.cover.Fixed() {
		method = "each period's aggregate distribution"
	}
	return exact(s.inexact(o.Mean, o.Mean.Value), method), nil
}

func (s coverSolver) paymentsSD() (Value, error) {
	if s.cover.Fixed() {
		return s.sumSD(s.taken.Times(s.cover.Share))
	}
	o := s.cover.Outlook
	if err := cmp.Or(exists(s.Origin().TailOf(s.taken), 2), s.steadyMeans(priced.AllLines)); err != nil {
		return Value{}, err
	}
	if o.Unknown != "" || !num.Finite(o.Variance.Value) {
		return Value{}, errors.New(cmp.Or(o.Unknown, "the periods of "+s.cover.Name+" are not independent compound sums"))
	}
	return exact(root(o.Variance), "each period's aggregate distribution"), nil
}

func (s coverSolver) premiumMean() (Value, error) {
	if s.cover.Unpriced {
		return Value{}, absent(Inapplicable, s.cover.Name+" has no premium")
	}
	receipts, err := s.cover.Receipts(s.Horizon)
	if err == nil && (len(s.cover.Reinstatements) > 0 || s.cover.Settles()) {
		err = s.steadyMeans(priced.AllLines)
	}
	return exact(receipts, "the premium principles"+s.pilotRemark()), err
}

// beyond returns the probability that the total taken by the horizon is above an amount.
func (s coverSolver) beyond(amount float64) (v Value, err error) {
	c := s.cover
	switch {
	case c.Corridor != nil || c.Largest > 0:
		return v, errors.New(c.Name + " has a corridor, or pays the largest claims")
	case amount == 0:
		v, err = s.sumOf(s.taken).fromLargest(func(l *company.Largest) (priced.Figure, error) { return l.CDF(0) })
	case len(c.Deductible) > 1:
		return v, errors.New(c.Name + " has more than one period")
	default:
		v, err = s.sumOf(s.taken).fromDistribution(func(d *company.Distribution) (priced.Figure, error) { return d.CDF(amount) })
	}
	v.Value = max(1-v.Value, 0)
	return v, err
}

// nearly is the relative margin by which a total that is at a limit is told from one beyond it.
const nearly = 1e-9

func (s coverSolver) attachment() (Value, error) {
	c := s.cover
	if c.Share == 0 || c.Capped() && slices.Max(c.Cap) == 0 {
		return Value{Kind: Exact, Method: "it has no cover"}, nil
	}
	if c.Capped() && slices.Min(c.Cap) == 0 {
		return Value{}, errors.New(c.Name + " has no cover in some periods")
	}
	return s.beyond(slices.Max(append([]float64{0}, c.Deductible...)) * (1 + nearly))
}

func (s coverSolver) exhaustion() (Value, error) {
	c := s.cover
	if !c.Capped() {
		return Value{}, absent(Nonexistent, c.Name+" has no cap")
	}
	if c.Cap[0] == 0 {
		return Value{}, errors.New(c.Name + " has a cap of 0")
	}
	return s.beyond((c.Deductible[0] + c.Cap[0]) * (1 - nearly))
}

func (s coverSolver) reinsurerDeficit() (Value, error) {
	premium, err := s.premiumMean()
	if err != nil {
		return Value{}, err
	}
	if premium.Value <= 0 {
		return Value{}, absent(Nonexistent, s.cover.Name+" receives no premium")
	}
	paid := s.taken.Times(s.cover.Share)
	if !s.cover.Fixed() || s.cover.Settles() || len(s.cover.Reinstatements) > 0 {
		return Value{}, errors.New(s.cover.Name + " has terms per period")
	}
	mean, err := s.sumMean(paid)
	if err != nil {
		return Value{}, err
	}
	return s.sumOf(paid).fromDistribution(func(d *company.Distribution) (priced.Figure, error) {
		excess, err := d.Excess(premium.Value, priced.Figure{Value: mean.Value, Error: mean.Error + premium.Error})
		return priced.Figure{}.Plus(1/premium.Value, excess), err
	})
}

// towerFormulas returns those of a whole treaty, from the results of its layers.
func towerFormulas(covers []priced.Cover, layers []*Result) map[quantity.Name]formula {
	by := map[quantity.Name]formula{}
	for _, q := range quantity.OfTreaty() {
		by[q.Name] = func(*solver) (total Value, err error) {
			adds := q.Name == quantity.PaymentsMean || q.Name == quantity.PremiumMean
			if q.Name == quantity.ExhaustionProbability && !slices.ContainsFunc(covers, func(c priced.Cover) bool { return c.Capped() }) {
				return Value{}, layers[0].Absent[q.Name]
			}
			if len(layers) > 1 && !adds {
				return Value{}, errors.New("the tower's own figure depends on the joint law of its layers")
			}
			for _, layer := range layers {
				if absence := layer.Absent[q.Name]; absence != nil {
					return Value{}, absence
				}
				v := layer.Values[q.Name]
				total = Value{Value: total.Value + v.Value, Kind: Exact, Method: v.Method, Error: total.Error + v.Error}
			}
			return total, nil
		}
	}
	return by
}
