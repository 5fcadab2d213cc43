package text

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Fold returns a name in lower case, with underscores for hyphens and spaces.
func Fold(name string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(norm.NFC.String(name)), func(r rune) bool {
		return unicode.IsSpace(r) || unicode.Is(unicode.Pd, r) || unicode.Is(unicode.Cf, r) || r == '_'
	}), "_")
}

// Nearest returns the choice that a word is most likely a slip for, or "".
func Nearest(word string, choices []string) string {
	a := []rune(Fold(word))
	best, least := "", min(max(len(a)/3, 1), 3)+1
	for _, choice := range choices {
		b := Fold(choice)
		d := distance(a[:min(len(a), 64)], []rune(b))
		if len(a) >= 3 && (strings.Contains(b, string(a)) || len(b) >= 4 && strings.Contains(string(a), b)) {
			d = min(d, min(max(len(a)/3, 1), 3))
		}
		if d < least {
			best, least = choice, d
		}
	}
	return best
}

// Suggest returns the end of a message about a word that is not among the choices.
func Suggest(word string, choices []string) string {
	if near := Nearest(word, choices); near != "" {
		return `did you mean "` + near + `"?`
	}
	return "choose from " + strings.Join(choices, ", ")
}

// distance counts the insertions, deletions, changes and swaps from a to b.
func distance(a, b []rune) int {
	rows := make([][]int, len(a)+1)
	for i := range rows {
		rows[i] = make([]int, len(b)+1)
		for j := range rows[i] {
			d := max(i, j)
			if i > 0 && j > 0 {
				if d = rows[i-1][j-1]; a[i-1] != b[j-1] {
					d++
				}
				d = min(d, rows[i-1][j]+1, rows[i][j-1]+1)
			}
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				d = min(d, rows[i-2][j-2]+1)
			}
			rows[i][j] = d
		}
	}
	return rows[len(a)][len(b)]
}

// Printable replaces what would steer a terminal or break a line with spaces.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, s)
}

// device matches the names that Windows keeps for its devices, in any folder.
var device = regexp.MustCompile(`^(con|prn|aux|nul|(com|lpt)\d)$`)

// Slug returns a name that is safe in any file system: lower-case letters and
// digits joined by hyphens, at most 40 of them. It may be empty. The name of a
// Windows device gets an underscore.
func Slug(name string) string {
	words := strings.FieldsFunc(strings.ToLower(norm.NFC.String(name)), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	slug := []rune(strings.Join(words, "-"))
	return device.ReplaceAllString(strings.TrimRight(string(slug[:min(len(slug), 40)]), "-"), "${0}_")
}

// Quote returns a word as a POSIX shell must be given it.
func Quote(word string) string {
	if word != "" && strings.Trim(word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=./:,@%") == "" {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// Ranges writes ascending numbers as in "1-3,7".
func Ranges(numbers []int) string {
	var parts []string
	for i := 0; i < len(numbers); i++ {
		part := strconv.Itoa(numbers[i])
		first := i
		for i+1 < len(numbers) && numbers[i+1] == numbers[i]+1 {
			i++
		}
		if i > first {
			part += "-" + strconv.Itoa(numbers[i])
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ",")
}

// At returns a message after its place. A line of 0 means the file as a whole.
func At(file string, line int, message string) string {
	if line == 0 {
		return file + ": " + message
	}
	return fmt.Sprintf("%s:%d: %s", file, line, message)
}
