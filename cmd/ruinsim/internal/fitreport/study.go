// Package fitreport takes a claims listing to what `ruinsim fit` shows: the
// fits, a summary, a scenario and charts.
package fitreport

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/folder"
	"github.com/ruinsim/ruinsim/internal/listing"
	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/process/fit"
)

// Options say what to fit.
type Options struct {
	fit.Options
	fit.Period
	// Trend carries the trend into the arrivals.
	Trend bool
	// Limit, if above 0, is that of every claim.
	Limit float64
	// Inflation is the yearly rate at which amounts are restated to the end of the period.
	Inflation float64
	Exposure  []fit.Exposure
	// Remarks are notes on the other files that were read.
	Remarks []string
}

// A Study is all that a listing came to. As JSON it is fit.json.
type Study struct {
	File          string `json:"file"`
	Sheet         string `json:"sheet,omitempty"`
	Column        string `json:"column"`
	DateColumn    string `json:"date_column,omitempty"`
	LimitColumn   string `json:"limit_column,omitempty"`
	ClaimIDColumn string `json:"claim_id_column,omitempty"`
	LineColumn    string `json:"line_column,omitempty"`
	// Rows is the Claims and all that are LeftOut.
	Rows      int        `json:"rows"`
	LeftOut   LeftOut    `json:"left_out"`
	Limit     float64    `json:"limit,omitempty"`
	Inflation *Inflation `json:"inflation,omitempty"`
	// Book has all the claims together, also where there are Lines.
	*Book
	Lines []*Book `json:"lines,omitempty"`

	options Options
	// remarks are the notes on the listing, rather than on its fits.
	remarks []string
}

// LeftOut counts the rows that are not claims of their own.
type LeftOut struct {
	Zero     int `json:"zero"`
	Negative int `json:"negative"`
	Missing  int `json:"missing"`
	Totals   int `json:"totals"`
	Blank    int `json:"blank"`
	// Headings are the titles, the header and any units; Text is other rows of words.
	Headings int `json:"headings"`
	Text     int `json:"text"`
	// Payments were added to an earlier row of their claim.
	Payments int `json:"payments,omitempty"`
	// BelowThreshold are the claims below the reporting threshold, once both are restated.
	BelowThreshold int `json:"below_threshold,omitempty"`
}

// New studies a listing that was read from a file of that name.
func New(name string, l *listing.Listing, options Options) (s *Study, err error) {
	s = describe(name, l, options)
	c := claims{listed: l.Amounts, amounts: l.Amounts, limits: l.Limits, dates: l.Dates, lines: l.Lines}
	if options.Limit > 0 {
		c.limits = slices.Repeat([]float64{options.Limit}, len(c.amounts))
	}
	if err := s.settlePeriod(c, l.UnreadDates); err != nil {
		return nil, err
	}
	if options.Inflation != 0 {
		if c, err = s.restate(c, l.DateMonths); err != nil {
			return nil, err
		}
	}
	limits := c.listedLimits()
	names, members := groupLines(c.lines, l.LineNames)
	if err := checkLineCount(l.LineColumn, names); err != nil {
		return nil, err
	}
	if s.Book, err = newBook(c, s.options, highest(limits), "fitted-claims.csv"); err != nil {
		return nil, err
	}
	if len(s.Fits) == 0 {
		return nil, errors.New(s.Chosen.Reason)
	}
	if err := s.fitArrivals(c.dates, s.options); err != nil {
		return nil, err
	}
	if limits != nil && s.Capped == 0 {
		s.remarks = append(s.remarks, "no claim reaches its limit, so the limits change no fit; if the amounts are net of a deductible, give the most that is paid")
	}
	if names == nil {
		s.remarkOnLimits(limits)
	}
	s.Notes = slices.Concat(s.remarks, s.Notes)
	return s, s.fitLines(c, names, members, limits)
}

// listedLimits returns the limits as they were before any restating.
func (c claims) listedLimits() []float64 {
	limits := slices.Clone(c.limits)
	for i, x := range limits {
		if c.amounts[i] != c.listed[i] {
			limits[i] = significant(x*c.listed[i]/c.amounts[i], 12)
		}
	}
	return limits
}

