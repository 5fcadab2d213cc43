// Package fitreport takes a claims listing to what `ruinsim fit` shows: the
// fits, a summary, a scenario and charts.
package fitreport

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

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
}

// A Study is all that a listing came to. As JSON it is fit.json.
type Study struct {
	File       string    `json:"file"`
	Column     string    `json:"column"`
	DateColumn string    `json:"date_column,omitempty"`
	Claims     int       `json:"claims"`
	Total      float64   `json:"total"`
	LeftOut    LeftOut   `json:"left_out"`
	Fits       []fit.Fit `json:"fits"`
	// Arrivals and Frequency are nil without dates or a period.
	Arrivals  *fit.Form      `json:"arrivals,omitempty"`
	Frequency *fit.Frequency `json:"frequency,omitempty"`
	Notes     []string       `json:"notes,omitempty"`

	options Options
	// amounts ascend.
	amounts []float64
}

// LeftOut counts the rows whose amounts are not fitted.
type LeftOut struct {
	Zero     int `json:"zero"`
	Negative int `json:"negative"`
	Missing  int `json:"missing"`
}

// New studies a listing that was read from a file of that name.
func New(name string, l *listing.Listing, options Options) (s *Study, err error) {
	s = &Study{
		File: name, Column: l.Column, DateColumn: l.DateColumn, Claims: len(l.Amounts), LeftOut: LeftOut{l.Zero.Count, l.Negative.Count, l.Missing.Count},
		Notes: l.Remarks("left out of the fits and the claim rate"), options: options, amounts: slices.Sorted(slices.Values(l.Amounts)),
	}
	s.Total = floats.SumCompensated(s.amounts)
	var notes []string
	if s.Fits, notes, err = fit.Severities(s.amounts, options.Options); err != nil {
		return nil, err
	}
	if s.Notes = append(s.Notes, notes...); len(s.Fits) == 0 {
		return nil, errors.New("no law fits these claims; use an empirical severity")
	}
	dates := l.Dates
	if len(dates) == 0 {
		dates = make([]time.Time, s.Claims)
	}
	if options.Period == (fit.Period{}) && !slices.ContainsFunc(dates, func(t time.Time) bool { return !t.IsZero() }) {
		s.Notes = append(s.Notes, "the listing has no dates, so there is no claim rate, and the scenario takes it as one year's claims; give --from and --to")
	} else if s.Frequency, err = fit.Arrivals(dates, options.Period); err != nil {
		return nil, fmt.Errorf("%w (--from, --to)", err)
	}
	return s, s.chooseArrivals()
}

func (s *Study) chooseArrivals() error {
	f := s.Frequency
	if s.options.Trend && (f == nil || f.Trending == nil) {
		return errors.New("--trend needs dated claims over at least 24 months; leave it out")
	}
	if f == nil {
		return nil
	}
	switch s.Arrivals = &f.Arrivals; {
	case s.options.Trend:
		s.Arrivals = f.Trending
	case f.Trend != nil && f.Trend.Found:
		s.Notes = append(s.Notes, "the claim rate has a trend, and the arrivals are at its average over the period; --trend carries it forward")
	}
	return nil
}

// WriteJSON writes the study.
func (s *Study) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", " ")
	return encoder.Encode(s)
}

// ScenarioFile is the name of the scenario that Write writes.
const ScenarioFile = "scenario.yaml"

// Write writes the scenario, fit.json and, given a look, the charts. It tells
// notify of files that were in the way, and returns the names of its own.
func (s *Study) Write(dir string, look *chart.Look, notify func(string)) ([]string, error) {
	out, err := folder.Open(dir, "fit")
	if err != nil {
		return nil, err
	}
	err = errors.Join(out.Write("fit.json", s.WriteJSON), out.Write(ScenarioFile, func(w io.Writer) error {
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
