// Package text decodes files as people save them, and suggests what a
// misspelt word was meant to be.
package text

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// CodePages are the Windows code pages, the commonest first.
var CodePages = []*charmap.Charmap{
	charmap.Windows1252, charmap.Windows1250, charmap.Windows1251, charmap.Windows1253,
	charmap.Windows1254, charmap.Windows1257, charmap.Windows1255, charmap.Windows1256,
}

// Decode returns a file as UTF-8 with plain line ends. A file that is neither
// UTF-8 nor UTF-16 is read in the code page given, and legacy is then set.
func Decode(data []byte, page *charmap.Charmap) (text string, legacy bool, err error) {
	from := WideEncoding(data)
	if from == nil && !utf8.Valid(data) {
		from, legacy = page, true
	}
	if from != nil {
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return "", false, err
		}
	}
	text = strings.TrimRight(strings.TrimLeft(string(data), "\ufeff"), "\x00\x1a")
	if strings.ContainsRune(text, 0) {
		return "", false, errors.New("it is not a text file")
	}
	if strings.ContainsRune(text, '\r') {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	return text, legacy, nil
}

// WideEncoding returns the kind of UTF-16 or UTF-32 in which a file begins, or nil.
func WideEncoding(data []byte) encoding.Encoding {
	switch head := data[:min(len(data), 512)]; {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe, 0, 0}):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}) || zeros(head, 1) > len(head)/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}) || zeros(head, 0) > len(head)/4:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// zeros counts the zero bytes at the even or the odd places.
func zeros(data []byte, first int) (n int) {
	for i := first; i < len(data); i += 2 {
		if data[i] == 0 {
			n++
		}
	}
	return n
}
