package campaign

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/ruinsim/ruinsim/internal/text"
)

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
	if err == nil && slices.ContainsFunc(r.Results, func(e *Entry) bool { return !e.whole() }) {
		err = errEdited
	}
	return r.accept(name, err)
}

var errEdited = errors.New("an entry is incomplete or was edited")

// accept returns a result that was read, or words the fault that was found in it.
func (r *Result) accept(name string, err error) (*Result, error) {
	switch {
	case r.Format > Format:
		return nil, refuse("%s has format %d, and this ruinsim reads up to format %d; use a later release", name, r.Format, Format)
	case err == nil && (r.Format < 1 || r.Len() == 0):
		err = errors.New("it has no format or no results")
	}
	if err != nil {
		return nil, refuse("%s: this is not a ruinsim result (%v); give the result.json that `ruinsim run` wrote", name, err)
	}
	return r, nil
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
		for _, line := range [][]float64{f.Mean, f.ExactMean, f.ExactRuin} {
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
