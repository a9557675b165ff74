// Package xlsx reads the cells of an Excel workbook.
//
// excelize opens the package, and gives the sheets, the styles and the shared
// strings (xlsx.go). The cells are streamed from the sheet's XML (cells.go),
// because the streaming reader of excelize tells neither a cell's type nor its
// style and takes broken XML for the end of the sheet, while its other reader
// allocates every empty cell up to the last filled one.
package xlsx

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/formats/datafile/textenc"
	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/internal/work"
)

// Workbook is an open workbook. It lives in memory, and needs no closing.
type Workbook struct {
	file       *excelize.File
	names      []string
	parts      []string // the XML part of each sheet
	dateStyles []bool
	from1904   bool
}

func damaged(cause error) error {
	return fmt.Errorf("the workbook is damaged or cut short (%w); fetch or save it again", cause)
}

// survive turns a panic of excelize, on a file that it does not expect, into an error.
func survive(err *error) {
	if r := recover(); r != nil {
		*err = damaged(fmt.Errorf("%v", r))
	}
}

// Open opens a workbook whose parts hold at most limit bytes in all.
func Open(ctx context.Context, data []byte, limit int64) (book *Workbook, err error) {
	defer survive(&err)
	if err := checkArchive(ctx, data, limit); err != nil {
		return nil, err
	}
	// With equal limits excelize makes no temporary file.
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true, UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err != nil {
		return nil, damaged(err)
	}
	book = &Workbook{file: file, names: file.GetSheetList()}
	if len(book.names) == 0 {
		return nil, damaged(errors.New("it has no sheets"))
	}
	if props, err := file.GetWorkbookProps(); err == nil && props.Date1904 != nil {
		book.from1904 = *props.Date1904
	}
	book.findDateStyles()
	return book, book.findParts()
}

// checkArchive checks the sizes and the checksums, which excelize does not.
func checkArchive(ctx context.Context, data []byte, limit int64) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damaged(err)
	}
	var size, memory float64
	isWorkbook := false
	for _, part := range archive.File {
		name := strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))
		if name == "xl/workbook.bin" || name == "content.xml" {
			return errors.New("this is a binary (.xlsb) or OpenDocument (.ods) workbook; save it as xlsx or CSV")
		}
		isWorkbook = isWorkbook || strings.HasPrefix(name, "xl/")
		size += float64(part.UncompressedSize64)
		if strings.HasSuffix(name, ".xml") && !strings.Contains(name, "worksheets/") {
			const decodedGrowth = 10
			memory += decodedGrowth * float64(part.UncompressedSize64)
		}
	}
	switch {
	case !isWorkbook:
		return errors.New("this is a zip archive, not a workbook; unpack it, and read a file from it")
	case size > float64(limit):
		return textenc.TooLarge(limit)
	}
	if err := work.Reserve(ctx, size+memory); err != nil {
		return err
	}
	for _, part := range archive.File {
		// A part that is longer than it declares is an error of the reader.
		content, err := part.Open()
		for err == nil && ctx.Err() == nil {
			_, err = io.CopyN(io.Discard, content, 1<<20)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != io.EOF {
			return damaged(err)
		}
	}
	return nil
}

func (b *Workbook) part(name string) []byte {
	content, _ := b.file.Pkg.Load(name)
	data, _ := content.([]byte)
	return data
}

