package scenarios

import (
	"errors"
	"strconv"
	"strings"

	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/treaty"
)

var (
	coversKey   = key{"covers", listOf{phrase{}, 1}, optional, "the names of its lines; all by default"}
	excludesKey = key{"excludes", listOf{phrase{}, 0}, optional, "the names of events that it does not see"}
	perKey      = key{"per", choice{"claim", "event"}, "claim",
		"`event` takes the sum of an event's losses, and no ordinary claim"}
	eventLimitKey = key{"event_limit", limit.choosable(), "inf", "the most that it pays for one event"}
)

// scope returns nil for a treaty that sees everything.
func (f fields) scope() *treaty.Scope {
	if !f.has("covers") && !f.has("excludes") {
		return nil
	}
	names := func(key string) (all []string) {
		if n := f.node.get(key); n != nil {
			for _, item := range n.items {
				all = append(all, strings.TrimSpace(item.text))
			}
		}
		return all
	}
	return &treaty.Scope{Covers: names("covers"), Excludes: names("excludes")}
}

// given returns a key's number, or nil if the key is absent.
func (f fields) given(name string) *float64 {
	if !f.has(name) {
		return nil
	}
	return new(f.number(name))
}

// faultWithin returns the part of a treaty that an error from pricing points at, or the nearest that was written.
func faultWithin(n *node, err error) *node {
	fault, ok := errors.AsType[*process.Fault](err)
	if !ok {
		return n
	}
	for step := range strings.SplitSeq(fault.Path, ".") {
		next := n.get(step)
		if i, err := strconv.Atoi(step); err == nil && n.kind == list && i < len(n.items) {
			next = n.items[i]
		}
		if next == nil {
			break
		}
		n = next
	}
	return n
}
