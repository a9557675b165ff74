package xls

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
)

var limited = work.With(context.Background(), work.Settings{MaxMemory: 1 << 26})

func sample() []byte { return value.Must(os.ReadFile("../../../../testdata/data/files/book.xls")) }

func rec(kind uint16, body string) string {
	head := binary.LittleEndian.AppendUint16(nil, kind)
	return string(binary.LittleEndian.AppendUint16(head, uint16(len(body)))) + body
}

// biff5 is a bare stream in the Cyrillic code page and the 1904
// system. Style 1 is a date, and style 2 a percentage.
func biff5(cells string) []byte {
	start := rec(kindBOF, "\x00\x05\x05\x00\x00\x00\x00\x00")
	end := rec(kindEOF, "")
	globals := start + rec(kindCodePage, "\xE3\x04") + rec(kindDateMode,
		"\x01\x00") + rec(kindFormat, "\xA4\x00\x07yyyy-mm") +
		rec(kindXF, "\x00\x00\x00\x00") + rec(kindXF, "\x00\x00\xA4\x00") + rec(kindXF, "\x00\x00\x09\x00")
	offset := binary.LittleEndian.AppendUint32(nil, uint32(len(globals)+12+len(end)))
	return []byte(globals + rec(kindBoundSheet, string(offset)+"\x00\x00\x01a") + end + start + cells + end)
}

func at(row, col, style byte) string { return string([]byte{row, 0, col, 0, style, 0}) }

var everyKind = rec(kindLabel, at(0, 0, 0)+"\x03\x00\xE3\xEE\xE4") +
	rec(kindRString, at(0, 1, 0)+"\x01\x00b\x00") +
	rec(kindMulRK, at(1, 0, 1)+"\x06\x00\x00\x00"+"\x02\x00\xF7\xFF\xFF\xFF"+"\x01\x00") +
	// a chart
	rec(kindBOF, "\x00\x05\x20\x00") + rec(kindNumber, at(0, 0, 0)+"\x00\x00\x00\x00\x00\x00\xF0\x3F") +
	rec(kindEOF, "") +
	rec(kindFormula, at(2, 0, 0)+"\x00\x00\x00\x00\x00\x00\xFF\xFF") + rec(kindString, "\x02\x00hi") +
	rec(kindFormula, at(2, 1, 0)+"\x01\x00\x01\x00\x00\x00\xFF\xFF") + rec(kindBoolErr, at(2, 2, 0)+"\x07\x01")

func readAll(data []byte) (cells []string, err error) {
	book, err := Open(limited, data)
	for i := 0; err == nil && i < min(len(book), 3); i++ {
		var sheet *datafile.Sheet
		if sheet, err = book.Sheet(limited, i); err != nil {
			break
		}
		for row, placed := range sheet.Rows {
			for _, c := range placed {
				cells = append(cells, fmt.Sprint(datafile.CellName(row, int(c.Col)), " ", c.Text))
			}
		}
	}
	return cells, err
}

func TestBIFF5(t *testing.T) {
	got, err := readAll(biff5(everyKind))
	want := []string{"A1 год", "B1 b", "A2 1904-01-02", "B2 -0.03", "A3 hi", "B3 TRUE", "C3 #DIV/0!"}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("%q, error %v", got, err)
	}
}

func TestEncrypted(t *testing.T) {
	if _, err := readAll([]byte(rec(kindBOF, "\x00\x06\x05\x00") + rec(kindFilePass, ""))); !errors.Is(err,
		errEncrypted) {
		t.Error(err)
	}
}

func TestCutShortIsAnErrorOrWhole(t *testing.T) {
	data := sample()
	whole := value.Must(readAll(data))
	for n := 2; n < len(data); n += 37 {
		got, err := readAll(data[:n])
		if err == nil && !slices.Equal(got, whole) || err != nil && !strings.Contains(err.Error(), "damaged") {
			t.Fatalf("%d of %d bytes give %d cells, error %v", n, len(data), len(got), err)
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(sample())
	f.Add(value.Must(extract(sample())))
	f.Add(biff5(everyKind))
	f.Fuzz(func(t *testing.T, data []byte) {
		if cells, err := readAll(data); err == nil && len(cells) > len(data) {
			t.Fatal("more cells than bytes")
		}
	})
}
