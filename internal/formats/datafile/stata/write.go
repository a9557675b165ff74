package stata

import (
	"bufio"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/tsl-lang/tsl/internal/lazy"
	"github.com/tsl-lang/tsl/lang/value"
)

// The bits of the missing value ".", for each type that is written.
const (
	missingByte   = 101
	missingLong   = 2147483621
	missingDouble = 0x1p1023
)

var little = binary.LittleEndian

// outgoing is a column as it will be written.
type outgoing struct {
	variable
	numbers []float64
	texts   []string
	codes   []float64 // that have value labels
	labels  []string
}

// Write writes a frame in format 118. Its columns are logical, integer, double, text, factors or dates.
// The notes say what could not be kept as it was.
func Write(ctx context.Context, w io.Writer, frame *value.List) (notes []string, err error) {
	const mostVariables = 32767
	if frame.Len() == 0 || frame.Len() > mostVariables {
		return nil, fmt.Errorf("a Stata file holds 1 to %d variables, not %d; write a CSV",
			mostVariables, frame.Len())
	}
	names, renamed := legalNames(value.Names(frame))
	if renamed != nil {
		notes = append(notes, "renamed "+strings.Join(renamed, ", "))
	}
	columns := make([]outgoing, len(names))
	for i, name := range names {
		if columns[i], err = prepare(name, frame.Data[i]); err != nil {
			return nil, err
		}
	}
	rows := value.FrameRows(frame)
	rowWidth := 0
	for _, c := range columns {
		rowWidth += c.width()
	}
	head := header(len(columns), rows, labelOf(frame))
	before := descriptors(columns)
	after := [][]byte{longStrings(columns), labelSets(columns), []byte("</stata_dta>")}

	// The map holds the offset of the file, of itself, of each later part, and of the end.
	const mapSize = len("<map></map>") + 14*8
	sizes := slices.Concat([]int{0, len(head), mapSize},
		value.Map(before, func(part []byte) int { return len(part) }),
		[]int{len("<data></data>") + rows*rowWidth},
		value.Map(after, func(part []byte) int { return len(part) }))
	var offsets []byte
	offset := 0
	for _, size := range sizes {
		offset += size
		offsets = little.AppendUint64(offsets, uint64(offset))
	}

	out := bufio.NewWriter(w) // it keeps its first error for Flush
	_, _ = out.Write(slices.Concat(head, tagged("map", offsets), slices.Concat(before...), []byte("<data>")))
	var line []byte
	for row := range rows {
		if row%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		line = line[:0]
		for i := range columns {
			line = columns[i].appendCell(line, i, row)
		}
		_, _ = out.Write(line)
	}
	_, _ = out.Write(slices.Concat([]byte("</data>"), slices.Concat(after...)))
	return notes, out.Flush()
}

var reserved = lazy.Regexp(
	`^(_all|_b|byte|_coef|_cons|double|float|if|in|int|long|_n|_N|_pi|_pred|_rc|_se|_skip|str\d+|strL|using|with)$`)

// legalNames puts _ for what a name may not hold, and keeps the
// names short and apart. A legal name stays as it is.
func legalNames(names []string) (legal, renamed []string) {
	const longest = 32
	legal = value.Map(names, func(name string) string {
		name = strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) || r >= '0' && r <= '9' {
				return r
			}
			return '_'
		}, name)
		if name == "" || name[0] <= '9' || reserved().MatchString(name) {
			name = "_" + name
		}
		return fmt.Sprintf("%.*s", longest, name)
	})
	owner := map[string]int{}
	for i, name := range slices.Backward(names) {
		if legal[i] == name {
			owner[name] = i
		}
	}
	copies := map[string]int{}
	for i, base := range slices.Clone(legal) {
		for other, taken := owner[legal[i]]; taken && other != i; other, taken = owner[legal[i]] {
			copies[base]++
			suffix := fmt.Sprint("_", copies[base])
			legal[i] = fmt.Sprintf("%.*s%s", longest-len(suffix), base, suffix)
		}
		owner[legal[i]] = i
		if legal[i] != names[i] {
			renamed = append(renamed, names[i]+" to "+legal[i])
		}
	}
	return legal, renamed
}

