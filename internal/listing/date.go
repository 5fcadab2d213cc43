package listing

import (
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/ruinsim/ruinsim/internal/table"
)

// A dateForm says what the numbers of a written date are.
type dateForm uint8

const (
	noDate      dateForm = iota
	yearOnly             // year, 1, 1
	quarterOnly          // year, first month, 1
	monthOnly            // year, month, 1
	wholeDate            // year, month, day
	yearLast             // day and month in either order, then the year
	shortYear            // three numbers of two digits, in any usual order
	shortNamed           // two digits, a named month, two digits
)

// months returns the length of a year, a quarter or a month, and 0 for a day.
func (f dateForm) months() int {
	return map[dateForm]int{yearOnly: 12, quarterOnly: 3, monthOnly: 1}[f]
}

// A written date is what a cell says by itself. Its column settles the order.
type written struct {
	numbers [3]int16
	form    dateForm
	dotted  bool
}

// precision is wholeDate for every form that has a day.
func (w written) precision() dateForm { return min(w.form, wholeDate) }

func writtenAs(form dateForm, a, b, c int) written {
	if max(a, b, c) > 9999 {
		return written{}
	}
	w := written{numbers: [3]int16{int16(a), int16(b), int16(c)}, form: form}
	for _, order := range dateOrders {
		if _, ok := w.in(order); ok {
			return w
		}
	}
	return written{}
}

// dateOrders are the values of Options.DateOrder.
var dateOrders = []string{"dmy", "mdy", "ymd"}

