package listing

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"
)

var eight = []float64{1204.3, 978.53, 428.85, 13948.1, 1947.41, 819.67, 3254.67, 4899.01}

// rowsOf writes a row for each of the eight claims. The format is given its number from 1, its amount and its date.
func rowsOf(format, dateLayout string) (rows string) {
	for i, x := range eight {
		rows += strings.NewReplacer("{n}", fmt.Sprint(i+1), "{x}", fmt.Sprint(x), "{d}", dateOf(i).Format(dateLayout)).Replace(format) + "\n"
	}
	return rows
}

func dateOf(i int) time.Time { return date(2021, 1, 3+47*i) }

func iso(format string) string { return rowsOf(format, time.DateOnly) }

func TestAwkwardListingsGiveTheirClaims(t *testing.T) {
	plain := iso("C{n},{d},{x}")
	for name, content := range map[string]string{
		"a total in no known language": "claim,date,amount\n" + plain + "Jumla,2021-12-31,27480.54\n",
		"a total on top":               "claim,date,amount\n,,27480.54\n" + plain,
		"a stale total":                "claim,date,amount\n" + plain + "Total,,99999\n",
		"a subtotal that is off":       "claim,date,amount\n" + strings.Replace(plain, "C5", ",,17000\nC5", 1) + ",,10920.76\n",
		"a rounded total":              "claim,date,amount\n" + plain + ",,27481\n",
		"statistics":                   "claim,date,amount\n" + plain + "\nWastani,,3435.07\nJumla,,27480.54\nIdadi,,8\n",
		"totals by line":               "claim,date,amount\n" + plain + "\nMotor,,20000.04\nHome,,7480.5\n",
		"a preamble with figures":      "Run date,2022-01-05\nPolicies,1200\nCurrency,EUR\n\nclaim,date,amount\n" + plain + "\nPrinted,2022-01-05\nPage 1 of 1\n",
		"the header again":             "claim,date,amount\n" + strings.Replace(plain, "C5", "claim,date,amount\nC5", 1),
		"two rows of header":           ",Loss,Gross\nClaim,Date,Incurred\n" + plain,
		"no header":                    iso("{n},{d},{x}"),
		"policy terms":                 "Policy,Inception date,Loss date,Report date,Sum insured,Premium,Loss,Loss ratio,Year built\n" + iso("77{n},2019-01-0{n},{d},2022-01-0{n},{n}0000,{n}0.5,{x},0.{n},198{n}"),
		"insured losses":               "Date,Fatalities,Insured losses\n" + iso("{d},{n}{n},{x}"),
		"a loss that is a cause":       "Loss,When,Cost\n" + iso("Fire,{d},{x}"),
		"row names from R":             "\"date\" \"amount\"\n" + iso(`"{n}" {d} {x}`),
		"pandas' index":                ",date,x\n" + iso("{n},{d},{x}"),
		"a console's columns":          "claim      loss date  amount\n---------- ---------- ----------\n" + iso("Mr Lee {n}   {d} {x}") + "\n(8 rows affected)\n",
		"psql":                         " id |    date    | amount\n----+------------+--------\n" + iso("  {n} | {d} | {x}") + "(8 rows)\n",
		"a Markdown table":             "| date | amount |\n|---|---:|\n" + iso("| {d} | {x} |"),
		"notes that are left off":      "date,amount,notes\n" + strings.Replace(iso("{d},{x}"), "978.53", "978.53,reopened", 1),
		"units":                        "Date;Paid\ndd.mm.yyyy;in EUR\n" + rowsOf("{d};{x}", "02.01.2006"),
		"named months in columns":      "Year,Month,Day,Amount\n" + rowsOf("{d},{x}", "2006,Jan,2"),
		"days without separators":      "Date,Amount\n" + rowsOf("{d},{x}", "02012006"),
		"Oracle":                       "LOSS_DT,PAID_AMT\n" + rowsOf("{d},{x}", "02-Jan-06 03.04.05.000000 PM"),
		"JavaScript":                   "date,amount\n" + rowsOf("{d},{x}", "Mon Jan 02 2006 15:04:05 GMT+0100"),
		"a remark with figures":        "date,remark,amount\n" + iso("{d},\"Called 2021-01-05,\n\n500, then 12\",{x}"),
	} {
		l, err := Parse("claims", strings.NewReader(content), Options{Dates: true})
		if err != nil || !slices.Equal(l.Amounts, eight) || len(l.Dates) != 8 || !l.Dates[7].Equal(dateOf(7)) {
			t.Errorf("%s: got %+v, %v", name, l, err)
		}
	}
}