func describe(name string, l *listing.Listing, options Options) *Study {
	s := &Study{
		File: name, Sheet: l.Sheet, Column: l.Column, DateColumn: l.DateColumn, LimitColumn: l.LimitColumn, ClaimIDColumn: l.ClaimIDColumn,
		LineColumn: l.LineColumn, Limit: options.Limit, options: options,
		LeftOut: LeftOut{
			Zero: l.Zero.Count, Negative: l.Negative.Count, Missing: l.Missing.Count, Totals: l.Totals.Count, Blank: l.Blank.Count,
			Headings: l.Headings.Count, Text: l.Text.Count, Payments: l.Payments.Count,
		},
		remarks: slices.Concat(l.Remarks("left out of the fits and the claim rate"), options.Remarks),
	}
	s.Rows = len(l.Amounts)
	for _, kind := range s.LeftOut.kinds() {
		s.Rows += kind.count
	}
	return s
}

// settlePeriod fixes the period from all the claims, so that it is the same for any part of them.
func (s *Study) settlePeriod(c claims, unreadDates string) error {
	dates := c.dates
	if dates == nil {
		dates = make([]time.Time, len(c.amounts))
	}
	f, err := frequency(dates, s.options)
	if err != nil {
		return err
	}
	lack := "the listing has no dates"
	if unreadDates != "" {
		lack = fmt.Sprintf("no column was read as the claims' dates, though there is %s (--date-column names one)", unreadDates)
	}
	switch {
	case f == nil && s.options.Exposure != nil:
		return fmt.Errorf("%s, so --exposure has no period to go by; give --from and --to", lack)
	case f == nil:
		s.remarks = append(s.remarks, lack+", so there is no claim rate, and the scenario takes it as one year's claims; give --from and --to")
		return nil
	case unreadDates != "":
		s.remarks = append(s.remarks, lack)
	}
	from, err := time.Parse(time.DateOnly, f.From)
	to, other := time.Parse(time.DateOnly, f.To)
	s.options.Period = fit.Period{From: from, To: to}
	return cmp.Or(err, other)
}

// books returns those that the scenario has.
func (s *Study) books() []*Book {
	if s.Lines != nil {
		return s.Lines
	}
	return []*Book{s.Book}
}

// WriteJSON writes the study.
func (s *Study) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", " ")
	return encoder.Encode(s)
}

// writeClaims writes the file that an empirical severity reads.
func (b *Book) writeClaims(w io.Writer) error {
	out := bufio.NewWriter(w)
	line := []byte("amount,weight\n")
	for i, x := range b.selection.Amounts {
		line = append(strconv.AppendFloat(line, x, 'f', -1, 64), ',')
		line = append(strconv.AppendFloat(line, b.selection.Weights[i], 'f', -1, 64), '\n')
		if _, err := out.Write(line); err != nil {
			return err
		}
		line = line[:0]
	}
	return out.Flush()
}

// ScenarioFile is the name of the scenario that Write writes.
const ScenarioFile = "scenario.yaml"

// Write writes the scenario with any claims that it refers to, fit.json and, given
// a look, the charts. It tells notify of files that were in the way, and returns the names of its own.
func (s *Study) Write(dir string, look *chart.Look, notify func(string)) ([]string, error) {
	out, err := folder.Open(dir, "fit")
	if err != nil {
		return nil, err
	}
	for _, b := range s.books() {
		if b.needsFile {
			err = errors.Join(err, out.Write(b.file, b.writeClaims))
		}
	}
	err = errors.Join(err, out.Write("fit.json", s.WriteJSON), out.Write(ScenarioFile, func(w io.Writer) error {
		_, err := io.WriteString(w, s.scenario())
		return err
	}))
	if err == nil && look != nil {
		charts := s.charts()
		err = parallel.Try(0, len(charts), func(i int) error {
			_, err := charts[i].Save(out, *look)
			return err
		})
	}
	for _, message := range out.Moved {
		notify(message)
	}
	if err != nil {
		return nil, err
	}
	return out.Close()
}
