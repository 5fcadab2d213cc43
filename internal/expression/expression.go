// Package expression reads the arithmetic that users write in scenarios.
//
// The grammar is that of expr-lang/expr, cut down to numbers, names, operators
// and the functions of this package. Its tree is compiled to closures over
// floats, so an expression reads no file, starts no program and always ends.
//
// Every value is a float. A comparison is 1 or 0, and a condition holds unless it
// is 0. NaN passes through comparisons and conditions, so that it is never hidden.
package expression

import (
	"fmt"
	"slices"
)

// The limits on an expression.
const (
	mostCharacters = 10_000
	mostOperations = 2000
)

// An Expression is compiled arithmetic. It is safe for concurrent use.
type Expression struct {
	source string
	names  []string
	used   []bool
	root   evaluator
}

// An evaluator computes a part of an expression from the values of its names.
type evaluator func(values []float64) float64

// An Error is a fault in an expression.
type Error struct {
	// Offset is the number of characters before the fault.
	Offset int
	// Line and Column say the same, from 1.
	Line, Column int
	Text         string
}

func (e *Error) Error() string {
	if e.Line > 1 {
		return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Text)
	}
	return fmt.Sprintf("column %d: %s", e.Column, e.Text)
}

func faultAt(source string, offset int, format string, args ...any) *Error {
	characters := []rune(source)
	e := &Error{Offset: min(offset, len(characters)), Line: 1, Column: 1, Text: fmt.Sprintf(format, args...)}
	for _, r := range characters[:e.Offset] {
		e.Column++
		if r == '\n' {
			e.Line++
			e.Column = 1
		}
	}
	return e
}

// Compile reads an expression in the names given, in which case matters. Any
// error is an *Error.
func Compile(source string, names ...string) (*Expression, error) {
	tree, err := parse(source)
	if err != nil {
		return nil, err
	}
	e := &Expression{source: source, names: slices.Clone(names), used: make([]bool, len(names))}
	c := compiler{expression: e}
	if e.root, err = c.compile(tree); err != nil {
		return nil, err
	}
	return e, nil
}

// Eval returns the value, given one for each name in the order of Compile's.
func (e *Expression) Eval(values []float64) float64 { return e.root(values) }

// Uses reports whether a name occurs in the expression.
func (e *Expression) Uses(name string) bool {
	i := slices.Index(e.names, name)
	return i >= 0 && e.used[i]
}

// String returns the expression as it was written.
func (e *Expression) String() string { return e.source }
