package nulldist

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"reflect"

	"github.com/tsl-lang/tsl/internal/work"
)

// key is a digest of a design's type and whole value, and of the size of its simulation.
type key [sha256.Size]byte

func keyOf(design Design, plan Plan) (key, error) {
	kind := reflect.TypeOf(design)
	text := fmt.Appendf(nil, "%s %s %d %d ", kind.PkgPath(), kind, plan.Draws, plan.Statistics)
	text, err := appendValue(text, reflect.ValueOf(design))
	return sha256.Sum256(text), err
}

// appendValue writes v so that no other value of its type gives the same bytes. It
// refuses a pointer, function, map or interface, behind which a design could change unseen.
func appendValue(text []byte, v reflect.Value) (_ []byte, err error) {
	switch kind := v.Kind(); {
	case v.CanFloat():
		return binary.LittleEndian.AppendUint64(text, math.Float64bits(v.Float())), nil
	case v.CanInt():
		return binary.AppendVarint(text, v.Int()), nil
	case v.CanUint():
		return binary.AppendUvarint(text, v.Uint()), nil
	case kind == reflect.Bool:
		return fmt.Append(text, v.Bool()), nil
	case kind == reflect.String:
		return fmt.Appendf(text, "%q", v.String()), nil
	case kind == reflect.Slice || kind == reflect.Array:
		text = binary.AppendVarint(text, int64(v.Len()))
		for i := 0; i < v.Len() && err == nil; i++ {
			text, err = appendValue(text, v.Index(i))
		}
		return text, err
	case kind == reflect.Struct:
		for i := 0; i < v.NumField() && err == nil; i++ {
			text, err = appendValue(text, v.Field(i))
		}
		return text, err
	}
	return nil, fmt.Errorf("%w: a cached design cannot hold a %s", work.ErrPanic, v.Type())
}
