package scenarios

import (
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"github.com/ruinsim/ruinsim/internal/text"
)

// The limits on a scenario.
const (
	mostBytes   = 1 << 20
	mostDepth   = 32
	mostValues  = 200_000 // with aliases expanded
	mostKeys    = 100     // in one group
	mostEntries = 100_000 // programs times points
	mostPaths   = 1e13
	mostFree    = 6
)

// A reader turns YAML or JSON into nodes.
type reader struct {
	file    string
	count   int
	anchors map[string]*node
	// verbatim is set while it reads a group whose keys keep their case.
	verbatim bool
}

func parse(file, content string) (*node, error) {
	return (&reader{file: file}).parse(content)
}

func (r *reader) parse(content string) (n *node, err error) {
	file := r.file
	r.anchors = map[string]*node{}
	if trimmed := strings.TrimSpace(content); strings.HasPrefix(trimmed, "{") && json.Valid([]byte(trimmed)) {
		decoder := json.NewDecoder(strings.NewReader(content))
		decoder.UseNumber()
		return (&jsonReader{reader: r, decoder: decoder, content: []byte(content), line: 1}).value(0)
	}
	defer func() {
		if recover() != nil { // the YAML library is not proof against every input
			n, err = nil, place{file, 0}.errorf("it cannot be read as YAML; check its brackets, quotes and indentation")
		}
	}()
	if err := r.screen(content); err != nil {
		return nil, err
	}
	tokens := lexer.Tokenize(content)
	if err := r.screenTokens(tokens); err != nil {
		return nil, err
	}
	document, err := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey())
	if err != nil {
		at, message := place{file, 0}, err.Error()
		if syntax := yaml.Error(nil); errors.As(err, &syntax) && syntax.GetToken() != nil {
			at.line, message = syntax.GetToken().Position.Line, syntax.GetMessage()
		}
		return nil, at.errorf("not valid YAML (%s); check the brackets, quotes and indentation here, and put text that holds a colon in quotes", message)
	}
	bodies := slices.DeleteFunc(document.Docs, func(d *ast.DocumentNode) bool { return d.Body == nil || d.Body.Type() == ast.DirectiveType })
	switch len(bodies) {
	case 0:
		return &node{place: place{file, 0}}, nil
	case 1:
		return r.convert(bodies[0].Body, 0)
	}
	return nil, r.at(bodies[1].Body).errorf("a second document begins here; a file holds one scenario")
}

var (
	tabIndent     = regexp.MustCompile(`^ *\t\s*[^\s#]`)
	spaceAfterKey = regexp.MustCompile(`^[ -]*\w+:\x{a0}`)
	spaceIndent   = regexp.MustCompile(`^ *[\x{a0}\x{2000}-\x{200b}\x{3000}]`)
)

// screen names the faults that the YAML library would describe badly.
func (r *reader) screen(content string) error {
	for i, line := range strings.Split(content, "\n") {
		switch at := (place{r.file, i + 1}); {
		case tabIndent.MatchString(line):
			return at.errorf("the line is indented with a tab, which YAML forbids; use spaces")
		case spaceAfterKey.MatchString(line):
			return at.errorf("a no-break space follows the key, as it can in text pasted from a page; use a plain space")
		case strings.HasPrefix(line, "```"):
			return at.errorf("this is a Markdown fence, not a part of the scenario; remove it")
		case spaceIndent.MatchString(line):
			return at.errorf("the line is indented with a no-break space, as text pasted from a page can be; use plain spaces")
		}
	}
	return nil
}

var digitsOnly = regexp.MustCompile(`^-?\d+$`)

func (r *reader) screenTokens(tokens token.Tokens) error {
	var open []token.Type
	dashes, line := 0, 0
	for i, t := range tokens {
		at := place{r.file, t.Position.Line}
		if at.line != line {
			dashes, line = 0, at.line
		}
		switch t.Type { //nolint:exhaustive // only nesting and commas matter here
		case token.SequenceStartType, token.MappingStartType:
			open = append(open, t.Type)
		case token.SequenceEndType, token.MappingEndType:
			open = open[:max(len(open)-1, 0)]
		case token.SequenceEntryType, token.MappingKeyType:
			dashes++
		case token.CollectEntryType:
			if i == 0 || i+1 == len(tokens) || len(open) == 0 {
				continue
			}
			// {loading: 0,1} has a stray key, and [0,5, 1,5] mixes two kinds of comma.
			before, after := tokens[i-1].Value, tokens[i+1]
			tight := digitsOnly.MatchString(before) && after.Origin != "" && after.Origin[0] >= '0' && after.Origin[0] <= '9'
			if tight && (open[len(open)-1] == token.MappingStartType || looseComma(tokens, i)) {
				return at.errorf("%s", commaAdvice(before+","+after.Value))
			}
		}
		if len(open)+dashes > mostDepth {
			return at.errorf("it is nested more than %d deep, which is the limit", mostDepth)
		}
	}
	return nil
}

