package xlsx

import (
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/lazy"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
)

// eachElement calls visit at the start of each element that an earlier visit has not read past.
func eachElement(ctx context.Context, decoder *xml.Decoder, visit func(xml.StartElement) error) error {
	for count := 0; ; count++ {
		if count%4096 == 0 {
			const perElement = 64
			if err := cmp.Or(ctx.Err(), work.Reserve(ctx, perElement*float64(count))); err != nil {
				return err
			}
		}
		token, err := decoder.Token()
		if err == io.EOF && count > 0 {
			return nil
		}
		if start, ok := token.(xml.StartElement); ok {
			err = visit(start)
		}
		if err != nil {
			return err
		}
	}
}

func attr(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// content is what a cell or a shared string holds.
type content struct {
	stored, text          []byte // of <v>, and of all <t>
	hasStored, hasFormula bool
}

// readContent reads to the end of the element that has just started.
func readContent(decoder *xml.Decoder) (c content, err error) {
	inside := ""
	for depth := 1; depth > 0 && err == nil; {
		var token xml.Token
		switch token, err = decoder.Token(); token := token.(type) {
		case xml.StartElement:
			inside = token.Name.Local
			if inside == "rPh" { // a guide to pronunciation
				err = decoder.Skip()
				break
			}
			depth++
			c.hasStored = c.hasStored || inside == "v"
			c.hasFormula = c.hasFormula || inside == "f"
		case xml.EndElement:
			depth--
			inside = ""
		case xml.CharData:
			switch inside {
			case "v":
				c.stored = append(c.stored, token...)
			case "t":
				c.text = append(c.text, token...)
			}
		}
	}
	return c, err
}

var escaped = lazy.Regexp(`_x[0-9A-Fa-f]{4}_`)

// unescape undoes _x000D_ and its kin, which stand for the characters that XML lacks.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped().ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16)
		return string(rune(r))
	})
}

func (w *workbook) readStrings(ctx context.Context, part string) error {
	if len(w.parts[part]) == 0 {
		return nil
	}
	decoder := newDecoder(bytes.NewReader(w.parts[part]))
	return eachElement(ctx, decoder, func(start xml.StartElement) error {
		if start.Name.Local != "si" {
			return nil
		}
		c, err := readContent(decoder)
		w.strings = append(w.strings, unescape(string(c.text)))
		return err
	})
}

// cellReader collects the filled cells of one sheet.
type cellReader struct {
	*workbook
	decoder  *xml.Decoder
	sheet    *datafile.Sheet
	row, col int // of the last cell; the next without a place follows it
}

func (w *workbook) fill(ctx context.Context, part string, sheet *datafile.Sheet) error {
	data := w.parts[part]
	if data == nil {
		return datafile.DamagedBook(errors.New("the sheet is missing"))
	}
	progress := work.NewProgress(ctx, "reading cells", float64(len(data)))
	defer progress.Done()
	r := cellReader{
		workbook: w,
		decoder:  newDecoder(progress.Counting(bytes.NewReader(data))),
		sheet:    sheet,
		row:      -1,
	}
	return datafile.DamagedBook(eachElement(ctx, r.decoder, r.visit))
}

func (r *cellReader) visit(start xml.StartElement) error {
	switch start.Name.Local {
	case "row":
		r.row++
		r.col = -1
		if number, err := strconv.Atoi(attr(start, "r")); err == nil {
			r.row = number - 1
		}
	case "c":
		return r.readCell(start)
	}
	return nil
}

func (r *cellReader) readCell(start xml.StartElement) error {
	r.col++
	placed := r.row >= 0 && r.row < datafile.MaxSheetRows && r.col < datafile.MaxSheetCols
	if name := attr(start, "r"); name != "" {
		r.row, r.col, placed = datafile.ParseCellName(name)
	}
	if !placed {
		return errors.New("a cell lies outside the sheet")
	}
	c, err := readContent(r.decoder)
	if err != nil {
		return err
	}
	cell, err := r.interpret(c, attr(start, "t"), attr(start, "s"))
	if err != nil {
		return fmt.Errorf("cell %s: %w", datafile.CellName(r.row, r.col), err)
	}
	r.sheet.Put(r.row, r.col, cell)
	return nil
}

func (r *cellReader) interpret(c content, kind, style string) (cell datafile.PlacedCell, err error) {
	stored := string(bytes.TrimSpace(c.stored))
	switch {
	case kind == "inlineStr" || stored == "" && len(c.text) > 0:
		return datafile.StringCell(unescape(string(c.text))), nil
	case kind == "str" && c.hasStored:
		return datafile.StringCell(unescape(stored)), nil
	case stored == "" && c.hasFormula:
		return datafile.UncomputedCell(), nil
	case stored == "":
		return cell, nil
	case kind == "s":
		at, err := strconv.Atoi(stored)
		if err != nil || at < 0 || at >= len(r.strings) {
			return cell, errors.New("its text is missing")
		}
		return datafile.StringCell(r.strings[at]), nil
	case kind == "e":
		return datafile.FailedCell(stored), nil
	case kind == "b":
		return datafile.FlagCell(isTrue(stored)), nil
	case kind == "d":
		day := value.ParseDate(stored, '-')
		if math.IsNaN(day) {
			return datafile.StringCell(stored), nil
		}
		_, clock, _ := strings.Cut(stored, "T")
		return datafile.DayCell(day, strings.Trim(clock, "0:.Z") != ""), nil
	}
	x, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return cell, fmt.Errorf("%.40q is no number", stored)
	}
	at, _ := strconv.Atoi(style)
	return r.styles.At(at).Cell(x, r.from1904), nil
}
