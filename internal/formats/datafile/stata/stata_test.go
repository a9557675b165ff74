package stata

import (
	"context"
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
)

func samples(t testing.TB) (all [][]byte) {
	paths, _ := filepath.Glob("../../../../testdata/data/files/*.dta")
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, data)
	}
	if len(all) == 0 {
		t.Fatal("no samples")
	}
	return all
}

// A packed file that ends where its value labels start is whole, for all that its format can tell.
func TestCutShortIsAnError(t *testing.T) {
	for _, data := range samples(t) {
		whole := 0
		for n := range len(data) {
			if _, err := Read(t.Context(), data[:n], false); err == nil {
				whole++
			}
		}
		if whole > 1 || whole == 1 && data[0] == '<' {
			t.Errorf("%q is read when cut at %d places", data[:1], whole)
		}
	}
}

func TestBigEndianFormat113(t *testing.T) {
	field := func(text string, size int) string { return text + strings.Repeat("\x00", size-len(text)) }
	data := []byte("\x71\x01\x01\x00" + "\x00\x02" + "\x00\x00\x00\x02" +
		field("", 81+18) + "\xFC\x03" + field("half", 33) + field("town", 33) +
		field("", 6) + field("%th", 12) + field("%3s", 12) + field("", 2*33+2*81+5))
	data = append(binary.BigEndian.AppendUint16(data, math.MaxUint16), "\xC5s\x00"...)
	data = append(binary.BigEndian.AppendUint16(data, 32742), "abc"...)
	result, err := Read(t.Context(), data, true)
	if err != nil {
		t.Fatal(err)
	}
	frame := result.Frame
	days, towns := frame.Data[0].(*value.Double).Data, frame.Data[1].(*value.Character).Data
	if value.DateText(days[0]) != "1959-07-01" || !value.IsNAReal(days[1]) ||
		towns[0] != "Ås" || towns[1] != "abc" {
		t.Errorf("%v, %q", days, towns)
	}
}

func FuzzRead(f *testing.F) {
	for _, data := range samples(f) {
		f.Add(data, len(data)%2 == 0)
	}
	f.Fuzz(func(t *testing.T, data []byte, plain bool) {
		result, err := Read(work.With(context.Background(), work.Settings{MaxMemory: 1 << 26}), data, plain)
		if err == nil && result.Frame.Len() > 0 && value.FrameRows(result.Frame) > len(data) {
			t.Fatal("more rows than bytes")
		}
	})
}

func TestWeeksAndClocks(t *testing.T) {
	for _, c := range []struct {
		count   float64
		unit    byte
		want    string
		hasTime bool
	}{
		{51, 'w', "1960-12-23", false}, {52, 'w', "1961-01-01", false}, {-1, 'w', "1959-12-24", false},
		{-1, 'c', "1959-12-31", true}, {21915*86400e3 + 27e3, 'C', "2020-01-01", false},
		{21915*86400e3 + 27e3, 'c', "2020-01-01", true},
	} {
		if day, hasTime := dayOf(c.count, c.unit); value.DateText(day) != c.want || hasTime != c.hasTime {
			t.Errorf("%v in %%t%c is %s, %v", c.count, c.unit, value.DateText(day), hasTime)
		}
	}
}

func TestLegalNames(t *testing.T) {
	long := strings.Repeat("é", 40)
	got, _ := legalNames([]string{"a.b", "a_b", "1st", "if", "", long, long})
	want := []string{"a_b_1", "a_b", "_1st", "_if", "_", long[:64], long[:60] + "_1"}
	if !slices.Equal(got, want) {
		t.Errorf("%q", got)
	}
}
