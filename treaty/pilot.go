package treaty

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/treaty/internal/pilot"
)

// byPilot prices the cover that was placed last by simulation, for want of a formula.
func (b *builder) byPilot(c *priced.Cover, principle Principle, reason error) (err error) {
	if _, byMean := principle.(ExpectedValue); byMean && !c.Aggregate {
		err = b.meanByPilot(c, principle)
	} else {
		err = b.periodsByPilot(c, principle)
	}
	if err == nil {
		b.explainPilot(c, reason.Error())
	}
	return err
}

// explainPilot says that a cover's premium rests on a pilot, and how well.
func (b *builder) explainPilot(c *priced.Cover, reason string) {
	rate := c.Premium.Total(0, b.Horizon) / b.Horizon
	note := fmt.Sprintf("no formula gives its price, because %s. "+
		"A pilot of %s gives a premium rate of %s (one standard error), which every figure takes as given",
		reason, text.Count(c.Pilot.Paths, "path"), text.WithError(rate, c.Pilot.PremiumError/b.Horizon))
	switch {
	case !b.TailOf(b.taken()).HasMoment(2):
		note += ". Its payments have no variance, so the price is probably too low and its error cannot be trusted"
	case !(c.Pilot.Payments.Error < 0.2*c.Pilot.Payments.Value):
		note += ". Too few of those paths reached it for the price or its error to be trusted; give a rate"
	}
	b.warn("pilot", "%s", note)
}

// sample runs the pilot of the cover that was placed last, with a record at each of some ascending times.
func (b *builder) sample(c *priced.Cover, times []float64) (*pilot.Sample, error) {
	p, end := *b.Program, times[len(times)-1]
	p.Covers = b.Covers[:slices.IndexFunc(b.Covers, func(other priced.Cover) bool { return other.Treaty == b.treaty })]
	if end > b.Horizon*(1+1e-12) { // the treaties before it must run as long as it does
		before := b.plan
		before.Treaties = before.Treaties[:b.treaty]
		if err := b.Book.Validate(end); err != nil {
			return nil, errors.New(err.Error())
		}
		longer, err := build(before, end)
		if err != nil {
			return nil, errors.New(err.Error())
		}
		p = *longer.Program
	}
	run := func(last priced.Cover) *pilot.Sample {
		p.Covers = append(slices.Clip(p.Covers), last)
		design := pilot.New(&p, times)
		return b.plan.Cache.pilot(b.Book, design.Key(), design.Run)
	}
	if pilot.ByTotals(c) {
		return run(pilot.Bare(c)).Under(c), nil
	}
	return run(*c), nil
}

// pilotPayments estimates what the cover that was placed last pays by the horizon.
func (b *builder) pilotPayments(c *priced.Cover) (priced.Figure, error) {
	sample, err := b.sample(c, []float64{b.Horizon})
	if err != nil {
		return priced.Figure{}, err
	}
	c.Pilot = &priced.Pilot{Paths: sample.Paths, Payments: estimate(sample.Paid[0])}
	return c.Pilot.Payments, nil
}

func estimate(values []float64) priced.Figure {
	mean, sd := stat.MeanStdDev(values, nil)
	return priced.Figure{Value: mean, Error: sd / math.Sqrt(float64(len(values)))}
}

// meanByPilot gives a cover on each claim an expected value premium, which follows
// the intensities and the prices of what it sees.
func (b *builder) meanByPilot(c *priced.Cover, principle Principle) error {
	if !b.TailOf(b.taken()).HasMoment(1) {
		_, err := principle.price(moments{first: num.Inf})
		return err
	}
	paid, err := b.pilotPayments(c)
	if err != nil {
		return err
	}
	shape := b.noFlow()
	for source, s := range b.Sources {
		if b.Touches(c, source) {
			steps := b.Steps(source, 0, b.farthest())
			sizes := make([]float64, len(steps)-1)
			for k := range sizes {
				sizes[k] = s.Inflation.At((steps[k] + steps[k+1]) / 2)
			}
			shape = shape.Plus(1, b.perOccurrence(source, steps, sizes))
		}
	}
	price, err := principle.price(moments{first: paid.Value})
	if c.Premium = b.noFlow(); paid.Value > 0 {
		c.Premium = c.Premium.Plus(price/shape.Total(0, b.Horizon), shape)
		c.Pilot.PremiumError = price * paid.Error / paid.Value
	}
	return err
}

// batches is the number of parts of a pilot, whose scatter gives a price's error.
const batches = 32

