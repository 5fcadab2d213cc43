package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
)

// summaryLines returns the most that a summary may take. With the line that names
// the output folder, three programs and three formulas have a screen of 40.
func (v *view) summaryLines() int {
	return 39 + 4*max(min(len(v.programs), mostPrograms)-3, 0) + 2*max(len(v.formulas)-3, 0)
}

// A knob is one way in which a summary can say more or less.
type knob int

const (
	// factLines and noteLines are the most for each fact and each note.
	factLines knob = iota
	noteLines
	// programLines is the most for each program, or 0 to leave them undescribed.
	programLines
	// tableBlocks is 1 to leave out the columns that do not fit side by side.
	tableBlocks
	// The others are the most of each that are shown.
	sweepPoints
	returnPeriods
	exhibitGrids
	exhibitRows
	noteCount
	knobs
)

// A detail is how much a summary says.
type detail [knobs]int

var fullDetail = detail{
	factLines: 3, noteLines: 6, programLines: 6, tableBlocks: 2, sweepPoints: 30, returnPeriods: 8,
	exhibitGrids: 3, exhibitRows: 12, noteCount: 12,
}

// cuts shorten a summary, the least harmful first.
var cuts = []struct {
	knob  knob
	least int
}{
	{returnPeriods, 3}, {programLines, 2}, {sweepPoints, 12}, {noteLines, 3},
	{returnPeriods, 1}, {programLines, 1}, {factLines, 1}, {noteLines, 2},
	{noteCount, 4}, {exhibitRows, 2}, {sweepPoints, 4}, {exhibitGrids, 0},
	{tableBlocks, 1}, {programLines, 0}, {noteLines, 1}, {sweepPoints, 2}, {noteCount, 1},
}

// fitted returns the most detail that fits the screen. A late cut may free more than
// it had to, so the earlier ones are then undone as far as there is room.
func (v *view) fitted() detail {
	d := fullDetail
	if len(v.Swept) > 0 {
		d[tableBlocks] = 1
	}
	fits := func(d detail) bool { return v.summary(d, false).lines() <= v.summaryLines() }
	var before []detail
	for _, cut := range cuts {
		before = append(before, d)
		for d[cut.knob] > cut.least && !fits(d) {
			d[cut.knob]--
		}
	}
	for i, cut := range slices.Backward(cuts) {
		for more := d; more[cut.knob] < before[i][cut.knob]; d = more {
			if more[cut.knob]++; !fits(more) {
				break
			}
		}
	}
	return d
}

// Summary writes the answer for a terminal of 100 columns, with or without colour:
// the model in brief, a table of the programs, the finding and any warnings. For up
// to three programs it takes fewer than 40 lines.
func Summary(w io.Writer, r *campaign.Result, color bool) error {
	v, err := newView(r)
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, v.summary(v.fitted(), color).String())
	return err
}

func (v *view) summary(d detail, color bool) *terminal {
	t := &terminal{color: color}
	v.printTitle(t, 1)
	t.facts(append(v.facts(false), v.runFact()...), d[factLines])
	if len(v.programs) <= mostPrograms {
		v.printPrograms(t, d[programLines])
	}
	points := v.somePoints(min(d[sweepPoints], max(2*d[sweepPoints]/len(v.programs), 2)))
	if len(v.programs) > 2*mostPrograms {
		points = [][]*campaign.Entry{points[0][:2*mostPrograms]}
	}
	overview := v.screenOverview(points, d[tableBlocks] == 1)
	exhibits := v.briefExhibits(d[returnPeriods], d[exhibitRows])
	exhibits = exhibits[:min(len(exhibits), d[exhibitGrids])]
	t.table(overview)
	if legend := v.legend(overview, exhibits...) + v.omitted(len(points)*len(points[0])); legend != "" {
		t.WriteString(text.Hang("", legend))
	}
	v.printFinding(t, d[noteLines]+1)
	for _, g := range exhibits {
		t.table(narrowed(g))
	}
	t.gap()
	warnings := withoutEchoes(v.warnings(v.featured(overview)))
	for _, w := range warnings[:min(len(warnings), d[noteCount])] {
		t.WriteString(paragraph("Note: ", w.String(), d[noteLines]))
	}
	if more := len(warnings) - d[noteCount]; more > 0 {
		t.WriteString("Note: --all prints " + text.Count(more, "more note") + ".\n")
	}
	v.printVerdict(t, min(d[noteCount], 3), d[noteLines])
	return t
}

