package listing

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/ruinsim/ruinsim/internal/text"
)

type claim struct {
	date  time.Time
	cents int
}

func knownClaims(r *rand.Rand) (claims []claim) {
	for range 12 + r.IntN(30) {
		claims = append(claims, claim{date(2019, 1, 1+r.IntN(1400)), 100 + int(math.Exp(12+1.3*r.NormFloat64()))})
	}
	return claims
}

func oneOf[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// A tongue has a listing's words. The last two are not in the reader's vocabulary.
type tongue struct{ amount, date, number, insured, cause, total, mean string }

var tongues = []tongue{
	{"Amount", "Date", "Claim No", "Sum insured", "Cause", "Total", "Average"},
	{"IncurredLoss", "DOL", "PolicyID", "Deductible", "Loss type", "Grand total", "Mean"},
	{"Paid as at 31/12/2023", "Accident date", "Ref", "Limit", "Notes", "TOTAL:", "Avg"},
	{"Schadenbetrag", "Schadendatum", "Schadennummer", "Versicherungssumme", "Ursache", "Summe", "Mittelwert"},
	{"Montant (€)", "Date de survenance", "N° sinistre", "Capital assuré", "Cause", "Total général", "Moyenne"},
	{"Сумма", "Дата", "Номер", "Страховая сумма", "Причина", "Итого", "Среднее"},
	{"Korvaus", "Päivä", "Tunnus", "Vakuutusmäärä", "Syy", "Kaikki", "Keskiarvo"},
	{"Kiasi", "Tarehe", "Namba", "Bima", "Sababu", "Jumla", "Wastani"},
}

// A dress is one way to write a listing down.
type dress struct {
	*rand.Rand
	tongue
	separator, dateLayout, currency string
	decimal, thousands              string
	columns                         []string
	rows                            [][]string
}

func newDress(r *rand.Rand) *dress {
	d := &dress{Rand: r, tongue: oneOf(r, tongues...), separator: oneOf(r, ",", ",", ";", "\t", "|", "   ")}
	d.dateLayout = oneOf(r, time.DateOnly, "02/01/2006", "1/2/2006", "02.01.06", "06-01-02", "20060102", "02Jan2006:15:04:05", "2-Jan-06",
		time.UnixDate, "2006-01-02-15.04.05.000000", "January 2, 2006", time.RFC3339, "2006年1月2日")
	d.decimal, d.thousands, _ = strings.Cut(oneOf(r, ". ", ". ", ". ,", ", .", ", ", ",  ", ". '"), " ")
	d.currency = oneOf(r, "%s", "%s", "$%s", "%s €", "RM %s")
	d.columns = []string{"amount", "date"}
	for _, extra := range []string{"number", "insured", "cause"} {
		if r.IntN(2) == 0 {
			d.columns = append(d.columns, extra)
		}
	}
	r.Shuffle(len(d.columns), func(i, j int) { d.columns[i], d.columns[j] = d.columns[j], d.columns[i] })
	return d
}

func (d *dress) money(cents int) string {
	return fmt.Sprintf(d.currency, strings.NewReplacer(",", d.thousands, ".", d.decimal).Replace(text.Fixed(float64(cents)/100, 2)))
}

func (d *dress) add(cells map[string]string) {
	var row []string
	for _, column := range d.columns {
		row = append(row, cells[column])
	}
	d.rows = append(d.rows, row)
}

// summary adds a total or a mean, with its label in any column or none.
func (d *dress) summary(label string, cents int) {
	cells := map[string]string{oneOf(d.Rand, "number", "cause", "date", "none"): label, "amount": d.money(cents)}
	if d.IntN(4) == 0 && cells["date"] == "" {
		cells["date"] = date(2023, 12, 31).Format(d.dateLayout)
	}
	d.add(cells)
}

func (d *dress) write(claims []claim) string {
	d.add(map[string]string{"amount": d.amount, "date": d.date, "number": d.number, "insured": d.insured, "cause": d.cause})
	total, subtotal := 0, 0
	for _, c := range claims {
		total += c.cents
	}
	place, every := oneOf(d.Rand, "none", "foot", "foot", "head"), oneOf(d.Rand, 0, 0, 5, 9)
	if place == "head" {
		d.summary(d.total, total)
	}
	for i, c := range claims {
		d.add(map[string]string{
			"amount": d.money(c.cents), "date": c.date.Format(d.dateLayout), "number": strconv.Itoa(40100 + 7*i),
			"insured": strconv.Itoa(5000 * (1 + d.IntN(90))),
			"cause":   oneOf(d.Rand, "Fire", "Total loss", "Water; burst pipe", "Theft, 2 bikes", `A 12" pipe`, "Roof\nraised to $12,500"),
		})
		if subtotal += c.cents; every > 0 && (i%every == every-1 || i == len(claims)-1 && i%every > 0) {
			d.summary(d.total, subtotal)
			subtotal = 0
		}
	}
	if place == "foot" {
		if d.summary(d.total, total); d.IntN(2) == 0 {
			d.summary(d.mean, int(math.Round(float64(total)/float64(len(claims)))))
		}
	}
	lines := []string{oneOf(d.Rand, "", "Motor claims, 2019 to 2022\n", "Extract 17")}
	for _, row := range d.rows {
		for i, cell := range row {
			if strings.ContainsAny(cell, d.separator+"\"\n") || cell == "" && d.separator[0] == ' ' {
				row[i] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
		}
		lines = append(lines, strings.Join(row, d.separator))
	}
	return strings.ReplaceAll(strings.Join(lines, "\n"), "\n", oneOf(d.Rand, "\n", "\r\n"))
}

// settling matches the errors that name what would settle a doubt.
var settling = regexp.MustCompile(`--(column|date-order|decimal) `)

func TestAListingInAnyDressGivesItsClaimsOrAsks(t *testing.T) {
	const dresses = 600
	asked := 0
	for seed := range uint64(dresses) {
		r := rand.New(rand.NewPCG(seed, 15))
		claims := knownClaims(r)
		content := newDress(r).write(claims)
		l, err := Parse("claims", strings.NewReader(content), Options{Dates: true, Flags: true})
		if err != nil {
			if asked++; !settling.MatchString(err.Error()) {
				t.Errorf("seed %d: %v\n%s", seed, err, content)
			}
			continue
		}
		var got []claim
		for i, x := range l.Amounts {
			if got = append(got, claim{cents: int(math.Round(100 * x))}); l.Dates != nil {
				got[i].date = l.Dates[i]
			}
		}
		if !slices.Equal(got, claims) {
			t.Errorf("seed %d: got %d claims, want %d; columns %q and %q; %q\n%s", seed, len(got), len(claims), l.Column, l.DateColumn, l.Remarks(""), content)
		}
	}
	if asked > dresses/5 {
		t.Errorf("the reader asked about %d of %d listings", asked, dresses)
	}
}
