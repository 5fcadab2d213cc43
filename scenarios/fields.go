package scenarios

import (
	"errors"
	"strings"
)

// fields reads a checked table at one point of the sweep.
type fields struct {
	node   *node
	form   *form
	values assignment
	from   *Scenario
}

func (f fields) has(name string) bool { return f.node.get(name) != nil }

func (f fields) valueOf(n *node) float64 {
	if n.kind == number {
		return n.value
	}
	return f.values[n.origin]
}

// number returns a key's number, or its default, or 0.
func (f fields) number(name string) float64 {
	if n := f.node.get(name); n != nil {
		return f.valueOf(n)
	}
	x, _ := parseNumber(f.form.key(name).fallback)
	return x
}

// numbers returns nil only if the key is absent.
func (f fields) numbers(name string) []float64 {
	n := f.node.get(name)
	if n == nil {
		return nil
	}
	values := make([]float64, len(n.items))
	for i, item := range n.items {
		values[i] = f.valueOf(item)
	}
	return values
}

// rows returns a list of lists of numbers.
func (f fields) rows(name string) (rows [][]float64) {
	for _, list := range f.node.get(name).items {
		row := make([]float64, len(list.items))
		for i, item := range list.items {
			row[i] = f.valueOf(item)
		}
		rows = append(rows, row)
	}
	return rows
}

func (f fields) text(name string) string {
	if n := f.node.get(name); n != nil {
		return n.text
	}
	return strings.TrimPrefix(f.form.key(name).fallback, optional)
}

// child returns the table under a key. Its node is nil if there is none.
func (f fields) child(name string) fields {
	of, _ := f.form.key(name).shape.(*form)
	f.node, f.form = f.node.get(name), of
	return f
}

// children returns the tables in the list under a key.
func (f fields) children(name string) (all []fields) {
	shape, _ := f.form.key(name).shape.(listOf)
	of, _ := shape.of.(*form)
	if n := f.node.get(name); n != nil {
		for _, item := range n.items {
			all = append(all, fields{item, of, f.values, f.from})
		}
	}
	return all
}

// blame gives an error the table's place, unless it has one.
func (f fields) blame(err error) error {
	if placed := new(Error); err == nil || errors.As(err, &placed) {
		return err
	}
	return f.node.errorf("%s", strings.ReplaceAll(err.Error(), "\n", "; "))
}
