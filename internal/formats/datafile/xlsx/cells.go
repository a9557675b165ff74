package xlsx

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
)

// cellReader collects the filled cells of one sheet.
type cellReader struct {
	book     *Workbook
	decoder  *xml.Decoder
	rows     [][]datafile.PlacedCell
	row, col int // of the last cell; the next without a place follows it
}

func attr(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (r *cellReader) read(ctx context.Context) error {
	for count := 0; ; count++ {
		if count%4096 == 0 {
			const perCell = 64
			if err := cmp.Or(ctx.Err(), work.Reserve(ctx, perCell*float64(count))); err != nil {
				return err
			}
		}
		token, err := r.decoder.Token()
		if err == io.EOF && count > 0 {
			r.sortRows()
			return nil
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "row" {
			r.row, r.col = r.row+1, -1
			if number, err := strconv.Atoi(attr(start, "r")); err == nil {
				r.row = number - 1
			}
		} else if ok && start.Name.Local == "c" {
			err = r.readCell(start)
		}
		if err != nil {
			return damaged(err)
		}
	}
}

func (r *cellReader) sortRows() {
	for _, cells := range r.rows {
		slices.SortStableFunc(cells, func(a, b datafile.PlacedCell) int { return cmp.Compare(a.Col, b.Col) })
	}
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
	stored, err := r.content()
	if err != nil || stored == "" {
		return err
	}
	cell, err := r.interpret(stored, attr(start, "t"), attr(start, "s"))
	if err != nil {
		return fmt.Errorf("cell %s: %w", datafile.CellName(r.row, r.col), err)
	}
	if cell.Text != "" {
		if r.row >= len(r.rows) {
			r.rows = append(r.rows, make([][]datafile.PlacedCell, r.row+1-len(r.rows))...)
		}
		cell.Col = int32(r.col)
		r.rows[r.row] = append(r.rows[r.row], cell)
	}
	return nil
}

// content reads to the end of a cell, and joins its stored value or the pieces of its text.
func (r *cellReader) content() (string, error) {
	var text []byte
	wanted := false
	for depth := 1; depth > 0; {
		token, err := r.decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			if token.Name.Local == "rPh" { // a guide to pronunciation
				err = r.decoder.Skip()
			} else {
				depth, wanted = depth+1, token.Name.Local == "v" || token.Name.Local == "t"
			}
		case xml.EndElement:
			depth, wanted = depth-1, false
		case xml.CharData:
			if wanted {
				text = append(text, token...)
			}
		}
		if err != nil {
			return "", err
		}
	}
	return strings.TrimSpace(string(text)), nil
}

func (r *cellReader) interpret(stored, kind, style string) (c datafile.PlacedCell, err error) {
	switch kind {
	case "s":
		c.Text, err = r.book.sharedString(stored)
		c.Text = strings.ReplaceAll(strings.TrimSpace(c.Text), "\x00", "")
	case "inlineStr", "str":
		c.Text = strings.TrimSpace(strings.ReplaceAll(stored, "_x000D_", "\r"))
	case "e":
		c.Kind, c.Text = datafile.ErrorCell, stored
	case "b":
		if c.Kind, c.Text = datafile.BoolCell, "FALSE"; stored == "1" || stored == "true" {
			c.Text, c.Number = "TRUE", 1
		}
	case "d":
		day := value.ParseDate(stored, '-')
		if math.IsNaN(day) {
			c.Text = stored
			break
		}
		_, clock, _ := strings.Cut(stored, "T")
		c = dateCell(day, strings.Trim(clock, "0:.Z") != "")
	default:
		x, err := strconv.ParseFloat(stored, 64)
		if err != nil {
			return c, fmt.Errorf("%.40q is no number", stored)
		}
		if at, _ := strconv.Atoi(style); at >= 0 && at < len(r.book.dateStyles) && r.book.dateStyles[at] && math.Abs(x) < 3e6 {
			return r.book.serialDate(x), nil
		}
		c.Kind, c.Number, c.Text = datafile.NumberCell, x, value.NumberText(x, value.TextDigits, 10)
	}
	return c, err
}

func dateCell(day float64, hasTime bool) datafile.PlacedCell {
	return datafile.PlacedCell{Cell: datafile.Cell{Kind: datafile.DateCell, Number: day, Text: value.DateText(day)}, HasTime: hasTime}
}

// serialDate reads a count of days. Excel takes 1900 for a leap year, so the
// counts below 60 start a day later.
func (b *Workbook) serialDate(serial float64) datafile.PlacedCell {
	const from1899, from1904, millisecondsInDay = -25569, -24107, 86400e3
	serial = math.Round(serial*millisecondsInDay) / millisecondsInDay
	day := math.Floor(serial)
	hasTime := day != serial
	switch {
	case b.from1904:
		day += from1904
	case day < 60:
		day += from1899 + 1
	default:
		day += from1899
	}
	return dateCell(day, hasTime)
}
