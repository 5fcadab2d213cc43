package scenarios

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/quantity"
)

// distinct drops the nodes that are copies of an earlier one.
func distinct(nodes []*node) []*node {
	seen := map[*node]bool{}
	return slices.DeleteFunc(nodes, func(n *node) bool {
		repeated := seen[n.origin]
		seen[n.origin] = true
		return repeated
	})
}

// signature is equal for the points at which some swept numbers are all equal.
func signature(swept []*node, values assignment) string {
	var b strings.Builder
	for _, n := range swept {
		fmt.Fprint(&b, values[n.origin], " ")
	}
	return b.String()
}

// expand makes the cases.
func (s *Scenario) expand() error {
	programs, err := s.programs()
	if err != nil {
		return err
	}
	if err := cmp.Or(s.readRules(programs), s.bindFormulas(programs)); err != nil {
		return err
	}
	axes, points := s.axes(), 1
	for _, axis := range axes {
		for _, n := range axis.numbers {
			s.Swept = append(s.Swept, n.path)
		}
		if points *= len(axis.values[0]); points*len(programs) > mostEntries {
			return axis.numbers[0].errorf("the sweeps give more than %d results (programs times points), which is the limit; sweep fewer values", mostEntries)
		}
	}
	ofClaims := s.bookSweeps()
	books, firsts := map[string]*risk{}, map[string]*Case{}
	for index := range points {
		values, point, row := pointAt(axes, index)
		claims := signature(ofClaims, values)
		if books[claims] == nil {
			if books[claims], err = s.risk(values); err != nil {
				return err
			}
		}
		for i, p := range programs {
			c := &Case{Program: p.name, Point: point, Free: p.free, from: s, program: p, risk: books[claims], values: values, row: row}
			if c.Goal, err = p.goal(fields{p.node, programForm, values, s}); err != nil {
				return err
			}
			same := fmt.Sprint(i, claims, signature(p.swept, values))
			if c.Same = firsts[same]; c.Same == nil {
				firsts[same] = c
			}
			s.Cases = append(s.Cases, c)
		}
	}
	return nil
}

// A program is what the cases of one program share.
type program struct {
	name string
	// node is nil for the gross program of a scenario that lists none.
	node, dividends, injections *node
	// swept are the swept numbers on which it depends; chosen are its free ones.
	swept, chosen []*node
	free          []Free
	formulas      []*formula
}

func (s *Scenario) programs() (all []*program, err error) {
	nodes := []*node{nil}
	if listed := s.root.get("programs"); listed != nil {
		nodes = listed.items
	}
	var common []*node
	for i, key := range s.root.keys {
		if key != "programs" && key != "dividends" {
			common = append(common, s.root.items[i].find(sweep)...)
		}
	}
	seen, shared := map[string]*node{}, s.root.get("dividends")
	sharedUsed := shared == nil
	for _, n := range nodes {
		p := &program{name: "gross", node: n, dividends: cmp.Or(n.get("dividends"), shared)}
		if name := n.get("name"); name != nil {
			if p.name = strings.TrimSpace(name.text); seen[p.name] != nil {
				return nil, name.errorf("duplicate program name %q: it is already used on line %d; give each program a name of its own", p.name, seen[p.name].line)
			}
			seen[p.name] = name
		}
		sharedUsed = sharedUsed || p.dividends == shared
		p.swept = slices.Concat(common, n.find(sweep), p.dividends.find(sweep))
		p.chosen = distinct(slices.Concat(n.get("treaties").find(free), p.dividends.find(free)))
		if err := p.checkFree(); err != nil {
			return nil, err
		}
		all = append(all, p)
	}
	if !sharedUsed {
		return nil, shared.errorf("every program has dividends of its own, so this rule is never used; remove it")
	}
	return all, nil
}

func (p *program) checkFree() error {
	switch optimize := p.node.get("optimize"); {
	case optimize == nil && len(p.chosen) > 0:
		return p.chosen[0].errorf("%s is left to be chosen, but the program %q has no optimize; add one, such as optimize: {minimize: ruin_probability}", p.chosen[0].path, p.name)
	case optimize != nil && len(p.chosen) == 0:
		return optimize.errorf("the program %q has nothing to optimise; write a number of its treaties or dividends as {between: [low, high]}", p.name)
	case len(p.chosen) > mostFree:
		return optimize.errorf("the program %q has %d free numbers, and the limit is %d; fix some of them", p.name, len(p.chosen), mostFree)
	}
	for _, n := range p.chosen {
		path := n.path
		if rest, inProgram := strings.CutPrefix(path, "programs."); inProgram {
			_, path, _ = strings.Cut(rest, ".")
		}
		p.free = append(p.free, Free{Path: path, Low: n.values[0], High: n.values[1], Whole: n.whole})
	}
	return nil
}

func (p *program) goal(f fields) (*Goal, error) {
	if f = f.child("optimize"); f.node == nil {
		return nil, nil
	}
	g := &Goal{
		Quantity: quantity.Name(f.text("minimize") + f.text("maximize")), Maximize: f.has("maximize"),
		By: Method(f.text("by")), Paths: int64(f.number("paths")),
	}
	constraints := f.child("subject_to")
	if constraints.node == nil {
		return g, nil
	}
	for _, name := range constraints.node.keys {
		bounds, c := constraints.child(name), Constraint{Quantity: quantity.Name(name)}
		if bounds.has("min") {
			c.Min = new(bounds.number("min"))
		}
		if bounds.has("max") {
			c.Max = new(bounds.number("max"))
		}
		if c.Min == nil && c.Max == nil || c.Min != nil && c.Max != nil && *c.Min > *c.Max {
			return nil, bounds.node.errorf("the constraint on %s needs a min, a max, or a min that is no more than its max", name)
		}
		g.SubjectTo = append(g.SubjectTo, c)
	}
	return g, nil
}
