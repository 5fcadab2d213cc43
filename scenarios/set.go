package scenarios

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ruinsim/ruinsim/internal/text"
)

// override applies one path=value to a scenario that is not yet checked. A step
// of the path is a key, a position in a list from 0, or a program's name. The
// value is YAML; null removes the key.
func override(root *node, setting string) error {
	at := place{"--set " + setting, 0}
	path, written, ok := strings.Cut(setting, "=")
	if !ok || strings.TrimSpace(written) == "" {
		return at.errorf("give a path and a value, as in claims.severity.sdlog=1.2")
	}
	value, err := parse(at.file, written)
	if err != nil {
		return err
	}
	value.relocate(at)
	n, steps := root, strings.Split(strings.NewReplacer("[", ".", "]", "").Replace(path), ".")
	for len(steps) > 0 {
		if n.kind == nothing {
			n.kind = table
		}
		var i, used int
		switch n.kind { //nolint:exhaustive // the other kinds come of checking
		case table:
			key := text.Fold(steps[0])
			if n.get(key) == nil {
				n.set(key, &node{place: at, keyPlace: at})
				n.get(key).origin = n.get(key)
			}
			i, used = slices.Index(n.keys, key), 1
		case list:
			if i, used = n.position(steps); i < 0 {
				return at.errorf("the list has no item %q; give a position from 0 to %d, or a program's name", steps[0], len(n.items)-1)
			}
		default:
			return at.errorf("%q cannot be set, because what holds it is the single value %s", steps[0], n.describe())
		}
		switch steps = steps[used:]; {
		case len(steps) > 0:
			n = n.items[i]
		case value.kind != nothing:
			n.items[i] = value
		case n.kind == table:
			n.keys = slices.Delete(n.keys, i, i+1)
			fallthrough
		default:
			n.items = slices.Delete(n.items, i, i+1)
		}
	}
	return nil
}

// position finds the item of a list that the first steps name, and how many they
// are: a name may hold full stops.
func (n *node) position(steps []string) (index, used int) {
	if i, err := strconv.Atoi(steps[0]); err == nil && i >= 0 && i < len(n.items) {
		return i, 1
	}
	for used = len(steps); used > 0; used-- {
		name := strings.Join(steps[:used], ".")
		if i := slices.IndexFunc(n.items, func(item *node) bool { return item.get("name") != nil && item.get("name").text == name }); i >= 0 {
			return i, used
		}
	}
	return -1, 0
}

func (n *node) relocate(at place) {
	n.place, n.keyPlace = at, at
	for _, item := range n.items {
		item.relocate(at)
	}
}
