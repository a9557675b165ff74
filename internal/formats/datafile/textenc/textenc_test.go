package textenc

import (
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"slices"
	"testing"
)

func TestDecode(t *testing.T) {
	for _, c := range []struct{ data, encoding, want, used string }{
		{"K\xC3\xB8b", "", "Køb", UTF8},
		{"\xEF\xBB\xBFa\x00b", "", "ab", UTF8BOM},
		{"\xFF\xFEa\x00\xF8\x00", "", "aø", UTF16LE},
		{"\x00a\x00,\x00b", "", "a,b", UTF16BE},
		{"K\xF8b \x80", "", "Køb €", Western},
		{"\xC3\xB8\xC3\xA5 \xE6", "", "øå æ", Mixed},
		{"\xE3\xEE\xE4", "windows-1251", "год", "windows-1251"},
		{"\xC4\xEA", "GBK", "年", "GBK"},
		{"\x94\x4E", "Shift_JIS", "年", "Shift_JIS"},
		{"\xFE\xFF\x00a", "UTF-16", "a", "UTF-16"},
	} {
		if got, used, err := Decode([]byte(c.data), c.encoding); got != c.want || used != c.used || err != nil {
			t.Errorf("%q is read as %q in %s, error %v", c.data, got, used, err)
		}
	}
	for _, c := range [][2]string{
		{"\xE3\xEE\xE4,1", ""}, {"\xF8", "UTF-8"}, {"a", "EBCDIC"}, {"\xFF\xFEa\x00b", ""},
	} {
		if got, _, err := Decode([]byte(c[0]), c[1]); err == nil {
			t.Errorf("%q is read as %q", c, got)
		}
	}
}

func TestLines(t *testing.T) {
	if got := Lines("a\r\nb\rc\n\nd"); !slices.Equal(got, []string{"a", "b", "c", "", "d"}) {
		t.Errorf("%q", got)
	}
}

func TestExpandCountsAsItGoes(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write(make([]byte, 1<<22)); errors.Join(err, w.Close()) != nil {
		t.Fatal(err)
	}
	if _, err := Expand(t.Context(), packed.Bytes(), 1<<20); !errors.Is(err, ErrTooLarge) {
		t.Error(err)
	}
	if data, err := Expand(t.Context(), packed.Bytes(), 1<<22); err != nil || len(data) != 1<<22 {
		t.Error(len(data), err)
	}
}

func samples(t testing.TB) (all [][]byte) {
	for _, name := range []string{"gzip.rda", "bzip2.rda", "xz.RData"} {
		data, err := os.ReadFile("../../../../testdata/data/files/" + name)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, data)
	}
	return all
}

func TestCutShortIsAnError(t *testing.T) {
	for _, data := range samples(t) {
		for n := 10; n < len(data); n++ {
			if _, err := Expand(t.Context(), data[:n], 1<<20); err == nil {
				t.Fatalf("%q is read after %d of %d bytes", data[:3], n, len(data))
			}
		}
	}
}

func FuzzExpand(f *testing.F) {
	for _, data := range samples(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if out, err := Expand(t.Context(), data, 1<<20); err == nil && len(out) > max(len(data), 1<<20) {
			t.Fatal("the limit was passed")
		}
	})
}
