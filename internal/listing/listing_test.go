package listing

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const clean = "Date,Amount\n2020-01-13,1234.5\n2020-02-03,78\n2021-12-31,1000000.25\n"

func encoded(t testing.TB, e encoding.Encoding, content string) string {
	t.Helper()
	out, err := e.NewEncoder().String(content)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

// workbook has a title, real dates or their serial numbers, and a totals row.
func workbook(t testing.TB, serial bool) string {
	t.Helper()
	book, content := excelize.NewFile(), new(bytes.Buffer)
	err := errors.Join(book.SetSheetRow("Sheet1", "A1", &[]string{"Claims listing"}), book.SetSheetRow("Sheet1", "A3", &[]string{"Date", "Amount"}),
		book.SetSheetCol("Sheet1", "B4", &[]float64{1234.5, 78, 1000000.25, 1001312.75}), book.SetCellStr("Sheet1", "A7", "Total"))
	if serial {
		err = errors.Join(err, book.SetSheetCol("Sheet1", "A4", &[]int{43843, 43864, 44561}))
	} else {
		err = errors.Join(err, book.SetSheetCol("Sheet1", "A4", &[]time.Time{date(2020, 1, 13), date(2020, 2, 3), date(2021, 12, 31)}))
	}
	if err = errors.Join(err, book.Write(content)); err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func date(year int, month time.Month, day int) time.Time {
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

func spellings(t testing.TB) map[string]string {
	t.Helper()
	return map[string]string{
		"clean": clean, "a mark": "\ufeff" + clean, "Windows ends": strings.ReplaceAll(clean, "\n", "\r\n"), "old Mac ends": strings.ReplaceAll(clean, "\n", "\r"),
		"UTF-16":          encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(clean, ",", "\t")),
		"bare UTF-16":     encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"German":          encoded(t, charmap.Windows1252, "Schadendatum;Betrag (€)\n13.01.2020;1.234,50 €\n03.02.2020;78,00 €\n31.12.2021;1.000.000,25 €\n"),
		"Russian":         encoded(t, charmap.Windows1251, "Дата;Сумма\n13.01.2020;1 234,5\n03.02.2020;78\n31.12.2021;1 000 000,25\n"),
		"American":        "Date of Loss,Paid\n1/13/2020,\"$1,234.50\"\n2/3/2020,$78.00\n12/31/2021,\"$1,000,000.25\"\n",
		"Swiss":           "date;amount\n13-Jan-2020;CHF 1'234.50\n3-Feb-2020;CHF 78\n31-Dec-2021;CHF 1'000'000.25\n",
		"titles, a total": "Motor claims, 2020 to 2021\n\n  DATE , AMOUNT \n2020/01/13,1234.5\n\n2020/02/03,78\n2021/12/31,1000000.25\nTotal,1001312.75\n",
		"times":           "Claim,Date,Amount\nA1,2020-01-13 00:00:00,1234.5\nA2,2020-02-03T00:00:00,78\nA3,2021-12-31 00:00,1.00000025E+06\n",
		"serial dates":    "Date,Amount\n43843,1234.5\n43864,78\n44561,1000000.25\n",
		"a workbook":      workbook(t, false), "a workbook with serial dates": workbook(t, true),
	}
}

func TestEverySpellingGivesTheCleanFilesClaims(t *testing.T) {
	for name, content := range spellings(t) {
		l, err := Parse("claims", strings.NewReader(content), Options{Dates: true})
		if err != nil || !slices.Equal(l.Amounts, []float64{1234.5, 78, 1000000.25}) ||
			!slices.EqualFunc(l.Dates, []time.Time{date(2020, 1, 13), date(2020, 2, 3), date(2021, 12, 31)}, time.Time.Equal) {
			t.Errorf("%s: got %+v, %v", name, l, err)
		}
	}
}

func TestAmbiguityNamesWhatSettlesIt(t *testing.T) {
	for _, c := range []struct {
		content, flag string
		settled       Options
		first         float64
	}{
		{"Date,Amount\n01/02/2020,5\n03/04/2020,6\n", "--date-order", Options{DateOrder: "dmy"}, 5},
		{"Paid,Incurred\n5,7.5\n6,8.5\n", "--column", Options{Column: " incurred"}, 7.5},
		{"Name;Amount\na;1,234\nb;5,678\n", "--decimal", Options{Decimal: "comma"}, 1.234},
	} {
		if _, err := Parse("claims", strings.NewReader(c.content), Options{Dates: true, Flags: true}); err == nil || !strings.Contains(err.Error(), c.flag) {
			t.Errorf("%q: got %v, want an error that names %s", c.content, err, c.flag)
		}
		c.settled.Dates = true
		if l, err := Parse("claims", strings.NewReader(c.content), c.settled); err != nil || l.Amounts[0] != c.first {
			t.Errorf("%q with %+v: got %+v, %v", c.content, c.settled, l, err)
		}
	}
}

func TestOddAmountsAreCounted(t *testing.T) {
	l, err := Parse("claims", strings.NewReader(strings.ReplaceAll("Date,Amount\n#,5\n#,0\n#,-3\n#,(2.50)\n#,\n#,NA\n#,7\n", "#", "2020-01-31")), Options{})
	if err != nil || len(l.Amounts) != 2 || l.Zero != (Rows{1, 3}) || l.Negative != (Rows{2, 4}) || l.Missing != (Rows{2, 6}) || len(l.Remarks("kept")) != 3 {
		t.Errorf("got %+v, %v", l, err)
	}
}

func TestFaultsSayWhere(t *testing.T) {
	for content, said := range map[string]string{
		"": "claims", "Amount\n1\n2\n3..4\n5\n": "claims:4", "PK\x03\x04 not a workbook": "workbook", "Date,Amount\n2020-01-01,1\n2020-02-31,2\n2020-03-01,3\n": "claims:3",
	} {
		if _, err := Parse("claims", strings.NewReader(content), Options{Dates: true}); err == nil || !strings.Contains(err.Error(), said) {
			t.Errorf("%q: got %v, want an error with %q", content, err, said)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, content := range spellings(f) {
		f.Add([]byte(content))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		l, err := Parse("claims", bytes.NewReader(content), Options{Dates: true})
		if _, own := errors.AsType[*Error](err); err != nil && !own {
			t.Fatalf("the error %v is not an *Error", err)
		}
		if err == nil && (l.Dates != nil && len(l.Dates) != len(l.Amounts) || slices.ContainsFunc(l.Amounts, func(x float64) bool { return !(x > 0) || math.IsInf(x, 0) })) {
			t.Fatalf("got %+v", l)
		}
	})
}