// labelOf is the attribute "label", cut to the 80 characters that Stata keeps.
func labelOf(v value.Value) string {
	if label, ok := value.GetAttr(v, "label").(*value.Character); ok && label.Len() == 1 && !label.IsNA(0) {
		return fmt.Sprintf("%.80s", label.Data[0])
	}
	return ""
}

// prepare chooses the type and the format of a column.
func prepare(name string, column value.Value) (outgoing, error) {
	c := outgoing{variable: variable{name: name, label: labelOf(column), storage: typeDouble, format: "%10.0g"}}
	switch v := column.(type) {
	case *value.Character:
		c.prepareTexts(v.Data)
		return c, nil
	case *value.Logical:
		c.storage, c.format = typeByte, "%8.0g"
		c.numbers = value.Map(v.Data, func(flag value.Bool) float64 {
			if flag == value.NABool {
				return value.NAReal
			}
			return float64(flag)
		})
	case *value.Integer:
		c.numbers = value.Map(v.Data, value.IntToFloat)
		if !slices.ContainsFunc(v.Data, func(x int32) bool { return x >= missingLong }) {
			c.storage, c.format = typeLong, "%12.0g"
		}
	case *value.Double:
		c.numbers = v.Data
	}
	if row := slices.IndexFunc(c.numbers,
		func(x float64) bool { return math.Abs(x) >= missingDouble }); row >= 0 {
		return c, fmt.Errorf("column %s has %s in row %d, which Stata cannot hold; make it NA",
			name, value.NumberText(c.numbers[row], value.TextDigits, 0), row+1)
	}
	if format, ok := value.GetAttr(column, "format.stata").(*value.Character); ok &&
		format.Len() == 1 && numberFormat().MatchString(format.Data[0]) {
		c.format = format.Data[0] // so that months and quarters from read_dta stay what they are
	}
	if value.Inherits(column, "Date") {
		c.storage, c.format = typeDouble, "%td"
		c.numbers = value.Map(c.numbers, func(day float64) float64 { return math.Floor(day) - epoch })
	}
	c.prepareLabels(column)
	return c, nil
}

var numberFormat = lazy.Regexp(`^%-?(t[cCwmqhy][!-~]{0,48}|\d{1,3}\.\d{1,2}[efg]c?)$`)

func (c *outgoing) prepareTexts(texts []string) {
	c.texts = value.Map(texts, func(text string) string {
		if text == value.NAString {
			return ""
		}
		return text
	})
	c.storage = 1
	for _, text := range c.texts {
		c.storage = max(c.storage, len(text))
	}
	c.format = fmt.Sprintf("%%-%ds", c.storage)
	if c.storage > longestString {
		c.storage, c.format = typeLongString, "%-9s"
	}
}

// prepareLabels takes value labels from the levels of a factor, or from the attribute that read_dta leaves.
func (c *outgoing) prepareLabels(column value.Value) {
	if levels, ok := value.GetAttr(column, "levels").(*value.Character); ok && value.IsFactor(column) {
		for i, level := range levels.Data {
			c.codes = append(c.codes, float64(i+1))
			c.labels = append(c.labels, level)
		}
	} else if codes, ok := value.GetAttr(column, "labels").(*value.Double); ok {
		for i, label := range value.Names(codes) {
			if code := codes.Data[i]; code == math.Trunc(code) && math.Abs(code) < missingLong {
				c.codes = append(c.codes, code)
				c.labels = append(c.labels, label)
			}
		}
	}
	if c.codes != nil {
		c.labelSet = c.name
	}
}

