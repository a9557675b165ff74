package datafile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tsl-lang/tsl/internal/formats/datafile/textenc"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
)

var (
	csvDefaults = CSVOptions{
		Header:     true,
		Sep:        ',',
		Dec:        '.',
		Quote:      `"`,
		MaxRows:    -1,
		NA:         []string{"NA"},
		CheckNames: true,
		Fill:       true,
		Mends:      MendAll,
	}
	csvWriting = WriteOptions{QuoteHeader: true, Sep: ",", EOL: "\n", NA: "NA", Dec: '.', Guard: true}
)

func TestNumbers(t *testing.T) {
	for text, want := range map[string]float64{
		"12,34,567.5":           1234567.5,
		"\u20133":               -3,
		"5.":                    5,
		".5":                    0.5,
		"+1e3":                  1000,
		"\u22122":               -2,
		"1,234,567.5":           1234567.5,
		"1 234":                 1234,
		"1'234.5":               1234.5,
		"1\u202F234":            1234,
		"(1.5)":                 -1.5,
		"1.5-":                  -1.5,
		"-$1,200":               -1200,
		"£-3":                   -3,
		"2.5 %":                 2.5,
		"１２．５":                  12.5,
		"-INFINITY":             math.Inf(-1),
		"0.1234567890123456789": 0.1234567890123456789,
		"9007199254740993":      9007199254740992,
	} {
		if got, ok := parseNumber(text, '.'); !ok || got != want {
			t.Errorf("%q is read as %v, %v", text, got, ok)
		}
	}
	for _, text := range []string{
		"", "-", ".", "1,23", "12,34,56", "0,123", "1234,567", "1.2.3", "1e",
		"e5", "--1", "(-1)", "$5%", "0x10", "1_000", "NaN", "1974-01",
	} {
		if got, ok := parseNumber(text, '.'); ok {
			t.Errorf("%q is read as %v", text, got)
		}
	}
}

func TestShortCutsAgreeWithStrconv(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 50000 {
		text := strconv.FormatFloat(r.NormFloat64()*math.Pow10(r.IntN(14)-6), 'f', r.IntN(18), 64)
		want, _ := strconv.ParseFloat(text, 64)
		if got, _ := parseNumber(text, '.'); got != want {
			t.Fatalf("%s is read as %v", text, got)
		}
		for _, x := range []float64{want, math.Nextafter(math.Pow10(r.IntN(10)-4), 0)} {
			if got := string(appendNumber(nil, x, 0)); got != value.NumberText(x, value.TextDigits, 0) {
				t.Fatalf("%v is written as %s", x, got)
			}
		}
	}
}

