package scenarios

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/expression"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
)

// A FormulaKind is what a user's formula claims about its quantity.
type FormulaKind string

// The kinds of formula. An approximation claims nothing, and gets no verdict.
const (
	ExactFormula  FormulaKind = "exact"
	UpperBound    FormulaKind = "upper_bound"
	LowerBound    FormulaKind = "lower_bound"
	Approximation FormulaKind = "approximation"
)

// A Formula is a user's own formula, at one case.
type Formula struct {
	Name     string
	Quantity quantity.Name
	Kind     FormulaKind
	// Tolerance is the absolute error of Value itself.
	Value, Tolerance float64
	// Missing, if not empty, says why there is no Value here.
	Missing string
}

const mostFormulas = 100

var formulaForm = &form{
	name: "formulas", doc: "a list of your own formulas, each held against the simulation or the exact value",
	either: [][]string{{"expression"}, {"column"}},
	keys: []key{
		{"name", phrase{}, "", "its own name"},
		{"quantity", quantities(func(q quantity.Info) bool { return q.Simulated }), "", "the simulated quantity that it gives"},
		{"kind", choice{string(ExactFormula), string(UpperBound), string(LowerBound), string(Approximation)},
			string(ExactFormula), ""},
		{"program", phrase{}, optional, "every program by default"},
		{"expression", phrase{}, "", "arithmetic in the names under `where`"},
		{namesKey, definitions{}, optional, "their case matters"},
		{"column", phrase{}, "", "a column of `points`, in place of an expression"},
		{"tolerance", atLeastZero.unswept(), optional,
			"its own absolute error: 0, or for a column half a unit of the last digit written"},
	},
}

// A formula is a checked one, with its names bound for one program.
type formula struct {
	Formula
	// A formula has an expression in its names, or else a column.
	expression *expression.Expression
	column     *pointColumn
	// ownTolerance is set where the user gave one.
	ownTolerance bool
	// names has each name after those that it uses.
	names []definition
}

// A definition gives the name at an index a number of the scenario, or an expression.
type definition struct {
	index      int
	number     *node
	expression *expression.Expression
}

// bindFormulas gives each program the formulas that apply to it.
func (s *Scenario) bindFormulas(programs []*program) error {
	all := s.top(nil).children("formulas")
	if len(all) > mostFormulas {
		return s.root.get("formulas").errorf("there are %d formulas, and the limit is %d", len(all), mostFormulas)
	}
	for _, f := range all {
		applies, err := programsOf(f, programs)
		if err != nil {
			return err
		}
		for _, p := range applies {
			bound, err := s.bindFormula(f, p, len(applies) > 1)
			if err != nil {
				return err
			}
			if slices.ContainsFunc(p.formulas, func(g *formula) bool { return g.Name == bound.Name && g.Quantity == bound.Quantity }) {
				return f.node.errorf("duplicate formula %q for %s; give each a name of its own", bound.Name, bound.Quantity)
			}
			p.formulas = append(p.formulas, bound)
		}
		s.Simulation.Ultimate = s.Simulation.Ultimate || strings.HasPrefix(f.text("quantity"), "ultimate_")
	}
	return s.points.checkUsed()
}

func programsOf(f fields, programs []*program) ([]*program, error) {
	if !f.has("program") {
		return programs, nil
	}
	var names []string
	for _, p := range programs {
		if p.name == strings.TrimSpace(f.text("program")) {
			return []*program{p}, nil
		}
		names = append(names, p.name)
	}
	return nil, f.node.get("program").errorf("there is no program %q; %s", f.text("program"), text.Suggest(f.text("program"), names))
}

// bindFormula checks a formula for a program, which may be one of several.
func (s *Scenario) bindFormula(f fields, p *program, several bool) (bound *formula, err error) {
	bound = &formula{ownTolerance: f.has("tolerance"), Formula: Formula{
		Name: strings.TrimSpace(f.text("name")), Quantity: quantity.Name(f.text("quantity")),
		Kind: FormulaKind(f.text("kind")), Tolerance: f.number("tolerance"),
	}}
	title, where := fmt.Sprintf("formula %q", bound.Name), f.node.get(namesKey)
	if f.has("column") {
		if where != nil {
			return nil, where.errorf("%s takes its values from a column, so it has no use for where; remove it", title)
		}
		bound.column, err = s.points.valueColumn(f.node.get("column"))
		return bound, err
	}
	if where == nil {
		where = &node{}
	}
	defined := make([]definition, len(where.keys))
	for i, name := range where.keys {
		defined[i].index = i
		item := where.items[i]
		x, isNumber := parseNumber(item.text)
		switch anotherName := item.text != name && where.get(item.text) != nil; {
		case isNumber:
			defined[i].number = &node{kind: number, value: x}
		case isPath(item.text) && !anotherName:
			defined[i].number, err = s.numberAt(item.text, p)
			if err != nil && several && text.Fold(stepsOf(item.text)[0]) == inHand {
				err = fmt.Errorf("for the program %q, %w; name the one that the formula is for, with program", p.name, err)
			}
			if err != nil {
				return nil, item.errorf("%s, name %s: %v", title, name, err)
			}
		default:
			if defined[i].expression, err = s.compile(where, name, title+", name "+name, where.keys); err != nil {
				return nil, err
			}
		}
	}
	if bound.names, err = inOrderOfUse(defined, where, title); err != nil {
		return nil, err
	}
	bound.expression, err = s.compile(f.node, "expression", title, where.keys)
	return bound, err
}

// inOrderOfUse puts each definition after those that it uses.
func inOrderOfUse(waiting []definition, where *node, title string) (ordered []definition, err error) {
	needs := func(d definition) int {
		return slices.IndexFunc(waiting, func(other definition) bool {
			return d.expression != nil && d.expression.Uses(where.keys[other.index])
		})
	}
	for len(waiting) > 0 {
		// Following what is needed ends at a definition that is ready, or else in a circle.
		i := 0
		for range waiting {
			if next := needs(waiting[i]); next >= 0 {
				i = next
			}
		}
		d := waiting[i]
		if needs(d) >= 0 {
			return nil, where.items[d.index].errorf("%s: the name %s is defined in terms of itself; "+
				"write it out, or give it a path such as surplus.initial", title, where.keys[d.index])
		}
		ordered, waiting = append(ordered, d), slices.Delete(waiting, i, i+1)
	}
	return ordered, nil
}

// FormulaCount returns how many formulas apply to the case.
func (c *Case) FormulaCount() int { return len(c.program.formulas) }

// Formulas evaluates the user's formulas, with a value for each of the case's Free numbers.
func (c *Case) Formulas(chosen ...float64) (all []Formula) {
	top, _ := c.at(chosen)
	for _, f := range c.program.formulas {
		at := f.Formula
		if f.column != nil {
			at.Value, at.Missing = f.column.values[c.row], f.column.missing(c.row)
			if !f.ownTolerance {
				at.Tolerance = f.column.Units[c.row] / 2
			}
		} else {
			at.Value = f.evaluate(top)
		}
		if at.Missing == "" && (math.IsNaN(at.Value) || math.IsInf(at.Value, 0)) {
			at.Missing = fmt.Sprintf("its value here is not finite (%v)", at.Value)
		}
		if at.Missing != "" {
			at.Value = 0
		}
		all = append(all, at)
	}
	return all
}

func (f *formula) evaluate(top fields) float64 {
	values := make([]float64, len(f.names))
	for _, d := range f.names {
		if d.number != nil {
			values[d.index] = top.valueOf(d.number)
		} else {
			values[d.index] = d.expression.Eval(values)
		}
	}
	return f.expression.Eval(values)
}
