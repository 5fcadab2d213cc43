package scenarios

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/text"
)

// inHand is the first step of a path into the program that is being computed.
const inHand = "program"

// stepsOf splits a path, in which a position may also be written [0].
func stepsOf(path string) []string {
	return strings.Split(strings.NewReplacer("[", ".", "]", "").Replace(strings.TrimSpace(path)), ".")
}

// isPath reports whether some text is meant as a path into the scenario.
func isPath(written string) bool {
	steps := stepsOf(written)
	first := text.Fold(steps[0])
	if len(steps) == 1 {
		k := scenarioForm.key(first)
		if k == nil {
			return false
		}
		_, isNumber := k.shape.(numeric)
		return isNumber
	}
	if first == "programs" { // a program's name may hold any sign
		steps = steps[len(steps)-1:]
	}
	return (first == inHand || scenarioForm.key(first) != nil) && !strings.ContainsAny(strings.Join(steps, ""), "+*/^()<>?")
}

// slot returns the place of the value at a path in a scenario that is not yet
// checked, making any keys that it lacks.
func slot(root *node, steps []string, at place) (holder *node, index int, err error) {
	for holder, verbatim := root, false; ; holder = holder.items[index] {
		if holder.kind == nothing {
			holder.kind = table
		}
		used := 1
		switch holder.kind { //nolint:exhaustive // the other kinds come of checking
		case table:
			key := keyOfWritten(steps[0], verbatim)
			if holder.get(key) == nil {
				holder.set(key, &node{place: at, keyPlace: at})
				holder.get(key).origin = holder.get(key)
			}
			index, verbatim = slices.Index(holder.keys, key), key == namesKey
		case list:
			if index, used = holder.position(steps); index < 0 {
				return nil, 0, at.errorf("the list has no item %q; give a position from 0 to %d, or an item's name",
					steps[0], len(holder.items)-1)
			}
		default:
			return nil, 0, at.errorf("%q cannot be set, because what holds it is the single value %s", steps[0], holder.describe())
		}
		if steps = steps[used:]; len(steps) == 0 {
			return holder, index, nil
		}
	}
}

// A group is a shape whose node has keys.
type group interface {
	// formOf returns the form of a checked node, or nil if that depends on a node
	// which is absent.
	formOf(n *node) *form
}

func (f *form) formOf(*node) *form { return f }

func (f *family[T]) formOf(n *node) *form {
	if n == nil {
		return nil
	}
	m, _ := f.member(n)
	return &m.form
}

// numberAt returns the number at a path into the checked scenario, with p as the
// program in hand. For a key that is left out it returns its default.
func (s *Scenario) numberAt(path string, p *program) (*node, error) {
	steps, done := stepsOf(path), 0
	n, of := s.root, shape(scenarioForm)
	if text.Fold(steps[0]) == inHand {
		done = 1
		key := text.Fold(steps[1])
		inherited := programForm.key(key) != nil && scenarioForm.key(key) != nil && p.node.get(key) == nil
		if !inherited {
			n, of = p.node, programForm
		}
	}
	fallback := ""
	for done < len(steps) {
		holder := strings.Join(steps[:done], ".")
		if n != nil && n.kind == list {
			i, used := n.position(steps[done:])
			if i < 0 {
				return nil, fmt.Errorf("%s has no item %q; it has %s, counted from 0", holder, steps[done],
					text.Count(len(n.items), "item"))
			}
			items, _ := of.(listOf)
			n, of = n.items[i], items.of
			done += used
			continue
		}
		k, err := keyOf(n, of, holder, text.Fold(steps[done]))
		if err != nil {
			return nil, err
		}
		n, of, fallback = n.get(k.name), k.shape, k.fallback
		done++
	}
	x, hasDefault := parseNumber(fallback)
	switch {
	case n == nil && hasDefault:
		return &node{kind: number, value: x}, nil
	case n == nil:
		return nil, fmt.Errorf("%s is not given, and has no default", path)
	case n.kind == free && !slices.ContainsFunc(p.chosen, func(own *node) bool { return own.origin == n.origin }):
		return nil, fmt.Errorf("%s is chosen for another program", path)
	case n.kind != number && n.kind != sweep && n.kind != free:
		return nil, fmt.Errorf("%s is %s, not a number", path, n.describe())
	}
	return n, nil
}

// keyOf returns a key of the group that a node of some shape is, or would be.
func keyOf(n *node, of shape, holder, name string) (*key, error) {
	var f *form
	if g, ok := of.(group); ok {
		f = g.formOf(n)
	}
	switch {
	case f == nil && n == nil:
		return nil, fmt.Errorf("%s is not given", holder)
	case f == nil:
		return nil, fmt.Errorf("%s holds no key %q", holder, name)
	case f.key(name) == nil:
		var names []string
		for _, k := range f.keys {
			names = append(names, k.name)
		}
		return nil, fmt.Errorf("%s has no key %q; %s", holder, name, text.Suggest(name, names))
	}
	return f.key(name), nil
}
