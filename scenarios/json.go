package scenarios

import (
	"bytes"
	"encoding/json"
)

// A jsonReader reads JSON that is known to be valid. YAML is nearly a superset of
// it, but forbids the tabs with which JSON is often indented.
type jsonReader struct {
	*reader
	decoder      *json.Decoder
	content      []byte
	offset, line int
}

func (r *jsonReader) next() (json.Token, place) {
	t, _ := r.decoder.Token() // the text is valid
	end := int(r.decoder.InputOffset())
	r.line, r.offset = r.line+bytes.Count(r.content[r.offset:end], []byte("\n")), end
	return t, place{r.file, r.line}
}

func (r *jsonReader) value(depth int) (*node, error) {
	t, at := r.next()
	n, err := r.add(at, word, depth)
	if err != nil {
		return nil, err
	}
	switch t := t.(type) {
	case nil:
		n.kind = nothing
	case string:
		n.text = t
	case json.Delim:
		return n, r.members(n, t == '{', depth)
	default:
		encoded, _ := json.Marshal(t) // a number or a truth value
		n.text = string(encoded)
	}
	return n, nil
}

func (r *jsonReader) members(n *node, keyed bool, depth int) error {
	if n.kind = list; keyed {
		n.kind = table
	}
	for r.decoder.More() {
		var key string
		var at place
		if keyed {
			var t json.Token
			t, at = r.next()
			key, _ = t.(string)
		}
		restore := r.enter(key)
		item, err := r.value(depth + 1)
		restore()
		if err == nil && keyed {
			err = r.insert(n, key, at, item)
		} else {
			n.items = append(n.items, item)
		}
		if err != nil {
			return err
		}
	}
	r.next()
	return nil
}