func TestAnyTextSurvivesWriting(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	pieces := []string{"'", `"`, "=", "-", "+", "@", "\t", "\n", " ", ",", ";", "1", "a", "ø", "*", `\`, "#"}
	for range 500 {
		texts := []string{"text"}
		for range 4 {
			var text string
			for range r.IntN(5) {
				text += pieces[r.IntN(len(pieces))]
			}
			texts = append(texts, text)
		}
		var file bytes.Buffer
		opt := csvWriting
		opt.Header = []string{"s", "n"}
		if _, err := Write(t.Context(), &file, 5, []Column{{Values: value.New(texts), Quote: true},
			{Values: value.Ints(1, 2, 3, 4, 5)}}, opt); err != nil {
			t.Fatal(err)
		}
		got, err := ReadCSV(t.Context(), file.String(), csvDefaults)
		if err != nil || !slices.Equal(got.Frame.Data[0].(*value.Character).Data, texts) {
			t.Fatalf("%q comes back as %+v, error %v", texts, got, err)
		}
	}
}

func TestRaggedTableIsRefusedBeforeAllocating(t *testing.T) {
	ctx := work.With(t.Context(), work.Settings{MaxMemory: 1 << 26})
	text := strings.Repeat("a,", 20000) + "\n" + strings.Repeat("1,2\n", 20000)
	_, csvErr := ReadCSV(ctx, text, csvDefaults)
	_, tidyErr := TidyText(ctx, text, TidyOptions{})
	if !errors.Is(csvErr, work.ErrLimit) || !errors.Is(tidyErr, work.ErrLimit) {
		t.Errorf("errors %v and %v", csvErr, tidyErr)
	}
}

func TestOtherFormatsAreNamed(t *testing.T) {
	for data, want := range map[string]string{
		"\xD0\xCF\x11\xE0 old": "read_excel",
		"\x09\x04\x06\x00":     "before Excel 5",
		"$FL2@(#)":             "SPSS",
		"EViews File V01":      "EViews",
		"<?xml?><gretldata>":   "gretl",
		`{"a":[1,`:             "JSON",
		"[1, 2]\n[3, 4]":       "JSON",
		"\xD0\xCF\x11\xE0E\x00n\x00c\x00r\x00y\x00p\x00t\x00e\x00d\x00P\x00": "encrypted",
		"PK\x03\x04mimetypeapplication/vnd.oasis.opendocument.spreadsheet":   ".ods",
		"\n <!DOCTYPE html><html>":  "HTML",
		"A\n3\n262658\n197888\n5\n": "ASCII",
		"RDA3\nA\n":                 "ASCII",
		"%PDF-1.4":                  "export it",
		"<stata_dta>":               "read_dta",
		"":                          "empty",
	} {
		if err := Expect([]byte(data), Text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v", data, err)
		}
	}
	for _, data := range []string{
		"X\n1\n", "A\n2\n3\n4\n5\n", "q,r\n1,2", "<5,b\n1,2", "[Year],b\n1,2",
		"[1],[2]\n1,2", "\xFF\xFE\x14\x040\x04",
	} {
		if err := Expect([]byte(data), Text); err != nil {
			t.Errorf("%q gives %v", data, err)
		}
	}
}

func FuzzText(f *testing.F) {
	for _, pattern := range []string{"*.csv", "*.t??"} {
		paths, _ := filepath.Glob("../../../testdata/data/files/" + pattern)
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				f.Fatal(err)
			}
			f.Add(data[:min(len(data), 500)], uint8(len(data)))
		}
	}
	f.Add([]byte("k,TIME_PERIOD,OBS_VALUE\na,2000,1\nb,2001,(2)\nTotal,,'=3"), uint8(0))
	f.Add([]byte("# a\n#t,x\nCDID,a\nDate,\n2019,1\n2019 Q1,2\n2019 Q2,3\nt,x\nJan-60,4"), uint8(0))
	f.Fuzz(func(t *testing.T, data []byte, flags uint8) {
		ctx := work.With(context.Background(), work.Settings{MaxMemory: 1 << 26})
		text, _, err := textenc.Decode(data, "")
		if err != nil {
			return
		}
		opt := csvDefaults
		opt.Mends = Mend(flags)
		opt.Header = flags%3 > 0
		opt.KeepBlankLines = flags%5 == 0
		opt.MaxRows = int(flags%7) - 1
		table := CSVOptions{
			GuessHeader: true,
			Dec:         '.',
			Quote:       `"'`,
			Comment:     '#',
			MaxRows:     -1,
			Fill:        flags%2 == 0,
		}
		for _, read := range []func() (*Result, error){
			func() (*Result, error) { return ReadCSV(ctx, text, csvDefaults) },
			func() (*Result, error) { return ReadCSV(ctx, text, opt) },
			func() (*Result, error) { return ReadCSV(ctx, text, table) },
			func() (*Result, error) { return TidyText(ctx, text, TidyOptions{}) },
			func() (*Result, error) {
				return TidyText(ctx, text, TidyOptions{Skip: int(flags % 3), DateFormat: "%d/%m/%Y"})
			},
			func() (*Result, error) { return TidyText(ctx, text, TidyOptions{Panel: true, Frequency: 4}) },
		} {
			r, err := read()
			if errors.Is(err, work.ErrPanic) {
				t.Fatal(err)
			}
			if err == nil && slices.ContainsFunc(r.Frame.Data,
				func(v value.Value) bool { return v.Len() != value.FrameRows(r.Frame) }) {
				t.Fatal("the columns differ in length")
			}
		}
	})
}

