package chart

import (
	"bytes"
	"compress/zlib"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/sfnt"
)

// PDF is a file of pages (ISO 32000-1), each drawn and compressed as it is added, so
// that little is left for the end. fpdf, on which gonum's vgpdf rests, compresses them
// all in one step that cannot be cancelled; here it only cuts the fonts down.
type PDF struct {
	Sheet Sheet // its defaults follow the first page

	pages     [][]byte
	size      int              // of them all
	letters   [2]map[rune]bool // in the regular font and in the bold one
	opacities [256]bool
	packer    *zlib.Writer
}

// WritePDF writes the page as a PDF of its own.
func (p *Page) WritePDF(ctx context.Context, w io.Writer, s Sheet) error {
	doc := PDF{Sheet: s}
	if err := doc.Add(ctx, p); err != nil {
		return err
	}
	return doc.Save(w)
}

// Add draws one more page. If that fails, the earlier ones are kept.
func (d *PDF) Add(ctx context.Context, p *Page) error {
	d.Sheet = d.Sheet.withDefaults(p)
	canvas := &pdfCanvas{ctx: ctx, doc: d, pending: []byte("1 j\n")}
	d.packInto(&canvas.packed)
	if err := p.paint(&painter{ctx: ctx, canvas: canvas, grain: vectorGrain}, d.Sheet); err != nil {
		return err
	}
	d.finishPacking(canvas.pending)
	d.pages = append(d.pages, canvas.packed.Bytes())
	d.size += canvas.packed.Cap()
	return nil
}

// Pages counts those that were added.
func (d *PDF) Pages() int { return len(d.pages) }

// packInto starts a compressed stream. Since that goes to memory, no write to it fails.
func (d *PDF) packInto(out *bytes.Buffer) {
	if d.packer == nil {
		d.packer, _ = zlib.NewWriterLevel(out, zlib.BestSpeed)
	}
	d.packer.Reset(out)
}

func (d *PDF) finishPacking(rest []byte) {
	_, _ = d.packer.Write(rest)
	_ = d.packer.Close()
}

func (d *PDF) pack(data []byte) []byte {
	var out bytes.Buffer
	d.packInto(&out)
	d.finishPacking(data)
	return out.Bytes()
}

// Save writes the file, with the letters that it uses embedded. With no page it gets an empty one.
func (d *PDF) Save(w io.Writer) error {
	pages, sheet := d.pages, d.Sheet.withDefaults(&Page{})
	if len(pages) == 0 {
		pages = [][]byte{d.pack(nil)}
	}
	f := &pdfFile{out: w}
	f.write([]byte("%PDF-1.4\n%\xE2\xE3\xCF\xD3\n"))
	var fonts, states, kids strings.Builder
	for weight, letters := range d.letters {
		if letters != nil {
			fmt.Fprintf(&fonts, "/F%d %d 0 R ", weight, d.embed(f, weight, slices.Sorted(maps.Keys(letters))))
		}
	}
	for opacity, used := range d.opacities {
		if used {
			fmt.Fprintf(&states, "/A%d <</ca %.3f /CA %.3[2]f>> ", opacity, float64(opacity)/255)
		}
	}
	resources := f.object(fmt.Sprintf("/Font <<%s>> /ExtGState <<%s>>", &fonts, &states))
	tree := resources + 2*len(pages) + 1
	for _, page := range pages {
		fmt.Fprintf(&kids, "%d 0 R\n", f.object(fmt.Sprintf("/Type /Page\n/Parent %d 0 R /Resources %d 0 R "+
			"/Contents %d 0 R /MediaBox [0 0 %.2f %.2f] /Group <</S /Transparency /CS /DeviceRGB>>",
			tree, resources, f.stream("", page), sheet.Width, sheet.Height)))
	}
	f.object(fmt.Sprintf("/Type /Pages /Count %d /Kids [%s]", len(pages), &kids))
	catalog := f.object(fmt.Sprintf("/Type /Catalog /Pages %d 0 R", tree))
	info := f.object("/Creator (tsl)")
	table := f.size
	f.write(fmt.Appendf(nil, "xref\n0 %d\n0000000000 65535 f \n", info+1))
	for _, start := range f.starts {
		f.write(fmt.Appendf(nil, "%010d 00000 n \n", start))
	}
	f.write(fmt.Appendf(nil, "trailer\n<</Size %d /Root %d 0 R /Info %d 0 R>>\nstartxref\n%d\n%%%%EOF\n",
		info+1, catalog, info, table))
	return f.err
}

