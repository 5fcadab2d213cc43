package listing

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
)

func saved(t testing.TB, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "table")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// sheetOf returns a workbook with these rows.
func sheetOf(t testing.TB, rows ...[]any) string {
	t.Helper()
	book := excelize.NewFile()
	for i, row := range rows {
		cell, _ := excelize.CoordinatesToCellName(1, i+1)
		if err := book.SetSheetRow("Sheet1", cell, &row); err != nil {
			t.Fatal(err)
		}
	}
	content, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func mentions(t *testing.T, what string, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("%q: got the error %v, want one with %q", what, err, part)
		}
	}
}

func TestEventTablesUnderTheVendorsHeaders(t *testing.T) {
	want := &EventTable{Rate: []float64{0.5, 0.002}, Mean: []float64{40, 1250}, SD: []float64{32, 0}, Exposure: []float64{400, 9000}}
	for content, columns := range map[string]map[string]string{
		"EVENTID,RATE,PERSPVALUE,STDDEVI,STDDEVC,EXPVALUE\n101,0.5,40,18,14,400\n102,2E-3,1250,0,0,9000\n":               nil,
		"Storm\n\nEvent ID;Peril;Annual rate;Mean loss (EUR);SD;Exposure\n1;WS;0,5;40;32;400\n2;WS;0,002;1.250;;9.000\n": nil,
		"event,per_year,loss,mean,sd,exposure\n1,0.5,1,40,32,400\n2,0.002,1,1250,0,9000\n":                               {"rate": "per_year", "mean": "4"},
		"event,rate,mean,sd,exposure\n1,0.5,40,32,400\n2,0.002,1250,0,9000\nTotal,0.502,1290,,\n":                        nil,
		"event,rate,mean,sd,exposure\n-,-,-,-,-\n1,0.5,40,32,400\n2,0.002,1250,0,9000\n,0.502,1290,,\n":                  nil,
		sheetOf(t, []any{"Rate", "Loss", "StdDev", "ExpValue"}, []any{0.5, 40, 32, 400}, []any{0.002, 1250, 0, 9000}):    nil,
	} {
		got, err := ReadEvents(saved(t, content), TableOptions{Columns: columns})
		if err != nil {
			t.Fatalf("%q: %v", content, err)
		}
		if got.Remarks = nil; !cmp.Equal(got, want) {
			t.Errorf("%q: %s", content, cmp.Diff(want, got))
		}
	}
}

func TestFaultsInEventTables(t *testing.T) {
	for content, said := range map[string][]string{
		"rate,mean\n0.5,40\n-0.1,50\n":                 {"table:3", "negative"},
		"rate,mean\n0.5,40\n,50\n":                     {"table:3", "no rate"},
		"rate,mean\n0.5,40\n0.1,lots\n":                {"table:3", "lots"},
		"rate,mean,sd\n0.5,40,1\n0.1,50\n0.1,60,2\n":   {"table:3", "2 cells"},
		"rate,mean,exposure\n0.5,40,50\n0.1,60,50\n":   {"table:3", "above the exposure"},
		"per_year,mean\n0.5,40\n":                      {"columns: {rate: NAME}", "per_year"},
		"rate,mean,loss\n0.5,40,41\n":                  {"columns: {mean: mean}"},
		"rate,mean,sd,stddevi,stddevc\n0.5,40,3,1,2\n": {"columns: {sd: sd}"},
		"rate,mean\n": {"no rows"},
	} {
		_, err := ReadEvents(saved(t, content), TableOptions{})
		mentions(t, content, err, said...)
	}
	got, err := ReadEvents(saved(t, "event,rate,mean\n1,0.5,40\n1,0.5,10\n"), TableOptions{})
	if err != nil || !strings.Contains(strings.Join(got.Remarks, " "), "repeat") {
		t.Errorf("for an event in two rows, got %+v, %v", got, err)
	}
}

func TestYearTables(t *testing.T) {
	want := &YearTable{Year: []int32{2, 2, 40}, Loss: []float64{68, 68, 136}, Day: []uint16{1, 61, 366}}
	for _, content := range []string{
		"Year,EventID,Day,Loss\n2,1000,1,68\n2,1001,61,68\n40,1002,366,136\n",
		"year\tmonth\tday\tloss\n2\t1\t1\t68\n2\t3\t1\t68\n40\t12\t31\t136\nTotal\t\t\t272\n",
	} {
		got, err := ReadYears(saved(t, content), 40, TableOptions{})
		if err != nil {
			t.Fatalf("%q: %v", content, err)
		}
		if got.Remarks = nil; !cmp.Equal(got, want) {
			t.Errorf("%q: %s", content, cmp.Diff(want, got))
		}
	}
	for content, said := range map[string][]string{
		"year,loss\n1,5\n41,6\n": {"table:3", "count"}, "year,loss\n0,5\n": {"table:2", "from 1"}, "year,loss\n1,5\n2.5,6\n": {"table:3", "whole"},
		"year,loss\n1,5\n2,-6\n": {"table:3", "negative"}, "year,day,loss\n1,367,5\n": {"table:2", "366"}, "year,loss\n1,5\n,6\n": {"table:3", "no year"},
	} {
		_, err := ReadYears(saved(t, content), 40, TableOptions{})
		mentions(t, content, err, said...)
	}
}

func TestGridKeepsTheDigitsWritten(t *testing.T) {
	g, err := ReadGrid(saved(t, "Table 2\nsurplus.initial;psi\n0;1,000\n5;0,45\n10;\n20;1,2E-3\n"), TableOptions{})
	if err != nil || !slices.Equal(g.Header, []string{"surplus.initial", "psi"}) || !slices.Equal(g.Lines, []int{3, 4, 5, 6}) {
		t.Fatalf("got %+v, %v", g, err)
	}
	got, err := g.Numbers(1)
	if want := []GridNumber{{1, 1e-3, false}, {0.45, 1e-2, false}, {0, 1, true}, {1.2e-3, 1e-4, false}}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func BenchmarkYearTable(b *testing.B) {
	path := saved(b, "Year,EventID,Day,Loss\n"+strings.Repeat("12345,7654321,123,123456.78\n", 100_000))
	for b.Loop() {
		if _, err := ReadYears(path, 20000, TableOptions{}); err != nil {
			b.Fatal(err)
		}
	}
}
