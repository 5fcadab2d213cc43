package severity

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"sort"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/num"
)

// MostEvents is the largest number of rows in an EventTable.
const MostEvents = 5e6

// An EventLoss is a row of an event loss table. SD and Exposure may be 0, for none.
//
// The loss is the Mean. With an SD it is gamma, and with an Exposure too beta
// from 0 to that, both by moments. Where no beta law has such an SD, the loss is
// the Exposure with the probability Mean / Exposure, and else 0.
type EventLoss struct{ Rate, Mean, SD, Exposure float64 }

// An eventForm is the family of a row's law.
type eventForm int

const (
	meanOnly eventForm = iota
	allOrNothing
	gammaSpread
	betaSpread
)

func (e EventLoss) form() eventForm {
	switch {
	case e.SD <= 1e-7*e.Mean || e.Mean == 0: // a smaller deviation is rounding
		return meanOnly
	case e.Exposure == 0:
		return gammaSpread
	case e.SD*e.SD >= e.Mean*(e.Exposure-e.Mean)*(1-1e-12):
		return allOrNothing
	}
	return betaSpread
}

func (e EventLoss) gamma() Gamma {
	scale := e.SD * e.SD / e.Mean
	return Gamma{e.Mean / scale, scale}
}

func (e EventLoss) beta() Beta {
	both := e.Mean*(e.Exposure-e.Mean)/(e.SD*e.SD) - 1
	return Beta{both * e.Mean / e.Exposure, both * (e.Exposure - e.Mean) / e.Exposure, e.Exposure}
}

// spread returns the law of a row that is gamma or beta.
func (e EventLoss) spread() Law {
	if e.Exposure == 0 {
		return e.gamma()
	}
	return e.beta()
}

// moment returns E[X^k].
func (e EventLoss) moment(k int) float64 {
	form, moment := e.form(), e.Mean
	for j := 1.0; j < float64(k); j++ {
		switch form {
		case meanOnly:
			moment *= e.Mean
		case allOrNothing:
			moment *= e.Exposure
		case gammaSpread:
			moment *= e.Mean + j*e.gamma().Scale
		case betaSpread:
			b := e.beta()
			moment *= b.Max * (b.Shape1 + j) / (b.Shape1 + b.Shape2 + j)
		}
	}
	return moment
}

func (e EventLoss) draw(source rand.Source) float64 {
	switch e.form() {
	case gammaSpread:
		g := e.gamma()
		return g.Scale * num.NewGammaVariate(g.Shape).Draw(source)
	case betaSpread:
		return e.beta().draw(source)
	case allOrNothing:
		if uniform(source)*e.Exposure < e.Mean {
			return e.Exposure
		}
		return 0
	default:
		return e.Mean
	}
}

func (e EventLoss) validate() error {
	switch {
	case !(e.Rate >= 0 && e.Mean >= 0 && e.SD >= 0 && e.Exposure >= 0 && num.Finite(e.Rate+e.Mean+e.SD+e.Exposure)):
		return errors.New("its rate, mean, deviation and exposure must be finite and at least 0")
	case e.Exposure > 0 && e.Mean > e.Exposure:
		return fmt.Errorf("its mean of %g is above its exposure of %g", e.Mean, e.Exposure)
	}
	return nil
}

// An EventTable is an event loss table. As a Law it is the loss of one event,
// whose row is drawn by rate. Make one with NewEventTable.
type EventTable struct {
	rows []EventLoss
	// upTo[i] is the sum of the rates of the rows to i.
	upTo    []float64
	tail    Tail
	tooWide int
	// whole is the law as a mixture. It is costly for a long table, and draws and moments do without it.
	whole func() Law
}