func TestClaimsThatOnlySeemTotalsAreKept(t *testing.T) {
	for content, claims := range map[string]int{
		"amount\n100\n200\n300\n600\n50\n":                                                          5,
		"amount\n1500.25\n1500.25\n3000.5\n75\n":                                                    4,
		"extent,amount\nPartial,900.5\nTotal,400\nPartial,800\nTotal,95\nTotal,9000\n":              5,
		"name,date,amount\nAda,2021-01-05,10\nTotal Fitness,2021-02-05,7000\nMax,2021-03-05,8000\n": 3,
		"cause,date,amount\nFire,2021-01-05,10\nHail,2021-02-05,70\nTotal loss,,8000\n":             3,
	} {
		if l, err := Parse("claims", strings.NewReader(content), Options{Dates: true}); err != nil || len(l.Amounts) != claims {
			t.Errorf("%q: got %+v, %v", content, l, err)
		}
	}
}

func TestWhatCannotBeReadIsNeverReplaced(t *testing.T) {
	plain := iso("C{n},{d},{x}")
	for content, said := range map[string][]string{
		"No,Amount\n" + iso("{n}731,{x}k"):                                                              {"claims:2", "1204.3k"},
		"Namba,Kiasi\n" + iso("{n}{n}731,{x}k"):                                                         {"Kiasi"},
		"Policy,Sum insured\n" + iso("{n}731,{x}"):                                                      {"no column of amounts", "column: Sum insured"},
		"Paid,Reserve,Incurred\n" + iso("{x},{n}.5,1{x}"):                                               {"column: Incurred", "1204.3 | 978.53"},
		"Fatalities,Excess loss\n" + iso("{n}{n},{x}"):                                                  {"Excess loss"},
		"Loss date,Amount\n" + iso("week {n},{x}"):                                                      {"claims:2", "week 1"},
		"claim,date,amount\n" + plain + "C9,2021-12-01\n":                                               {"claims:10", "2 cells"},
		"claim,date,amount\n" + plain + "C9,500.25\n":                                                   {"claims:10", "2 cells"},
		"claim,date,amount\n" + plain + "C9 2021-12-01 500.25\n":                                        {"claims:10", "separated by spaces"},
		"claim,date,amount\n" + plain + "C9;2021-12-01;500,25\n":                                        {"claims:10", "semicolons"},
		"claim,date,amount\n" + plain + "claim,date,premium\n" + plain:                                  {"claims:10", "premium"},
		"claim,date,amount\n" + strings.Replace(strings.Replace(plain, "C2", `"C2`, 1), "C4", `C4"`, 1): {"claims:3", "quotation mark"},
		"date,amount,notes\n" + iso("{d},{n},25{n}"):                                                    {"claims:2", "quotation marks"},
		"date,amount\n" + iso("{d},$ {x}") + "2021-12-01,€ 5\n":                                         {"claims:10", "currency"},
	} {
		_, err := Parse("claims", strings.NewReader(content), Options{Dates: true})
		mentions(t, content, err, said...)
	}
}

func TestDoubtsAreTold(t *testing.T) {
	plain := iso("C{n},{d},{x}")
	for content, said := range map[string]string{
		"claim,date,amount\n" + plain + "C9,1900-01-01,5\n":                   "1900-01-01",
		"claim,date,amount\n" + plain + "C9,9999-12-31,5\n":                   "9999-12-31",
		"claim,date,amount\n" + plain + "C9,1970-01-01,5\nC10,1970-01-01,6\n": "1970-01-01",
		"claim,date,amount\n" + plain + "C3,2021-12-01,5\n":                   "lines 4 and 10",
		"claim,date,amount\n" + plain + "Total,,99999\n":                      "not the sum",
		"ccy,amount\n" + iso("EUR,{x}") + "JPY,500000\n":                      "1 claim in JPY",
		"claim,amount\na,1.234\nb,17\n":                                       "three decimals",
	} {
		l, err := Parse("claims", strings.NewReader(content), Options{Dates: true})
		if err != nil || !strings.Contains(strings.Join(l.Doubts, " "), said) {
			t.Errorf("%q: got %+v, %v", content, l, err)
		}
	}
	l, err := Parse("claims", strings.NewReader("Period,Amount\n"+iso("2021W0{n},{x}")), Options{Dates: true})
	if err != nil || !strings.Contains(l.UnreadDates, "2021W01") {
		t.Errorf("for dates that cannot be read, got %+v, %v", l, err)
	}
}

