package campaign

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/ruinsim/ruinsim/internal/text"
)

// WriteJSON writes the result an entry at a time, with each list of numbers on one line.
func (r *Result) WriteJSON(w io.Writer) error {
	head := *r
	head.Results = nil
	compact, err := json.Marshal(&head)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w) // it keeps its first error for Flush
	_, _ = out.Write(indent(nil, bytes.TrimSuffix(compact, []byte("null}")), 0))
	_ = out.WriteByte('[')
	var line []byte
	for i, e := range r.Results {
		if compact, err = json.Marshal(e); err != nil {
			return err
		}
		if line = indent(newline(line[:0], 2), compact, 2); i+1 < len(r.Results) {
			line = append(line, ',')
		}
		_, _ = out.Write(line)
	}
	_, _ = out.WriteString("\n ]\n}\n")
	return out.Flush()
}

func newline(dst []byte, depth int) []byte {
	return append(append(dst, '\n'), bytes.Repeat([]byte(" "), depth)...)
}

// indent appends compact JSON, breaking the lists and objects that hold others.
func indent(dst, compact []byte, depth int) []byte {
	flat := false
	for len(compact) > 0 {
		i := outsideStrings(compact, "{}[],:")
		if i == len(compact) {
			return append(dst, compact...)
		}
		c := compact[i]
		dst, compact = append(dst, compact[:i]...), compact[i+1:]
		switch {
		case c == '{' || c == '[':
			next := outsideStrings(compact, "{}[]")
			if dst, flat = append(dst, c), next < len(compact) && (compact[next] == '}' || compact[next] == ']'); !flat {
				depth++
				dst = newline(dst, depth)
			}
		case c == ':' || c == ',' && flat:
			dst = append(dst, c, ' ')
		case c == ',':
			dst = newline(append(dst, c), depth)
		case flat:
			dst, flat = append(dst, c), false
		default:
			depth--
			dst = append(newline(dst, depth), c)
		}
	}
	return dst
}

// outsideStrings returns the index of the first of some marks that is not within
// a string, or the length of the text.
func outsideStrings(compact []byte, marks string) int {
	var marked [256]bool
	for _, c := range []byte(marks) {
		marked[c] = true
	}
	for i, quoted := 0, false; i < len(compact); i++ {
		switch c := compact[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case !quoted && marked[c]:
			return i
		}
	}
	return len(compact)
}

// ReadResult reads what WriteJSON wrote, in this release or an earlier one.
// Messages call it name. Any error is an *InputError.
func ReadResult(name string, from io.Reader) (*Result, error) {
	data, err := io.ReadAll(from)
	if err != nil {
		return nil, refuse("%s: %v", name, err)
	}
	if !bytes.HasPrefix(data, []byte("{")) || !utf8.Valid(data) { // a shell may have changed its encoding
		content, _, _ := text.Decode(data, text.CodePages[0])
		data = []byte(content)
	}
	var r Result
	err = json.Unmarshal(data, &r)
	if syntax := new(json.SyntaxError); errors.As(err, &syntax) {
		name = fmt.Sprintf("%s:%d", name, 1+bytes.Count(data[:syntax.Offset], []byte("\n")))
	}
	switch {
	case r.Format > Format:
		return nil, refuse("%s has format %d, and this ruinsim reads up to format %d; use a later release", name, r.Format, Format)
	case err == nil && (r.Format < 1 || len(r.Results) == 0):
		err = errors.New("it has no format or no results")
	case err == nil && slices.ContainsFunc(r.Results, func(e *Entry) bool { return !e.whole() }):
		err = errors.New("an entry is incomplete or was edited")
	}
	if err != nil {
		return nil, refuse("%s: this is not a ruinsim result (%v); give the result.json that `ruinsim run` wrote", name, err)
	}
	return &r, nil
}

// whole reports whether the parts of a stored entry fit together.
func (e *Entry) whole() bool {
	if e == nil || e.Model == nil && (e.Fan != nil || len(e.Simulated)+len(e.Analytic) > 0) {
		return false
	}
	ok := !slices.ContainsFunc(e.Checks, func(c Check) bool { return c.Verdict != Agrees && c.Verdict != Disagrees })
	if f := e.Fan; f != nil {
		lines := [][]float64{f.RuinProbability, f.RuinLow, f.RuinHigh, f.Quantiles["0.5"]}
		for _, line := range f.Quantiles {
			lines = append(lines, line)
		}
		for _, line := range [][]float64{f.Mean, f.ExactMean} {
			if line != nil {
				lines = append(lines, line)
			}
		}
		ok = ok && len(f.Times) > 1 && !slices.ContainsFunc(lines, func(line []float64) bool { return len(line) != len(f.Times) })
		ok = ok && (f.Final == nil || len(f.Final.Shares) > 0 && len(f.Final.Edges) == len(f.Final.Shares)+1)
		for _, p := range f.Paths {
			ok = ok && len(p.Times) == len(p.Surplus)
		}
	}
	if o := e.Optimum; o != nil {
		ok = ok && (len(o.Values) == len(o.Free) || !o.Found && o.Values == nil) && (o.Curves == nil || len(o.Curves) == len(o.Free) && o.Found)
		ok = ok && (o.Surface == nil || len(o.Free) == 2 && o.Found && len(o.Surface.Values) == len(o.Surface.X)*len(o.Surface.Y))
	}
	return ok
}
