package table

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strings"
)

// A workbook is what the sheets of an xlsx file share.
type workbook struct {
	parts   map[string]*zip.File // by name in lower case
	strings []string
	// dated marks the cell styles that show a number as a date.
	dated []bool
	// uncalculated is set if the program that wrote it left its formulas for a spreadsheet to work out.
	uncalculated bool
}

var errNotWorkbook = errors.New("it is not a readable xlsx workbook; save it again as xlsx or CSV")

// sheets returns the worksheets of an xlsx file, in order.
func sheets(content *io.SectionReader) ([]*Table, error) {
	w, err := openWorkbook(content)
	if err != nil {
		return nil, err
	}
	var main string
	for _, link := range w.links("") {
		if link.is("officeDocument") {
			main = link.Target
		}
	}
	var book struct {
		Properties struct {
			Date1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Sheets []struct {
			Name string `xml:"name,attr"`
			ID   string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	if w.decode(main, &book) != nil {
		return nil, errNotWorkbook
	}
	w.uncalculated = book.Calculation.OnLoad
	worksheets := map[string]string{}
	for _, link := range w.links(main) {
		switch {
		case link.is("worksheet"):
			worksheets[link.ID] = link.Target
		case link.is("styles"):
			err = w.readStyles(link.Target)
		case link.is("sharedStrings"):
			err = w.readStrings(link.Target)
		}
		if err != nil {
			return nil, fmt.Errorf("the workbook is damaged in its part %s; save it again as xlsx or CSV", link.Target)
		}
	}
	epoch := excelEpoch
	if book.Properties.Date1904 {
		epoch = epoch.AddDate(0, 0, 1462)
	}
	var tables []*Table
	for _, s := range book.Sheets {
		if part, ok := worksheets[s.ID]; ok {
			each := func(visit func(Row) error) error { return w.rows(s.Name, part, visit) }
			tables = append(tables, &Table{Sheet: s.Name, Epoch: epoch, each: each})
		}
	}
	if len(tables) == 0 {
		return nil, errNotWorkbook
	}
	return tables, nil
}

// openWorkbook refuses a workbook that unpacks to too much, before unpacking it.
func openWorkbook(content *io.SectionReader) (*workbook, error) {
	archive, err := zip.NewReader(content, content.Size())
	if err != nil {
		return nil, errors.New("the workbook is damaged or cut short; save it again")
	}
	w := &workbook{parts: map[string]*zip.File{}}
	size := 0.0
	for _, f := range archive.File {
		size += float64(f.UncompressedSize64)
		w.parts[strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/"))] = f
	}
	if size > MostUnpacked {
		return nil, fmt.Errorf("the workbook unpacks to %.0f MB, and the limit is %d MB; save the table as CSV", size/(1<<20), MostUnpacked>>20)
	}
	return w, nil
}

// read hands a part's content to use.
func (w *workbook) read(name string, use func(io.Reader) error) error {
	part := w.parts[strings.ToLower(name)]
	if part == nil {
		return errBrokenXML
	}
	r, err := part.Open()
	if err != nil {
		return errBrokenXML
	}
	defer func() { _ = r.Close() }() // it was only read
	return use(r)
}

func (w *workbook) decode(name string, into any) error {
	return w.read(name, func(r io.Reader) error { return xml.NewDecoder(r).Decode(into) })
}

// A link leads from one part to another.
type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

func (l link) is(kind string) bool { return path.Base(l.Type) == kind }

// links returns those of a part, or of the whole file, with their targets' full names.
func (w *workbook) links(part string) []link {
	var list struct {
		Links []link `xml:"Relationship"`
	}
	folder, name := path.Split(part)
	if w.decode(folder+"_rels/"+name+".rels", &list) != nil {
		return nil
	}
	for i, l := range list.Links {
		target, absolute := strings.CutPrefix(l.Target, "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		list.Links[i].Target = target
	}
	return list.Links
}

func (w *workbook) readStrings(part string) error {
	if w.parts[strings.ToLower(part)] == nil { // some programs name it though they write none
		return nil
	}
	return w.read(part, func(r io.Reader) error {
		var item richText
		s := newTagScanner(r)
		for s.next() {
			if item.take(s); s.closes && string(s.name) == "si" {
				w.strings = append(w.strings, item.finish())
			}
		}
		return s.err
	})
}

// A richText gathers the runs of a string, without the guides to their pronunciation.
type richText struct {
	raw      []byte
	phonetic bool
}

func (t *richText) take(s *tagScanner) {
	switch string(s.name) {
	case "rPh":
		t.phonetic = !s.closes
	case "t":
		if !s.opens && !t.phonetic {
			t.raw = append(t.raw, s.text...)
		}
	}
}

func (t *richText) finish() string {
	whole := unescape(t.raw)
	t.raw = t.raw[:0]
	return whole
}

func (w *workbook) readStyles(part string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Formats []format `xml:"numFmts>numFmt"`
		Cells   []format `xml:"cellXfs>xf"`
	}
	if err := w.decode(part, &styles); err != nil {
		return err
	}
	own := map[int]bool{}
	for _, f := range styles.Formats {
		own[f.ID] = showsDate(f.Code)
	}
	for _, style := range styles.Cells {
		id := style.ID
		dated, defined := own[id]
		builtIn := id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 31 || id >= 34 && id <= 36 || id >= 50 && id <= 58
		w.dated = append(w.dated, dated || !defined && builtIn)
	}
	return nil
}

// literals matches the parts of a number format that are shown as they are, or not at all.
var literals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|general`)

// showsDate reports whether a number format shows a year, a month or a day.
func showsDate(code string) bool {
	code, _, _ = strings.Cut(literals.ReplaceAllString(strings.ToLower(code), ""), ";")
	if strings.Contains(code, "#") || strings.Contains(code, "0") && !strings.Contains(code, "s.0") {
		return false
	}
	return strings.ContainsAny(code, "yd") || strings.Contains(code, "mmm")
}