// findParts follows each sheet to its part. The names of parts say nothing of their order.
func (b *Workbook) findParts() error {
	var links struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		}
	}
	if err := xml.Unmarshal(b.part("xl/_rels/workbook.xml.rels"), &links); err != nil {
		return damaged(err)
	}
	targets := map[string]string{}
	for _, link := range links.Relationship {
		target := strings.ReplaceAll(link.Target, `\`, "/")
		if !path.IsAbs(target) {
			target = "/xl/" + target
		}
		targets[link.ID] = path.Clean(target)[1:]
	}
	for _, sheet := range b.file.WorkBook.Sheets.Sheet {
		b.parts = append(b.parts, targets[sheet.ID])
	}
	return nil
}

func (b *Workbook) findDateStyles() {
	styles := b.file.Styles
	if styles == nil || styles.CellXfs == nil {
		return
	}
	isDate := map[int]bool{14: true, 15: true, 16: true, 17: true, 22: true}
	if styles.NumFmts != nil {
		for _, format := range styles.NumFmts.NumFmt {
			isDate[format.NumFmtID] = isDateFormat(format.FormatCode)
		}
	}
	for _, style := range styles.CellXfs.Xf {
		b.dateStyles = append(b.dateStyles, style.NumFmtID != nil && isDate[*style.NumFmtID])
	}
}

// isDateFormat looks for d, m or y outside quotes, square brackets and escapes.
func isDateFormat(code string) bool {
	for i := 0; i < len(code); i++ {
		switch code[i] {
		case '\\', '_', '*':
			i++
		case '"':
			i += 1 + strings.IndexByte(code[i+1:]+`"`, '"')
		case '[':
			i += strings.IndexByte(code[i:]+"]", ']')
		case 'd', 'm', 'y', 'D', 'M', 'Y':
			return true
		}
	}
	return false
}

// Names lists the sheets in the workbook's order.
func (b *Workbook) Names() []string { return b.names }

// Find returns the position, from 0, of the sheet with a name.
func (b *Workbook) Find(name string) (int, error) {
	if at := slices.Index(b.names, name); at >= 0 {
		return at, nil
	}
	return 0, fmt.Errorf("there is no sheet %q; the sheets are %s%s", name, b.listed(), suggest.Hint(name, b.names))
}

func (b *Workbook) listed() string {
	quoted := make([]string, len(b.names))
	for i, name := range b.names {
		quoted[i] = strconv.Quote(name)
	}
	return strings.Join(quoted, ", ")
}

// Sheet reads the sheet at a position, counted from 0.
func (b *Workbook) Sheet(ctx context.Context, at int) (sheet *datafile.Sheet, err error) {
	defer survive(&err)
	if at < 0 || at >= len(b.names) {
		return nil, fmt.Errorf("there is no sheet %d; the sheets are %s", at+1, b.listed())
	}
	content := b.part(b.parts[at])
	if content == nil {
		return nil, damaged(fmt.Errorf("sheet %q is missing", b.names[at]))
	}
	progress := work.NewProgress(ctx, "reading cells", float64(len(content)))
	defer progress.Done()
	r := cellReader{book: b, decoder: xml.NewDecoder(progress.Counting(bytes.NewReader(content))), row: -1}
	r.decoder.CharsetReader = b.file.CharsetReader
	if err := r.read(ctx); err != nil {
		return nil, fmt.Errorf("sheet %q: %w", b.names[at], err)
	}
	return &datafile.Sheet{Name: b.names[at], Rows: r.rows}, nil
}

// FirstTable reads the first sheet that has two or more rows with values, or
// else the first that has any cell.
func (b *Workbook) FirstTable(ctx context.Context) (first *datafile.Sheet, err error) {
	for at := range b.names {
		sheet, err := b.Sheet(ctx, at)
		if err != nil || sheet.HasTable() {
			return sheet, err
		}
		if first == nil || len(first.Rows) == 0 {
			first = sheet
		}
	}
	return first, nil
}

// sharedString gives a text of the workbook's table.
func (b *Workbook) sharedString(index string) (string, error) {
	if b.file.SharedStrings == nil {
		if err := b.loadSharedStrings(); err != nil {
			return "", err
		}
	}
	at, err := strconv.Atoi(index)
	if err != nil || b.file.SharedStrings == nil || at < 0 || at >= len(b.file.SharedStrings.SI) {
		return "", errors.New("its text is missing")
	}
	return b.file.SharedStrings.SI[at].String(), nil
}

// loadSharedStrings reads a row of a new sheet, since excelize decodes the table only then.
func (b *Workbook) loadSharedStrings() error {
	const scratch = "tsl scratch sheet"
	if _, err := b.file.NewSheet(scratch); err != nil {
		return err
	}
	rows, err := b.file.Rows(scratch)
	if err != nil {
		return err
	}
	_, err = rows.Columns()
	return errors.Join(err, rows.Close())
}
