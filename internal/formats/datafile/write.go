package datafile

import (
	"bytes"
	"context"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
)

// Column is a column to write: logical, integer, double, text, a factor or a Date.
type Column struct {
	Values value.Value
	Quote  bool // put its text in quotes
	Bare   bool // its text stands for numbers or times, and needs no guard
}

// WriteOptions are the arguments of write.table.
type WriteOptions struct {
	Header       []string // nil for none
	QuoteHeader  bool
	Sep, EOL, NA string
	Dec          byte
	// Backslash writes a quote inside quotes as \" and not as "".
	Backslash bool
	Guard     bool
	Scipen    int
	FewQuotes bool // quote only the text that needs it
	AllDigits bool // write as many digits as give the same number again, not 15
}

// Write writes the bytes that R's write.table does, but for Guard. It reports
// whether any text was guarded.
func Write(
	ctx context.Context, w io.Writer, rows int, columns []Column, opt WriteOptions,
) (guarded bool, err error) {
	if opt.Header != nil {
		line := lineWriter{opt: &opt}
		for i, name := range opt.Header {
			if i > 0 {
				line.buf = append(line.buf, opt.Sep...)
			}
			if name == value.NAString {
				name = "NA"
			}
			line.text(name, Column{Quote: opt.QuoteHeader})
		}
		if _, err := w.Write(append(line.buf, opt.EOL...)); err != nil {
			return false, err
		}
		guarded = line.guarded
	}
	cells := value.Map(columns, cellWriter)
	// Blocks of rows are formatted side by side, and written in order.
	blockRows := max(1<<15/max(len(columns), 1), 1)
	blocks := make([]lineWriter, min(4*work.Workers(ctx), rows/blockRows+1))
	for from := 0; from < rows; from += len(blocks) * blockRows {
		err := work.Each(ctx, "", len(blocks), func(_, i int) error {
			block := lineWriter{opt: &opt, buf: blocks[i].buf[:0]}
			block.rows(cells, from+i*blockRows, min(from+(i+1)*blockRows, rows))
			blocks[i] = block
			return nil
		})
		if err != nil {
			return guarded, err
		}
		for _, block := range blocks {
			if _, err := w.Write(block.buf); err != nil {
				return guarded, err
			}
			guarded = guarded || block.guarded
		}
	}
	return guarded, nil
}

type lineWriter struct {
	opt     *WriteOptions
	buf     []byte
	guarded bool
}

func (w *lineWriter) rows(cells []func(*lineWriter, int), from, to int) {
	for row := from; row < to; row++ {
		for col, write := range cells {
			if col > 0 {
				w.put(w.opt.Sep)
			}
			write(w, row)
		}
		w.put(w.opt.EOL)
	}
}

func (w *lineWriter) put(s string) {
	if len(s) == 1 {
		w.buf = append(w.buf, s[0])
	} else {
		w.buf = append(w.buf, s...)
	}
}

// cellWriter picks the way to write a column's cells, once for all rows.
func cellWriter(c Column) func(w *lineWriter, row int) {
	switch v := c.Values.(type) {
	case *value.Logical:
		return func(w *lineWriter, row int) { w.put([...]string{w.opt.NA, "FALSE", "TRUE"}[v.Data[row]+1]) }
	case *value.Integer:
		if value.IsFactor(v) {
			c.Values = value.New(value.Labels(v))
			return cellWriter(c)
		}
		if value.Inherits(v, "Date") {
			c.Values = value.Dates(value.Map(v.Data, value.IntToFloat)...)
			return cellWriter(c)
		}
		return func(w *lineWriter, row int) {
			if x := v.Data[row]; x == value.NAInt {
				w.put(w.opt.NA)
			} else {
				w.buf = strconv.AppendInt(w.buf, int64(x), 10)
			}
		}
	case *value.Double:
		if value.Inherits(v, "Date") {
			c.Bare = true
			return func(w *lineWriter, row int) { w.text(value.DateText(v.Data[row]), c) }
		}
		return func(w *lineWriter, row int) { w.number(v.Data[row]) }
	}
	texts := c.Values.(*value.Character).Data
	return func(w *lineWriter, row int) { w.text(texts[row], c) }
}

func (w *lineWriter) text(s string, c Column) {
	if s == value.NAString {
		w.put(w.opt.NA)
		return
	}
	if w.opt.Guard && !c.Bare && needsGuard(s) {
		s, w.guarded = "'"+s, true
	}
	if !c.Quote || w.opt.FewQuotes && s != w.opt.NA && !strings.ContainsAny(s, w.opt.Sep+"\"\r\n") {
		w.put(s)
		return
	}
	if strings.IndexByte(s, '"') >= 0 {
		escaped := `""`
		if w.opt.Backslash {
			escaped = `\"`
		}
		s = strings.ReplaceAll(s, `"`, escaped)
	}
	w.buf = append(append(append(w.buf, '"'), s...), '"')
}

func (w *lineWriter) number(x float64) {
	if math.IsNaN(x) {
		w.put(w.opt.NA)
		return
	}
	start := len(w.buf)
	w.buf = appendNumber(w.buf, x, w.opt.Scipen)
	if w.opt.AllDigits {
		if back, _ := strconv.ParseFloat(string(w.buf[start:]), 64); back != x {
			w.buf = strconv.AppendFloat(w.buf[:start], x, 'g', -1, 64)
		}
	}
	if w.opt.Dec != '.' {
		if at := bytes.IndexByte(w.buf[start:], '.'); at >= 0 {
			w.buf[start+at] = w.opt.Dec
		}
	}
}

// appendNumber writes x alone, to 15 significant digits. From 0.001 to 99999
// fixed notation is never the wider, and there it takes short cuts.
func appendNumber(dst []byte, x float64, scipen int) []byte {
	size := math.Abs(x)
	if size < 1e-3 || size >= 99999 || scipen < 0 {
		return value.LayoutOf([]float64{x}, value.TextDigits, scipen).Append(dst, x)
	}
	const decimals = 6
	if millionths := math.Floor(size*1e6 + 0.5); millionths/1e6 == size {
		if x < 0 {
			dst = append(dst, '-')
		}
		dst = strconv.AppendUint(dst, uint64(millionths)/1e6, 10)
		// The leading 1 keeps the zeros of the fraction, and becomes the point.
		dst = strconv.AppendUint(dst, uint64(millionths)%1e6+1e6, 10)
		dst[len(dst)-decimals-1] = '.'
		return trimFraction(dst)
	}
	// Rounding in scientific notation is much faster than in fixed.
	var buf [32]byte
	text := strconv.AppendFloat(buf[:0], size, 'e', value.TextDigits-1, 64) // d.dddddddddddddde±0d
	digits := slices.Delete(text[:value.TextDigits+1], 1, 2)
	exponent := int(text[len(text)-1] - '0')
	if x < 0 {
		dst = append(dst, '-')
	}
	if text[len(text)-3] == '-' {
		return trimFraction(append(append(dst, "0.00"[:1+exponent]...), digits...))
	}
	return trimFraction(append(append(append(dst, digits[:exponent+1]...), '.'), digits[exponent+1:]...))
}

// trimFraction drops the zeros that end a fraction, and then a bare point.
func trimFraction(number []byte) []byte {
	end := len(number)
	for number[end-1] == '0' {
		end--
	}
	if number[end-1] == '.' {
		end--
	}
	return number[:end]
}
