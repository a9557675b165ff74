package rdata

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/tsl-lang/tsl/internal/formats/datafile/textenc"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/parser"
	"github.com/tsl-lang/tsl/lang/value"
)

var limited = work.With(context.Background(), work.Settings{MaxMemory: 1 << 26})

func samples(t testing.TB) (all [][]byte) {
	paths, _ := filepath.Glob("../../../../testdata/data/files/*.[rR][dD]*")
	for _, path := range paths {
		all = append(all, value.Must(textenc.Expand(limited, value.Must(os.ReadFile(path)), 1<<26)))
	}
	if len(all) == 0 {
		t.Fatal("no samples")
	}
	return all
}

func read(data []byte) (value.Value, error) {
	if bytes.HasPrefix(data, []byte("RDX")) {
		objects, _, err := ReadWorkspace(limited, data)
		return value.Record(objects...), err
	}
	v, _, err := ReadObject(limited, data)
	return v, err
}

func roundTrip(v value.Value) (value.Value, error) {
	var file bytes.Buffer
	if _, err := WriteObject(limited, &file, v); err != nil {
		return nil, err
	}
	return read(value.Must(textenc.Expand(limited, file.Bytes(), 1<<30)))
}

func TestCutShortIsAnError(t *testing.T) {
	for _, data := range samples(t) {
		for n := range len(data) {
			if _, err := read(data[:n]); err == nil {
				t.Fatalf("read after %d of %d bytes", n, len(data))
			}
		}
	}
}

func TestCallsSurvive(t *testing.T) {
	for _, text := range []string{
		"y ~ L(x, 1:2) + `a b` - 1 | z", `f(a = , b = "s", 2L, NULL, NA_real_, TRUE, -1)[, 1]$k`,
		"function(x, n = 2) { if (x) -n else x^2 }",
	} {
		e := value.Must(parser.ParseExpr(text))
		back, err := roundTrip(value.FromExpr(e))
		if err != nil || !ast.Equal(back.(*value.Language).Expr, e) {
			t.Errorf("%s comes back as %v, error %v", text, back, err)
		}
	}
}

func object(ints ...int32) []byte {
	return value.Must(binary.Append([]byte("X\n"), binary.BigEndian, append([]int32{2, 0, 0}, ints...)))
}

func TestLimits(t *testing.T) {
	var nested []int32
	deep := value.Null
	for range 2000 {
		nested = append(nested, typeList, 1)
		deep = value.Scalar(deep)
	}
	if _, err := read(object(append(nested, typeNull)...)); !errors.Is(err, errTooDeep) {
		t.Errorf("reading a deep list: %v", err)
	}
	if _, err := WriteObject(limited, io.Discard, deep); !errors.Is(err, errTooDeep) {
		t.Errorf("writing a deep list: %v", err)
	}
	if _, err := read(object(typeDouble, 1<<30)); !errors.Is(err, errCutShort) {
		t.Errorf("a length beyond the file: %v", err)
	}
	var long []int32
	for range 50000 {
		long = append(long, typePair, typeNull)
	}
	if v, err := read(object(append(long, typeNull)...)); err != nil || v.Len() != 50000 {
		t.Errorf("a long pair list: %v", err)
	}
	compact := append(object(typeCompact, typePair, typeSymbol, typeString, 14), "compact_intseq"...)
	compact = value.Must(binary.Append(compact, binary.BigEndian, struct {
		Head  [3]int32
		State [3]float64
		Attrs int32
	}{[3]int32{typeNull, typeDouble, 3}, [3]float64{2e9, 1, 1}, typeNull}))
	if _, err := read(compact); !errors.Is(err, work.ErrLimit) {
		t.Errorf("a huge compact vector: %v", err)
	}
}

func TestAttributesMustFit(t *testing.T) {
	for _, v := range []value.Value{
		value.Ints(1, 2).With("dim", value.Ints(3, 3)), value.Ints(1, 2).With("names", value.Str("a")),
		value.Factor([]int32{5}, []string{"a"}),
		value.Frame([]string{"a", "b"}, []value.Value{value.Ints(1, 2), value.Ints(1)}),
	} {
		if _, err := roundTrip(v); err == nil {
			t.Errorf("%+v is read", v)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, data := range samples(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if v, err := read(data); err == nil {
			if _, err := WriteObject(limited, io.Discard, v); err != nil && !errors.Is(err, errTooDeep) {
				t.Fatal(err)
			}
		}
	})
}
