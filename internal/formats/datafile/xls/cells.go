package xls

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/work"
)

// cellReader collects the filled cells of one sheet.
type cellReader struct {
	*workbook
	ctx      context.Context
	sheet    *datafile.Sheet
	count    int
	row, col int  // of the last cell
	awaited  bool // it is a formula, whose text follows in a record of its own
}

var errorTexts = map[int]string{
	0x00: "#NULL!",
	0x07: "#DIV/0!",
	0x0F: "#VALUE!",
	0x17: "#REF!",
	0x1D: "#NAME?",
	0x24: "#NUM!",
}

func failed(code int) datafile.PlacedCell {
	return datafile.FailedCell(cmp.Or(errorTexts[code], "#N/A"))
}

func (c *cellReader) visit(r *record) error {
	switch r.kind {
	case kindString:
		if c.awaited {
			c.awaited = false
			return c.put(datafile.StringCell(c.text(r, 2)))
		}
	case kindMulRK:
		c.moveTo(r)
		const perCell = 6
		for ; len(r.rest) > perCell; c.col++ {
			style := c.styles.At(r.int(2))
			if err := c.put(style.Cell(r.packedNumber(), c.from1904)); err != nil {
				return err
			}
		}
	case kindNumber, kindRK, kindLabelSST, kindLabel, kindRString, kindBoolErr, kindFormula:
		c.moveTo(r)
		cell, err := c.cell(r, c.styles.At(r.int(2)))
		if err != nil {
			return fmt.Errorf("cell %s: %w", datafile.CellName(c.row, c.col), err)
		}
		return c.put(cell)
	}
	return nil
}

// moveTo reads the place of the next cell. A formula whose text never came has no stored value.
func (c *cellReader) moveTo(r *record) {
	if c.awaited {
		c.sheet.Put(c.row, c.col, datafile.UncomputedCell())
	}
	c.awaited = false
	c.row = r.int(2)
	c.col = r.int(2)
}

func (c *cellReader) put(cell datafile.PlacedCell) error {
	if c.col >= datafile.MaxSheetCols {
		return errors.New("a cell lies outside the sheet")
	}
	c.sheet.Put(c.row, c.col, cell)
	c.count++
	if c.count%4096 != 0 {
		return nil
	}
	const perCell = 64
	return work.Reserve(c.ctx, perCell*float64(c.count))
}

// cell reads what follows the place and the style in the record of a single cell.
func (c *cellReader) cell(r *record, style datafile.NumberStyle) (datafile.PlacedCell, error) {
	switch r.kind {
	case kindNumber:
		return style.Cell(math.Float64frombits(r.uint(8)), c.from1904), nil
	case kindRK:
		return style.Cell(r.packedNumber(), c.from1904), nil
	case kindLabelSST:
		at := r.int(4)
		if at >= len(c.strings) {
			return datafile.PlacedCell{}, errors.New("its text is missing")
		}
		return datafile.StringCell(c.strings[at]), nil
	case kindBoolErr:
		code := r.int(1)
		if r.int(1) != 0 {
			return failed(code), nil
		}
		return datafile.FlagCell(code != 0), nil
	case kindFormula:
		return c.result(r.uint(8), style), nil
	}
	return datafile.StringCell(c.text(r, 2)), nil
}

// result reads the stored value of a formula: a double, or a NaN whose first byte gives another type.
func (c *cellReader) result(bits uint64, style datafile.NumberStyle) datafile.PlacedCell {
	const text, flag, failure = 0, 1, 2
	if bits>>48 != 0xFFFF {
		return style.Cell(math.Float64frombits(bits), c.from1904)
	}
	switch code := int(bits >> 16 & 0xFF); bits & 0xFF {
	case text:
		c.awaited = true
	case flag:
		return datafile.FlagCell(code != 0)
	case failure:
		return failed(code)
	}
	return datafile.PlacedCell{}
}
