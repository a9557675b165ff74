package text

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/internal/lazy"
	"github.com/tsl-lang/tsl/lang/value"
)

// piece is a stretch of a sprintf format: literal text, then a conversion unless its verb is 0.
type piece struct {
	literal string
	conversion
	source            string
	arg, star         int // positions of the value and of a * field, from 0; star may be -1
	starSetsPrecision bool
}

var conversionSyntax = lazy.Regexp(`^%(?:([1-9]\d?)\$)?([-+ ` +
	`#0]*)(\d*|\*(?:[1-9]\d?\$)?)(?:\.(\d*|\*(?:[1-9]\d?\$)?))?([dioxXfeEgGs%])`)

func parseTemplate(h value.Host, layout string) []piece {
	var pieces []piece
	next := 0
	position := func(numbered string) int {
		if n, err := strconv.Atoi(strings.Trim(numbered, "*$")); err == nil {
			return n - 1
		}
		next++
		return next - 1
	}
	for {
		at := strings.IndexByte(layout, '%')
		if at < 0 {
			return append(pieces, piece{literal: layout})
		}
		value.Step(h, 1024)
		m := conversionSyntax().FindStringSubmatch(layout[at:])
		if m == nil {
			panic(value.Errorf("unrecognised format at %.40q; use %%d, %%f, %%e, %%g, %%s, %%x or %%o, "+
				"and %%%% for a percent sign", layout[at:]))
		}
		p := piece{
			literal:    layout[:at],
			source:     m[0],
			star:       -1,
			conversion: conversion{flags: m[2], precision: -1, verb: m[5][0]},
		}
		layout = layout[at+len(m[0]):]
		if p.verb == '%' {
			pieces = append(pieces, piece{literal: p.literal + "%"})
			continue
		}
		if p.verb == 'i' {
			p.verb = 'd'
		}
		if strings.Count(m[0], "*") > 1 {
			panic(value.Errorf("%s has two asterisks; at most one is allowed", m[0]))
		}
		if strings.Contains(m[0], "*") {
			p.starSetsPrecision = strings.HasPrefix(m[4], "*")
			if p.starSetsPrecision {
				p.star = position(m[4])
			} else {
				p.star = position(m[3])
			}
		}
		if strings.Contains(m[0], ".") {
			p.precision = fieldSize(m[4])
		}
		p.conversion, p.arg = p.sized(fieldSize(m[3])), position(m[1])
		pieces = append(pieces, p)
	}
}

// fieldSize reads a width or a precision; none and * give 0.
func fieldSize(digits string) int {
	n, _ := strconv.Atoi(digits) // out of range gives the largest int, which sized refuses
	return n
}

// operand is an argument of sprintf, converted once for each kind of conversion that takes it.
type operand struct {
	value.Value
	texts   []string
	doubles []float64
	ints    []int32
	used    bool
}

// filler fills formats with the elements of its operands.
type filler struct {
	host     value.Host
	asText   func(value.Value) []string
	operands []operand
}

func (f *filler) operand(p *piece, position int) *operand {
	if position >= len(f.operands) {
		panic(value.Errorf("too few arguments: none is left for %s", p.source))
	}
	f.operands[position].used = true
	return &f.operands[position]
}

// fill writes the pieces with element i of each operand.
func (f *filler) fill(pieces []piece, i int) string {
	out := value.Builder{Host: f.host}
	for k := range pieces {
		p := &pieces[k]
		out.Add(p.literal)
		if p.verb != 0 {
			out.Add(f.convert(p, i))
		}
	}
	return out.String()
}

func (f *filler) convert(p *piece, i int) string {
	c := p.conversion
	if p.star >= 0 {
		sizes := value.AsInts(f.host, f.operand(p, p.star).Value)
		size := int(sizes[i%len(sizes)])
		if p.starSetsPrecision {
			c.precision, size = size, c.width
		}
		c = c.sized(size)
	}
	x := f.operand(p, p.arg)
	if c.verb == 's' {
		if x.texts == nil {
			x.texts = f.asText(x.Value)
		}
		return c.text(x.texts[i%len(x.texts)])
	}
	if x.Kind() > value.KindDouble {
		panic(value.Errorf("%s needs a number, not %s; use %%s for text", p.source, value.Describe(x.Value)))
	}
	if strings.IndexByte("doxX", c.verb) >= 0 {
		if x.ints == nil {
			x.ints = f.wholeNumbers(p, x.Value)
		}
		return c.integer(x.ints[i%len(x.ints)])
	}
	if x.doubles == nil {
		x.doubles = value.AsFloats(f.host, x.Value)
	}
	return c.double(x.doubles[i%len(x.doubles)])
}

func (f *filler) wholeNumbers(p *piece, v value.Value) []int32 {
	if doubles, ok := v.(*value.Double); ok {
		misfit := func(x float64) bool {
			return !math.IsNaN(x) && (x != math.Trunc(x) || math.Abs(x) > math.MaxInt32)
		}
		if i := slices.IndexFunc(doubles.Data, misfit); i >= 0 {
			panic(value.Errorf("%s needs an integer, not %s; use %%f, %%e or %%g",
				p.source, value.NumberText(doubles.Data[i], value.TextDigits, 0)))
		}
	}
	return value.AsInts(f.host, v)
}
