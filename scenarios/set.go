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
	steps := stepsOf(path)
	value, err := (&reader{file: at.file, verbatim: text.Fold(steps[len(steps)-1]) == namesKey}).parse(written)
	if verbatim(path, written) {
		value, err = &node{kind: word, text: strings.TrimSpace(written)}, nil
	}
	if err != nil {
		return err
	}
	value.relocate(at)
	holder, i, err := slot(root, steps, at)
	switch {
	case err != nil:
		return err
	case value.kind != nothing:
		holder.items[i] = value
		return nil
	case holder.kind == table:
		holder.keys = slices.Delete(holder.keys, i, i+1)
	}
	holder.items = slices.Delete(holder.items, i, i+1)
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
