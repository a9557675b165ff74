package value

import (
	"bytes"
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