// screenOverview is the overview for a terminal. Large amounts are given in thousands or
// millions if more of its columns then fit side by side.
func (v *view) screenOverview(points [][]*campaign.Entry, narrow bool) grid {
	g := v.overview(points, narrow)
	largest := 0.0
	for _, e := range modelled(v.entries) {
		for _, f := range []figure{v.profit(e), figureOf(e, quantity.RequiredCapital), figureOf(e, quantity.NetClaimsMean)} {
			largest = max(largest, math.Abs(f.value))
		}
	}
	shorter, words := *v, "millions"
	switch shorter.multiple = 1e6; {
	case largest < 1e5:
		return g
	case largest < 1e6:
		shorter.multiple, words = 1e3, "thousands"
	}
	short := shorter.overview(points, narrow)
	if layOut(short).fit(short.Labels) <= layOut(g).fit(g.Labels) {
		return g
	}
	short.Caption = "Amounts in this table are in " + words
	return short
}

// omitted says, after a legend, that a table has only so many of the entries.
func (v *view) omitted(shown int) string {
	if shown >= v.Len() {
		return ""
	}
	return fmt.Sprintf(" These are %d of %s.", shown, text.Count(v.Len(), "result"))
}

// featured returns the quantities whose notes concern a reader of an overview: those
// that it shows, and those that it would show if they existed.
func (v *view) featured(overview grid) []quantity.Name {
	names := []quantity.Name{quantity.RuinProbability, quantity.RequiredCapital}
	if v.lossModel() {
		names = []quantity.Name{quantity.NetClaimsMean, quantity.NetClaimsSD, quantity.NetClaimsTailMean}
	}
	for _, c := range v.columns(false) {
		if slices.Contains(overview.Header, c.title) || c.title == "Expected profit" {
			names = append(names, c.from)
		}
	}
	return names
}

func (v *view) printTitle(t *terminal, lines int) {
	t.styled(bold, paragraph("", v.Name, lines))
	if v.Run.Partial {
		t.styled(boldRed, "PARTIAL: the run was interrupted, and these are the figures so far.\n")
	}
}

// runFact says how the paths were simulated.
func (v *view) runFact() []fact {
	if v.Run.Paths == 0 {
		return nil
	}
	return []fact{{"Simulation", fmt.Sprintf("%s, %s engine, %.2f s", v.provenance(), v.Run.Engine, v.Run.Seconds)}}
}

// printPrograms describes each in some lines, if any has something to describe.
func (v *view) printPrograms(t *terminal, lines int) {
	if lines == 0 || !v.some(func(e *campaign.Entry) bool { return len(e.Treaties) > 0 || paysOwners(e) }) {
		return
	}
	var facts []fact
	words := func(e *campaign.Entry) string { return strings.Join(v.program(e, false), "; ") }
	for _, first := range modelled(v.byPoint()[0]) {
		f := fact{first.Program, words(first)}
		if v.some(func(e *campaign.Entry) bool { return e.Program == first.Program && words(e) != f.Text }) {
			f.Text = "at the first point, " + f.Text
		} else if len(first.Treaties) > 1 && text.Width(f.Label+f.Text) > lines*(text.Columns-12) { // so that all are named
			f.Text = strings.Join(slip{v, first}.covers(), "; ")
		}
		facts = append(facts, f)
	}
	t.gap()
	t.facts(facts, lines)
}

func (v *view) printFinding(t *terminal, lines int) {
	t.gap()
	if finding := strings.Join(v.findings(), " "); finding != "" {
		t.styled(bold, paragraph("", finding, max(lines, 4)))
	}
	for _, optimum := range v.optima() {
		t.WriteString(paragraph("", optimum, lines))
	}
	if v.formulas != nil {
		t.gap()
	}
	for _, r := range v.formulasByOutcome() {
		style := green
		if r.fails > 0 {
			style = boldRed
		} else if r.holds < r.checks {
			style = plain
		}
		t.styled(style, paragraph("Formula ", v.formulaLine(r), lines))
	}
}

// printVerdict ends a summary, with some of the cross-checks that failed.
func (v *view) printVerdict(t *terminal, faults, lines int) {
	if v.faults == nil {
		t.styled(green, text.Hang("", v.verdict()))
		return
	}
	t.styled(boldRed, text.Hang("", v.verdict()))
	for _, fault := range v.faults[:min(len(v.faults), faults)] {
		t.WriteString(paragraph("  ", fault, lines))
	}
}
