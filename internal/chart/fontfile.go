package chart

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"golang.org/x/image/font/sfnt"
)

// A Font is a user's own.
type Font struct{ face *sfnt.Font }

const mostFontBytes = 256 << 20

var errNoFont = errors.New("it is not a font, or it is cut short")

// LoadFont reads a TrueType or OpenType file. Of a collection it takes the first font.
func LoadFont(path string) (*Font, error) {
	face, err := readFont(path)
	if cause := new(fs.PathError); errors.As(err, &cause) {
		err = cause.Err
	}
	if err != nil {
		return nil, fmt.Errorf("cannot use the font %s: %w; give the path of a .ttf, .otf or .ttc file", path, err)
	}
	return &Font{face}, nil
}

func readFont(path string) (*sfnt.Font, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() || info.Size() > mostFontBytes {
		return nil, fmt.Errorf("it is not a file of at most %d MB", mostFontBytes>>20)
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if content, err = firstFont(content); err != nil {
		return nil, err
	}
	return sfnt.Parse(content)
}

// The sizes of the header of a font, and of a record of its table directory.
const fontHeader, tableRecord = 12, 16

// firstFont returns the first font of a file by itself, with its tables in order and
// each on a multiple of four bytes. The parser insists on both, and widely used fonts
// such as WenQuanYi's are not so.
func firstFont(file []byte) ([]byte, error) {
	cut := func(offset, length uint32) []byte {
		if uint64(offset)+uint64(length) > uint64(len(file)) {
			return nil
		}
		return file[offset:][:length]
	}
	start := uint32(0)
	if bytes.HasPrefix(file, []byte("ttcf")) && len(file) >= fontHeader+4 {
		start = binary.BigEndian.Uint32(file[fontHeader:])
	}
	header := cut(start, fontHeader)
	if header == nil || !slices.Contains([]string{"\x00\x01\x00\x00", "OTTO", "true"}, string(header[:4])) {
		return nil, errNoFont
	}
	directory := cut(start+fontHeader, tableRecord*uint32(binary.BigEndian.Uint16(header[4:])))
	records := slices.SortedFunc(slices.Chunk(directory, tableRecord), bytes.Compare)
	font := slices.Concat(header, slices.Concat(records...))
	for i, record := range records {
		table := cut(binary.BigEndian.Uint32(record[8:]), binary.BigEndian.Uint32(record[12:]))
		if table == nil || len(font) > 2*len(file) {
			return nil, errNoFont
		}
		font = append(font, make([]byte, -len(font)&3)...)
		binary.BigEndian.PutUint32(font[fontHeader+i*tableRecord+8:], uint32(len(font)))
		font = append(font, table...)
	}
	return font, nil
}
