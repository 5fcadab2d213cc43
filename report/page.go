package report

import (
	_ "embed" // for the template
	"encoding/base64"
	"html/template"
	"io"
	"slices"
	"strconv"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
)

//go:embed page.html
var pageSource string

// A page is what the template shows.
type page struct {
	view
	Source, Verdict string
	Faults          []string
	Findings, Facts []fact
	Optima          []fact
	Pictures        []picture
	Tables          []pageTable
	Omitted         int
	Programs        []programText
	Notes, Routine  []note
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

type pageTable struct {
	Caption string
	Header  []string
	Rows    [][]string
}

// pageRows is the most rows that the page gives a sweep.
const pageRows = 200

func (v view) writePage(w io.Writer, charts []*chart.Chart, pictures [][]byte) error {
	p := page{view: v, Source: v.provenance(), Findings: v.findings(), Facts: v.facts()}
	p.Verdict, p.Faults = v.verdict()
	for i, c := range charts {
		source := `src="data:image/png;base64,` + base64.StdEncoding.EncodeToString(pictures[i]) + `"`
		p.Pictures = append(p.Pictures, picture{c.Title + ". " + c.Subtitle, template.HTMLAttr(source)}) //nolint:gosec // see picture
	}
	described := v.Results[:min(len(v.Results), mostPrograms)]
	if len(v.single()) == 0 {
		p.Tables, p.Omitted = []pageTable{v.sweepTable()}, max(len(v.Results)-pageRows, 0)
		described = slices.DeleteFunc(slices.Clone(described), func(e *campaign.Entry) bool { return e.Point.String() != v.Results[0].Point.String() })
	} else {
		p.Omitted = len(v.Results) - len(described)
	}
	for _, e := range v.single() {
		p.Tables = append(p.Tables, v.entryPageTable(e))
	}
	for _, e := range described {
		if p.Programs = append(p.Programs, programText{v.label(e, ""), v.program(e)}); e.Optimum != nil {
			p.Optima = append(p.Optima, fact{v.label(e, ""), optimum(e.Optimum)})
		}
	}
	for _, n := range v.notes() {
		if n.Routine {
			p.Routine = append(p.Routine, n)
		} else {
			p.Notes = append(p.Notes, n)
		}
	}
	t, err := template.New("page").Parse(pageSource)
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}

// interval writes the 95% interval of a simulated quantity, if there is one.
func interval(e *campaign.Entry, name quantity.Name) string {
	s, ok := e.Simulated[name]
	if !ok {
		return ""
	}
	return text.Supported(s.Low, s.Stderr) + " to " + text.Supported(s.High, s.Stderr)
}

func (v view) entryPageTable(e *campaign.Entry) pageTable {
	t := pageTable{Caption: v.label(e, ""), Header: []string{"Quantity", "Simulated", "95% interval", "Formula", "Kind", "Cross-check"}}
	for _, q := range present([]*campaign.Entry{e}) {
		simulated, _, kind := cells(e, q.Name)
		row := []string{v.titled(q.Label, q.Unit), simulated, interval(e, q.Name), "", string(kind), ""}
		if kind != "" {
			row[3] = formula(e.Analytic[q.Name])
		}
		if c := checkOf(e, q.Name); c != nil {
			row[5] = string(c.Verdict) + ", z = " + strconv.FormatFloat(c.Z, 'f', 1, 64)
		}
		t.Rows = append(t.Rows, row)
	}
	return t.withoutBlanks()
}

func (v view) sweepTable() pageTable {
	t := pageTable{Caption: "Each program at each point", Header: []string{"Program and point"}}
	entries := v.Results[:min(len(v.Results), pageRows)]
	names := []quantity.Name{quantity.RuinProbability, quantity.UltimateRuinProbability, quantity.UltimateDividendsValue}
	for _, name := range names {
		t.Header = append(t.Header, describe(name).Label+", simulated", "95% interval", describe(name).Label+", formula")
	}
	t.Header = append(t.Header, v.titled(describe(quantity.TerminalMean).Label, quantity.Money))
	for _, e := range entries {
		row := []string{v.label(e, "")}
		for _, name := range names {
			simulated, solved, _ := cells(e, name)
			row = append(row, simulated, interval(e, name), solved)
		}
		mean, ok := figureOf(e, quantity.TerminalMean)
		t.Rows = append(t.Rows, append(row, map[bool]string{true: mean.text}[ok]))
	}
	return t.withoutBlanks()
}

// withoutBlanks drops the columns that hold nothing.
func (t pageTable) withoutBlanks() pageTable {
	for c := len(t.Header) - 1; c > 0; c-- {
		if !slices.ContainsFunc(t.Rows, func(row []string) bool { return row[c] != "" }) {
			t.Header = slices.Delete(t.Header, c, c+1)
			for i, row := range t.Rows {
				t.Rows[i] = slices.Delete(row, c, c+1)
			}
		}
	}
	return t
}
