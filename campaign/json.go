package campaign

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
)

// WriteJSON writes the result an entry at a time, with each list of numbers on one line.
func (r *Result) WriteJSON(w io.Writer) error {
	head := *r
	head.Results = nil
	compact, err := json.Marshal(&head)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w) // it keeps its first error for Flush
	_, _ = out.Write(indent(nil, bytes.TrimSuffix(compact, []byte("null}")), 0))
	_ = out.WriteByte('[')
	var line []byte
	for e, err := range r.Entries() {
		if err == nil {
			compact, err = json.Marshal(e)
		}
		if err != nil {
			return err
		}
		if line != nil {
			_ = out.WriteByte(',')
		}
		line = indent(newline(line[:0], 2), compact, 2)
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	_, _ = out.WriteString("\n ]\n}\n")
	return out.Flush()
}

func newline(dst []byte, depth int) []byte {
	return append(append(dst, '\n'), bytes.Repeat([]byte(" "), depth)...)
}

// indent appends compact JSON, breaking the lists and objects that hold others.
func indent(dst, compact []byte, depth int) []byte {
	flat := false
	for len(compact) > 0 {
		i := outsideStrings(compact, punctuation)
		if i == len(compact) {
			return append(dst, compact...)
		}
		c := compact[i]
		dst, compact = append(dst, compact[:i]...), compact[i+1:]
		switch {
		case c == '[' && beginsNumbers(compact):
			dst, compact = appendNumbers(append(dst, c), compact)
		case c == '{' || c == '[':
			next := outsideStrings(compact, brackets)
			if dst, flat = append(dst, c), next < len(compact) && (compact[next] == '}' || compact[next] == ']'); !flat {
				depth++
				dst = newline(dst, depth)
			}
		case c == ':' || c == ',' && flat:
			dst = append(dst, c, ' ')
		case c == ',':
			dst = newline(append(dst, c), depth)
		case flat:
			dst, flat = append(dst, c), false
		default:
			depth--
			dst = append(newline(dst, depth), c)
		}
	}
	return dst
}

// beginsNumbers reports whether the rest of a list holds no string, list or object. Most of a result is such lists.
func beginsNumbers(compact []byte) bool {
	if len(compact) == 0 || brackets[compact[0]] || compact[0] == '"' {
		return false
	}
	list, _, closed := bytes.Cut(compact, []byte("]"))
	return closed && bytes.IndexByte(list, '"') < 0 && bytes.IndexByte(list, '[') < 0 && bytes.IndexByte(list, '{') < 0
}

// appendNumbers appends the rest of such a list, and returns what follows it.
func appendNumbers(dst, compact []byte) (_, rest []byte) {
	end := bytes.IndexByte(compact, ']') + 1
	list := compact[:end]
	for i := bytes.IndexByte(list, ','); i >= 0; i = bytes.IndexByte(list, ',') {
		dst, list = append(append(dst, list[:i]...), ',', ' '), list[i+1:]
	}
	return append(dst, list...), compact[end:]
}

// The marks that indent looks for.
var (
	brackets    = &[256]bool{'{': true, '}': true, '[': true, ']': true}
	punctuation = &[256]bool{'{': true, '}': true, '[': true, ']': true, ',': true, ':': true}
)

// outsideStrings returns the index of the first of some marks that is not within
// a string, or the length of the text.
func outsideStrings(compact []byte, marked *[256]bool) int {
	for i, quoted := 0, false; i < len(compact); i++ {
		switch c := compact[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case !quoted && marked[c]:
			return i
		}
	}
	return len(compact)
}
