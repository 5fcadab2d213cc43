package report

import (
	"io"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
)

// sideBySide is how many entries a full summary takes at a time.
const sideBySide = 12

// FullSummary is Summary with nothing left out: every quantity of every entry,
// simulated and by formula, every exhibit and the notes.
func FullSummary(w io.Writer, r *campaign.Result, color bool) error {
	v, err := newView(r)
	if err != nil {
		return err
	}
	t := &terminal{color: color}
	v.printTitle(t, 0)
	t.facts(append(v.facts(true), v.runFact()...), 0)
	overview := v.screenOverview(v.byPoint(), false)
	t.table(overview)
	t.WriteString(text.Hang("", v.legend(overview)+v.omitted(len(v.entries))))
	v.printFinding(t, 20)
	var some []*campaign.Entry
	for e, err := range r.Entries() {
		if err != nil {
			return err
		}
		if some = append(some, e); len(some) < sideBySide {
			continue
		}
		v.printEntries(t, some)
		if _, err := io.WriteString(w, t.String()); err != nil {
			return err
		}
		t.Reset()
		some = nil
	}
	v.printEntries(t, some)
	t.gap()
	for _, n := range slices.Concat(v.allNotes()) {
		t.WriteString(text.Hang("Note: ", n.String()))
	}
	v.printVerdict(t, mostFaults, 0)
	_, err = io.WriteString(w, t.String())
	return err
}

func (v *view) printEntries(t *terminal, entries []*campaign.Entry) {
	if len(entries) == 0 {
		return
	}
	t.gap()
	for _, e := range entries {
		t.styled(bold, text.Hang("", v.label(e, "")))
		for _, line := range v.programInFull(e) {
			t.WriteString(text.Hang("  ", line))
		}
		if e.Shortcut != "" {
			t.WriteString(text.Hang("  ", "the engine's shortcut: "+e.Shortcut))
		}
	}
	entries = modelled(entries)
	for _, g := range filled(v.everyQuantity(entries)) {
		t.table(g)
	}
	for _, e := range entries {
		for _, g := range v.fullExhibits(e) {
			t.table(g)
		}
	}
}

// ofReinsurer reports whether a quantity says nothing about a program without treaties.
func ofReinsurer(name quantity.Name) bool {
	return strings.Contains(string(name), "_survival_") || strings.HasPrefix(string(name), "ceded_") ||
		name == quantity.ReinsurancePremium
}

// quantitiesOf returns those that an entry has something to say of.
func quantitiesOf(e *campaign.Entry) []quantity.Info {
	return slices.DeleteFunc(present(quantity.All(), own(e)),
		func(q quantity.Info) bool { return len(e.Treaties) == 0 && ofReinsurer(q.Name) })
}

// everyQuantity puts entries side by side, with a row for each source of each quantity.
func (v *view) everyQuantity(entries []*campaign.Entry) grid {
	g := grid{Header: []string{"", ""}, Labels: 2}
	has := make([][]quantity.Info, len(entries))
	for i, e := range entries {
		g.Header = append(g.Header, v.label(e, ""))
		has[i] = quantitiesOf(e)
	}
	kinds := []analytic.Kind{analytic.Exact, analytic.Bound, analytic.Approximation}
	for _, q := range quantity.All() {
		rows := [][]string{{"", "simulated"}, {"", "exact"}, {"", "bound"}, {"", "approx."}}
		for i, e := range entries {
			cells := make([]string, len(rows))
			if slices.Contains(has[i], q) {
				estimate := shown(e, q.Name, simulatedFigure(own(e), q.Name))
				estimate.verdict = "" // the formula has the mark
				cells[0] = estimate.marked()
				if k := slices.Index(kinds, e.Analytic[q.Name].Kind); k >= 0 {
					cells[k+1] = shown(e, q.Name, solvedFigure(own(e), q.Name)).marked()
				}
			}
			for r := range rows {
				rows[r] = append(rows[r], cells[r])
			}
		}
		if rows = slices.DeleteFunc(rows, func(row []string) bool { return strings.Join(row[2:], "") == "" }); len(rows) > 0 {
			rows[0][0] = v.heading(q)
			g.Rows = append(g.Rows, rows...)
		}
	}
	return g
}
