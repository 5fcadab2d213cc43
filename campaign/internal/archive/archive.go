// Package archive is the container of shards and checkpoints.
//
// A file is the line "ruinsim KIND format N", then records, then a record of
// length 0. A record is its length in 8 big-endian bytes, its content, and the
// SHA-256 of the previous sum, the length and the content. The first sum is that
// of the opening line. So a change, a reordering and a truncation are all found.
package archive

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/ruinsim/ruinsim/internal/atomicfile"
)

// Format is the version that is written, and the highest that is read.
const Format = 1

const opening = "ruinsim %s format %d\n"

// chain returns the length of a record as it is stored, and its sum.
func chain(previous, content []byte) (length, sum []byte) {
	length = binary.BigEndian.AppendUint64(nil, uint64(len(content)))
	h := sha256.New()
	h.Write(previous)
	h.Write(length)
	h.Write(content)
	return length, h.Sum(nil)
}

// Write atomically replaces a file with the records that fill adds. None may be empty.
func Write(path, kind string, fill func(add func(record []byte) error) error) error {
	return atomicfile.Stream(path, func(w io.Writer) error {
		line := fmt.Appendf(nil, opening, kind, Format)
		_, sum := chain(nil, line)
		add := func(record []byte) error {
			var length []byte
			length, sum = chain(sum, record)
			_, err := io.Copy(w, io.MultiReader(bytes.NewReader(length), bytes.NewReader(record), bytes.NewReader(sum)))
			return err
		}
		if _, err := w.Write(line); err != nil {
			return err
		}
		if err := fill(add); err != nil {
			return err
		}
		return add(nil)
	})
}

// A Reader reads a file's records in order.
type Reader struct {
	Path string
	file *os.File
	r    *bufio.Reader
	left uint64
	sum  []byte
}

// Open opens a file of a kind.
func Open(path, kind string) (*Reader, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	a := &Reader{Path: path, file: file, r: bufio.NewReader(file)}
	if info, err := file.Stat(); err == nil {
		a.left = uint64(info.Size())
	}
	line, _ := a.r.ReadSlice('\n') // a failure shows below
	var found string
	var format int
	if _, err = fmt.Sscanf(string(line), opening, &found, &format); err != nil || found != kind {
		err = a.Damaged("it does not begin as a " + kind + " does")
	} else if format > Format {
		err = fmt.Errorf("%s has format %d, and this ruinsim reads up to format %d; use a later release", path, format, Format)
	}
	if err != nil {
		a.Close()
		return nil, err
	}
	_, a.sum = chain(nil, line)
	return a, nil
}

// ErrDamaged is wrapped by the error for a file that is not as it was written.
var ErrDamaged = errors.New("is damaged")

// Damaged returns the error for a fault in the file.
func (a *Reader) Damaged(fault string) error {
	return fmt.Errorf("%s %w: %s", a.Path, ErrDamaged, fault)
}

// Next returns the next record, which is empty at the end.
func (a *Reader) Next() ([]byte, error) {
	var length uint64
	if err := binary.Read(a.r, binary.BigEndian, &length); err != nil || length > a.left {
		return nil, a.Damaged("it is cut short")
	}
	record := make([]byte, length+sha256.Size)
	if _, err := io.ReadFull(a.r, record); err != nil {
		return nil, a.Damaged("it is cut short")
	}
	if _, a.sum = chain(a.sum, record[:length]); !bytes.Equal(a.sum, record[length:]) {
		return nil, a.Damaged("its checksum is wrong")
	}
	return record[:length], nil
}

// Finish checks the rest of the file, and returns how many records it held.
func (a *Reader) Finish() (records int, err error) {
	for ; ; records++ {
		if record, err := a.Next(); err != nil {
			return records, err
		} else if len(record) == 0 {
			break
		}
	}
	if _, err := a.r.ReadByte(); err == nil {
		return records, a.Damaged("it goes on past its end")
	}
	return records, nil
}

// Close closes the file.
func (a *Reader) Close() { _ = a.file.Close() } // it was only read
