package report

import (
	_ "embed" // for the template
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"strconv"
	"strings"

	"github.com/ruinsim/ruinsim/campaign"
)

//go:embed page.html
var pageSource string

// A page is what the template shows.
type page struct {
	*campaign.Result
	// Accent is the colour of headings and rules.
	Accent template.CSS
	Source string
	// Overview has one table or none, and Legend explains it.
	Overview []grid
	Legend   string
	// Finding is what the result comes to. Optima and Formulas have a sentence for each.
	Finding          string
	Optima, Formulas []string
	Warnings         []fact
	Verdict          string
	Faults           []string
	Exhibits         []grid
	Pictures         []picture
	Figures          []grid
	// Omitted is the number of entries that have no table in Figures.
	Omitted        int
	Facts          []fact
	Programs       []programText
	Notes, Routine []fact
}

type picture struct {
	Text string
	// Source is the whole src attribute. It holds no text of the user's.
	Source template.HTMLAttr
}

type programText struct {
	Name  string
	Lines []string
}

// The most points of a sweep in the table that opens the page, and warnings beneath it.
const pagePoints, pageWarnings = 25, 8

func (v *view) writePage(w io.Writer, charts []drawing, pictures [][]byte) error {
	points := v.somePoints(pagePoints)
	overview := v.overview(points, false)
	accent := v.theme.Dark()
	p := page{
		Result: v.Result, Source: v.provenance(), Overview: filled(overview),
		Finding: strings.Join(v.findings(), " "), Optima: v.optima(), Formulas: v.formulaLines(),
		Verdict: v.verdict(), Faults: v.faults, Exhibits: v.briefExhibits(pagePoints, pagePoints), Facts: v.facts(true),
		Accent: template.CSS(fmt.Sprintf("#%02x%02x%02x", accent.R, accent.G, accent.B)), //nolint:gosec // three numbers
	}
	p.Legend = v.legend(overview, p.Exhibits...) + v.omitted(len(points)*len(points[0]))
	if v.model() != nil {
		p.Legend = "Amounts are " + v.basis() + ". " + p.Legend
	}
	p.Warnings = withoutEchoes(v.warnings(v.featured(overview)))
	p.Warnings = p.Warnings[:min(len(p.Warnings), pageWarnings)]
	p.Notes, p.Routine = v.allNotes()
	for i, c := range charts {
		source := `src="data:image/png;base64,` + base64.StdEncoding.EncodeToString(pictures[i]) + `"`
		attribute := template.HTMLAttr(source) //nolint:gosec // see picture
		p.Pictures = append(p.Pictures, picture{c.Title + ". " + c.Subtitle, attribute})
	}
	described := v.single()
	p.Omitted = v.Len() - len(described)
	for _, e := range described {
		p.Figures = append(p.Figures, filled(v.entryGrid(e))...)
		p.Figures = append(p.Figures, v.fullExhibits(e)...)
	}
	if len(v.Swept) > 0 && described == nil {
		p.Omitted = v.Len() - len(v.entries)
		p.Figures = filled(v.sweepGrid())
		described = points[0][:min(len(points[0]), mostPrograms)]
	}
	for _, e := range described {
		p.Programs = append(p.Programs, programText{v.label(e, ""), v.programInFull(e)})
	}
	t, err := template.New("page").Funcs(template.FuncMap{"split": splitMark}).Parse(pageSource)
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}

// splitMark returns a cell's figure as a label, and its mark as a text.
func splitMark(cell string) fact {
	cell = strings.Replace(cell, "± ", "±\u00a0", 1) // a narrow cell breaks before its error
	for _, mark := range []string{agreesMark, doubtfulMark} {
		if figure, ok := strings.CutSuffix(cell, mark); ok {
			return fact{figure, mark}
		}
	}
	return fact{Label: cell}
}

// entryGrid gives every quantity of an entry.
func (v *view) entryGrid(e *campaign.Entry) grid {
	g := grid{Caption: v.label(e, ""), Labels: 1}
	g.Header = []string{"Quantity", "Simulated", "95% interval", "Formula", "Kind", "Cross-check"}
	for _, q := range quantitiesOf(e) {
		estimate := shown(e, q.Name, simulatedFigure(own(e), q.Name))
		estimate.verdict = "" // it has a column of its own
		check := ""
		if c := checkOf(own(e), q.Name); c.Verdict != "" {
			check = string(c.Verdict) + ", z = " + strconv.FormatFloat(c.Z, 'f', 1, 64)
		}
		g.Rows = append(g.Rows, []string{
			v.heading(q), estimate.marked(), estimate.interval(), shown(e, q.Name, solvedFigure(own(e), q.Name)).String(),
			string(e.Analytic[q.Name].Kind), check,
		})
	}
	return g
}

// sweepGrid gives the quantities that a sweep's charts draw, simulated and by formula.
func (v *view) sweepGrid() grid {
	g := grid{Caption: "Each program at each point", Header: []string{"Program and point"}, Labels: 1}
	names := v.swept()
	for _, name := range names {
		g.Header = append(g.Header, describe(name).Label+", simulated", describe(name).Label+", formula")
	}
	for _, e := range v.entries {
		row := []string{v.label(e, "")}
		for _, name := range names {
			row = append(row, simulatedFigure(own(e), name).marked(), solvedFigure(own(e), name).String())
		}
		g.Rows = append(g.Rows, row)
	}
	return g
}
