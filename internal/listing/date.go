package listing

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// monthNames has the beginnings of the months' names in English, and where they
// differ in German, French, Spanish, Italian, Dutch and the Nordic languages.
var monthNames = [12]string{
	"jan jän ene gen", "feb fév fev", "mar mär mrz mrt maa", "apr avr abr", "may mai maj mei mag", "jun juin giu",
	"jul juil lug", "aug aoû aou ago", "sep set", "oct okt ott", "nov", "dec dez déc dic des",
}

func monthOf(word string) int {
	word = strings.ToLower(word)
	for i, names := range monthNames {
		for name := range strings.FieldsSeq(names) {
			if strings.HasPrefix(word, name) && len(word) <= 10 {
				return i + 1
			}
		}
	}
	return 0
}

// parseDate reads a date written with its year, month and day; any time of day
// after it is dropped. dayFirst says how to read 01/02/2020.
func parseDate(cell string, dayFirst bool) (time.Time, bool) {
	var room [3]string
	numbers, month := room[:0], 0
	for rest := cell; rest != "" && len(numbers)+min(month, 1) < 3; {
		digits := len(rest) - len(strings.TrimLeft(rest, "0123456789"))
		if digits > 0 {
			numbers, rest = append(numbers, rest[:digits]), rest[digits:]
			if len(numbers)+min(month, 1) == 3 && rest != "" && !strings.ContainsRune(" T,Z+", rune(rest[0])) {
				return time.Time{}, false
			}
			continue
		}
		after := strings.TrimLeftFunc(rest, unicode.IsLetter)
		if word := rest[:len(rest)-len(after)]; word != "" {
			if m := monthOf(word); m > 0 {
				month = m
			} else if len(numbers) > 0 && !slices.Contains([]string{"st", "nd", "rd", "th", "of", "de"}, word) {
				return time.Time{}, false
			}
		} else if after = strings.TrimLeft(rest, " \u00a0/.,-"); after == rest {
			return time.Time{}, false
		}
		rest = after
	}
	if len(numbers)+min(month, 1) != 3 {
		return time.Time{}, false
	}
	var year, day string
	switch {
	case month > 0 && len(numbers[0]) == 4:
		year, day = numbers[0], numbers[1]
	case month > 0:
		year, day = numbers[1], numbers[0]
	case len(numbers[0]) == 4:
		year, day, month = numbers[0], numbers[2], atoi(numbers[1])
	case dayFirst:
		year, day, month = numbers[2], numbers[0], atoi(numbers[1])
	default:
		year, day, month = numbers[2], numbers[1], atoi(numbers[0])
	}
	y := atoi(year)
	if len(year) == 2 { // from 1950 to 2049
		y = 1950 + (y+50)%100
	}
	return civil(y, month, atoi(day), len(day) <= 2 && (month > 0 && len(numbers[1]) != 3))
}

func atoi(digits string) int {
	n, _ := strconv.Atoi(digits) // too many digits give a number that is no date
	return n
}

func civil(year, month, day int, ok bool) (time.Time, bool) {
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return t, ok && year >= 1800 && year <= 2200 && int(t.Month()) == month && t.Day() == day
}

func isDate(cell string) bool {
	_, dayFirst := parseDate(cell, true)
	_, monthFirst := parseDate(cell, false)
	return (dayFirst || monthFirst) && !isAmount(cell)
}

// parseDayNumber reads 20200131, or a spreadsheet's count of days.
func parseDayNumber(cell string, epoch time.Time) (time.Time, bool) {
	x, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	if n := int(x); err == nil && len(cell) == 8 && x >= 18000101 {
		return civil(n/10000, n/100%100, n%100, true)
	}
	if err != nil || !(x >= 3000 && x < 110000) { // lesser numbers are years, not days
		return time.Time{}, false
	}
	return epoch.AddDate(0, 0, int(x)), true
}

func isDayNumber(cell string) bool {
	_, ok := parseDayNumber(cell, excelEpoch)
	return ok
}

// findOrder reports whether days come first: the order in which every date can be read.
func findOrder(rows []row, o Options) (dayFirst bool, err error) {
	if o.DateOrder != "" {
		return o.DateOrder == "dmy", nil
	}
	var either *row
	for i := range rows {
		a, asDay := parseDate(rows[i].date, true)
		b, asMonth := parseDate(rows[i].date, false)
		if asDay != asMonth {
			return asDay, nil
		}
		if asDay && !a.Equal(b) && either == nil {
			either = &rows[i]
		}
	}
	if either == nil || strings.Count(either.date, ".") >= 2 { // with full stops the day is first everywhere
		return true, nil
	}
	return false, faultf(either.line, "%q could be day/month or month/day, and no other date settles it; give %s or %s",
		either.date, o.setting("date_order", "dmy"), o.setting("date_order", "mdy"))
}

func readDates(l *Listing, rows []row, epoch time.Time, o Options) error {
	dayFirst, err := findOrder(rows, o)
	if err != nil {
		return err
	}
	l.Dates = make([]time.Time, len(rows))
	for i, r := range rows {
		if isMissing(r.date) {
			l.Undated.add(r.line)
			continue
		}
		date, ok := parseDate(r.date, dayFirst)
		if !ok {
			date, ok = parseDayNumber(r.date, epoch)
		}
		if !ok {
			return faultf(r.line, "%q in the column %q is not a date, or not in the order of the others; write it like 2020-01-31, or empty the cell", r.date, l.DateColumn)
		}
		l.Dates[i] = date
	}
	return nil
}
