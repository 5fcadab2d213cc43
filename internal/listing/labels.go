package listing

import (
	"slices"
	"strings"
	"unicode"

	"github.com/ruinsim/ruinsim/internal/table"
)

// A label is what a cell's words say of its row.
type label uint8

const (
	noLabel        label = iota
	partLabel            // it begins or ends with a word for a total, as "Motor total" does
	statisticLabel       // it is only a word such as "Average"
	totalLabel           // it is only words such as "Grand total"
)

var (
	totalWords = table.Set(plain(`total totals subtotal grandtotal sum summe gesamt gesamtsumme gesamtergebnis zwischensumme insgesamt ergebnis
		totaal subtotaal eindtotaal totale totaux totales totalt somme ialt alt summa suma soma razem celkem spolu összesen yhteensä toplam
		ukupno итого итог всего разом σύνολο 合計 小計 総計 合计 小计 总计 합계 소계 المجموع`))
	statisticWords = table.Set(plain(`average avg mean median maximum max minimum min largest smallest count number stdev std sd deviation
		mittelwert durchschnitt anzahl moyenne promedio media gemiddelde среднее 平均`))
	// labelFillers add nothing to such a word.
	labelFillers = table.Set(plain("grand sub all of for the general général sous overall i standard claim claims amount paid incurred rows"))
	// claimWords make a total a kind of claim, as in "Total loss".
	claimWords = table.Set(plain("loss theft write writeoff disability perte vol pérdida robo perda danno furto schaden"))
)

func labelOf(cell string) label {
	if len(cell) < 2 || len(cell) > 60 || len(cell) > 2 && !hasWord(cell) {
		return noLabel
	}
	if cell == "Σ" || cell == "∑" {
		return totalLabel
	}
	all := strings.FieldsFunc(plain(cell), func(r rune) bool { return !unicode.IsLetter(r) })
	own := slices.DeleteFunc(slices.Clone(all), func(w string) bool { return labelFillers[w] })
	if len(own) == 0 || own[0] == "alt" && all[0] != "i" {
		return noLabel
	}
	switch {
	case !slices.ContainsFunc(own, func(w string) bool { return !totalWords[w] }):
		return totalLabel
	case !slices.ContainsFunc(own, func(w string) bool { return !totalWords[w] && !statisticWords[w] }):
		return statisticLabel
	case (totalWords[own[0]] || totalWords[own[len(own)-1]]) && !slices.ContainsFunc(own, func(w string) bool { return claimWords[w] }):
		return partLabel
	}
	return noLabel
}

// hasWord reports whether a cell has three letters in a row, or any beyond ASCII. It spares most cells a closer look.
func hasWord(cell string) bool {
	run := 0
	for i := range len(cell) {
		if run++; cell[i] < 'A' {
			run = 0
		}
		if run == 3 || cell[i] > unicode.MaxASCII {
			return true
		}
	}
	return false
}

func isTotalRow(r table.Row) bool {
	return slices.ContainsFunc(r.Cells, func(c table.Cell) bool { return c.Kind != table.Uncalculated && labelOf(c.Text) != noLabel })
}

// A labelCache remembers the labels of the texts that recur in a listing.
type labelCache map[string]label

func (c labelCache) of(cell string) label {
	if len(cell) > 60 || !hasWord(cell) {
		return noLabel
	}
	l, known := c[cell]
	if !known {
		if l = labelOf(cell); len(c) < 10000 {
			c[strings.Clone(cell)] = l
		}
	}
	return l
}
