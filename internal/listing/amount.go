package listing

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

var missingWords = []string{"", "-", "–", "—", "--", ".", "?", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "nil", "missing", "unknown", "tbd", "tbc"}

func isMissing(cell string) bool {
	return cell == "" || (cell[0] < '0' || cell[0] > '9') && slices.Contains(missingWords, strings.ToLower(cell))
}

// The currencies that are written as letters.
var currencyWords = strings.Fields("usd eur gbp chf jpy cny cad aud nzd dkk sek nok isk pln czk huf ron bgn rub uah try zar inr brl mxn hkd sgd krw ils aed kes ugx tzs ngn " +
	"kr dkr skr nkr fr sfr zł kč ft lei руб р грн r rs us c a nz hk")

// A figure is an amount taken apart.
type figure struct {
	digits, exponent, currency string // digits has its separators
	negative                   bool
}

func dissect(cell string) (f figure, ok bool) {
	if inner, wrapped := strings.CutPrefix(cell, "="); wrapped { // Excel's ="123"
		cell = strings.Trim(inner, `"`)
	}
	isDigit := func(r rune) bool { return r >= '0' && r <= '9' }
	first, last := strings.IndexFunc(cell, isDigit), strings.LastIndexFunc(cell, isDigit)
	if first < 0 {
		return f, false
	}
	if first > 0 && (cell[first-1] == '.' || cell[first-1] == ',') && (first == 1 || !unicode.IsLetter(rune(cell[first-2]))) {
		first--
	}
	f.digits = cell[first : last+1]
	if i := strings.IndexAny(f.digits, "eE"); i >= 0 {
		f.digits, f.exponent = f.digits[:i], f.digits[i:]
	}
	around := cell[:first] + strings.TrimPrefix(strings.TrimPrefix(cell[last+1:], ",-"), ".-")
	if around == "" {
		return f, true
	}
	f.negative = strings.ContainsAny(around, "-−–(")
	f.currency = strings.ToLower(strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || strings.ContainsRune("+-−–().'", r) {
			return -1
		}
		return r
	}, around))
	letters := strings.TrimFunc(f.currency, func(r rune) bool { return unicode.Is(unicode.Sc, r) })
	// One letter is a currency only with a sign or a space, as in C$ or R 5: C123 is a label.
	return f, letters == "" || slices.Contains(currencyWords, letters) && (len(letters) > 1 || letters != f.currency || strings.Contains(around, " "))
}

// parseAmount reads an amount whose decimal mark is given. Any other mark must group digits.
func parseAmount(cell string, decimal byte) (float64, bool) {
	f, ok := dissect(cell)
	if !ok {
		return 0, false
	}
	whole, fraction, _ := strings.Cut(f.digits, string(decimal))
	if strings.Trim(whole, "0123456789") != "" {
		groups := strings.FieldsFunc(whole, func(r rune) bool { return strings.ContainsRune(".,'’_", r) || unicode.IsSpace(r) })
		for i, g := range groups { // threes, or the Indian twos before the last three
			if len(g) > 3 || i > 0 && len(g) < 2 || i == len(groups)-1 && len(g) != 3 || i == 0 && g[0] == '0' || len(groups) < 2 {
				return 0, false
			}
		}
		whole = strings.Join(groups, "")
	}
	x, err := strconv.ParseFloat(whole+"."+fraction+f.exponent, 64)
	if f.negative {
		x = -x
	}
	return x, err == nil && math.Abs(x) < 1e100 && strings.Trim(whole+fraction, "0123456789") == ""
}

func isAmount(cell string) bool {
	_, point := parseAmount(cell, '.')
	_, comma := parseAmount(cell, ',')
	return point || comma
}

// findDecimal returns the column's decimal mark: the one under which every
// amount can be read. It also checks that there is one currency.
func findDecimal(rows []row, t table, o Options) (byte, error) {
	var point, comma, either, priced *row // the first rows that show these
	var currency string
	for i := range rows {
		r := &rows[i]
		if f, ok := dissect(r.amount); ok && f.currency != "" {
			if priced == nil {
				priced, currency = r, f.currency
			} else if f.currency != currency {
				return 0, faultf(r.line, "%q is in another currency than %q on line %d; convert all amounts to one", r.amount, priced.amount, priced.line)
			}
		}
		if !strings.ContainsAny(r.amount, ".,") || point != nil && !strings.Contains(r.amount, ",") && comma == nil {
			continue
		}
		x, asPoint := parseAmount(r.amount, '.')
		y, asComma := parseAmount(r.amount, ',')
		switch {
		case asPoint && !asComma && point == nil:
			point = r
		case asComma && !asPoint && comma == nil:
			comma = r
		case asPoint && asComma && x != y && either == nil:
			either = r
		}
	}
	switch {
	case o.Decimal == "comma":
		return ',', nil
	case o.Decimal == "point":
		return '.', nil
	case point != nil && comma != nil:
		return 0, faultf(max(point.line, comma.line), "%q on line %d has a decimal point and %q on line %d a decimal comma; write all amounts one way", point.amount, point.line, comma.amount, comma.line)
	case comma != nil:
		return ',', nil
	case point != nil || either == nil || (t.workbook || t.delimiter == ',') && strings.Contains(either.amount, "."):
		return '.', nil // a workbook stores points, and commas between cells go with them
	}
	return 0, faultf(either.line, "%q could have three decimals or a thousands separator, and no other amount settles it; give %s or %s",
		either.amount, o.setting("decimal", "point"), o.setting("decimal", "comma"))
}
