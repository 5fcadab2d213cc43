package treaty

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
)

// A builder compiles a plan, one treaty after another.
type builder struct {
	*priced.Program
	plan     Plan
	warnings []Warning
	// clock is the arrivals of every flow. proportional is set if each source's intensity follows it.
	clock        process.Arrivals
	proportional bool
	// reach is what farthest has found, or 0.
	reach float64
	// classes says what the treaties so far have done to each class.
	classes []classState

	// treaty is the index of the one in hand. layer is the number, from 1, of a tower's layer.
	treaty, layer int
	scope         scope
}

type classState struct {
	// ordered is set once what is left of an amount depends on the claims before it.
	ordered bool
	// totalled is set behind a stop loss, and ranked behind a cover of the largest claims.
	totalled, ranked bool
}

// build prices the plan over a horizon. The plan's own is the default period.
func build(plan Plan, horizon float64) (*builder, error) {
	b := &builder{plan: plan, Program: &priced.Program{
		Book: plan.Book, Surplus: plan.Surplus, Dividends: plan.Dividends, Horizon: horizon,
		Injections: plan.Injections, Penalty: plan.Penalty, LossModel: plan.LossModel,
		Level: plan.Level, RiskAversion: plan.RiskAversion, ReinsurerInitial: plan.ReinsurerInitial,
	}}
	b.SetSources(plan.Cache.sources(plan.Book))
	b.clock, b.proportional = priced.Merge(b.Sources)
	b.classes = make([]classState, len(b.Classes))
	b.Over = func(horizon float64) (*priced.Program, error) {
		if err := plan.Book.Validate(horizon); err != nil {
			return nil, err
		}
		longer, err := build(plan, horizon)
		if err != nil {
			return nil, err
		}
		return longer.Program, nil
	}
	b.Gross, b.Ceding, b.Net = b.noFlow(), b.noFlow(), b.noFlow()
	for line, premium := range plan.premiums() {
		if err := b.addLine(line, premium); err != nil {
			return nil, err
		}
	}
	for i, contract := range plan.Treaties {
		b.treaty = i
		if err := b.add(contract); err != nil {
			return nil, &Fault{Part: "treaties", Treaty: i, Err: fmt.Errorf("treaty %d: %w", i+1, err)}
		}
	}
	b.Net = b.Net.Plus(-1, b.Ceding)
	if b.Book.Plain() {
		b.Retained = b.Book.Part(partOf(b.Keep))
		b.Ceded = b.Book.Part(partOf(b.Cede))
	}
	return b, nil
}

func partOf[T any](byClass []T) func(int) T { return func(class int) T { return byClass[class] } }

func (b *builder) noFlow() priced.Flow { return priced.Flow{Arrivals: b.clock} }

// addLine sets a line's gross premium.
func (b *builder) addLine(line int, terms LinePremium) error {
	flow, err := b.grossFlow(line, terms.Premium)
	err = cmp.Or(demand(terms.Expenses >= 0 && terms.Expenses <= 1, "expenses are %g; give a share from 0 to 1",
		terms.Expenses), err)
	switch {
	case err == nil:
	case b.Book.Company == nil:
		return &Fault{Part: "premium", Err: fmt.Errorf("gross premium: %w", err)}
	default:
		err = fmt.Errorf("the premium of the line %q: %w", b.Book.Company.Lines[line].Name, err)
		return &Fault{Part: "lines", Err: at(fmt.Sprintf("lines.%d.premium", line), err)}
	}
	b.Lines = append(b.Lines, flow)
	b.Gross = b.Gross.Plus(1, flow)
	b.Net = b.Net.Plus(1-terms.Expenses, flow)
	return nil
}

// at gives an error, if there is one, its path among a scenario's keys.
func at(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*process.Fault](err); ok {
		path += "." + inner.Path
	}
	return &process.Fault{Path: path, Err: err}
}

func (b *builder) add(contract Contract) error {
	if contract == nil {
		return errors.New("it is nil")
	}
	first := len(b.Covers)
	if err := contract.cede(b); err != nil {
		return err
	}
	added, leading := b.Covers[first:], b.Leading == first
	for i := range added {
		c := &added[i]
		b.Ceding = b.Ceding.Plus(1, c.Premium)
		leading = leading && c.Period == 0 && c.Event == nil
		for class := range b.classes {
			b.classes[class].ordered = b.classes[class].ordered || !c.Fixed() && c.Sees(class)
		}
	}
	if !leading {
		return nil
	}
	for class, keep := range b.Keep {
		for _, c := range added {
			part := keep.Then(c.Take[class])
			b.Keep[class], b.Cede[class] = b.Keep[class].Plus(-1, part), b.Cede[class].Plus(1, part)
		}
	}
	b.Leading = len(b.Covers)
	return nil
}

// place adds a cover, as yet without a premium. It is the last until the next is placed.
func (b *builder) place(c priced.Cover) *priced.Cover {
	c.Treaty, c.Name, c.Premium = b.treaty, b.name(), b.noFlow()
	for class, state := range b.classes {
		c.Follows = c.Follows || state.ordered && c.Sees(class)
	}
	b.Covers = append(b.Covers, c)
	return &b.Covers[len(b.Covers)-1]
}

// taken is what enters the cover that was placed last.
func (b *builder) taken() priced.Part { return priced.TakenPart(len(b.Covers) - 1) }

// name is what messages call the cover in hand.
func (b *builder) name() string {
	if b.layer > 0 {
		return fmt.Sprintf("layer %d of treaty %d", b.layer, b.treaty+1)
	}
	return fmt.Sprintf("treaty %d", b.treaty+1)
}

// period checks a contract's period and fills in its default.
func (b *builder) period(period float64) (float64, error) {
	period = cmp.Or(period, b.plan.Horizon)
	if !(period > 0 && num.Finite(period)) || b.Horizon/period > process.MostBreaks {
		return 0, fmt.Errorf("a period of %g is not possible; it must be above 0, with at most %g in the horizon", period,
			process.MostBreaks)
	}
	if err := b.Book.Validate(b.lastEnd(period)); err != nil {
		return 0, errors.New(err.Error()) // its path is within the book, and the fault is the period's
	}
	return period, nil
}

// lastEnd returns when the last period ends that begins before the horizon.
func (b *builder) lastEnd(period float64) float64 {
	return float64(priced.Periods(period, b.Horizon)) * period
}

// setPeriod gives a cover a period, with no deductible and no cap.
func (b *builder) setPeriod(c *priced.Cover, period float64) (err error) {
	if c.Period, err = b.period(period); err != nil {
		return err
	}
	periods := priced.Periods(c.Period, b.Horizon)
	c.Deductible = make([]float64, periods)
	c.Cap = slices.Repeat([]float64{num.Inf}, periods)
	c.Base = make([]float64, periods)
	return nil
}

// warn adds a warning on the treaty in hand.
func (b *builder) warn(topic, format string, args ...any) {
	if b.layer > 0 {
		topic = fmt.Sprintf("layers.%d.%s", b.layer-1, topic)
	}
	b.warnings = append(b.warnings, Warning{fmt.Sprintf("treaties.%d.%s", b.treaty, topic),
		b.name() + ": " + fmt.Sprintf(format, args...)})
}
