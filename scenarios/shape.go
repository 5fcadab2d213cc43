package scenarios

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ruinsim/ruinsim/internal/text"
)

// A shape is what a value may be. The checks, the JSON Schema and the reference
// tables of the manual all follow from the shapes.
type shape interface {
	// check verifies a node and puts it in its normal form.
	check(n *node, path string) error
	schema() *schema
	// describe says in a few words what is accepted.
	describe() string
}

// A key is one entry of a form.
type key struct {
	name  string
	shape shape
	// fallback is the default, as YAML. Without one the key is needed, unless it
	// is optional or among the form's alternatives.
	fallback string
	doc      string
}

// optional is the fallback of a key that may be left out and has no default.
const optional = "-"

// A form is a group of keys.
type form struct {
	name, doc string
	aliases   []string
	keys      []key
	// either lists sets of keys, of which exactly one set must be given.
	either [][]string
	// example is a valid use, which the shared tests and the manual take up.
	example string
	// misplaced says, of some keys that it does not take, where they belong.
	misplaced map[string]string
}

func (f *form) key(name string) *key {
	if i := slices.IndexFunc(f.keys, func(k key) bool { return k.name == name }); i >= 0 {
		return &f.keys[i]
	}
	return nil
}

func (f *form) needs(k key) bool {
	return k.fallback == "" && !slices.ContainsFunc(f.either, func(set []string) bool { return slices.Contains(set, k.name) })
}

func (f *form) describe() string { return "a group of keys" }

func (f *form) check(n *node, path string) error {
	return f.checkAs(n, path, cmp.Or(path, "the scenario"), "")
}

// checkAs checks a node that messages call title. The key named tag is not the form's.
func (f *form) checkAs(n *node, path, title, tag string) error {
	var names []string
	for _, k := range f.keys {
		names = append(names, k.name)
	}
	if n.kind != table {
		return n.errorf("%s is %s; it must be a group of keys (%s)", title, n.describe(), strings.Join(names, ", "))
	}
	for i, name := range n.keys {
		switch item := n.items[i]; {
		case name == tag || f.key(name) != nil:
		case f.misplaced[name] != "":
			return item.keyPlace.errorf("%s cannot take %s; %s", title, name, f.misplaced[name])
		case strings.Contains(name, ":"):
			return item.keyPlace.errorf("%q is read as one key; put a space after the colon", name)
		default:
			return item.keyPlace.errorf("%s has no key %q; %s", title, name, text.Suggest(name, names))
		}
	}
	for _, k := range f.keys {
		if item := n.get(k.name); item != nil {
			if err := k.shape.check(item, strings.TrimPrefix(path+"."+k.name, ".")); err != nil {
				return err
			}
		} else if f.needs(k) {
			return n.errorf("%s lacks the key %q; add it (%s)", title, k.name, cmp.Or(k.doc, k.shape.describe()))
		}
	}
	return f.checkEither(n, title)
}

// checkEither sees that the keys given make up one of the sets, which may overlap.
func (f *form) checkEither(n *node, title string) error {
	var given, all []string
	for _, set := range f.either {
		all = append(all, strings.Join(set, " and "))
		for _, name := range set {
			if n.get(name) != nil && !slices.Contains(given, name) {
				given = append(given, name)
			}
		}
	}
	for i, later := range given {
		for _, earlier := range given[:i] {
			if !slices.ContainsFunc(f.either, func(set []string) bool { return slices.Contains(set, earlier) && slices.Contains(set, later) }) {
				return n.get(later).errorf("%s has both %s and %s; give one of: %s", title, earlier, later, strings.Join(all, "; "))
			}
		}
	}
	complete := func(set []string) bool {
		return !slices.ContainsFunc(set, func(name string) bool { return n.get(name) == nil })
	}
	if len(all) > 0 && !slices.ContainsFunc(f.either, complete) {
		return n.errorf("%s is incomplete; give one of: %s", title, strings.Join(all, "; "))
	}
	return nil
}

