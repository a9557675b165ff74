package value

import (
	"bytes"
	"encoding/binary"
	"unsafe"
)

// asBytes views logicals as bytes, which the standard library scans many at a time.
func asBytes[B byte | int8](flags []Bool) []B {
	return unsafe.Slice((*B)(unsafe.Pointer(unsafe.SliceData(flags))), len(flags))
}

// Holds reports whether some element is want.
func Holds(flags []Bool, want Bool) bool {
	return bytes.IndexByte(asBytes[byte](flags), byte(want)) >= 0
}

// CountTrue counts the elements that are TRUE.
func CountTrue(flags []Bool) int { return bytes.Count(asBytes[byte](flags), []byte{byte(True)}) }

// WhereTrue lists the places, counted from 1, of the elements that are TRUE.
func WhereTrue(h Host, flags []Bool) *Integer {
	const sparse = 16
	out := Unfilled[int32](h, CountTrue(flags))
	places := out.Data
	if len(places) < len(flags)/sparse {
		done := 0
		for k := range places {
			done += bytes.IndexByte(asBytes[byte](flags[done:]), byte(True)) + 1
			places[k] = int32(done)
		}
		return out
	}
	// The loop stores before it knows whether to keep, since a branch on random flags is slow.
	k := 0
	for i, flag := range flags {
		if uint(k) >= uint(len(places)) {
			break
		}
		places[k] = int32(i + 1)
		k += int(flag+1) >> 1
	}
	return out
}

// logicInEights applies & or | to vectors of one length, a word at a time, and
// tells how many elements it took. The low bit of an element says that it is not FALSE, the next that it is NA.
func (op Op) logicInEights(out, x, y []Bool) (done int) {
	const lowBits = 0x0101010101010101
	to := asBytes[byte](out)
	first := asBytes[byte](x)
	second := asBytes[byte](y)
	for ; done+8 <= len(to); done += 8 {
		a := binary.LittleEndian.Uint64(first[done:])
		b := binary.LittleEndian.Uint64(second[done:])
		result := a | b // NA if either is
		if op == And {
			result &= (a & b & lowBits) * 0xFF
		} else {
			isTrue := (a&^(a>>1) | b&^(b>>1)) & lowBits
			result &^= isTrue * 0xFE
		}
		binary.LittleEndian.PutUint64(to[done:], result)
	}
	return done
}
