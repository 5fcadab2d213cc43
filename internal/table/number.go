package table

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/currency"
)

// Set returns the words of a text as a set.
func Set(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

var missingWords = Set(`- – — -- . ? na n/a n.a. n.a #n/a <na> nan nat null (null) <null> [null] \n none nil missing unknown tbd tbc
	(blank) #nv k.a.`)

// Missing reports whether a cell is empty, or says that it has no value.
func (c Cell) Missing() bool {
	return c.Text == "" || len(c.Text) <= 7 && !isDigit(rune(c.Text[0])) && missingWords[strings.ToLower(c.Text)]
}

// currencyWords are the currencies that are written as letters, beside the ISO codes in capitals.
var currencyWords = Set(`usd eur gbp chf jpy cny cad aud nzd dkk sek nok isk pln czk huf ron bgn rub uah try zar inr brl mxn hkd sgd
	krw ils aed kes ugx tzs ngn kr dkr skr nkr fr sfr zł kč ft lei руб р грн лв r rs rm rp rmb ksh tl dm us au ca c a s nz hk nt
	euro euros 円 元 원`)

// IsCurrency reports whether a word is a currency's sign, code or short name.
func IsCurrency(word string) bool {
	letters := strings.TrimFunc(word, func(r rune) bool { return unicode.Is(unicode.Sc, r) })
	if letters == "" || currencyWords[strings.ToLower(letters)] {
		return word != ""
	}
	if len(letters) != 3 || letters != strings.ToUpper(letters) {
		return false
	}
	_, err := currency.ParseISO(letters)
	return err == nil
}

// A Number is what a cell says by itself. Its column settles the rest.
type Number struct {
	// Value takes any Open mark as a thousands separator.
	Value float64
	// Currency is in lower case, and empty if the cell names none.
	Currency string
	// Places counts the decimals as written: the last digit is worth 10^-Places.
	Places int
	// Decimal is the decimal mark that the cell shows or implies, or 0.
	Decimal byte
	// Open is a mark that may be a decimal mark or a thousands separator, as in 1,234; or 0.
	Open byte
}

// Whole reports whether the number is written as digits alone.
func (n Number) Whole() bool {
	return n.Places == 0 && n.Decimal == 0 && n.Open == 0 && n.Currency == ""
}

// Number reads a cell with any decimal mark, thousands separators, currency and sign.
func (c Cell) Number() (Number, bool) {
	n, ok := plainNumber(c.Text)
	if !ok && c.Kind != Uncalculated {
		n, ok = dressedNumber(c.Text)
	}
	if c.Kind == Numeric || c.Kind == Dated { // a workbook stores a point, whatever it shows
		n = n.settled('.')
		n.Decimal = 0
	}
	return n, ok
}

// settled returns the number as it reads under a decimal mark.
func (n Number) settled(decimal byte) Number {
	if n.Open != 0 && n.Open == decimal {
		n.Value /= 1000
		n.Places = 3
	}
	n.Open = 0
	return n
}

// plainNumber reads digits with at most one mark among them, which is nearly every cell of a large table.
func plainNumber(cell string) (n Number, ok bool) {
	if cell == "" || len(cell) > 15 {
		return n, false
	}
	digits, mark := uint64(0), -1
	for i := range len(cell) {
		switch b := cell[i]; {
		case b >= '0' && b <= '9':
			digits = 10*digits + uint64(b-'0')
		case (b == '.' || b == ',') && mark < 0 && i+1 < len(cell):
			mark = i
		default:
			return n, false
		}
	}
	n.Value = float64(digits)
	switch places := len(cell) - 1 - mark; {
	case mark < 0:
	case places == 3 && mark >= 1 && mark <= 3 && cell[0] != '0':
		n.Open = cell[mark]
	default: // both numbers are exact, so the quotient is correctly rounded
		n.Value /= math.Pow10(places)
		n.Places = places
		n.Decimal = cell[mark]
	}
	return n, true
}

func dressedNumber(cell string) (Number, bool) {
	f, ok := dissect(cell)
	if !ok {
		return Number{}, false
	}
	point, asPoint := f.read('.')
	comma, asComma := f.read(',')
	switch {
	case !asPoint:
		comma.Decimal = ','
		return comma, asComma
	case !asComma:
		point.Decimal = '.'
	case point.Places > comma.Places:
		comma.Open = '.'
		return comma, true
	case point.Places < comma.Places:
		point.Open = ','
	}
	return point, true
}

// A figure is a number taken apart.
type figure struct {
	digits, exponent, currency string // digits has its separators
	negative                   bool
}

const dashes = "-−–"

func dissect(cell string) (f figure, ok bool) {
	if inner, wrapped := strings.CutPrefix(cell, "="); wrapped { // Excel's ="123"
		cell = strings.Trim(inner, `"`)
	}
	first, last := strings.IndexFunc(cell, isDigit), strings.LastIndexFunc(cell, isDigit)
	if first < 0 { // the accounting format shows 0 as a currency and a dash
		sign := strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(dashes+"?", r) })
		return figure{digits: "0", currency: strings.ToLower(sign)}, strings.ContainsAny(cell, dashes) && IsCurrency(sign)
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
	f.negative = strings.ContainsAny(around, dashes+"(")
	sign := strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || strings.ContainsRune(dashes+"+().'", r) {
			return -1
		}
		return r
	}, around)
	f.currency = strings.ToLower(sign)
	// One letter is a currency only with a sign or a space, as in C$ or R 5: C123 is a label.
	oneLetter := len(sign) == 1 && sign != "$"
	return f, sign == "" || IsCurrency(sign) && (!oneLetter || strings.Contains(around, " "))
}

// read takes a mark as the decimal one. Any other mark must group digits.
func (f figure) read(decimal byte) (Number, bool) {
	whole, fraction, _ := strings.Cut(f.digits, string(decimal))
	if strings.Trim(whole, "0123456789") != "" {
		groups := strings.FieldsFunc(whole, func(r rune) bool { return strings.ContainsRune(".,'’_", r) || unicode.IsSpace(r) })
		if f.exponent != "" || len(groups) < 2 || groups[0][0] == '0' || len(groups[len(groups)-1]) != 3 {
			return Number{}, false
		}
		for i, g := range groups { // threes, or the Indian twos before the last three
			if len(g) > 3 || i > 0 && len(g) < 2 {
				return Number{}, false
			}
		}
		whole = strings.Join(groups, "")
	}
	if strings.Trim(whole, "0123456789") != "" || strings.Trim(fraction, "0123456789") != "" {
		return Number{}, false
	}
	x, err := strconv.ParseFloat(whole+"."+fraction+f.exponent, 64)
	if f.negative && x != 0 {
		x = -x
	}
	n := Number{Value: x, Currency: f.currency, Places: len(fraction)}
	if f.exponent != "" {
		power, _ := strconv.Atoi(f.exponent[1:]) // ParseFloat has checked it
		n.Places -= power
	}
	return n, err == nil && math.Abs(x) < 1e100
}