func BenchmarkMillionRows(b *testing.B) {
	const n = 1000000
	r := rand.New(rand.NewPCG(1, 1))
	firms := make([]string, n)
	days := make([]string, n)
	volumes := make([]int32, n)
	prices := make([]float64, n)
	open := make([]value.Bool, n)
	for i := range n {
		firms[i], days[i] = fmt.Sprint("firm ", i/5000), value.DateText(float64(11000+i%5000))
		volumes[i], prices[i], open[i] = r.Int32N(5000),
			math.Round(10000+1000*r.NormFloat64())/100, value.Bool(r.IntN(2))
	}
	columns := value.Map([]value.Value{
		value.New(firms), value.New(days), value.New(volumes), value.New(volumes), value.New(prices),
		value.New(prices), value.New(prices), value.New(open),
	}, func(v value.Value) Column { return Column{Values: v, Quote: v.Kind() == value.KindCharacter} })
	opt := csvWriting
	opt.Header = strings.Fields("a b c d e f g h")
	var file strings.Builder
	value.Must(Write(b.Context(), &file, n, columns, opt))
	for name, run := range map[string]func(){
		"write.csv": func() { value.Must(Write(b.Context(), io.Discard, n, columns, opt)) },
		"read.csv":  func() { value.Must(ReadCSV(b.Context(), file.String(), csvDefaults)) },
		"read_data": func() { value.Must(TidyText(b.Context(), file.String(), TidyOptions{})) },
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				run()
			}
		})
	}
}

func TestParsePeriods(t *testing.T) {
	for texts, want := range map[string]string{
		"Jan-60|Jan-99|Jan-20": "1960-01-01 1999-01-01 2020-01-01",
		"Dec-49|Jan-50":        "2049-12-01 2050-01-01",
		"Dec-50|Jan-51":        "1950-12-01 1951-01-01",
		"1990 JAN|1990-Feb":    "1990-01-01 1990-02-01",
		"3/1990|04/1990":       "1990-03-01 1990-04-01",
		"2000-01":              "2000-01-01",
		"1999/00|2000/01":      "1999-01-01 2000-01-01",
		"2000-01|2000-02":      "2000-01-01 2000-02-01",
		"1990:04|1991:01":      "1990-10-01 1991-01-01",
		"1990:01|1990:04":      "1990-01-01 1990-04-01",
		"2020-01-02 00:00:00-05:00|2020-01-03T00:00:00Z": "2020-01-02 2020-01-03",
		"2020-01-02 00:00:01":                            "",
		"2020-01-02 00:30":                               "",
		"1/2/2020|1/3/2020":                              "",
		"1990Q1|x":                                       "",
	} {
		days, _ := ParsePeriods(t.Context(), strings.Split(texts, "|"))
		if got := strings.Join(value.Map(days, value.DateText), " "); got != want {
			t.Errorf("%s is read as %q", texts, got)
		}
	}
}

func TestAFullCenturyEndsWhereItsRowsDo(t *testing.T) {
	texts := value.Map(value.Span(1925, 2025), func(year int) string {
		return fmt.Sprintf("Jan-%02d", year%100)
	})
	for range 2 {
		if days, _ := ParsePeriods(t.Context(), texts); civilOf(slices.Min(days)).year != 1925 {
			t.Errorf("from %s, the first year is %d", texts[0], civilOf(slices.Min(days)).year)
		}
		slices.Reverse(texts)
	}
}

func TestNumberFormats(t *testing.T) {
	for code, want := range map[string]NumberStyle{
		"Standard":                PlainStyle,
		"0.0 m":                   PlainStyle,
		`#,##0 "d"`:               PlainStyle,
		"0.0%":                    PercentStyle,
		`0\%`:                     PlainStyle,
		"[$-409]mmm-yy;@":         DateStyle,
		"yyyy-mm-dd hh:mm:ss.000": DateStyle,
	} {
		if got := styleOfCode(code); got != want {
			t.Errorf("%s has style %d", code, got)
		}
	}
}
