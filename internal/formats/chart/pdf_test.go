package chart

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"github.com/tsl-lang/tsl/internal/work/worktest"
	"golang.org/x/image/font/sfnt"
)

// The table at the end of a PDF must point at each object (ISO 32000-1, 7.5.4).
func TestPDFKeepsItsPagesAndItsTable(t *testing.T) {
	var doc PDF
	var out bytes.Buffer
	page := gallery()["kinds"]
	if err := doc.Add(t.Context(), page); err != nil ||
		doc.Add(worktest.CancelAfter(t.Context(), 500), page) == nil {
		t.Fatalf("error %v, or none after cancelling", err)
	}
	if err := errors.Join(doc.Add(t.Context(), page), doc.Save(&out)); err != nil {
		t.Fatal(err)
	}
	file := out.String()
	if !strings.Contains(file, "/Count 2 ") || !bytes.Equal(doc.pages[0], doc.pages[1]) {
		t.Error("the cancelled page has left a trace")
	}
	start, _ := strconv.Atoi(regexp.MustCompile(`startxref\n(\d+)\n%%EOF\n$`).FindStringSubmatch(file)[1])
	entries := regexp.MustCompile(`(\d{10}) 00000 n \n`).FindAllStringSubmatch(file[start:], -1)
	if !strings.HasPrefix(file[start:], "xref\n") || len(entries) != strings.Count(file, "\nendobj\n") {
		t.Fatalf("the table has %d entries", len(entries))
	}
	for i, entry := range entries {
		if at, _ := strconv.Atoi(entry[1]); !strings.HasPrefix(file[at:], fmt.Sprint(i+1, " 0 obj\n")) {
			t.Errorf("object %d is not at %d", i+1, at)
		}
	}
}

func TestCutFontKeepsItsLetters(t *testing.T) {
	const letters = " AZaz09é−βЖ…√"
	for _, data := range [][]byte{liberationsansregular.TTF, liberationsansbold.TTF} {
		var outlines [2][]string
		for i, data := range [][]byte{data, fpdf.UTF8CutFont(bytes.Clone(data), letters)} {
			parsed, err := sfnt.Parse(data)
			if err != nil {
				t.Fatal(err)
			}
			for _, letter := range letters {
				glyph, _ := parsed.GlyphIndex(nil, letter)
				outline, err := parsed.LoadGlyph(nil, glyph, 1000, nil)
				outlines[i] = append(outlines[i], fmt.Sprint(outline, err))
			}
		}
		if !slices.Equal(outlines[0], outlines[1]) {
			t.Errorf("the outlines differ:\n%v\n%v", outlines[0], outlines[1])
		}
	}
}
