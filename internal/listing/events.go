package listing

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"slices"

	"github.com/ruinsim/ruinsim/internal/table"
	"github.com/ruinsim/ruinsim/internal/text"
)

// MostEvents is the limit on the rows of an event loss table.
const MostEvents = 5_000_000

var eventNumber = role{name: "event", headers: "event eventid eventno eventnumber eventnum id"}

var eventRoles = []role{
	{"rate", true, "rate eventrate annualrate frequency freq annualfrequency eventfrequency lambda"},
	{"mean", true, "mean loss perspvalue meanloss expectedloss averageloss avgloss eventloss"},
	{"sd", false, "sd sdloss losssd std stdev stddev stddevloss standarddeviation sigma totalsd totalstddev"},
	{"sd_independent", false, "stddevi stdevi sdi sdind sdindependent independentsd stddevindependent independentstddev sdlossind"},
	{"sd_correlated", false, "stddevc stdevc sdc sdcor sdcorrelated correlatedsd stddevcorrelated correlatedstddev sdlosscor"},
	{"exposure", false, "exposure expvalue exposurevalue exposedvalue exp maxloss maximumloss"},
	eventNumber,
}

// EventRoles are the keys that TableOptions.Columns may have for an event loss table.
var EventRoles = roleNames(eventRoles)

// An EventTable is an event loss table, in the file's order. Every value is finite and at least 0.
type EventTable struct {
	Rate, Mean []float64
	// SD and Exposure are nil without their columns. SD is the sum of any independent
	// and correlated parts. An Exposure is at least the Mean, or 0 for none.
	SD, Exposure []float64
	Remarks      []string
}

// ReadEvents reads the event loss table at path. Any error is an *Error.
func ReadEvents(path string, o TableOptions) (*EventTable, error) {
	return withFile(path, mostTableBytes, func(file *table.File) (*EventTable, error) { return readEvents(file, o) })
}

func readEvents(file *table.File, o TableOptions) (*EventTable, error) {
	t, err := openLossTable(file, o, eventRoles, "event loss tables")
	if err != nil {
		return nil, err
	}
	if err := t.chooseDeviation(o); err != nil {
		return nil, err
	}
	rate, mean := t.measure("rate", false, MostEvents), t.measure("mean", false, MostEvents)
	exposure := t.measure("exposure", true, MostEvents)
	deviations := []*measure{
		t.measure("sd", true, MostEvents), t.measure("sd_independent", true, MostEvents), t.measure("sd_correlated", true, MostEvents),
	}
	isNil := func(m *measure) bool { return m == nil }
	deviations = slices.DeleteFunc(deviations, isNil)
	measures := slices.DeleteFunc(append([]*measure{rate, mean, exposure}, deviations...), isNil)
	var lines []int32
	var numbers []uint64
	event, seed := t.roles["event"], maphash.MakeSeed()
	err = t.rows(mean, event, MostEvents, func(r table.Row) error {
		if lines = append(lines, int32(r.Line)); event != nil && !r.At(event.index).Missing() {
			numbers = append(numbers, maphash.String(seed, r.At(event.index).Text))
		}
		for _, m := range measures {
			if err := m.take(r); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	remarks, err := t.finish()
	if err != nil {
		return nil, err
	}
	events := &EventTable{Rate: rate.Values, Mean: mean.Values, SD: added(deviations), Remarks: remarks}
	slices.Sort(numbers)
	if repeats := len(numbers) - len(slices.Compact(numbers)); repeats > 0 {
		events.Remarks = append(events.Remarks, fmt.Sprintf("events repeat in the column %q, on %s, and each row is taken as an event of its own; "+
			"if the rows are parts of one event, add up their losses first", event.name, text.Count(repeats, "row")))
	}
	if exposure == nil {
		return events, nil
	}
	events.Exposure = exposure.Values
	return events, events.checkExposure(lines)
}

// chooseDeviation leaves the table with a whole deviation or with its parts, but not both.
func (t *lossTable) chooseDeviation(o TableOptions) error {
	whole, part := t.roles["sd"], cmp.Or(t.roles["sd_independent"], t.roles["sd_correlated"])
	givenWhole, givenPart := o.Columns["sd"] != "", o.Columns["sd_independent"] != "" || o.Columns["sd_correlated"] != ""
	switch {
	case whole == nil || part == nil:
	case givenWhole == givenPart:
		return fmt.Errorf("it has both a whole deviation, %v, and a part of one, %v; choose with either columns: {sd: %s} or the parts' own keys",
			whole, part, whole.name)
	case givenWhole:
		delete(t.roles, "sd_independent")
		delete(t.roles, "sd_correlated")
	default:
		delete(t.roles, "sd")
	}
	return nil
}

// added returns the sum of some columns, or nil for none.
func added(columns []*measure) []float64 {
	if len(columns) == 0 {
		return nil
	}
	sum := columns[0].Values
	for _, m := range columns[1:] {
		for i, x := range m.Values {
			sum[i] += x
		}
	}
	return sum
}

func (e *EventTable) checkExposure(lines []int32) error {
	var unbounded Rows
	for i, exposure := range e.Exposure {
		switch mean := e.Mean[i]; {
		case exposure == 0 && mean > 0:
			unbounded.add(int(lines[i]))
		case mean > exposure:
			return table.Faultf(int(lines[i]), "the mean loss, %s, is above the exposure, %s; correct one of them",
				text.Number(mean, 12), text.Number(exposure, 12))
		}
	}
	if unbounded.Count > 0 {
		e.Remarks = append(e.Remarks, unbounded.describe("with no exposure, so that the loss has no upper bound"))
	}
	return nil
}