// looseComma reports whether a comma next to the one at i has a space after it.
func looseComma(tokens token.Tokens, i int) bool {
	return slices.ContainsFunc([]int{i - 2, i + 2}, func(j int) bool {
		return j >= 0 && j+1 < len(tokens) && tokens[j].Type == token.CollectEntryType && strings.HasPrefix(tokens[j+1].Origin, " ")
	})
}

func commaAdvice(written string) string {
	return written + " has a comma in it; write a decimal point, as in 0.1, and group thousands as in 1_000_000 or not at all; in a list, put a space after each comma"
}

func (r *reader) at(n ast.Node) place {
	if t := n.GetToken(); t != nil && t.Position != nil {
		return place{r.file, t.Position.Line}
	}
	return place{r.file, 0}
}

func (r *reader) add(at place, k kind, depth int) (*node, error) {
	if r.count++; r.count > mostValues {
		return nil, at.errorf("it holds more than %d values, aliases expanded, which is the limit; put long lists of claims in a listing", mostValues)
	}
	if depth > mostDepth {
		return nil, at.errorf("it is nested more than %d deep, which is the limit", mostDepth)
	}
	n := &node{place: at, kind: k}
	n.origin = n
	return n, nil
}

func (r *reader) convert(from ast.Node, depth int) (*node, error) {
	n, err := r.add(r.at(from), word, depth)
	if err != nil {
		return nil, err
	}
	switch from := from.(type) {
	case *ast.NullNode:
		n.kind = nothing
	case *ast.StringNode:
		n.text = from.Value
	case *ast.LiteralNode:
		n.text = strings.TrimSpace(from.Value.Value)
	case *ast.TagNode:
		return nil, n.errorf("the tag %s is not supported; remove it", from.Start.Value)
	case *ast.AnchorNode:
		n, err = r.convert(from.Value, depth)
		r.anchors[from.Name.GetToken().Value] = n
	case *ast.AliasNode:
		name := from.Value.GetToken().Value
		if r.anchors[name] == nil {
			return nil, n.errorf("the alias *%s has no anchor &%s before it", name, name)
		}
		return r.copy(r.anchors[name], n.place, depth)
	case *ast.SequenceNode:
		n.kind, n.items = list, make([]*node, len(from.Values))
		for i := 0; i < len(n.items) && err == nil; i++ {
			n.items[i], err = r.convert(from.Values[i], depth+1)
		}
	case *ast.MappingNode:
		err = r.fill(n, from.Values, depth)
	case *ast.MappingValueNode:
		err = r.fill(n, []*ast.MappingValueNode{from}, depth)
	default:
		n.text = from.GetToken().Value
	}
	return n, err
}

func (r *reader) fill(n *node, pairs []*ast.MappingValueNode, depth int) error {
	n.kind = table
	var merged []*node
	for _, pair := range pairs {
		restore := r.enter(pair.Key.GetToken().Value)
		item, err := r.convert(pair.Value, depth+1)
		restore()
		switch {
		case err != nil:
			return err
		case pair.Key.IsMergeKey() && item.kind == list:
			merged = append(merged, item.items...)
		case pair.Key.IsMergeKey():
			merged = append(merged, item)
		default:
			if err := r.insert(n, pair.Key.GetToken().Value, r.at(pair.Key), item); err != nil {
				return err
			}
		}
	}
	for _, other := range merged {
		if other.kind != table {
			return other.errorf("<< merges a group of keys, and this is %s", other.describe())
		}
		for i, key := range other.keys {
			if n.get(key) == nil {
				n.set(key, other.items[i])
			}
		}
	}
	return nil
}

// enter prepares to read the value of a key, and returns what undoes that.
func (r *reader) enter(key string) (restore func()) {
	before := r.verbatim
	r.verbatim = before || text.Fold(key) == namesKey
	return func() { r.verbatim = before }
}

// insert adds a key as it was written.
func (r *reader) insert(n *node, written string, at place, item *node) error {
	key := keyOfWritten(written, r.verbatim)
	if earlier := n.get(key); earlier != nil {
		return at.errorf("duplicate key %q: it is already given on line %d; keep one of them", written, earlier.keyPlace.line)
	}
	if len(n.keys) == mostKeys {
		return at.errorf("a group has more than %d keys, which is the limit", mostKeys)
	}
	if item.keyPlace = at; item.kind == nothing || item.kind == table || item.kind == list {
		item.place = at
	}
	n.set(key, item)
	return nil
}

func (r *reader) copy(from *node, alias place, depth int) (*node, error) {
	n, err := r.add(alias, from.kind, depth)
	if err != nil {
		return nil, err
	}
	*n = *from
	n.keys, n.items = slices.Clone(from.keys), make([]*node, len(from.items))
	for i := 0; i < len(n.items) && err == nil; i++ {
		n.items[i], err = r.copy(from.items[i], alias, depth+1)
	}
	return n, err
}
