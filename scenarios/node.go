package scenarios

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ruinsim/ruinsim/internal/text"
)

// An Error is a fault in a scenario: where it is, what is wrong and how to mend it.
type Error struct {
	// File is the scenario's name, or the flag that set the value.
	File string
	// Line is 0 where no line is at fault.
	Line int
	Text string
}

func (e *Error) Error() string { return text.At(e.File, e.Line, e.Text) }

// A place is where something was written.
type place struct {
	file string
	line int
}

func (p place) errorf(format string, args ...any) error {
	return &Error{p.file, p.line, fmt.Sprintf(format, args...)}
}

type kind int

const (
	nothing kind = iota
	word         // any scalar, until it is checked
	list
	table
	// Checking makes these of words and tables.
	number
	truth
	sweep
	free
)

// A node is a value in a scenario.
type node struct {
	place
	kind kind
	text string
	// A table's keys go with its items. keyPlace is where an item's key stands.
	keys     []string
	items    []*node
	keyPlace place
	// origin is shared by the copies that an alias makes, which vary together.
	origin *node

	value  float64
	values []float64 // of a sweep; or the two ends of a free number
	whole  bool
	path   string
	// ofPremium is set where a % makes the number a share of the premium.
	ofPremium bool
}

func (n *node) get(key string) *node {
	if n == nil {
		return nil
	}
	if i := slices.Index(n.keys, key); i >= 0 {
		return n.items[i]
	}
	return nil
}

func (n *node) set(key string, item *node) {
	if i := slices.Index(n.keys, key); i >= 0 {
		n.items[i] = item
		return
	}
	n.keys, n.items = append(n.keys, key), append(n.items, item)
}

// find returns the nodes of a kind in and under n, in the order written.
func (n *node) find(k kind) (found []*node) {
	switch {
	case n == nil:
	case n.kind == k:
		return []*node{n}
	case n.kind == table || n.kind == list:
		for _, item := range n.items {
			found = append(found, item.find(k)...)
		}
	}
	return found
}

// describe names a node's sort for a message.
func (n *node) describe() string {
	switch n.kind {
	case nothing:
		return "empty"
	case list:
		return "a list"
	case table:
		return "a group of keys"
	default:
		return strconv.Quote(n.text)
	}
}

// An assignment gives each swept or free number its value, by origin.
type assignment map[*node]float64

// appendJSON writes a checked node. A number that the assignment lacks stays a range.
func (n *node) appendJSON(b *bytes.Buffer, values assignment) {
	x, assigned := values[n.origin]
	switch {
	case n.kind == number && n.ofPremium && values == nil:
		b.WriteString(strconv.Quote(strings.Join(strings.Fields(n.text), "")))
	case n.kind == number || assigned:
		if !assigned {
			x = n.value
		}
		if math.IsInf(x, 1) {
			b.WriteString(`"inf"`)
		} else {
			encoded, _ := json.Marshal(x) // it is finite
			b.Write(encoded)
		}
	case n.kind == truth:
		b.WriteString(n.text)
	case n.kind == word:
		encoded, _ := json.Marshal(n.text) // any string can be encoded
		b.Write(encoded)
	default:
		brackets := "{}"
		if n.kind == list {
			brackets = "[]"
		}
		b.WriteByte(brackets[0])
		for i, item := range n.items {
			if i > 0 {
				b.WriteByte(',')
			}
			if n.kind != list {
				b.WriteString(strconv.Quote(n.keys[i]) + ":")
			}
			item.appendJSON(b, values)
		}
		b.WriteByte(brackets[1])
	}
}
