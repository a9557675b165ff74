// Package xlsx reads and writes Excel workbooks.
//
//	xlsx.go    the archive, its relationships, the sheets and the styles
//	cells.go   the cells of a sheet, and the shared strings
//	write.go   frames as sheets
//
// It does not use excelize, which writes only 15 digits of a number, looks for the styles and the strings
// only under their usual names, and either hides a cell's type and style or allocates every empty cell.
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
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/formats/datafile/textenc"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
)

// workbook is what the sheets of a file share.
type workbook struct {
	parts    map[string][]byte // the XML parts, by partKey
	styles   datafile.Styles
	strings  []string
	from1904 bool
}

// partKey spells the name of a part in one way. Names ignore case.
func partKey(name string) string {
	return path.Clean("/" + strings.ToLower(strings.ReplaceAll(name, `\`, "/")))
}

// Open opens a workbook whose parts hold at most limit bytes in all.
func Open(ctx context.Context, data []byte, limit int64) (datafile.Book, error) {
	w := &workbook{parts: map[string][]byte{}}
	if err := w.unpack(ctx, data, limit); err != nil {
		return nil, err
	}
	root, err := w.links("/")
	if err != nil {
		return nil, datafile.DamagedBook(err)
	}
	main := root.ofType("officeDocument", "/xl/workbook.xml")
	if err := w.refuseOthers(main); err != nil {
		return nil, err
	}
	book, err := w.readBook(ctx, main)
	return book, datafile.DamagedBook(err)
}

// unpack decompresses the parts, which checks their sizes and checksums.
func (w *workbook) unpack(ctx context.Context, data []byte, limit int64) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return datafile.DamagedBook(err)
	}
	var size, memory float64
	for _, part := range archive.File {
		size += float64(part.UncompressedSize64)
		if name := partKey(part.Name); strings.HasSuffix(name, ".xml") && !strings.Contains(name, "sheet") {
			const decodedGrowth = 10
			memory += decodedGrowth * float64(part.UncompressedSize64)
		}
	}
	const mostCompression = 1100 // deflate cannot reach it
	switch {
	case size > float64(limit):
		return textenc.TooLarge(limit)
	case size > mostCompression*float64(len(data)):
		return datafile.DamagedBook(errors.New("its parts claim more than it can hold"))
	}
	if err := work.Reserve(ctx, size+memory); err != nil {
		return err
	}
	for _, part := range archive.File {
		content := bytes.NewBuffer(make([]byte, 0, part.UncompressedSize64+bytes.MinRead))
		// A part that is longer than it declares is an error of the reader.
		reader, err := part.Open()
		for err == nil && ctx.Err() == nil {
			_, err = io.CopyN(content, reader, 1<<20)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != io.EOF {
			return datafile.DamagedBook(err)
		}
		w.parts[partKey(part.Name)] = content.Bytes()
	}
	return nil
}

// refuseOthers names the other formats that are zip archives.
func (w *workbook) refuseOthers(main string) error {
	switch {
	case strings.HasSuffix(main, ".bin") || w.parts["/xl/workbook.bin"] != nil:
		return errors.New("this is a binary (.xlsb) workbook; save it as xlsx or CSV")
	case w.parts["/content.xml"] != nil:
		return errors.New("this is an OpenDocument (.ods) file; save it as xlsx or CSV")
	case w.parts["/data.xml"] != nil && w.parts["/data.bin"] != nil:
		return datafile.ErrGretl
	case strings.HasPrefix(main, "/word/") || strings.HasPrefix(main, "/ppt/"):
		return errors.New("this is a Word or PowerPoint document, not a workbook; " +
			"copy its table to a spreadsheet")
	case w.parts[main] == nil && w.parts["/_rels/.rels"] == nil:
		return errors.New("this is a zip archive, not a workbook; unpack it, and read a file from it")
	}
	return nil
}

func newDecoder(r io.Reader) *xml.Decoder {
	decoder := xml.NewDecoder(r)
	decoder.CharsetReader = func(charset string, input io.Reader) (io.Reader, error) {
		data, err := io.ReadAll(input)
		if err != nil {
			return nil, err
		}
		text, err := textenc.From(data, charset)
		return strings.NewReader(text), err
	}
	return decoder
}

// decode reads a part into a struct. A part that is not there leaves it as it is.
func (w *workbook) decode(name string, into any) error {
	if w.parts[name] == nil {
		return nil
	}
	return newDecoder(bytes.NewReader(w.parts[name])).Decode(into)
}

// links are the relationships of a part. The names of parts say nothing of their role or their order.
type links []struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// links reads the relationships of a part, and makes a partKey of each target.
func (w *workbook) links(part string) (links, error) {
	folder, name := path.Split(part)
	var found struct{ Relationship links }
	err := w.decode(folder+"_rels/"+name+".rels", &found)
	for i, link := range found.Relationship {
		if !strings.HasPrefix(link.Target, "/") && !strings.HasPrefix(link.Target, `\`) {
			link.Target = folder + link.Target
		}
		found.Relationship[i].Target = partKey(link.Target)
	}
	return found.Relationship, err
}

func (l links) ofType(kind, usual string) string {
	for _, link := range l {
		if path.Base(link.Type) == kind {
			return link.Target
		}
	}
	return usual
}

func (w *workbook) readBook(ctx context.Context, main string) (datafile.Book, error) {
	var listed struct {
		Properties struct {
			From1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	related, err := w.links(main)
	if err := errors.Join(err, w.decode(main, &listed)); err != nil {
		return nil, err
	}
	if len(listed.Sheets) == 0 {
		return nil, errors.New("it has no sheets")
	}
	w.from1904 = isTrue(listed.Properties.From1904)
	if err := w.readStyles(related.ofType("styles", "/xl/styles.xml")); err != nil {
		return nil, err
	}
	if err := w.readStrings(ctx, related.ofType("sharedStrings", "/xl/sharedstrings.xml")); err != nil {
		return nil, err
	}
	targets := map[string]string{}
	for _, link := range related {
		targets[link.ID] = link.Target
	}
	var book datafile.Book
	for _, sheet := range listed.Sheets {
		book = append(book, datafile.Tab{
			Name: unescape(sheet.Name), Hidden: sheet.State == "hidden" || sheet.State == "veryHidden",
			Fill: func(ctx context.Context, into *datafile.Sheet) error {
				return w.fill(ctx, targets[sheet.ID], into)
			},
		})
	}
	return book, nil
}

func isTrue(text string) bool { return text == "1" || text == "true" }

func (w *workbook) readStyles(part string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var found struct {
		Custom []format `xml:"numFmts>numFmt"`
		Styles []format `xml:"cellXfs>xf"`
	}
	if err := w.decode(part, &found); err != nil {
		return fmt.Errorf("its styles: %w", err)
	}
	custom := map[int]string{}
	for _, f := range found.Custom {
		custom[f.ID] = f.Code
	}
	w.styles = datafile.StylesOf(value.Map(found.Styles, func(f format) int { return f.ID }), custom)
	return nil
}
