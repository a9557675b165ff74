package stata

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/formats/datafile/textenc"
	"github.com/tsl-lang/tsl/lang/value"
)

var errCutShort = errors.New("the file is cut short; fetch or save it again")

// file is a .dta file taken apart. After the first error, reading gives zeros.
type file struct {
	rest    []byte
	err     error
	release int
	order   binary.ByteOrder

	label       string
	variables   []variable
	rows        int
	rowWidth    int
	data        []byte
	longStrings map[[2]uint64]string
	labelSets   map[string]*value.Double

	result datafile.Result
}

func parse(data []byte) (*file, error) {
	f := &file{
		rest:        data,
		order:       binary.LittleEndian,
		longStrings: map[[2]uint64]string{},
		labelSets:   map[string]*value.Double{},
	}
	if bytes.HasPrefix(data, []byte("<")) {
		f.parseTagged(data)
	} else {
		f.parsePacked()
	}
	return f, f.err
}

func (f *file) fail(err error) {
	f.rest = nil
	if f.err == nil {
		f.err = err
	}
}

func (f *file) damaged(cause string) {
	f.fail(fmt.Errorf("the file is damaged: %s; fetch or save it again", cause))
}

func (f *file) bytes(n uint64) []byte {
	if n > uint64(len(f.rest)) {
		f.fail(errCutShort)
		return nil
	}
	taken := f.rest[:n]
	f.rest = f.rest[n:]
	return taken
}

// unsigned reads a whole number of up to 8 bytes.
func (f *file) unsigned(field []byte) (x uint64) {
	for i, b := range field {
		if f.order == binary.BigEndian {
			x = x<<8 | uint64(b)
		} else {
			x |= uint64(b) << (8 * i)
		}
	}
	return x
}

func (f *file) uint(size uint64) uint64 { return f.unsigned(f.bytes(size)) }

func (f *file) text(size uint64) string { return f.decode(f.bytes(size)) }

// decode reads a text that a NUL may end early.
func (f *file) decode(field []byte) string {
	field, _, _ = bytes.Cut(field, []byte{0})
	if f.release >= 118 {
		return string(bytes.ToValidUTF8(field, []byte("\uFFFD")))
	}
	return textenc.UTF8OrWestern(field)
}

func (f *file) expect(tags string) {
	if found := f.bytes(uint64(len(tags))); string(found) != tags {
		f.damaged(tags + " is missing")
	}
}

// at reports whether a tag comes next.
func (f *file) at(tag string) bool { return bytes.HasPrefix(f.rest, []byte(tag)) }

func (f *file) setSize(variables, rows uint64) {
	const leastPerVariable = 60
	if variables > uint64(len(f.rest))/leastPerVariable || rows > math.MaxInt32 {
		f.fail(errCutShort)
		return
	}
	f.variables = make([]variable, variables)
	f.rows = int(rows)
}

func (f *file) eachVariable(read func(*variable)) {
	for i := range f.variables {
		read(&f.variables[i])
	}
}

func (f *file) readRows() {
	for _, v := range f.variables {
		f.rowWidth += v.width()
		if v.width() == 0 {
			f.damaged("a variable has an unknown type")
		}
	}
	f.data = f.bytes(uint64(f.rows) * uint64(f.rowWidth))
}

// packedSizes are the widths, in bytes, that differ between the packed formats.
var packedSizes = map[int]struct{ label, name, format, extraLength uint64 }{
	105: {32, 9, 12, 2},
	108: {81, 9, 12, 2},
	110: {81, 33, 12, 4},
	111: {81, 33, 12, 4},
	113: {81, 33, 12, 4},
	114: {81, 33, 49, 4},
	115: {81, 33, 49, 4},
}

// packedType turns the type code of a packed format into that of format 117, or into 0.
func (f *file) packedType(code int) int {
	letter := strings.IndexByte("bilfd", byte(code))
	switch {
	case f.release > 110 && code > 250:
		return typeByte - (code - 251)
	case f.release > 110:
		return code
	case letter >= 0:
		return typeByte - letter
	}
	return max(code-127, 0)
}

// parsePacked reads formats 105 to 115.
func (f *file) parsePacked() {
	f.release = int(f.uint(1))
	size, known := packedSizes[f.release]
	if !known {
		f.fail(fmt.Errorf("this is an older Stata file, of format %d; "+
			"save it again in a later Stata, or export it as CSV", f.release))
		return
	}
	if f.uint(1) == 1 {
		f.order = binary.BigEndian
	}
	f.bytes(2)
	f.setSize(f.uint(2), f.uint(4))
	f.label = f.text(size.label)
	f.bytes(18)
	f.eachVariable(func(v *variable) { v.storage = f.packedType(int(f.uint(1))) })
	f.eachVariable(func(v *variable) { v.name = f.text(size.name) })
	f.bytes(2 * uint64(len(f.variables)+1))
	f.eachVariable(func(v *variable) { v.format = f.text(size.format) })
	f.eachVariable(func(v *variable) { v.labelSet = f.text(size.name) })
	f.eachVariable(func(v *variable) { v.label = f.text(size.label) })
	for kind := uint64(1); kind != 0; {
		kind = f.uint(1)
		f.bytes(f.uint(size.extraLength))
	}
	f.readRows()
	for len(f.rest) > 0 && f.release > 105 { // format 105 has labels of another shape
		f.readLabelSet(size.name)
	}
}