// appendCell writes one row of the column at a position.
func (c *outgoing) appendCell(dst []byte, position, row int) []byte {
	switch {
	case c.storage == typeLongString && c.texts[row] == "":
		return little.AppendUint64(dst, 0)
	case c.storage == typeLongString:
		return little.AppendUint64(dst, uint64(position+1)|uint64(row+1)<<16)
	case c.storage <= longestString:
		return appendField(dst, c.texts[row], c.storage)
	}
	orMissing := func(code float64) float64 {
		if math.IsNaN(c.numbers[row]) {
			return code
		}
		return c.numbers[row]
	}
	switch c.storage {
	case typeByte:
		return append(dst, byte(orMissing(missingByte)))
	case typeLong:
		return little.AppendUint32(dst, uint32(int32(orMissing(missingLong))))
	}
	return little.AppendUint64(dst, math.Float64bits(orMissing(missingDouble)))
}

// appendField pads a text with NULs.
func appendField(dst []byte, text string, size int) []byte {
	return append(append(dst, text...), make([]byte, size-len(text))...)
}

func tagged(tag string, content ...[]byte) []byte {
	return slices.Concat([]byte("<"+tag+">"), slices.Concat(content...), []byte("</"+tag+">"))
}

func header(variables, rows int, label string) []byte {
	return append([]byte("<stata_dta>"), tagged("header",
		tagged("release", []byte("118")),
		tagged("byteorder", []byte("LSF")),
		tagged("K", little.AppendUint16(nil, uint16(variables))),
		tagged("N", little.AppendUint64(nil, uint64(rows))),
		tagged("label", little.AppendUint16(nil, uint16(len(label))), []byte(label)),
		tagged("timestamp", []byte{0}),
	)...)
}

// descriptors are the parts between the map and the data.
func descriptors(columns []outgoing) [][]byte {
	size := taggedSizes["118"]
	var types, names, formats, sets, labels []byte
	for _, c := range columns {
		types = little.AppendUint16(types, uint16(c.storage))
		names = appendField(names, c.name, int(size.name))
		formats = appendField(formats, c.format, int(size.format))
		sets = appendField(sets, c.labelSet, int(size.name))
		labels = appendField(labels, c.label, int(size.label))
	}
	return [][]byte{
		tagged("variable_types", types), tagged("varnames", names),
		tagged("sortlist", make([]byte, 2*len(columns)+2)),
		tagged("formats", formats), tagged("value_label_names", sets),
		tagged("variable_labels", labels), tagged("characteristics"),
	}
}

// longStrings lists the long strings by row and then by variable, as Stata wants them.
func longStrings(columns []outgoing) []byte {
	const isText = 130
	var positions []int
	for i, c := range columns {
		if c.storage == typeLongString {
			positions = append(positions, i)
		}
	}
	var all []byte
	for row := 0; positions != nil && row < len(columns[positions[0]].texts); row++ {
		for _, i := range positions {
			if text := columns[i].texts[row]; text != "" {
				all = little.AppendUint32(append(all, "GSO"...), uint32(i+1))
				all = little.AppendUint64(all, uint64(row+1))
				all = little.AppendUint32(append(all, isText), uint32(len(text)+1))
				all = appendField(all, text, len(text)+1)
			}
		}
	}
	return tagged("strls", all)
}

func labelSets(columns []outgoing) []byte {
	var all []byte
	for _, c := range columns {
		if c.labelSet == "" {
			continue
		}
		var offsets, codes, text []byte
		for i, label := range c.labels {
			offsets = little.AppendUint32(offsets, uint32(len(text)))
			codes = little.AppendUint32(codes, uint32(int32(c.codes[i])))
			text = appendField(text, label, len(label)+1)
		}
		counts := little.AppendUint32(little.AppendUint32(nil, uint32(len(c.labels))), uint32(len(text)))
		table := slices.Concat(counts, offsets, codes, text)
		const padding = 3
		name := appendField(nil, c.labelSet, int(taggedSizes["118"].name)+padding)
		all = append(all, tagged("lbl", little.AppendUint32(nil, uint32(len(table))), name, table)...)
	}
	return tagged("value_labels", all)
}