func TestPaymentsAreAddedUp(t *testing.T) {
	const content = "id,date,paid,limit\nA,2021-03-01,100,\nB,2021-02-01,0.3,900\nA,2021-01-15,50,500\nB,2021-04-01,-0.1,900\nB,2021-04-02,-0.2,900\nC,,7,\n"
	l, err := Parse("claims", strings.NewReader(content), Options{Dates: true, ClaimID: "id", LimitColumn: "limit"})
	if err != nil || !slices.Equal(l.Amounts, []float64{150, 7}) || l.Limits[0] != 500 || !l.Dates[0].Equal(date(2021, 1, 15)) ||
		l.Payments.Count != 3 || l.Zero.Count != 1 {
		t.Errorf("got %+v, %v", l, err)
	}
}

// edited returns a workbook with one change to its sheet's XML.
func edited(t *testing.T, workbook string, edit func(string) string) string {
	t.Helper()
	in, err := zip.NewReader(strings.NewReader(workbook), int64(len(workbook)))
	if err != nil {
		t.Fatal(err)
	}
	var content bytes.Buffer
	out := zip.NewWriter(&content)
	for _, part := range in.File {
		r, _ := part.Open()
		data, _ := io.ReadAll(r)
		if strings.HasSuffix(part.Name, "sheet1.xml") {
			data = []byte(edit(string(data)))
		}
		w, _ := out.Create(part.Name)
		if _, err := w.Write(data); err != nil {
			t.Fatal(err)
		}
	}
	if err := out.Close(); err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func TestFaultsInWorkbooks(t *testing.T) {
	book := sheetOf(t, []any{"No", "Amount"}, []any{5100, 17.5}, []any{5103, 28.25}, []any{5106, 31})
	for said, content := range map[string]string{
		"claims:3: the sheet \"Sheet1\" is damaged": edited(t, book, func(xml string) string { return strings.Split(xml, "28.25")[0] }),
		"claims:3: the formula =A1*2":               edited(t, book, strings.NewReplacer("<v>28.25</v>", "<f>A1*2</f>").Replace),
		"decimal: comma":                            sheetOf(t, []any{"Amount"}, []any{"1.234"}, []any{2.5}),
	} {
		_, err := Parse("claims", strings.NewReader(content), Options{})
		mentions(t, said, err, said)
	}
}

func TestExposures(t *testing.T) {
	for content, want := range map[string]Exposure{
		"year,exposure\n2021,10\n2020,5\nTotal,15\n":                     {date(2021, 1, 1), date(2021, 12, 31), 10},
		"period;premium;exposure\n2021-Q1;7;5\n2021-Q2;8;1.000,5\n":      {date(2021, 4, 1), date(2021, 6, 30), 1000.5},
		"to,policies\n30/06/2020,5\n30/06/2021,10\n":                     {date(2020, 7, 1), date(2021, 6, 30), 10},
		"year,month,years\n2021,1,31\n2021,2,28\n2021,3,31\n2021,4,30\n": {date(2021, 4, 1), date(2021, 4, 30), 30},
		"2020,5\n2021,10\n": {date(2021, 1, 1), date(2021, 12, 31), 10},
	} {
		if got, err := ReadExposures(saved(t, content), Options{}); err != nil || got.Periods[len(got.Periods)-1] != want {
			t.Errorf("%q: got %+v, %v", content, got, err)
		}
	}
	for content, said := range map[string]string{
		"year,exposure\n2020,5\n2020,6\n": "table:3", "year,exposure\n2020,5\n2021,-6\n": "negative", "year,a,b\n2020,5,6\n": "headed exposure",
	} {
		_, err := ReadExposures(saved(t, content), Options{})
		mentions(t, content, err, said)
	}
}
