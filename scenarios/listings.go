package scenarios

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ruinsim/ruinsim/internal/listing"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A storedListing is the claims of an empirical severity, or the Sum by which a table is known.
type storedListing struct {
	Amounts []float64 `json:"amounts"`
	Weights []float64 `json:"weights,omitempty"`
	Sum     string    `json:"sum,omitempty"`
	law     *severity.Discrete
}

// empirical reads a listing, once however often it is used.
func (s *Scenario) empirical(f fields) (law severity.Law, err error) {
	path, options := f.text("file"), listing.Options{Column: f.text("column"), Sheet: f.text("sheet"), Decimal: f.text("decimal")}
	key := fmt.Sprintf("%q %q %q %q", path, options.Column, options.Sheet, options.Decimal)
	if options.WeightColumn = f.text("weights"); options.WeightColumn != "" {
		key += fmt.Sprintf(" %q", options.WeightColumn)
	}
	if s.listings[key] == nil {
		if !filepath.IsAbs(path) {
			path = filepath.Join(s.dir, path)
		}
		l, err := listing.Read(path, options)
		if err != nil {
			return nil, f.node.get("file").errorf("%v", err)
		}
		for _, remark := range l.Remarks("kept as claims of 0") {
			s.Remarks = append(s.Remarks, f.text("file")+": "+remark)
		}
		s.listings[key] = store(l)
	}
	stored := s.listings[key]
	switch {
	case stored.law != nil:
	case stored.Weights != nil:
		stored.law, err = severity.NewWeightedEmpirical(stored.Amounts, stored.Weights)
	default:
		stored.law, err = severity.NewEmpirical(stored.Amounts)
	}
	return stored.law, err
}

func store(l *listing.Listing) *storedListing {
	if l.Weights != nil {
		return &storedListing{Amounts: append(l.Amounts, 0), Weights: append(l.Weights, l.ZeroWeight)}
	}
	amounts := slices.Concat(l.Amounts, make([]float64, l.Zero.Count))
	slices.Sort(amounts)
	return &storedListing{Amounts: amounts}
}

// packed is a scenario with all that it refers to.
type packed struct {
	Name     string                    `json:"name"`
	Scenario json.RawMessage           `json:"scenario"`
	Listings map[string]*storedListing `json:"listings,omitempty"`
	Remarks  []string                  `json:"remarks,omitempty"`
	Points   *pointTable               `json:"points,omitempty"`
	Tables   map[string]*storedTable   `json:"tables,omitempty"`
}

// MarshalJSON encodes the scenario together with its listings and tables, so
// that UnmarshalJSON needs no other file.
func (s *Scenario) MarshalJSON() ([]byte, error) {
	return json.Marshal(packed{s.Name, s.JSON(), s.listings, s.Remarks, s.points, s.tables})
}

// WithoutTables returns a copy whose encoding has only a checksum for each event table
// and year table. That tells it from another scenario, but cannot be decoded alone.
func (s *Scenario) WithoutTables() *Scenario {
	outline := *s
	outline.tables = nil
	return &outline
}

// UnmarshalJSON decodes what MarshalJSON gave.
func (s *Scenario) UnmarshalJSON(data []byte) error {
	p := packed{Listings: map[string]*storedListing{}, Tables: map[string]*storedTable{}}
	if err := json.Unmarshal(data, &p); err != nil {
		return err
	}
	*s = Scenario{listings: p.Listings, Remarks: p.Remarks, points: p.Points, tables: p.Tables}
	err := s.read(p.Name, string(p.Scenario), nil)
	s.Name = p.Name
	return err
}