// NewEventTable returns the table of the rows, which the caller must not change afterwards.
func NewEventTable(rows []EventLoss) (*EventTable, error) {
	if len(rows) == 0 || len(rows) > MostEvents {
		return nil, fmt.Errorf("an event table has %d rows; give from 1 to %.0f", len(rows), MostEvents)
	}
	t := &EventTable{rows: rows, upTo: make([]float64, len(rows)), tail: Bounded(0)}
	t.whole = sync.OnceValue(t.mixture)
	total := 0.0
	for i, row := range rows {
		if err := row.validate(); err != nil {
			return nil, fmt.Errorf("row %d of the event table: %w", i+1, err)
		}
		total += row.Rate
		t.upTo[i] = total
		if row.Rate == 0 {
			continue
		}
		switch row.form() {
		case meanOnly:
			t.tail.Max = max(t.tail.Max, row.Mean)
		case gammaSpread:
			t.tail = Light(min(t.tail.Rate, 1/row.gamma().Scale))
		case allOrNothing:
			t.tooWide++
			t.tail.Max = max(t.tail.Max, row.Exposure)
		case betaSpread:
			t.tail.Max = max(t.tail.Max, row.Exposure)
		}
	}
	return t, nil
}

// Rows returns the rows. The caller must not change them.
func (t *EventTable) Rows() []EventLoss { return t.rows }

// Rate returns the sum of the rates.
func (t *EventTable) Rate() float64 { return t.upTo[len(t.upTo)-1] }

// TooWide counts the rows whose deviation no beta law has, so that they lose all or nothing.
func (t *EventTable) TooWide() int { return t.tooWide }

// Survival returns P(X > x).
func (t *EventTable) Survival(x float64) float64 { return t.whole().Survival(x) }

// InverseSurvival returns the least x with P(X > x) <= q.
func (t *EventTable) InverseSurvival(q float64) float64 { return InverseSurvival(t.whole(), q) }

// Breaks returns the atoms and kinks from lo to hi.
func (t *EventTable) Breaks(lo, hi float64) []float64 { return Breaks(t.whole(), lo, hi) }

// Tail is light where a row is gamma, and else bounded.
func (t *EventTable) Tail() Tail { return t.tail }

func (t *EventTable) String() string { return fmt.Sprintf("event loss table (%d events)", len(t.rows)) }

func (t *EventTable) validate() error {
	if t == nil || len(t.rows) == 0 {
		return errors.New("an event table must come from NewEventTable")
	}
	return nil
}

func (t *EventTable) span() float64 {
	for _, row := range t.rows {
		if row.Rate > 0 && row.form() >= gammaSpread {
			return 0
		}
	}
	return Span(t.whole())
}

func (t *EventTable) integral(n int, r, a, b float64) float64 {
	if a > 0 || b < t.tail.Max || r != 0 {
		return Integral(t.whole(), n, r, a, b)
	}
	sum := 0.0
	for _, row := range t.rows {
		sum += row.Rate * row.moment(n+1)
	}
	return sum / t.Rate() / float64(n+1)
}

func (t *EventTable) draw(source rand.Source) float64 {
	if t.Rate() == 0 {
		return 0
	}
	return t.rows[sort.SearchFloat64s(t.upTo, uniform(source)*t.Rate())].draw(source)
}

// mixture returns the law as atoms and continuous rows.
func (t *EventTable) mixture() Law {
	if t.Rate() == 0 {
		return Share(0).Of(t)
	}
	var values, weights []float64
	var m Mixture
	atoms := 0.0
	for _, row := range t.rows {
		weight := row.Rate / t.Rate()
		switch form := row.form(); {
		case weight == 0:
		case form >= gammaSpread:
			m.Weights = append(m.Weights, weight)
			m.Components = append(m.Components, row.spread())
		case form == meanOnly:
			values = append(values, row.Mean)
			weights = append(weights, weight)
			atoms += weight
		default:
			values = append(values, 0, row.Exposure)
			weights = append(weights, weight*(1-row.Mean/row.Exposure), weight*row.Mean/row.Exposure)
			atoms += weight
		}
	}
	switch {
	case len(m.Weights) == 0:
		return tabulate(values, weights)
	case atoms == 0:
		return tabulated(t.rows, m)
	}
	return Mixture{Weights: []float64{floats.Sum(m.Weights), atoms}, Components: []Law{tabulated(t.rows, m), tabulate(values, weights)}}
}
