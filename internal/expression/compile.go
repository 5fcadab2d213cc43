package expression

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"

	"github.com/ruinsim/ruinsim/internal/text"
)

// A compiler turns a tree into closures.
type compiler struct {
	expression *Expression
	// operations counts nodes as they are visited: a < b < c visits b twice.
	operations int
}

func (c *compiler) fault(at ast.Node, format string, args ...any) error {
	return faultAt(c.expression.source, at.Location().From, format, args...)
}

func constant(x float64) evaluator { return func([]float64) float64 { return x } }

func (c *compiler) compile(node ast.Node) (evaluator, error) {
	if c.operations++; c.operations > mostOperations {
		return nil, faultAt(c.expression.source, 0, tooLarge, mostOperations)
	}
	switch n := node.(type) {
	case *ast.IntegerNode:
		return c.number(n)
	case *ast.BoolNode:
		return constant(truth(n.Value)), nil
	case *ast.IdentifierNode:
		return c.name(n)
	case *ast.UnaryNode:
		return c.apply(unary[n.Operator], n.Node)
	case *ast.BinaryNode:
		return c.binary(n)
	case *ast.ConditionalNode:
		return c.choice(n.Cond, n.Exp1, n.Exp2)
	case *ast.CallNode:
		return c.call(n)
	}
	return nil, c.fault(node, "this is not a number; use numbers, names, functions and operators")
}

// number reads the literal that parse replaced with a 0.
func (c *compiler) number(n ast.Node) (evaluator, error) {
	rest := strings.Map(typeset, string([]rune(c.expression.source)[n.Location().From:]))
	written := literalPattern.FindString(rest)
	x, err := strconv.ParseFloat(strings.ReplaceAll(written, "_", ""), 64)
	if err != nil {
		return nil, c.fault(n, "%q is not a decimal number within the range of a float", written)
	}
	return constant(x), nil
}

func (c *compiler) name(n *ast.IdentifierNode) (evaluator, error) {
	names := c.expression.names
	if i := slices.Index(names, n.Value); i >= 0 {
		c.expression.used[i] = true
		return func(values []float64) float64 { return values[i] }, nil
	}
	_, isFunction := functions[n.Value]
	switch {
	case n.Value == "pi" || n.Value == "π":
		return constant(math.Pi), nil
	case n.Value == "e":
		return nil, c.fault(n, `there is no name "e"; write exp(x) for e^x`)
	case isFunction:
		return nil, c.fault(n, "there is no name %q; the function is written %[1]s(...)", n.Value)
	}
	return nil, c.fault(n, "there is no name %q; %s", n.Value, suggestName(n.Value, names))
}

// suggestName prefers a name that differs only in case. Any one letter is a slip
// for any other, so for so short a word it lists them all.
func suggestName(word string, names []string) string {
	if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, word) }); i >= 0 {
		return "did you mean " + strconv.Quote(names[i]) + "? Case matters"
	}
	names = append(slices.Clone(names), "pi")
	if len([]rune(word)) == 1 {
		return "choose from " + strings.Join(names, ", ")
	}
	return text.Suggest(word, names)
}

func (c *compiler) all(nodes ...ast.Node) ([]evaluator, error) {
	parts := make([]evaluator, len(nodes))
	for i, n := range nodes {
		var err error
		if parts[i], err = c.compile(n); err != nil {
			return nil, err
		}
	}
	return parts, nil
}

func (c *compiler) apply(f func(float64) float64, argument ast.Node) (evaluator, error) {
	x, err := c.compile(argument)
	return func(values []float64) float64 { return f(x(values)) }, err
}

// fold applies f to the first two arguments, then to that and the third, and so on.
func (c *compiler) fold(f func(a, b float64) float64, arguments ...ast.Node) (evaluator, error) {
	parts, err := c.all(arguments...)
	return func(values []float64) float64 {
		x := parts[0](values)
		for _, part := range parts[1:] {
			x = f(x, part(values))
		}
		return x
	}, err
}

func (c *compiler) binary(n *ast.BinaryNode) (evaluator, error) {
	holds := func(x ast.Node) ast.Node {
		return &ast.UnaryNode{Operator: "!", Node: &ast.UnaryNode{Operator: "!", Node: x}}
	}
	switch n.Operator {
	case "&&", "and":
		return c.choice(n.Left, holds(n.Right), &ast.BoolNode{Value: false})
	case "||", "or":
		return c.choice(n.Left, &ast.BoolNode{Value: true}, holds(n.Right))
	}
	return c.fold(binary[n.Operator], n.Left, n.Right)
}

// choice evaluates only the branch that is taken.
func (c *compiler) choice(condition, then, otherwise ast.Node) (evaluator, error) {
	parts, err := c.all(condition, then, otherwise)
	return func(values []float64) float64 {
		switch x := parts[0](values); {
		case math.IsNaN(x):
			return x
		case x != 0:
			return parts[1](values)
		}
		return parts[2](values)
	}, err
}

func (c *compiler) call(n *ast.CallNode) (evaluator, error) {
	callee, named := n.Callee.(*ast.IdentifierNode)
	if !named {
		return nil, c.fault(n, "an operator is missing before this bracket; write a product with *")
	}
	f, given := functions[callee.Value], len(n.Arguments)
	switch {
	case f.one != nil && given == 1:
		return c.apply(f.one, n.Arguments[0])
	case f.two != nil && (given == 2 || given > 2 && f.variadic):
		return c.fold(f.two, n.Arguments...)
	}
	return nil, c.fault(n, "%s is given %s; write %[1]s(%[3]s)", callee.Value, text.Count(given, "argument"), f.arguments)
}
