package table

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const (
	chunkBytes    = 256 << 10
	mostLineBytes = 16 << 20
)

// A lineReader gives the lines of a text, whatever ends them. Lines are cut from
// large chunks, so that reading one allocates nothing.
type lineReader struct {
	from io.Reader
	// page decodes the lines that are not UTF-8.
	page *charmap.Charmap
	// line is the number of the last line given.
	line int
	// chunk has whole lines that are still to be given, and partial the bytes read after them.
	chunk   string
	partial []byte
	ended   bool
	err     error
}

// next returns the next line. After the last, or a fault, it reports false.
func (r *lineReader) next() (string, bool) {
	for r.chunk == "" {
		if r.ended || r.err != nil {
			return "", false
		}
		r.err = r.fill()
	}
	line := r.chunk
	r.chunk = ""
	if end := strings.IndexByte(line, '\n'); end >= 0 {
		line, r.chunk = line[:end], line[end+1:]
	}
	if r.line++; r.line == 1 {
		line = strings.TrimLeft(line, "\ufeff")
	}
	return line, true
}

func (r *lineReader) fill() error {
	kept := len(r.partial)
	if kept > mostLineBytes {
		return Faultf(r.line+1, "the line is longer than %d MB; save the table as CSV, with a line for each row", mostLineBytes>>20)
	}
	data := slices.Grow(r.partial, chunkBytes)[:len(r.partial)+chunkBytes]
	n, err := io.ReadFull(r.from, data[kept:])
	r.ended = errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
	if err != nil && !r.ended {
		return err
	}
	data = data[:kept+n]
	// A carriage return at the very end may yet be followed by its line feed.
	end := bytes.LastIndexAny(bytes.TrimRight(data, "\r"), "\r\n") + 1
	if r.ended {
		data = bytes.TrimRight(data, "\x00\x1a")
		end = len(data)
	}
	if bytes.IndexByte(data[:end], 0) >= 0 {
		return errors.New("it is not a text file; save it as CSV or xlsx")
	}
	r.chunk = r.decode(string(data[:end]))
	r.partial = data[:copy(data, data[end:])]
	return nil
}

// decode returns whole lines as UTF-8, with plain line ends.
func (r *lineReader) decode(chunk string) string {
	if strings.IndexByte(chunk, '\r') >= 0 {
		for _, end := range []string{"\r\r\n", "\r\n", "\r"} {
			chunk = strings.ReplaceAll(chunk, end, "\n")
		}
	}
	if utf8.ValidString(chunk) {
		return chunk
	}
	var decoded strings.Builder
	for line := range strings.Lines(chunk) {
		if utf8.ValidString(line) {
			decoded.WriteString(line)
			continue
		}
		for i := range len(line) {
			decoded.WriteRune(r.page.DecodeByte(line[i]))
		}
	}
	return decoded.String()
}
