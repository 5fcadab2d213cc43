package text

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Columns is the width of what is printed on a terminal.
const Columns = 100

// Width returns the terminal columns that a string takes.
func Width(s string) (columns int) {
	for _, r := range s {
		if r <= unicode.MaxASCII { // most are, and the tables are slow
			columns++
			continue
		}
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

// Pad fills a string to some columns: on the left if they are positive, and on
// the right if they are negative.
func Pad(s string, columns int) string {
	if columns < 0 {
		return s + strings.Repeat(" ", max(-columns-Width(s), 0))
	}
	return strings.Repeat(" ", max(columns-Width(s), 0)) + s
}

// Wrap breaks a string into lines that fit: between words, and within a word
// that is too long alone.
func Wrap(s string, fits func(line string) bool) []string {
	lines := []string{""}
	for word := range strings.FieldsSeq(Printable(s)) {
		last := &lines[len(lines)-1]
		if joined := strings.TrimSpace(*last + " " + word); fits(joined) {
			*last = joined
			continue
		}
		if *last != "" {
			lines = append(lines, "")
		}
		for _, r := range word {
			if last = &lines[len(lines)-1]; *last == "" || fits(*last+string(r)) {
				*last += string(r)
			} else {
				lines = append(lines, string(r))
			}
		}
	}
	return lines
}

// Within is the test for Wrap on a terminal.
func Within(columns int) func(string) bool {
	return func(line string) bool { return Width(line) <= columns }
}

// Shorten makes a string fit by leaving out its middle, since long names tend to
// differ at their ends.
func Shorten(s string, fits func(string) bool) string {
	s = Printable(s)
	for runes, keep := []rune(s), min(len([]rune(s)), 400)-1; keep > 1 && !fits(s); keep-- {
		s = string(runes[:keep-keep/3]) + "…" + string(runes[len(runes)-keep/3:])
	}
	return s
}

// Hang returns a paragraph for a terminal, with a lead on its first line and the
// same room blank on the others.
func Hang(lead, body string) string {
	return lead + strings.Join(Wrap(body, Within(Columns-Width(lead))), "\n"+Pad("", Width(lead))) + "\n"
}

// List joins words as in "a, b and c".
func List(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}
