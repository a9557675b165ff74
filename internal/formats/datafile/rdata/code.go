package rdata

import "github.com/tsl-lang/tsl/lang/value"

const (
	aFunction     = "a function"
	anEnvironment = "an environment"
	aPointer      = "an external pointer"
)

// code reads past an item that is not data.
func (r *reader) code(flags int) value.Value {
	r.skipping++
	defer func() { r.skipping-- }()
	var what string
	switch flags & 0xFF {
	case typeBaseEnv, typeEmptyEnv, typeBaseSpace, typeUnbound, typeGlobalEnv:
		return omit(anEnvironment)
	case typePersistent, typePackage, typeNamespace:
		r.int()
		elements(r, 8, r.string)
		return r.remember(omit(anEnvironment))
	case typeEnvironment:
		r.int()
		r.remember(omit(anEnvironment))
		r.skip(4)
		return omit(anEnvironment)
	case typeClosure, typePromise:
		r.cells(flags)
		return omit(aFunction)
	case typeString:
		r.bytes(max(r.int(), 0))
		return omit("a bare string")
	case typePointer:
		what = aPointer
		r.remember(omit(what))
		r.skip(2)
	case typeWeak:
		what = aPointer
		r.remember(omit(what))
	case typeSpecial, typeBuiltin:
		what = aFunction
		r.bytes(r.length(1))
	case typeRaw:
		what = "a raw vector"
		r.bytes(r.length(1))
	case typeS4:
		what = "an S4 object"
	case typeByteCode:
		what = "byte code"
		r.int()
		r.skipBody()
	default:
		r.damaged("an item has the unknown type %d", flags&0xFF)
	}
	r.attrsIf(flags)
	return omit(what)
}

func (r *reader) skip(items int) {
	for range items {
		r.item()
	}
}

// skipBody reads past the instructions and the constants of byte code.
func (r *reader) skipBody() {
	r.enter()
	r.item()
	for range r.length(4) {
		if code := r.int(); code == typeByteCode {
			r.skipBody()
		} else {
			r.skipCells(code)
		}
	}
	r.depth--
}

// skipCells reads past a constant of byte code, whose calls have their own coding.
func (r *reader) skipCells(code int) {
	r.enter()
	defer func() { r.depth-- }()
	for ; ; code = r.int() {
		switch code {
		case typeCodeRef:
			r.int()
			return
		case typeCodeDef:
			r.int()
		case typeAttrPair, typeAttrCall:
			r.skip(2)
			r.skipCells(r.int())
		case typePair, typeCall:
			r.skip(1)
			r.skipCells(r.int())
		default:
			r.item()
			return
		}
	}
}
