// Package format turns values into the text that R prints.
//
//	format.go   options, and the elements of a vector as text
//	width.go    display width, padding and escapes
//	marks.go    separators of thousands, and other touches to a written number
//	date.go     dates by a layout such as "%d %b %Y"
//	print.go    Printer: vectors, lists, functions and attributes
//	grid.go     matrices and arrays, and any labelled grid of text
//	classes.go  factors and tables
//	frame.go    data frames, and lists as columns
//
// The package knows no S3 dispatch: a classed value inside a list or a frame
// goes to the Methods that the caller supplies.
package format

import (
	"math"
	"math/cmplx"
	"strconv"

	"github.com/tsl-lang/tsl/lang/value"
)

// Options are the settings that options() holds.
type Options struct {
	Digits   int
	Scipen   int
	Width    int // of a line
	MaxPrint int
}

// Defaults are R's options at its start.
var Defaults = Options{Digits: 7, Width: 80, MaxPrint: 99999}

// Values of Scipen that force one notation.
const (
	AlwaysFixed      = 400
	AlwaysScientific = -400
)

// Style holds the arguments of format().
type Style struct {
	Digits, Scipen int
	NSmall         int     // least decimals in fixed notation
	Width          int     // least width
	Trim           bool    // numbers are not padded to a common width
	Justify        Justify // of text
	KeepNA         bool    // missing text stays missing, and is not written "NA"
	Marks          Marks
}

// Style is the default of format() under these options.
func (o Options) Style() Style { return Style{Digits: o.Digits, Scipen: o.Scipen} }

// Numbers writes doubles in their common notation and width, as format(x, digits = digits).
func Numbers(xs []float64, digits, scipen int) []string {
	layout := value.LayoutOf(xs, digits, scipen)
	return PadAll(value.Map(xs, layout.Text), layout.Width, Right)
}

// Vector writes the elements of an atomic vector as format() does. It looks at no attribute.
func Vector(h value.Host, v value.Vector, s Style) []string {
	h.Reserve(v.Len(), 32+s.Width+s.NSmall)
	if text, ok := v.(*value.Character); ok {
		return justified(h, text.Data, s)
	}
	cells, width := unpadded(h, v, s)
	if s.Trim {
		width = 0
	}
	if s.Marks != (Marks{}) && v.Kind() != value.KindLogical {
		return s.Marks.applyAll(h, cells, max(width, s.Width), !s.Trim)
	}
	for i, cell := range cells {
		value.Step(h, width)
		cells[i] = Pad(cell, max(width, s.Width), Right)
	}
	return cells
}

func justified(h value.Host, texts []string, s Style) []string {
	out := make([]string, len(texts))
	width := s.Width
	for i, text := range texts {
		value.Step(h, len(text))
		out[i] = text
		if text == value.NAString && !s.KeepNA {
			out[i] = "NA"
		}
		if out[i] != value.NAString {
			width = max(width, escapedWidth(out[i]))
		}
	}
	for i, text := range out {
		if text != value.NAString {
			value.Step(h, width)
			out[i] = Pad(text, width-escapedWidth(text)+Width(text), s.Justify)
		}
	}
	return out
}

// unpadded writes numbers or logicals in their common notation, and gives the common width.
func unpadded(h value.Host, v value.Vector, s Style) (cells []string, width int) {
	switch v := v.(type) {
	case *value.Double:
		layout := value.LayoutUnder(h, v.Data, s.Digits, s.Scipen)
		if !layout.Scientific && layout.Decimals < s.NSmall {
			layout = value.Layout{Decimals: s.NSmall}
		}
		cells = value.MapSlowly(h, v.Data, layout.Text)
		width = layout.Width
	case *value.Integer:
		cells = value.MapSlowly(h, v.Data, func(x int32) string {
			if x == value.NAInt {
				return "NA"
			}
			return strconv.Itoa(int(x))
		})
	case *value.Logical:
		cells = value.Map(v.Data, func(b value.Bool) string { return [...]string{"NA", "FALSE", "TRUE"}[b+1] })
	case *value.Complex:
		cells = complexCells(h, v.Data, s)
	}
	return cells, max(width, MaxWidth(cells))
}

// complexCells rounds each number to the digits of its larger part, and then
// lays out the real and the imaginary parts each by themselves.
func complexCells(h value.Host, zs []complex128, s Style) []string {
	var re, im []float64
	for _, z := range zs {
		value.Step(h, 0)
		if !value.IsNAReal(real(z)) {
			z = roundComplex(z, s.Digits)
			re = append(re, real(z))
			im = append(im, math.Abs(imag(z)))
		}
	}
	reLayout := value.LayoutUnder(h, re, s.Digits, AlwaysFixed)
	imLayout := value.LayoutUnder(h, im, s.Digits, AlwaysFixed)
	reSci := value.LayoutUnder(h, re, s.Digits, AlwaysScientific)
	imSci := value.LayoutUnder(h, im, s.Digits, AlwaysScientific)
	if reLayout.Width+imLayout.Width >= reSci.Width+imSci.Width+2*s.Scipen {
		reLayout, imLayout = reSci, imSci
	}
	return value.MapSlowly(h, zs, func(z complex128) string {
		if value.IsNAReal(real(z)) {
			return "NA"
		}
		sign := "+"
		rounded := roundComplex(z, s.Digits)
		if imag(z) < 0 {
			sign = "-"
		}
		return reLayout.Text(real(rounded)) + sign +
			Pad(imLayout.Text(math.Abs(imag(rounded))), imLayout.Width, Right) + "i"
	})
}

func roundComplex(z complex128, digits int) complex128 {
	larger := max(math.Abs(real(z)), math.Abs(imag(z)))
	scale := math.Pow(10, float64(digits-1)-math.Floor(math.Log10(larger)))
	rounded := complex(math.RoundToEven(real(z)*scale)/scale, math.RoundToEven(imag(z)*scale)/scale)
	if cmplx.IsNaN(rounded) || cmplx.IsInf(rounded) {
		return z
	}
	return rounded
}
