package expression

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/builtin"
	"github.com/expr-lang/expr/conf"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
	"github.com/expr-lang/expr/parser/lexer"
)

// grammar has every built-in of the library turned off.
var grammar = func() *conf.Config {
	c := &conf.Config{MaxNodes: mostOperations, DisableIfOperator: true, Disabled: map[string]bool{}}
	for _, name := range builtin.Names {
		c.Disabled[name] = true
	}
	return c
}()

// typeset maps the signs of a printed formula to those of a keyboard, one for one.
func typeset(r rune) rune {
	switch {
	case r == '−' || r == '–':
		return '-'
	case r == '×' || r == '·' || r == '⋅' || r == '∗':
		return '*'
	case unicode.IsSpace(r):
		return ' '
	}
	return r
}

var operators = strings.Fields("+ - * / ^ ** < <= > >= == != && || ! and or not ? : ,")

// advice is what to write in place of a sign that the grammar lacks.
var advice = map[string]string{
	"%": "write a percentage as a fraction, such as 0.05",
	"=": "compare with ==",
	"&": "join conditions with && or and",
	"|": "write abs(x) for |x|, and join conditions with || or or",
	"[": "use round brackets",
	"{": "use round brackets",
	".": "a path into the scenario stands alone, as the value of a name under where",
}

// parse returns the tree of an expression that holds only what the package knows.
func parse(source string) (ast.Node, error) {
	if utf8.RuneCountInString(source) > mostCharacters {
		return nil, faultAt(source, 0, "it is longer than the limit of %d characters", mostCharacters)
	}
	plain := []rune(strings.Map(typeset, source))
	for i := 1; i < len(plain); i++ {
		if plain[i-1] == '/' && (plain[i] == '/' || plain[i] == '*') { // the library would skip a comment
			return nil, faultAt(source, i-1, "%q is not an operator; divide with /", string(plain[i-1:i+1]))
		}
	}
	tokens, err := lexer.Lex(file.NewSource(string(plain)))
	if err != nil {
		return nil, explain(source, nil, err)
	}
	if err := screen(source, tokens); err != nil {
		return nil, err
	}
	for _, t := range tokens {
		if t.Kind == lexer.Number { // the compiler reads it from the source, as a float of any size
			copy(plain[t.From:t.To], []rune("0"+strings.Repeat(" ", t.To-t.From)))
		}
	}
	tree, err := parser.ParseWithConfig(string(plain), grammar)
	if err != nil {
		return nil, explain(source, tokens, err)
	}
	return tree.Node, nil
}

// screen refuses the tokens that are not arithmetic, and brackets that do not match.
func screen(source string, tokens []lexer.Token) error {
	var open []int
	for i, t := range tokens {
		switch {
		case t.Kind == lexer.Identifier:
			if _, known := functions[t.Value]; !known && tokens[i+1].Is(lexer.Bracket, "(") {
				return faultAt(source, t.From, "there is no function %q; %s", t.Value, suggestFunction(t.Value))
			}
		case t.Is(lexer.Bracket, "("):
			open = append(open, t.From)
		case t.Is(lexer.Bracket, ")") && len(open) == 0:
			return faultAt(source, t.From, "this bracket closes none; remove it, or open one before it")
		case t.Is(lexer.Bracket, ")"):
			open = open[:len(open)-1]
		case t.Is(lexer.Operator, ":") && i > 0 && tokens[i-1].Is(lexer.Operator, "?"):
			return faultAt(source, t.From, "a value is missing; a choice is written condition ? a : b")
		case t.Kind == lexer.Number || t.Kind == lexer.EOF:
		case t.Kind == lexer.Operator && slices.Contains(operators, t.Value):
		case advice[t.Value] != "":
			return faultAt(source, t.From, "%q has no meaning here; %s", t.Value, advice[t.Value])
		default:
			return faultAt(source, t.From, "%q has no meaning here; "+
				"use numbers, names, functions, + - * / ^, comparisons and a ? b : c", t.Value)
		}
	}
	if len(open) > 0 {
		return faultAt(source, open[len(open)-1], "this bracket is never closed; add a )")
	}
	return nil
}

// explain puts a fault that the library found into the user's terms.
func explain(source string, tokens []lexer.Token, err error) error {
	fault, ok := errors.AsType[*file.Error](err)
	if !ok {
		return faultAt(source, 0, "%v", err)
	}
	i := slices.IndexFunc(tokens, func(t lexer.Token) bool { return t.From == fault.From && t.Kind != lexer.EOF })
	switch message := fault.Message; {
	case strings.Contains(message, "exceeds maximum"):
		return faultAt(source, 0, tooLarge, mostOperations)
	case strings.HasPrefix(message, "bad number"):
		return faultAt(source, fault.From, "a number runs into a name; write a product with *, as in 2 * u")
	case tokens == nil:
		return faultAt(source, fault.From, "%s; use numbers, names, functions, + - * / ^, comparisons and a ? b : c", message)
	case i < 0 || strings.Contains(message, "EOF"):
		return faultAt(source, utf8.RuneCountInString(source), "it ends too soon; a value, or the : of a choice, is missing")
	case tokens[i].Is(lexer.Operator, ","):
		return faultAt(source, fault.From, "a comma only separates a function's arguments; write a decimal point, as in 0.5")
	case tokens[i].Kind == lexer.Operator || tokens[i].Is(lexer.Bracket, ")"):
		return faultAt(source, fault.From, "%q is out of place; "+
			"a value is missing before it, or a choice lacks its ? or :", tokens[i].Value)
	}
	return faultAt(source, fault.From, "an operator is missing before %q; write a product with *", tokens[i].Value)
}

const tooLarge = "it has more than %d operations, which is the limit; give its parts names under where"

var (
	namePattern    = regexp.MustCompile(`^[\pL_][\pL\p{Nd}_]*$`)
	literalPattern = regexp.MustCompile(`^[\d_]*\.?[\d_]*([eE][+-]?)?\w*`)
)

// IsName reports whether a word can stand for a value in an expression.
func IsName(word string) bool {
	if !namePattern.MatchString(word) {
		return false
	}
	tree, err := parse(word)
	_, ok := tree.(*ast.IdentifierNode)
	return err == nil && ok
}
