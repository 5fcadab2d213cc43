package table

import (
	"bufio"
	"bytes"
	"errors"
	"html"
	"io"
)

// A tagScanner goes through the tags of an XML part. It is several times as
// fast as encoding/xml, which matters at a million rows, and it checks that
// every element is closed in order, so that a part that breaks off is noticed.
type tagScanner struct {
	from *bufio.Reader
	// text is what stood before the tag, with its entities still in it.
	text []byte
	// name has no namespace prefix. It and attributes are valid until the next tag.
	name, attributes []byte
	// An element with no content both opens and closes.
	opens, closes bool

	// open has the names of the open elements, each after a space.
	open  []byte
	begun bool
	err   error
}

var errBrokenXML = errors.New("its XML is broken")

func newTagScanner(from io.Reader) *tagScanner {
	return &tagScanner{from: bufio.NewReaderSize(from, 1<<20)}
}

// next moves to the next tag. At the end, or at a fault, it reports false.
func (s *tagScanner) next() bool {
	s.text = s.text[:0]
	for {
		before, err := s.from.ReadSlice('<')
		if err != nil {
			if !errors.Is(err, io.EOF) || len(s.open) > 0 || !s.begun {
				s.err = errBrokenXML
			}
			return false
		}
		s.text = append(s.text, before[:len(before)-1]...)
		tag, ok := s.readTag()
		switch {
		case ok && (tag[0] == '?' || tag[0] == '!'):
			if data, isData := bytes.CutPrefix(tag, []byte("![CDATA[")); isData {
				s.text = append(s.text, html.EscapeString(string(bytes.TrimSuffix(data, []byte("]]"))))...)
			}
		case ok && s.take(tag):
			return true
		default:
			s.err = errBrokenXML
			return false
		}
	}
}

// readTag returns what stands between < and >.
func (s *tagScanner) readTag() ([]byte, bool) {
	tag, err := s.from.ReadSlice('>')
	for err == nil && !isWholeTag(tag) && len(tag) < s.from.Size() {
		var more []byte
		tag = bytes.Clone(tag)
		more, err = s.from.ReadSlice('>')
		tag = append(tag, more...)
	}
	if err != nil || len(tag) < 2 || !isWholeTag(tag) {
		return nil, false
	}
	return tag[:len(tag)-1], true
}

// isWholeTag reports whether the > at the end of a text ends its tag.
func isWholeTag(tag []byte) bool {
	switch {
	case tag[0] != '!':
		return bytes.Count(tag, []byte{'"'})%2 == 0
	case bytes.HasPrefix(tag, []byte("!--")):
		return bytes.HasSuffix(tag, []byte("-->"))
	}
	return !bytes.HasPrefix(tag, []byte("![CDATA[")) || bytes.HasSuffix(tag, []byte("]]>"))
}

// take parses a tag, and reports whether it may stand here.
func (s *tagScanner) take(tag []byte) bool {
	s.begun = true
	s.opens = tag[0] != '/'
	s.closes = !s.opens || tag[len(tag)-1] == '/'
	if !s.opens {
		tag = tag[1:]
	}
	start, end := 0, 0
	for ; end < len(tag) && tag[end] > ' ' && tag[end] != '/'; end++ {
		if tag[end] == ':' {
			start = end + 1
		}
	}
	s.name, s.attributes = tag[start:end], tag[end:]
	switch {
	case !s.closes:
		s.open = append(append(s.open, ' '), s.name...)
	case !s.opens:
		last := bytes.LastIndexByte(s.open, ' ')
		if last < 0 || !bytes.Equal(s.open[last+1:], s.name) {
			return false
		}
		s.open = s.open[:last]
	}
	return len(s.name) > 0 && bytes.IndexByte(tag, '<') < 0
}

// attribute returns the value of the attribute whose name is one letter, or nil.
func (s *tagScanner) attribute(letter byte) []byte {
	for rest := s.attributes; ; {
		name, after, found := bytes.Cut(rest, []byte{'='})
		if after = bytes.TrimSpace(after); !found || len(after) == 0 {
			return nil
		}
		value, others, _ := bytes.Cut(after[1:], after[:1])
		if name = bytes.TrimSpace(name); len(name) == 1 && name[0] == letter {
			return value
		}
		rest = others
	}
}

// unescape returns XML text as a cell shows it.
func unescape(raw []byte) string {
	if bytes.IndexByte(raw, '_') >= 0 {
		raw = bytes.ReplaceAll(raw, []byte("_x000D_"), nil)
	}
	return trim(html.UnescapeString(string(raw)))
}
