package table

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestNumbers(t *testing.T) {
	for cell, want := range map[string]Number{
		"17": {Value: 17}, "0.125": {Value: 0.125, Places: 3, Decimal: '.'}, "1,234": {Value: 1234, Open: ','}, "-1.234": {Value: -1234, Open: '.'},
		"1.234.567": {Value: 1234567, Decimal: ','}, "12,34,567.5": {Value: 1234567.5, Places: 1, Decimal: '.'}, "1 234": {Value: 1234},
		"$(1,200.00)": {Value: -1200, Currency: "$", Places: 2, Decimal: '.'}, "$ -": {Currency: "$"}, "MYR 5": {Value: 5, Currency: "myr"},
		"1.234E+05": {Value: 123400, Places: -2, Decimal: '.'}, "250-": {Value: -250},
	} {
		if got, ok := (Cell{Text: cell}).Number(); !ok || got != want {
			t.Errorf("%q: got %+v, %v", cell, got, ok)
		}
	}
	for _, cell := range []string{"", "-", "C123", "0.8k", "1,2,3", "12%", "2021-01-05", "1e400", "3..4", "CLM 17"} {
		if got, ok := (Cell{Text: cell}).Number(); ok {
			t.Errorf("%q is read as %+v", cell, got)
		}
	}
}

func TestPlainNumbersAreCorrectlyRounded(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		cell := strconv.FormatFloat(r.ExpFloat64()*1e3, 'f', r.IntN(12), 64)
		want, _ := strconv.ParseFloat(cell, 64)
		if got, ok := (Cell{Text: cell, Kind: Numeric}).Number(); !ok || got.Value != want {
			t.Fatalf("%q: got %v", cell, got.Value)
		}
	}
}

func TestRowsSurviveTheEndsOfChunks(t *testing.T) {
	const rows = 3 * chunkBytes / 20
	for _, end := range []string{"\n", "\r\n", "\r"} {
		var content strings.Builder
		for i := range rows {
			fmt.Fprintf(&content, "%d,\"é%sb\",%d%[2]s", i, end, i%7)
		}
		file, err := Load(strings.NewReader("n,note,x"+end+content.String()), 1<<30)
		if err != nil {
			t.Fatal(err)
		}
		tables, err := file.Tables(0)
		if err != nil || len(tables) != 1 {
			t.Fatal(len(tables), err)
		}
		seen := -1
		err = tables[0].Each(func(r Row) error {
			if seen >= 0 && (r.Line != 2+2*seen || r.At(0).Text != strconv.Itoa(seen) || r.At(1).Text != "é\nb") {
				return fmt.Errorf("row %d is %+v", seen, r)
			}
			seen++
			return nil
		})
		if err != nil || seen != rows {
			t.Errorf("%q: %d rows, %v", end, seen, err)
		}
	}
}

func TestALateCellSettlesEarlierOnes(t *testing.T) {
	for last, want := range map[string]float64{"2,5": 1.234, "2.5": 1234} {
		notation := (&Table{}).Notation(0, "")
		column := notation.Column("x", 0)
		for _, cell := range []string{"1,234", last} {
			if _, err := column.Add(Cell{Text: cell}, 1); err != nil {
				t.Fatal(err)
			}
		}
		if _, err := notation.Settle(column); err != nil || column.Values[0] != want {
			t.Errorf("before %q: got %v, %v", last, column.Values, err)
		}
	}
}

func TestDateFormats(t *testing.T) {
	for code, want := range map[string]bool{
		"mmm-yy": true, `[$-409]d\ mmmm\ yyyy;@`: true, `yyyy"年"m"月"`: true, "dd/mm/yyyy hh:mm:ss.000": true,
		"General": false, `#,##0.00\ "days"`: false, "[Red]0.00": false, "h:mm": false, `0\ \D\M`: false,
	} {
		if showsDate(code) != want {
			t.Errorf("%q: got %v", code, !want)
		}
	}
}