// embed writes a font with some letters, in rising order, and
// returns its object. A letter's code is its Unicode.
func (d *PDF) embed(f *pdfFile, weight int, letters []rune) int {
	name, data := "TSLREG+LiberationSans", liberationsansregular.TTF
	if weight == 1 {
		name, data = "TSLBLD+LiberationSans-Bold", liberationsansbold.TTF
	}
	// Interpreters share the bytes, and fpdf writes to them.
	data = fpdf.UTF8CutFont(bytes.Clone(data), string(letters))
	cut, err := sfnt.Parse(data)
	if err != nil {
		f.err = fmt.Errorf("cannot embed the font: %w", err)
		return 0
	}
	face := label{size: 1000, bold: weight == 1}.face()
	glyphs := make([]byte, 2*letters[len(letters)-1]+2)
	var widths, meanings strings.Builder
	for _, letter := range letters {
		glyph, _ := cut.GlyphIndex(nil, letter) // 0, the box, if there is none
		binary.BigEndian.PutUint16(glyphs[2*letter:], uint16(glyph))
		fmt.Fprintf(&widths, "%d [%v]\n", letter, math.Round(float64(face.Width(string(letter)))))
		fmt.Fprintf(&meanings, "1 beginbfchar <%04X> <%04[1]X> endbfchar\n", letter)
	}
	descriptor := f.object(
		fmt.Sprintf("/Type /FontDescriptor /FontName /%s /Flags 4 /FontBBox [-544 -376 1334 "+
			"1033] /ItalicAngle 0 /Ascent 905 /Descent -212 /CapHeight 688 /StemV 87 /FontFile2 %d 0 R",
			name, f.stream(fmt.Sprintf("/Length1 %d", len(data)), d.pack(data))))
	font := f.object(fmt.Sprintf("/Type /Font /Subtype /CIDFontType2 /BaseFont /%s /CIDSystemInfo <</Registry "+
		"(Adobe) /Ordering (Identity) /Supplement 0>> /FontDescriptor %d 0 R /W [%s] /CIDToGIDMap %d 0 R",
		name, descriptor, &widths, f.stream("", d.pack(glyphs))))
	return f.object(fmt.Sprintf("/Type /Font /Subtype /Type0 /BaseFont /%s /Encoding /Identity-H "+
		"/DescendantFonts [%d 0 R] /ToUnicode %d 0 R",
		name, font, f.stream("", d.pack(fmt.Appendf(nil, toUnicode, &meanings)))))
}

// toUnicode lets a reader search and copy the text.
const toUnicode = `/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <FFFF> endcodespacerange
%sendcmap CMapName currentdict /CMap defineresource pop end end`

// pdfFile numbers objects from 1, notes where each starts, and keeps the first error.
type pdfFile struct {
	out    io.Writer
	size   int
	starts []int
	err    error
}

func (f *pdfFile) write(data []byte) {
	if f.err == nil {
		_, f.err = f.out.Write(data)
	}
	f.size += len(data)
}

// object writes a dictionary, and returns its number.
func (f *pdfFile) object(entries string) int {
	f.starts = append(f.starts, f.size)
	f.write(fmt.Appendf(nil, "%d 0 obj\n<<%s>>\nendobj\n", len(f.starts), entries))
	return len(f.starts)
}

// stream is object for compressed data.
func (f *pdfFile) stream(entries string, packed []byte) int {
	f.starts = append(f.starts, f.size)
	f.write(fmt.Appendf(nil, "%d 0 obj\n<</Filter /FlateDecode /Length %d %s>>\nstream\n",
		len(f.starts), len(packed), entries))
	f.write(packed)
	f.write([]byte("\nendstream\nendobj\n"))
	return len(f.starts)
}
