package fit

import (
	"encoding/json"
	"strconv"
	"strings"
)

// A Form is a claim law or an arrival process as a scenario writes it.
type Form struct {
	kind  string
	terms []term
}

// A term has a number, a list of numbers, a text or another form.
type term struct {
	key     string
	numbers []float64
	list    bool
	text    string
	form    *Form
}

func number(key string, x float64) term { return term{key: key, numbers: []float64{x}} }

// Type returns the form's type, such as "lognormal".
func (f Form) Type() string { return f.kind }

// String returns the form as one line of YAML.
func (f Form) String() string { return f.write("") }

// MarshalJSON encodes the form, with its keys in order.
func (f Form) MarshalJSON() ([]byte, error) { return []byte(f.write(`"`)), nil }

func (f Form) write(quote string) string {
	parts := []string{quote + "type" + quote + ": " + quote + f.kind + quote}
	for _, t := range f.terms {
		var values []string
		for _, x := range t.numbers {
			values = append(values, strconv.FormatFloat(x, 'g', -1, 64))
		}
		value := strings.Join(values, ", ")
		switch {
		case t.form != nil:
			value = t.form.write(quote)
		case t.list:
			value = "[" + value + "]"
		case t.text != "":
			quoted, _ := json.Marshal(t.text) // a string always encodes, and YAML reads it too
			value = string(quoted)
		}
		parts = append(parts, quote+t.key+quote+": "+value)
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// rounded keeps the digits that a search for a maximum settles.
func rounded(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 7, 64), 64)
	return x
}