// A member is a form that builds a T.
type member[T any] struct {
	form
	build func(fields) (T, error)
}

// A family is a choice among forms, made by the value of one key.
type family[T any] struct {
	noun, tag string
	members   []member[T]
	// untagged, if set, names the form of a node that lacks the tag.
	untagged func(*node) string
}

func (f *family[T]) describe() string { return "see " + f.noun }

func (f *family[T]) member(n *node) (*member[T], string) {
	name := ""
	if tag := n.get(f.tag); tag != nil {
		name = text.Fold(tag.text)
	} else if f.untagged != nil {
		name = f.untagged(n)
	}
	for i := range f.members {
		if m := &f.members[i]; m.name == name || slices.Contains(m.aliases, name) {
			return m, name
		}
	}
	return nil, name
}

func (f *family[T]) check(n *node, path string) error {
	var names []string
	for _, m := range f.members {
		names = append(names, m.name)
	}
	if n.kind != table {
		return n.errorf("%s is %s; it must be a group of keys, such as %s", path, n.describe(), f.members[0].example)
	}
	m, name := f.member(n)
	tag := n.get(f.tag)
	switch {
	case m == nil && tag == nil:
		for i, written := range n.keys {
			if text.Nearest(written, []string{f.tag}) != "" {
				return n.items[i].keyPlace.errorf("%s has no key %q; did you mean %q?", path, written, f.tag)
			}
		}
		return n.errorf("%s lacks the key %q; add it, with one of %s", path, f.tag, strings.Join(names, ", "))
	case m == nil:
		return tag.errorf("there is no %s of the %s %s; %s", f.noun, f.tag, tag.describe(), text.Suggest(name, names))
	case tag != nil:
		tag.text = m.name
	}
	return m.checkAs(n, path, fmt.Sprintf("%s %q", f.noun, m.name), f.tag)
}

// build makes the value of a checked node.
func (f *family[T]) build(from fields) (T, error) {
	m, _ := f.member(from.node)
	from.form = &m.form
	v, err := m.build(from)
	return v, from.blame(err)
}

// A listOf is a list of values of one shape, with at least so many.
type listOf struct {
	of    shape
	least int
}

func (l listOf) describe() string { return "list, each " + l.of.describe() }

func (l listOf) check(n *node, path string) error {
	if n.kind != list || len(n.items) < l.least {
		if n.kind == list {
			return n.errorf("%s is an empty list; give at least one item", path)
		}
		return n.errorf("%s is %s; it must be a list, written [a, b] or with a dash before each item", path, n.describe())
	}
	for i, item := range n.items {
		if err := l.of.check(item, path+"."+strconv.Itoa(i)); err != nil {
			return err
		}
	}
	return nil
}

// A phrase is text; a choice is one of some words; a flag is true or false.
type (
	phrase struct{}
	choice []string
	flag   struct{}
)

func (phrase) describe() string { return "text" }

func (phrase) check(n *node, path string) error {
	if n.kind != word || strings.TrimSpace(n.text) == "" {
		return n.errorf("%s is %s; it must be text, in quotes if it has brackets or a colon", path, n.describe())
	}
	return nil
}

func (c choice) describe() string {
	if len(c) > 4 {
		return "a quantity"
	}
	return strings.Join(c, " or ")
}

func (c choice) check(n *node, path string) error {
	if n.kind != word || !slices.Contains(c, text.Fold(n.text)) {
		return n.errorf("%s cannot be %s; %s", path, n.describe(), text.Suggest(n.text, c))
	}
	n.text = text.Fold(n.text)
	return nil
}

func (flag) describe() string { return "true or false" }

func (flag) check(n *node, path string) error {
	switch written := text.Fold(n.text); {
	case n.kind == word && slices.Contains([]string{"true", "yes", "on"}, written):
		n.kind, n.text = truth, "true"
	case n.kind == word && slices.Contains([]string{"false", "no", "off"}, written):
		n.kind, n.text = truth, "false"
	default:
		return n.errorf("%s is %s; it must be true or false", path, n.describe())
	}
	return nil
}
