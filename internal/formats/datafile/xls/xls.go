// Package xls reads the workbooks of Excel 5 to 2003: the formats BIFF5 and BIFF8.
//
//	xls.go      the container, and the records that all sheets share
//	records.go  records, their continuations, numbers and texts
//	cells.go    the cells of a sheet
//
// The Go libraries for this format lose the results of formulas
// in silence, so only the container is left to one.
package xls

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/richardlehane/mscfb"
	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/work"
)

var errEncrypted = errors.New("this workbook is encrypted; remove its password, and save it as xlsx or CSV")

// workbook is what the sheets of a file share.
type workbook struct {
	stream    []byte
	isUnicode bool   // BIFF8
	encoding  string // of BIFF5
	from1904  bool
	strings   []string
	styles    datafile.Styles
}

// Open opens a workbook, or its bare stream of records.
func Open(ctx context.Context, data []byte) (datafile.Book, error) {
	const decodedGrowth = 8 // an empty shared string has 3 bytes, and takes 16
	if err := work.Reserve(ctx, decodedGrowth*float64(len(data))); err != nil {
		return nil, err
	}
	w := &workbook{stream: data, encoding: "CP1252"}
	if bytes.HasPrefix(data, []byte("\xD0\xCF")) {
		var err error
		if w.stream, err = extract(data); err != nil {
			return nil, err
		}
	}
	book, err := w.readGlobals(ctx)
	if errors.Is(err, errEncrypted) {
		return nil, err
	}
	return book, datafile.DamagedBook(err)
}

// rationed limits the sectors that may be read. mscfb walks the
// directory by recursion, so its size must be bounded.
type rationed struct {
	io.ReaderAt
	left int
}

func (r *rationed) ReadAt(p []byte, offset int64) (int, error) {
	const sector = 512
	if len(p) >= sector {
		r.left -= len(p)
		if r.left < 0 {
			return 0, errors.New("the directory is too large")
		}
	}
	return r.ReaderAt.ReadAt(p, offset)
}

// extract takes the stream of records out of a compound file.
func extract(data []byte) (stream []byte, err error) {
	defer func() {
		if r := recover(); r != nil { // mscfb does not check every index
			err = datafile.DamagedBook(fmt.Errorf("%v", r))
		}
	}()
	source := &rationed{ReaderAt: bytes.NewReader(data), left: 1 << 19}
	container, err := mscfb.New(source)
	if err != nil {
		return nil, datafile.DamagedBook(err)
	}
	source.left = len(data)
	for _, name := range []string{"Workbook", "Book"} {
		for _, file := range container.File {
			if len(file.Path) > 0 || !strings.EqualFold(file.Name, name) {
				continue
			}
			if file.Size < 0 || file.Size > int64(len(data)) {
				return nil, datafile.DamagedBook(errShort)
			}
			stream = make([]byte, file.Size)
			_, err = io.ReadFull(file, stream)
			return stream, datafile.DamagedBook(err)
		}
	}
	return nil, errors.New("this is an Office document, but no Excel workbook; copy its table to a spreadsheet")
}

// eachRecord visits the records from the BOF at an offset to its EOF, but not those of embedded charts.
func (w *workbook) eachRecord(ctx context.Context, offset int, visit func(*record) error) error {
	stream := w.stream[min(offset, len(w.stream)):]
	for count, depth := 0, 0; count == 0 || depth > 0; count++ {
		r, rest, err := nextRecord(stream)
		stream = rest
		switch {
		case err != nil:
			return err
		case count%4096 == 0 && ctx.Err() != nil:
			return ctx.Err()
		case r.kind == kindBOF:
			depth++
		case count == 0:
			return errors.New("a sheet does not start where it should")
		case r.kind == kindEOF:
			depth--
		}
		if depth == 1 {
			if err := visit(&r); err != nil || r.err != nil {
				return cmp.Or(r.err, err)
			}
		}
	}
	return nil
}

func (w *workbook) readGlobals(ctx context.Context) (book datafile.Book, err error) {
	var formatIDs []int
	custom := map[int]string{}
	err = w.eachRecord(ctx, 0, func(r *record) error {
		switch r.kind {
		case kindBOF:
			const biff5, biff8 = 0x500, 0x600
			version := r.int(2)
			if version != biff5 && version != biff8 {
				return fmt.Errorf("it has the unknown version %#x", version)
			}
			w.isUnicode = version == biff8
		case kindFilePass:
			return errEncrypted
		case kindCodePage:
			w.encoding = encodingOf(r.int(2))
		case kindDateMode:
			w.from1904 = r.int(2) == 1
		case kindFormat:
			id := r.int(2)
			if w.isUnicode {
				custom[id] = w.text(r, 2)
			} else {
				custom[id] = w.text(r, 1)
			}
		case kindXF:
			r.bytes(2) // the font
			formatIDs = append(formatIDs, r.int(2))
		case kindSST:
			r.bytes(4) // the number of uses
			for n := r.int(4); n > 0 && !r.done(); n-- {
				w.strings = append(w.strings, r.unicodeText(r.int(2)))
			}
		case kindBoundSheet:
			if tab, isWorksheet := w.readTab(r); isWorksheet {
				book = append(book, tab)
			}
		}
		return nil
	})
	if err == nil && len(book) == 0 {
		err = errors.New("it has no sheets")
	}
	w.styles = datafile.StylesOf(formatIDs, custom)
	return book, err
}

func (w *workbook) readTab(r *record) (tab datafile.Tab, isWorksheet bool) {
	offset := r.int(4)
	tab.Hidden = r.int(1)&3 != 0
	isWorksheet = r.int(1) == 0
	tab.Name = w.text(r, 1)
	tab.Fill = func(ctx context.Context, sheet *datafile.Sheet) error {
		cells := cellReader{workbook: w, ctx: ctx, sheet: sheet}
		return datafile.DamagedBook(w.eachRecord(ctx, offset, cells.visit))
	}
	return tab, isWorksheet
}

func encodingOf(codePage int) string {
	switch codePage {
	case 367, 1200, 32769: // ASCII; the mark of BIFF8; Windows in old files
		return "CP1252"
	case 10000, 32768:
		return "MacRoman"
	}
	return fmt.Sprint("CP", codePage)
}
