package xlsx

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/formats/datafile/textenc"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
)

var limited = work.With(context.Background(), work.Settings{MaxMemory: 1 << 26})

// packed packs some rows as the first sheet, in a part whose name suggests the second.
func packed(properties, rows string) []byte {
	const (
		main  = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
		links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
		rels  = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
	)
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for name, content := range map[string]string{
		"[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>`,
		"_rels/.rels": rels + `<Relationship Id="r" Type="` + links +
			`/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/workbook.xml": `<workbook` + main + ` xmlns:r="` + links +
			`"><workbookPr ` + properties + `/><sheets>` +
			`<sheet name="first" sheetId="7" r:id="b"/><sheet name="second" sheetId="1" ` +
			`r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": rels + `<Relationship Id="a" Type="` +
			links + `/worksheet" Target="worksheets/sheet1.xml"/>` +
			`<Relationship Id="b" Type="` + links +
			`/worksheet" Target="/xl/worksheets/sheet2.xml"/></Relationships>`,
		"xl/styles.xml": `<styleSheet` + main + `><numFmts><numFmt numFmtId="164" ` +
			`formatCode="yyyy\-mm"/><numFmt numFmtId="165" formatCode="[Red]0 &quot;days&quot;\m"/></numFmts>` +
			`<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf ` +
			`numFmtId="165"/></cellXfs></styleSheet>`,
		"xl/sharedStrings.xml": `<sst` + main +
			`><si><r><t>Kø</t></r><r><t>ge</t></r><rPh><t>no</t></rPh></si></sst>`,
		"xl/worksheets/sheet1.xml": `<worksheet` + main + `><sheetData/></worksheet>`,
		"xl/worksheets/sheet2.xml": `<worksheet` + main + `><dimension ref="A1"/><sheetData>` +
			rows + `</sheetData></worksheet>`,
	} {
		value.Must(io.WriteString(value.Must(archive.CreateHeader(&zip.FileHeader{Name: name})), content))
	}
	value.Check(archive.Close())
	return file.Bytes()
}

func firstSheet(data []byte) (*datafile.Sheet, error) {
	book, err := Open(limited, data, 1<<24)
	if err != nil {
		return nil, err
	}
	return book.Sheet(limited, 0)
}

func listCells(t *testing.T, data []byte) (cells []string) {
	sheet, err := firstSheet(data)
	if err != nil {
		t.Fatal(err)
	}
	for row, placed := range sheet.Rows {
		for _, c := range placed {
			cells = append(cells, fmt.Sprint(datafile.CellName(row, int(c.Col)),
				" ", c.Kind, " ", c.Text, map[bool]string{true: " +"}[c.HasTime]))
		}
	}
	return cells
}

const everyKind = `<row><c t="s"><v>0</v></c><c ` +
	`t="inlineStr"><is><r><t>a</t></r><r><t>b</t></r><rPh><t>no</t></rPh></is></c><c r="E1" ` +
	`t="b"><v>1</v></c><c t="e"><v>#N/A</v></c></row>` +
	`<row r="3"><c s="1"><v>36526</v></c><c s="2"><v>59</v></c><c s="3"><f>1+1</f><v>5</v></c><c ` +
	`s="1"><v>36526.5</v></c><c t="d"><v>1974-01-31T00:00:00</v></c><c><f>A1</f></c></row>`

func TestCells(t *testing.T) {
	want := []string{
		"A1 0 Køge", "B1 0 ab", "E1 3 TRUE", "F1 4 #N/A", "A3 2 2000-01-01",
		"B3 2 1900-02-28", "C3 1 5", "D3 2 2000-01-01 +", "E3 2 1974-01-31",
		"F3 4 #N/A",
	}
	if got := listCells(t, packed("", everyKind)); !slices.Equal(got, want) {
		t.Errorf("%q", got)
	}
	if got := listCells(t, packed(`date1904="1"`, `<row><c s="1"><v>1</v></c></row>`)); !slices.Equal(got,
		[]string{"A1 2 1904-01-02"}) {
		t.Errorf("%q", got)
	}
}

func TestBadSheets(t *testing.T) {
	for _, rows := range []string{
		`<row><c><v>1</v></row>`, `<row><c t="s"><v>9</v></c></row>`,
		`<row><c r="A0"/></row>`, `<row><c t="str"><v>&own;</v></c></row>`,
	} {
		if _, err := firstSheet(packed("", rows)); err == nil ||
			!strings.Contains(err.Error(), `sheet "first"`) {
			t.Errorf("%s gives %v", rows, err)
		}
	}
	corners := value.Must(
		firstSheet(packed("", `<row><c r="A1"><v>1</v></c></row><row><c r="XFD1048576"><v>1</v></c></row>`)))
	if _, err := datafile.ReadSheet(limited, corners,
		datafile.SheetOptions{MaxRows: -1}); !errors.Is(err, work.ErrLimit) {
		t.Errorf("a huge rectangle gives %v", err)
	}
	if _, err := Open(limited, packed("", everyKind), 1000); !errors.Is(err, textenc.ErrTooLarge) {
		t.Errorf("a small limit gives %v", err)
	}
}

func TestCutShortIsAnError(t *testing.T) {
	data := value.Must(os.ReadFile("../../../../testdata/data/files/book.xlsx"))
	for n := range len(data) {
		if _, err := firstSheet(data[:n]); err == nil {
			t.Fatalf("read after %d of %d bytes", n, len(data))
		}
	}
}

func FuzzSheet(f *testing.F) {
	f.Add(everyKind)
	f.Add(`<row><c t="str"><v>year</v></c><c t="str"><v>x</v></c></row><row><c><v>2001</v></c><c ` +
		`t="str"><v>1,5</v></c></row><row><c><v>2000</v></c></row>`)
	f.Fuzz(func(t *testing.T, rows string) {
		sheet, err := firstSheet(packed("", rows))
		if err != nil {
			return
		}
		_, plainErr := datafile.ReadSheet(limited, sheet,
			datafile.SheetOptions{Header: true, MaxRows: len(rows)%4 - 1})
		_, tidyErr := datafile.TidySheet(limited, sheet, datafile.TidyOptions{})
		if err := errors.Join(plainErr, tidyErr); errors.Is(err, work.ErrPanic) {
			t.Fatal(err)
		}
	})
}
