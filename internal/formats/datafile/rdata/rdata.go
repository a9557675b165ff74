// Package rdata reads and writes R's serialization format, versions 2 and 3:
// the one object of an .rds file, and the named objects of a workspace.
//
//	rdata.go     the two kinds of file
//	read.go      items and vectors
//	code.go      reading past functions, environments and byte code
//	language.go  calls and formulas, to and from syntax trees
//	attrs.go     checking the attributes that other code relies on
//	write.go     writing
//
// Nothing in a file is run. As in package value, a fault inside is a panic with
// a *value.Error; the exported functions return it as an error.
package rdata

import (
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/tsl-lang/tsl/lang/value"
)

// The types of item.
const (
	typeSymbol      = 1
	typePair        = 2
	typeClosure     = 3
	typeEnvironment = 4
	typePromise     = 5
	typeCall        = 6
	typeSpecial     = 7
	typeBuiltin     = 8
	typeString      = 9
	typeLogical     = 10
	typeInteger     = 13
	typeDouble      = 14
	typeComplex     = 15
	typeText        = 16
	typeDots        = 17
	typeList        = 19
	typeExpression  = 20
	typeByteCode    = 21
	typePointer     = 22
	typeWeak        = 23
	typeRaw         = 24
	typeS4          = 25
	typeCompact     = 238
	typeAttrPair    = 239
	typeAttrCall    = 240
	typeBaseEnv     = 241
	typeEmptyEnv    = 242
	typeCodeRef     = 243
	typeCodeDef     = 244
	typePersistent  = 247
	typePackage     = 248
	typeNamespace   = 249
	typeBaseSpace   = 250
	typeMissing     = 251
	typeUnbound     = 252
	typeGlobalEnv   = 253
	typeNull        = 254
	typeReference   = 255
)

// The flags of an item, beside its type.
const (
	flagObject = 1 << 8
	flagAttrs  = 1 << 9
	flagTag    = 1 << 10
	flagLatin1 = 1 << 14
	flagUTF8   = 1 << 15
)

// maxDepth is how deep items may nest.
const maxDepth = 1000

func recoverError(err *error) {
	switch r := recover().(type) {
	case nil:
	case *value.Error:
		*err = r.Unwrap()
	default:
		panic(r)
	}
}

// ReadObject reads the decompressed content of an .rds file.
func ReadObject(ctx context.Context, data []byte) (v value.Value, warnings []string, err error) {
	defer recoverError(&err)
	r := newReader(ctx, data)
	defer r.progress.Done()
	v = r.item()
	if left, ok := v.(omitted); ok {
		return nil, nil, fmt.Errorf("it holds %s, and tsl reads only data", left.what)
	}
	return r.data(v, ""), r.warnings, nil
}

// ReadWorkspace reads the decompressed content of an .rda file, in stored order.
func ReadWorkspace(ctx context.Context, data []byte) (objects []value.Field, warnings []string, err error) {
	defer recoverError(&err)
	r := newReader(ctx, data[min(len("RDX2\n"), len(data)):])
	defer r.progress.Done()
	for flags := r.int(); flags&0xFF != typeNull; flags = r.int() {
		if flags&(0xFF|flagAttrs|flagTag) != typePair|flagTag {
			r.damaged("an object has no name")
		}
		r.object = r.tag()
		switch v := r.item().(type) {
		case omitted:
			r.warnings = append(r.warnings,
				fmt.Sprintf("%s is %s, and is left out: tsl reads only data", r.object, v.what))
		default:
			objects = append(objects, value.F(r.object, r.data(v, "")))
		}
	}
	return objects, r.warnings, nil
}

// WriteObject writes an .rds file, under gzip.
func WriteObject(ctx context.Context, w io.Writer, v value.Value) (warnings []string, err error) {
	return write(ctx, w, "", func(out *writer) { out.item(v) })
}

// WriteWorkspace writes an .rda file, under gzip.
func WriteWorkspace(ctx context.Context, w io.Writer, objects []value.Field) (warnings []string, err error) {
	return write(ctx, w, "RDX2\n", func(out *writer) { out.fields(objects) })
}

func write(
	ctx context.Context, w io.Writer, signature string, content func(*writer),
) (warnings []string, err error) {
	defer recoverError(&err)
	compressed := value.Must(gzip.NewWriterLevel(w, gzip.BestSpeed))
	out := &writer{ctx: ctx, w: compressed, buf: []byte(signature + "X\n"), symbols: map[string]int{}}
	// The format's version, then those of R that wrote it and that can read it.
	out.ints(2, 4<<16|2<<8, 2<<16|3<<8)
	content(out)
	out.flush()
	if out.hasFunction {
		warnings = []string{
			"a function is saved without the variables that it uses, and tsl does not read functions back; " +
				"keep it in a script",
		}
	}
	return warnings, compressed.Close()
}

var (
	errCutShort = errors.New("the file is cut short; fetch or save it again")
	errTooDeep  = fmt.Errorf("the items of a file may be nested only %d deep; keep them in one flat list",
		maxDepth)
)
