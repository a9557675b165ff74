package xls

import (
	"encoding/binary"
	"errors"
	"math"
	"unicode/utf16"

	"github.com/tsl-lang/tsl/internal/formats/datafile/textenc"
)

// The kinds of record that are read.
const (
	kindFormula    = 0x0006
	kindEOF        = 0x000A
	kindDateMode   = 0x0022
	kindFilePass   = 0x002F
	kindContinue   = 0x003C
	kindCodePage   = 0x0042
	kindBoundSheet = 0x0085
	kindMulRK      = 0x00BD
	kindRString    = 0x00D6
	kindXF         = 0x00E0
	kindSST        = 0x00FC
	kindLabelSST   = 0x00FD
	kindNumber     = 0x0203
	kindLabel      = 0x0204
	kindBoolErr    = 0x0205
	kindString     = 0x0207
	kindRK         = 0x027E
	kindFormat     = 0x041E
	kindBOF        = 0x0809
)

var errShort = errors.New("a record ends too soon")

// record is one record, read from left to right. Past its end it gives zeros, and sets err.
type record struct {
	kind int
	rest []byte
	more [][]byte // the CONTINUE records that follow it
	err  error
}

// nextRecord takes a record and its continuations from the front of a stream.
func nextRecord(stream []byte) (r record, rest []byte, err error) {
	for first := true; first ||
		len(stream) >= 4 && binary.LittleEndian.Uint16(stream) == kindContinue; first = false {
		if len(stream) < 4 {
			return r, nil, errShort
		}
		end := 4 + int(binary.LittleEndian.Uint16(stream[2:]))
		if end > len(stream) {
			return r, nil, errShort
		}
		if first {
			r.kind = int(binary.LittleEndian.Uint16(stream))
			r.rest = stream[4:end]
		} else {
			r.more = append(r.more, stream[4:end])
		}
		stream = stream[end:]
	}
	return r, stream, nil
}

// advance moves to the next continuation, and reports whether there is one.
func (r *record) advance() bool {
	if len(r.more) == 0 {
		r.rest, r.err = nil, errShort
		return false
	}
	r.rest, r.more = r.more[0], r.more[1:]
	return true
}

func (r *record) done() bool { return len(r.rest) == 0 && len(r.more) == 0 }

// bytes reads up to n bytes, across continuations.
func (r *record) bytes(n int) []byte {
	var joined []byte
	for n > len(r.rest) {
		joined = append(joined, r.rest...)
		n -= len(r.rest)
		if !r.advance() {
			return joined
		}
	}
	taken := r.rest[:n]
	r.rest = r.rest[n:]
	if joined == nil {
		return taken
	}
	return append(joined, taken...)
}

// uint reads a whole number of up to 8 bytes.
func (r *record) uint(size int) uint64 {
	var field [8]byte
	copy(field[:], r.bytes(size))
	return binary.LittleEndian.Uint64(field[:])
}

// int reads a count or an index of up to 4 bytes.
func (r *record) int(size int) int { return int(r.uint(size) & math.MaxInt32) }

// packedNumber reads an RK number: the top 30 bits of a double or an integer, perhaps times 100.
func (r *record) packedNumber() float64 {
	const hundredths, integer = 1, 2
	bits := r.uint(4)
	x := math.Float64frombits(bits &^ 3 << 32)
	if bits&integer != 0 {
		x = float64(int32(bits) >> 2)
	}
	if bits&hundredths != 0 {
		x /= 100
	}
	return x
}

// unicodeText reads a text of BIFF8, whose length is known. Its characters have one byte or two,
// and each continuation says anew which.
func (r *record) unicodeText(length int) string {
	const wide, phonetic, rich = 1, 4, 8
	if length == 0 && r.done() {
		return ""
	}
	flags := r.int(1)
	trailing := 0
	if flags&rich != 0 {
		trailing += 4 * r.int(2)
	}
	if flags&phonetic != 0 {
		trailing += r.int(4)
	}
	var units []uint16
	for len(units) < length && r.err == nil {
		if len(r.rest) == 0 {
			r.advance()
			flags = r.int(1)
			continue
		}
		units = append(units, uint16(r.uint(1+flags&wide)))
	}
	r.bytes(trailing)
	return string(utf16.Decode(units))
}

// text reads a length of some bytes, and then a text as the workbook's version stores it.
func (w *workbook) text(r *record, lengthSize int) string {
	length := r.int(lengthSize)
	if w.isUnicode {
		return r.unicodeText(length)
	}
	text, err := textenc.From(r.bytes(length), w.encoding)
	if r.err == nil {
		r.err = err
	}
	return text
}
