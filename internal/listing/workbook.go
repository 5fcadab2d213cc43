package listing

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ruinsim/ruinsim/internal/text"
)

func parseWorkbook(data []byte, o Options) (l *Listing, err error) {
	defer func() {
		if recover() != nil { // the library indexes by numbers that it reads from the file
			l, err = nil, errors.New("the workbook is damaged; save it again as xlsx or CSV")
		}
	}()
	if err := checkSize(data); err != nil {
		return nil, err
	}
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: MostUnpacked})
	if err != nil || len(book.GetSheetList()) == 0 {
		return nil, errors.New("it is not a readable xlsx workbook; save it again as xlsx or CSV")
	}
	defer func() { _ = book.Close() }() // it was only read
	names := book.GetSheetList()
	if o.Sheet != "" {
		i := slices.IndexFunc(names, func(name string) bool { return text.Fold(name) == text.Fold(o.Sheet) })
		if i < 0 {
			return nil, fmt.Errorf("it has no sheet %q; %s", o.Sheet, text.Suggest(o.Sheet, names))
		}
		return read(sheet(book, names[i]), o)
	}
	found := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		_, err := findLayout(sheet(book, name), o)
		return errors.Is(err, errNoAmounts) || o.Column != "" && err != nil
	})
	if len(found) > 1 {
		return nil, fmt.Errorf("the sheets %s all hold amounts; name one with %s", strings.Join(found, ", "), o.setting("sheet", found[0]))
	}
	return read(sheet(book, append(found, names[0])[0]), o)
}

// checkSize refuses a workbook that unpacks to too much, before unpacking it.
func checkSize(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return errors.New("the workbook is damaged or cut short; save it again")
	}
	size := 0.0
	for _, f := range archive.File {
		size += float64(f.UncompressedSize64)
	}
	if size > MostUnpacked {
		return fmt.Errorf("the workbook unpacks to %.0f MB, and the limit is %d MB; save the listing as CSV", size/(1<<20), MostUnpacked>>20)
	}
	return nil
}

// sheet returns a sheet's stored values, not those rounded for display.
func sheet(book *excelize.File, name string) table {
	rows := func(raw bool) func(func(int, []string) bool) error {
		return func(visit func(int, []string) bool) error {
			rows, err := book.Rows(name)
			if err != nil {
				return err
			}
			for line := 1; rows.Next() && line <= excelize.TotalRows; line++ {
				cells, err := rows.Columns(excelize.Options{RawCellValue: raw})
				if err != nil {
					return errors.Join(err, rows.Close())
				}
				if !visit(line, cells) {
					break
				}
			}
			return errors.Join(rows.Error(), rows.Close())
		}
	}
	t := table{each: rows(true), workbook: true, dated: map[int]bool{}, epoch: excelEpoch}
	if props, err := book.GetWorkbookProps(); err == nil && props.Date1904 != nil && *props.Date1904 {
		t.epoch = excelEpoch.AddDate(0, 0, 1462)
	}
	shown, _ := sample(table{each: rows(false)}) // a fault will show when the table is read
	for column := range widest(shown) {
		t.dated[column] = mostly(shown, column, isDate)
	}
	return t
}