// sizes are the widths, in bytes, that differ between the tagged formats.
type sizes struct{ variables, rows, labelLength, name, format, label, stringRow uint64 }

var taggedSizes = map[string]sizes{
	"117": {2, 4, 1, 33, 49, 81, 4},
	"118": {2, 8, 2, 129, 57, 321, 8},
	"119": {4, 8, 2, 129, 57, 321, 8},
}

// parseTagged reads formats 117 to 119.
func (f *file) parseTagged(data []byte) {
	if !bytes.Contains(data[max(len(data)-4096, 0):], []byte("</stata_dta>")) {
		f.fail(errCutShort)
	}
	f.expect("<stata_dta><header><release>")
	release := string(f.bytes(3))
	size, known := taggedSizes[release]
	if !known {
		f.fail(fmt.Errorf("it has format %q, and tsl reads Stata files up to 119; save it again with saveold",
			release))
		return
	}
	f.release = 110 + int(release[2]-'0')
	f.expect("</release><byteorder>")
	if string(f.bytes(3)) == "MSF" {
		f.order = binary.BigEndian
	}
	f.expect("</byteorder><K>")
	variables := f.uint(size.variables)
	f.expect("</K><N>")
	f.setSize(variables, f.uint(size.rows))
	f.expect("</N><label>")
	f.label = f.text(f.uint(size.labelLength))
	f.expect("</label><timestamp>")
	f.bytes(f.uint(1))
	// The parts always stand in one order, and some writers get the map wrong.
	f.expect("</timestamp></header><map>")
	f.bytes(14 * 8)
	f.expect("</map><variable_types>")
	f.eachVariable(func(v *variable) { v.storage = int(f.uint(2)) })
	f.expect("</variable_types><varnames>")
	f.eachVariable(func(v *variable) { v.name = f.text(size.name) })
	f.skipTo("<formats>")
	f.eachVariable(func(v *variable) { v.format = f.text(size.format) })
	f.expect("</formats><value_label_names>")
	f.eachVariable(func(v *variable) { v.labelSet = f.text(size.name) })
	f.expect("</value_label_names><variable_labels>")
	f.eachVariable(func(v *variable) { v.label = f.text(size.label) })
	for f.skipTo("<characteristics>"); f.at("<ch>"); f.expect("</ch>") {
		f.expect("<ch>")
		f.bytes(f.uint(4))
	}
	f.expect("</characteristics><data>")
	f.readRows()
	for f.expect("</data><strls>"); f.at("GSO"); {
		f.expect("GSO")
		key := [2]uint64{f.uint(4), f.uint(size.stringRow)}
		f.bytes(1)
		f.longStrings[key] = f.text(f.uint(4))
	}
	for f.expect("</strls><value_labels>"); f.at("<lbl>"); f.expect("</lbl>") {
		f.expect("<lbl>")
		f.readLabelSet(size.name)
	}
	f.expect("</value_labels>")
}

func (f *file) skipTo(tag string) {
	var found bool
	if _, f.rest, found = bytes.Cut(f.rest, []byte(tag)); !found {
		f.damaged(tag + " is missing")
	}
}

// longStringColumn looks up cells that hold a variable's and a row's number.
func (f *file) longStringColumn(cell func(row int) []byte) []string {
	texts := make([]string, f.rows)
	// haven divides the cells of format 119 as those of 118.
	for _, split := range map[int][]int{117: {4}, 118: {2}, 119: {3, 2}}[f.release] {
		found := true
		for row := 0; found && row < f.rows; row++ {
			key := [2]uint64{f.unsigned(cell(row)[:split]), f.unsigned(cell(row)[split:])}
			texts[row], found = f.longStrings[key]
			found = found || key == [2]uint64{}
		}
		if found {
			return texts
		}
	}
	f.damaged("a long string is missing")
	return texts
}

func (f *file) readLabelSet(nameSize uint64) {
	f.bytes(4)
	name := f.text(nameSize)
	f.bytes(3)
	n, textSize := f.uint(4), f.uint(4)
	offsets, codes, text := f.bytes(4*n), f.bytes(4*n), f.bytes(textSize)
	if f.err != nil {
		return
	}
	numbers, labels := make([]float64, n), make([]string, n)
	// Labels may share their text, but not so often that it outgrows the file.
	budget := 16*len(text) + 1<<20
	for i := range numbers {
		offset := f.order.Uint32(offsets[4*i:])
		if uint64(offset) >= textSize || budget < 0 {
			f.damaged("a value label lies outside its table")
			return
		}
		numbers[i], labels[i] = f.number(typeLong, codes[4*i:]), f.decode(text[offset:])
		budget -= len(labels[i])
	}
	if name != "" && n > 0 {
		f.labelSets[name] = value.New(numbers).Named(labels...)
	}
}