// in returns the date under an order, which matters only to the forms that leave it open.
func (w written) in(order string) (time.Time, bool) {
	year, month, day := int(w.numbers[0]), int(w.numbers[1]), int(w.numbers[2])
	switch {
	case w.form == noDate, w.form == yearLast && order == "ymd":
		return time.Time{}, false
	case w.form <= wholeDate, order == "ymd":
	case order == "dmy", w.form == shortNamed:
		year, day = day, year
	default:
		year, month, day = day, year, month
	}
	if w.form >= shortYear { // from 1950 to 2049
		year = 1950 + (year+50)%100
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return t, month >= 1 && month <= 12 && t.Day() == day
}

// byPrefix numbers the lists from 1, by every beginning of their words that has enough letters.
func byPrefix(least int, lists ...string) map[string]int {
	found := map[string]int{}
	for i, list := range lists {
		for word := range strings.FieldsSeq(list + " " + plain(list)) {
			for letters := []rune(word); len(letters) >= least; letters = letters[:len(letters)-1] {
				found[string(letters)] = i + 1
			}
		}
	}
	return found
}

var monthNames = byPrefix(3,
	"january januari jänner janvier enero gennaio janeiro января январь", "february februari février febrero febbraio fevereiro февраля февраль",
	"march märz maerz mrz mars marzo março marts maart mrt марта", "april aprile avril abril апреля апрель",
	"may mayo maio maj mei maggio мая май", "june juni junio junho juin giugno июня июнь", "july juli julio julho juillet luglio июля июль",
	"august augusti augustus août agosto августа", "september septembre septiembre settembre setembro сентября сентябрь",
	"october octobre octubre oktober ottobre outubro октября октябрь", "november novembre noviembre novembro ноября ноябрь",
	"december décembre dezember dezembro diciembre dicembre desember декабря декабрь")

var weekdays = byPrefix(2, `monday tuesday wednesday thursday thurs friday saturday sunday montag dienstag mittwoch donnerstag freitag samstag
	sonntag lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miércoles jueves viernes sábado domingo maandag dinsdag
	woensdag donderdag vrijdag zaterdag zondag lunedì martedì mercoledì giovedì venerdì sabato domenica`)

// dateFillers may stand between the numbers of a date.
var dateFillers = table.Set("st nd rd th er of de del m 年 月 日 년 월 일 г")

// dateParts are the numbers and the named month of a date, without any time of day.
type dateParts struct {
	numbers        [3]string
	count, month   int
	quarter, first bool // first: the month's name comes before the numbers
}

func (p *dateParts) complete() bool { return p.count+min(p.month, 1) == 3 }

func (p *dateParts) add(number string) {
	p.numbers[p.count] = number
	p.count++
}

func leadingDigits(s string) (n int) {
	for n < len(s) && s[n] >= '0' && s[n] <= '9' {
		n++
	}
	return n
}

func splitDate(cell string) (p dateParts, ok bool) {
	for rest := cell; rest != ""; {
		digits := leadingDigits(rest)
		afterSpace := len(rest) < len(cell) && cell[len(cell)-len(rest)-1] == ' '
		switch letter, size := utf8.DecodeRuneInString(rest); {
		case p.complete(): // what is left is a time of day; DB2 joins it with a hyphen
			return p, strings.ContainsRune(" \u00a0T,Z+:_日일г", letter) || rest == "." || letter == '-' && strings.ContainsAny(rest, ".:")
		case digits > 0 && afterSpace && strings.HasPrefix(rest[digits:], ":"): // Java puts the year after the time and the zone
			if year := rest[strings.LastIndexByte(rest, ' ')+1:]; len(year) == 4 && leadingDigits(year) == 4 {
				p.add(year)
			}
			return p, p.complete()
		case digits > 0:
			p.add(rest[:digits])
			rest = rest[digits:]
		case strings.ContainsRune(" \u00a0/.,-'", letter):
			rest = rest[size:]
		default:
			after := strings.TrimLeftFunc(rest, unicode.IsLetter)
			if !p.takeWord(strings.ToLower(rest[:len(rest)-len(after)])) {
				return p, false
			}
			rest = after
		}
	}
	return p, true
}

func (p *dateParts) takeWord(word string) bool {
	switch month := monthNames[word]; {
	case month > 0:
		p.month, p.first = month, p.count == 0
	case word == "q":
		p.quarter = true
	case p.count == 0 && p.month == 0:
		return weekdays[word] > 0
	default:
		return dateFillers[word]
	}
	return true
}

func atoi(digits string) int {
	n, _ := strconv.Atoi(digits) // too many digits give a number that is no date
	return n
}

// parseDate reads a date that cannot be taken for a number: a day, a month or a quarter.
func parseDate(cell string) written {
	p, ok := splitDate(cell)
	if !ok || p.count == 0 {
		return written{}
	}
	a, b, c := atoi(p.numbers[0]), atoi(p.numbers[1]), atoi(p.numbers[2])
	lengths := [3]int{len(p.numbers[0]), len(p.numbers[1]), len(p.numbers[2])}
	short := func(i int) bool { return lengths[i] == 1 || lengths[i] == 2 }
	var w written
	switch {
	case p.month > 0:
		w = p.named(a, b)
	case p.count == 2:
		if lengths[1] == 4 {
			a, b = b, a
		}
		if _, number := (table.Cell{Text: cell}).Number(); number || a < 1800 || a > 2200 || !short(0) && !short(1) {
			break
		}
		if w = writtenAs(monthOnly, a, b, 1); p.quarter {
			w = writtenAs(quarterOnly, a, 3*b-2, 1)
		}
	case !short(1) || p.quarter:
	case lengths[0] == 4 && short(2):
		w = writtenAs(wholeDate, a, b, c)
	case short(0) && lengths[2] == 4:
		w = writtenAs(yearLast, a, b, c)
	case short(0) && (lengths[2] == 2 || lengths[0] == 2 && short(2)):
		w = writtenAs(shortYear, a, b, c)
	}
	w.dotted = strings.Count(cell, ".") >= 2 && !strings.ContainsAny(cell, "/-")
	return w
}

// named reads the numbers beside a month's name.
func (p *dateParts) named(a, b int) written {
	first, second := len(p.numbers[0]), len(p.numbers[1])
	switch {
	case first == 4 && second == 0:
		return writtenAs(monthOnly, a, p.month, 1)
	case first == 2 && second == 0 && p.first:
		return writtenAs(monthOnly, 1950+(a+50)%100, p.month, 1)
	case first == 4 && second <= 2:
		return writtenAs(wholeDate, a, p.month, b)
	case first <= 2 && second == 4:
		return writtenAs(wholeDate, b, p.month, a)
	case first <= 2 && second == 2 && p.first:
		return writtenAs(wholeDate, 1950+(b+50)%100, p.month, a)
	case first <= 2 && second == 2:
		return writtenAs(shortNamed, a, p.month, b)
	}
	return written{}
}

func isYear(x float64) bool { return x >= 1900 && x <= 2100 && x == math.Floor(x) }

// packedDate reads digits alone: 2021, 202103, 20210331, 31032021, or a timestamp that begins with 20210331.
func packedDate(cell string) written {
	cell = strings.TrimSuffix(strings.TrimSuffix(cell, ".0"), "年")
	digits := leadingDigits(cell)
	if digits < len(cell) && (digits != 8 || !strings.ContainsRune(" T", rune(cell[8]))) {
		return written{}
	}
	if digits == 14 {
		digits = 8
	}
	var w written
	switch n := atoi(cell[:digits]); {
	case digits == 4 && n >= 1800 && n <= 2200:
		w = writtenAs(yearOnly, n, 1, 1)
	case digits == 6 && isYear(float64(n/100)):
		w = writtenAs(monthOnly, n/100, n%100, 1)
	case digits == 8 && (n/10000 >= 1800 && n/10000 <= 2200 || n == 99991231):
		w = writtenAs(wholeDate, n/10000, n/100%100, n%100)
	}
	if n := atoi(cell[:digits]); w.form == noDate && (digits == 7 || digits == 8) && isYear(float64(n%10000)) {
		w = writtenAs(yearLast, n/1000000, n/10000%100, n%10000)
	}
	return w
}

// readDate reads a cell of a column that is known to hold dates, where a number is one too.
func readDate(cell table.Cell, epoch time.Time) written {
	if cell.Kind != table.Dated {
		if w := parseDate(cell.Text); w.form != noDate {
			return w
		}
		if w := packedDate(cell.Text); w.form != noDate {
			return w
		}
	}
	days, err := strconv.ParseFloat(strings.Replace(cell.Text, ",", ".", 1), 64)
	if err != nil || !(days >= 3000 && days < 110000 || cell.Kind == table.Dated && days >= 0 && days < 2.96e6) {
		return written{}
	}
	year, month, day := epoch.AddDate(0, 0, int(days)).Date()
	return writtenAs(wholeDate, year, int(month), day)
}

// isBlankDate reports whether a cell stands for no date, as 0000-00-00 does.
func isBlankDate(cell table.Cell) bool {
	return cell.Missing() || cell.Kind != table.Dated && strings.Trim(cell.Text, "0-/.: ") == ""
}
