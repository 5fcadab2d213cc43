package claims

import (
	"math/bits"

	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// singles gathers the occurrences of a path that are drawn one by one, source by source, and adds them up.
type singles struct {
	drawn []Occurrence
	// hits is the room of the events' amounts.
	hits    []float64
	byLine  []float64
	largest float64
}

func (s *singles) reset() {
	s.drawn, s.hits, s.largest = s.drawn[:0], s.hits[:0], 0
	clear(s.byLine)
}

// Gross returns each line's total, and the largest occurrence.
func (s *singles) Gross() (byLine []float64, largest float64) { return s.byLine, s.largest }

// addClaim adds an ordinary claim, given its loss before scale and policy.
func (s *singles) addClaim(source *sourceTables, t, loss float64, class int, factors *factorDraws) {
	gross := source.Policy.Pay(loss * source.scale(t, factors))
	s.drawn = append(s.drawn, Occurrence{Time: t, Gross: gross, Class: source.firstClass + class, Source: source.index})
	s.byLine[source.Hits[0].Line] += gross
	s.largest = max(s.largest, gross)
}

// room returns the amounts of a new event, to be filled in.
func (s *singles) room(hits int) []float64 {
	s.hits = append(s.hits, make([]float64, hits)...)
	return s.hits[len(s.hits)-hits:]
}

// addEvent adds an event, given what it does to each line before the scale.
func (s *singles) addEvent(source *sourceTables, t float64, amounts []float64, factors *factorDraws) {
	scale, gross := source.scale(t, factors), 0.0
	for i := range amounts {
		amounts[i] *= scale
		s.byLine[source.Hits[i].Line] += amounts[i]
		gross += amounts[i]
	}
	s.drawn = append(s.drawn, Occurrence{Time: t, Gross: gross, Source: source.index, Hits: amounts})
	s.largest = max(s.largest, gross)
}

// eventDraws give one worker the amounts of a source's events, in any engine.
type eventDraws struct {
	source *sourceTables
	// random draws a table's losses, and a year table's years and times.
	random stream
	// A common shock has sizes, and a stream for whether each line is hit.
	sizes  *jointDraws
	spared []stream
}

func newEventDraws(source *sourceTables, sizes *joint, newStream func() stream) *eventDraws {
	d := &eventDraws{source: source, random: newStream()}
	if sizes != nil {
		d.sizes = sizes.newDraws(newStream)
		for range source.Hits {
			d.spared = append(d.spared, newStream())
		}
	}
	return d
}

func (d *eventDraws) start(key kernel.Counter) {
	d.random.start(named(key, "table", ""))
	if d.sizes != nil {
		d.sizes.start(key)
	}
	for i, s := range d.spared {
		s.start(named(key, "spared", d.source.lines[i]))
	}
}

// add adds an event at each of the times. A year table has times of its own.
func (d *eventDraws) add(to *singles, times []float64, factors *factorDraws) {
	s := d.source
	if s.Years != nil {
		d.replay(to, factors)
		return
	}
	for _, t := range times {
		if s.Table != nil {
			d.share(to, t, severity.Draw(s.Table, d.random), factors)
			continue
		}
		amounts := to.room(len(s.Hits))
		d.sizes.draw(amounts)
		for i := range amounts {
			if uniformFrom(d.spared[i]) > s.Hits[i].Probability {
				amounts[i] = 0
			}
		}
		to.addEvent(s, t, amounts, factors)
	}
}

func (d *eventDraws) share(to *singles, t, loss float64, factors *factorDraws) {
	amounts := to.room(len(d.source.Hits))
	for i := range amounts {
		amounts[i] = d.source.Hits[i].Share * loss
	}
	to.addEvent(d.source, t, amounts, factors)
}

// replay adds the events of a year drawn at random for each period, as far as the horizon.
func (d *eventDraws) replay(to *singles, factors *factorDraws) {
	s := d.source
	for period := range newPeriods(s.Period, s.horizon).count {
		year, _ := bits.Mul64(d.random.Uint64(), uint64(s.Years.Count()))
		losses, days := s.Years.Year(int(year))
		for i, loss := range losses {
			var share float64
			if days != nil {
				share = (float64(days[i]) - 0.5) / process.DaysInYear
			} else {
				share = uniformFrom(d.random)
			}
			if t := (float64(period) + share) * s.Period; t <= s.horizon {
				d.share(to, t, loss, factors)
			}
		}
	}
}