// periodsByPilot prices each period's recoveries or, for a cover without a period, each unit of time's.
func (b *builder) periodsByPilot(c *priced.Cover, principle Principle) error {
	period, err := b.period(cmp.Or(c.Period, 1))
	if err != nil {
		return err
	}
	periods := priced.Periods(period, b.Horizon)
	times := make([]float64, periods)
	for k := range times {
		times[k] = float64(k+1) * period
	}
	if times[periods-1] > b.Horizon*(1+1e-12) {
		times = slices.Insert(times, periods-1, b.Horizon)
	}
	sample, err := b.sample(c, times)
	if err != nil {
		return err
	}
	pricing := pilotPricing{
		principle: principle, tail: b.TailOf(b.taken()), alike: b.Repeats(period),
		paid: wholePeriods(sample.Paid, periods), reinstated: wholePeriods(sample.Reinstated, periods),
	}
	base, err := pricing.base(0, sample.Paths)
	if err != nil {
		return err
	}
	c.Premium = b.evenly(base, period)
	if c.Aggregate {
		c.Base = base
	}
	paid, reinstated := make([]float64, sample.Paths), make([]float64, sample.Paths)
	for k := range periods {
		floats.Add(paid, sample.Paid[k])
		floats.AddScaled(reinstated, base[k], sample.Reinstated[k])
	}
	c.Pilot = &priced.Pilot{Paths: sample.Paths, Payments: estimate(paid), Reinstatement: estimate(reinstated)}
	c.Outlook.Unsettled, c.Outlook.Reinstatement = "", c.Pilot.Reinstatement
	c.Outlook.Reinstatement.Error *= priced.PilotErrors
	c.Pilot.PremiumError = pricing.premiumError(base, b.Horizon/period)
	return nil
}

// wholePeriods joins the two parts of a last period that the horizon cuts short.
func wholePeriods(parts [][]float64, periods int) [][]float64 {
	if len(parts) == periods {
		return parts
	}
	last := floats.AddTo(make([]float64, len(parts[periods])), parts[periods-1], parts[periods])
	return append(slices.Clip(parts[:periods-1]), last)
}

// A pilotPricing holds each period's recoveries, and its reinstatement premiums in base premiums, by path.
type pilotPricing struct {
	principle        Principle
	tail             severity.Tail
	paid, reinstated [][]float64
	// alike is set where all periods have one law, and so one price.
	alike bool
}

// base returns each period's base premium, from some of the paths.
func (p pilotPricing) base(from, to int) ([]float64, error) {
	base, together := make([]float64, len(p.paid)), 1
	if p.alike {
		together = len(base)
	}
	for first := 0; first < len(base); first += together {
		s, reinstated := sampled{tail: p.tail, whole: to-from == len(p.paid[0])}, 0.0
		for k := first; k < first+together; k++ {
			s.values = append(s.values, p.paid[k][from:to]...)
			reinstated += floats.Sum(p.reinstated[k][from:to])
		}
		price, err := p.principle.price(s)
		if err != nil {
			return nil, err
		}
		for k := first; k < first+together; k++ {
			base[k] = price / (1 + reinstated/float64(len(s.values)))
		}
	}
	return base, nil
}

// premiumError returns the standard error of the base premium over so many periods. For a
// principle that is not linear it adds the bias that shows between the batches and the whole.
func (p pilotPricing) premiumError(base []float64, periods float64) float64 {
	total := func(base []float64) (sum float64) {
		for k, amount := range base {
			sum += amount * min(periods-float64(k), 1)
		}
		return sum
	}
	var totals []float64
	for paths, i := len(p.paid[0]), 0; i < batches; i++ {
		if own, err := p.base(i*paths/batches, (i+1)*paths/batches); err == nil {
			totals = append(totals, total(own))
		}
	}
	if len(totals) < 2 {
		return total(base)
	}
	scatter := estimate(totals)
	return scatter.Error + math.Abs(scatter.Value-total(base))/math.Sqrt(batches)
}

// sampled is a risk as a pilot found it. Which of its moments exist is read from its tail.
type sampled struct {
	values []float64
	tail   severity.Tail
	// whole is set for all of the pilot's paths, and not a batch.
	whole bool
}

func (s sampled) mean() float64 {
	if !s.tail.HasMoment(1) {
		return num.Inf
	}
	return stat.Mean(s.values, nil)
}

func (s sampled) variance() float64 {
	if !s.tail.HasMoment(2) {
		return num.Inf
	}
	return stat.Variance(s.values, nil)
}

func (s sampled) logMGF(a float64) (float64, error) {
	if !s.tail.HasMGF(a) {
		return num.Inf, nil
	}
	scaled := floats.ScaleTo(make([]float64, len(s.values)), a, s.values)
	sum := floats.LogSumExp(scaled)
	return sum - math.Log(float64(len(scaled))),
		demand(!s.whole || floats.Max(scaled)-sum < math.Log(max(0.01, 2/float64(len(scaled)))),
			"the exponential principle is not supported here, since its price rests on the few largest paths of a pilot; "+
				"lower the loading, or give a rate")
}

func (s sampled) hazard(exponent float64) (price float64, err error) {
	before, n := 0.0, float64(len(s.values))
	for i, x := range slices.Sorted(slices.Values(s.values)) {
		if x > before {
			price += (x - before) * math.Pow(1-float64(i)/n, exponent)
		}
		before = x
	}
	return price, demand(s.tail.Rate > 0,
		"the proportional_hazard principle is not supported here, since a pilot cannot see far into a heavy tail; "+
			"give a limit, or a rate")
}
