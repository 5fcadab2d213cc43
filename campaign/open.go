package campaign

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/ruinsim/ruinsim/campaign/internal/spool"
	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/internal/text"
)

// leastStreamed is the size from which OpenResult streams a file.
const leastStreamed = 16 << 20

// OpenResult is ReadResult for a file of any size. A large one gives a streamed
// result: read it with Entries, and Close it.
func OpenResult(path string) (*Result, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, refuse("%v; give the result.json that `ruinsim run` wrote", err)
	}
	defer func() { _ = file.Close() }() // it is only read
	start, err := io.ReadAll(io.LimitReader(file, leastStreamed))
	whole := io.MultiReader(bytes.NewReader(start), file)
	if err != nil || len(start) < leastStreamed {
		return ReadResult(path, whole)
	}
	dir := "" // a pipe has no folder
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		dir = filepath.Dir(path)
	}
	return streamResult(path, whole, dir)
}

// A resultReader takes a result's entries from its JSON to a spool, a few at a time.
type resultReader struct {
	decoder *json.Decoder
	spool   *spool.Spool[Entry]
	refs    []spool.Ref
	counts  counts
	// failure is a fault of the spool, and not of the result.
	failure error
}

// streamResult reads a result, with its scratch file in dir.
func streamResult(name string, from io.Reader, dir string) (*Result, error) {
	// A shell may have changed its encoding.
	decoded := transform.NewReader(bufio.NewReaderSize(from, 1<<16), unicode.BOMOverride(encoding.Nop.NewDecoder()))
	reader := &resultReader{decoder: json.NewDecoder(decoded), spool: spool.New[Entry](dir)}
	r := new(Result)
	err := reader.read(r)
	r.stream = &stream{
		length: len(reader.refs), counts: reader.counts, close: reader.spool.Close,
		entry: func(i int) (*Entry, error) { return reader.spool.Get(reader.refs[i]) },
	}
	if reader.failure != nil {
		return nil, errors.Join(reader.failure, r.Close())
	}
	if _, err = r.accept(name, err); err != nil {
		_ = r.Close() // the fault in the result is the one to report
		return nil, err
	}
	return r, nil
}

// expect takes a token.
func (d *resultReader) expect(want json.Delim) error {
	got, err := d.decoder.Token()
	if err == nil && got != want {
		return fmt.Errorf("it has %v where %v belongs", got, want)
	}
	return err
}

// next returns the next value, as UTF-8.
func (d *resultReader) next() (value json.RawMessage, err error) {
	if err = d.decoder.Decode(&value); err == nil && !utf8.Valid(value) {
		value, err = text.CodePages[0].NewDecoder().Bytes(value)
	}
	return value, err
}

// read fills in all of a result but its entries.
func (d *resultReader) read(r *Result) error {
	err := d.expect('{')
	for err == nil && d.decoder.More() {
		var key json.Token
		if key, err = d.decoder.Token(); err != nil {
			break
		}
		if key == "results" {
			err = d.readEntries()
		} else {
			err = d.readField(r, key)
		}
	}
	if err == nil {
		err = d.expect('}')
	}
	if err != nil {
		return err
	}
	if _, err := d.decoder.Token(); !errors.Is(err, io.EOF) {
		return errors.New("it goes on past its end")
	}
	return nil
}

func (d *resultReader) readField(r *Result, key json.Token) error {
	value, err := d.next()
	if err != nil {
		return err
	}
	quoted, _ := json.Marshal(key) // a key is a string
	return json.Unmarshal(bytes.Join([][]byte{[]byte("{"), quoted, []byte(":"), value, []byte("}")}, nil), r)
}

func (d *resultReader) readEntries() error {
	if err := d.expect('['); err != nil {
		return err
	}
	for d.decoder.More() {
		var some []json.RawMessage
		for size := 0; size < 4<<20 && d.decoder.More(); {
			value, err := d.next()
			if err != nil {
				return fmt.Errorf("entry %d: %w", len(d.refs)+len(some)+1, err)
			}
			some = append(some, value)
			size += len(value) + 1024
		}
		if err := d.keep(some); err != nil {
			return err
		}
	}
	return d.expect(']')
}

func (d *resultReader) keep(encoded []json.RawMessage) error {
	entries := make([]*Entry, len(encoded))
	err := parallel.Try(0, len(encoded), func(i int) error {
		err := json.Unmarshal(encoded[i], &entries[i])
		if err == nil && !entries[i].whole() {
			err = errEdited
		}
		if err != nil {
			return fmt.Errorf("entry %d: %w", len(d.refs)+i+1, err)
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, e := range entries {
		var ref spool.Ref
		if ref, d.failure = d.spool.Put(e); d.failure != nil {
			return d.failure
		}
		d.refs = append(d.refs, ref)
		d.counts.add(e)
	}
	return nil
}
