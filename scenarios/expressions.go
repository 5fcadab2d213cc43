package scenarios

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/ruinsim/ruinsim/internal/expression"
	"github.com/ruinsim/ruinsim/internal/text"
)

// namesKey is the one key under which keys keep their case.
const namesKey = "where"

// definitions is the shape of the names that an expression may use.
type definitions struct{}

func (definitions) describe() string { return "names, each a path, a number or an expression" }

func (definitions) schema() *schema { return &schema{Type: "object"} }

func (definitions) check(n *node, path string) error {
	if n.kind != table {
		return n.errorf("%s is %s; it must be a group of names, such as {u: surplus.initial}", path, n.describe())
	}
	for i, name := range n.keys {
		switch item := n.items[i]; {
		case !expression.IsName(name):
			return item.keyPlace.errorf("%s: %q cannot be a name; "+
				"use letters, digits and _, and put an expression that holds a comma in quotes", path, name)
		case item.kind != word || strings.TrimSpace(item.text) == "":
			return item.errorf("%s.%s is %s; it must be a path into the scenario, a number or an expression", path, name,
				item.describe())
		}
	}
	return nil
}

// compile reads the expression under a key of a table. Messages call it title.
func (s *Scenario) compile(holder *node, key, title string, names []string) (*expression.Expression, error) {
	n := holder.get(key)
	e, err := expression.Compile(n.text, names...)
	fault, ok := errors.AsType[*expression.Error](err)
	if !ok {
		return e, err
	}
	if line, column, found := s.locate(n, key, fault.Offset); found {
		return nil, place{n.file, line}.errorf("%s, column %d: %s", title, column, fault.Text)
	}
	return nil, n.errorf("%s, in %.80q, %v", title, n.text, fault)
}

// locate finds a character of a key's text in the file. Quotes, folding and
// indentation change only the spaces, so it matches the other characters.
func (s *Scenario) locate(n *node, key string, offset int) (line, column int, found bool) {
	lines := strings.Split(s.source, "\n")
	if n.keyPlace.file != s.root.file || n.keyPlace.line < 1 || n.keyPlace.line > len(lines) {
		return 0, 0, false
	}
	type position struct{ line, column int }
	var characters []rune
	var positions []position
	for i := n.keyPlace.line - 1; i < len(lines); i++ {
		for j, r := range []rune(lines[i]) {
			if !unicode.IsSpace(r) {
				characters, positions = append(characters, r), append(positions, position{i + 1, j + 1})
			}
		}
	}
	squeeze := func(runes []rune) []rune { return slices.DeleteFunc(slices.Clone(runes), unicode.IsSpace) }
	written := []rune(n.text)
	whole, before := squeeze(written), len(squeeze(written[:offset]))
	for _, opening := range []string{":", `:"`, ":'", `":"`, ":|", ":>", ":|-", ":>-"} {
		head, _, ok := strings.Cut(string(characters), key+opening+string(whole))
		if !ok || positions[len([]rune(head))].line != n.keyPlace.line {
			continue
		}
		start := len([]rune(head + key + opening))
		if before == len(whole) { // just past its end
			last := positions[start+before-1]
			return last.line, last.column + 1, true
		}
		return positions[start+before].line, positions[start+before].column, true
	}
	return 0, 0, false
}

// keyOfWritten returns the normal form of a key.
func keyOfWritten(written string, verbatim bool) string {
	if verbatim {
		return written
	}
	return text.Fold(written)
}
