package xlsx

import (
	"archive/zip"
	"bufio"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/lazy"
	"github.com/tsl-lang/tsl/lang/value"
)

// Table is a frame to write as one sheet. Its columns are logical, integer, double, text, factors or dates.
type Table struct {
	Name  string
	Frame *value.List
}

// The limits of a workbook. Its dates run from 1900-03-01 to 9999-12-31, and its texts count in UTF-16.
const (
	firstDay, lastDay = datafile.ExcelEpoch + 61, 2932896
	longestName       = 31
	longestText       = 32767
)

const (
	mainSpace = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	linkSpace = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	// styleSheet has the plain style, and then that of dates.
	styleSheet = `<styleSheet` + mainSpace +
		`><numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy\-mm\-dd"/></numFmts>` +
		`<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill ` +
		`patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>` +
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>` +
		`<cellXfs count="2"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>` +
		`<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/></cellXfs>` +
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`
)

// Write writes a workbook with a sheet for each table. The notes say what could not be kept as it was.
func Write(ctx context.Context, w io.Writer, tables []Table) (notes []string, err error) {
	archive := zip.NewWriter(w)
	for _, part := range framework(tables) {
		out, err := archive.Create(part.name)
		if err == nil {
			_, err = io.WriteString(out, xml.Header+part.content)
		}
		if err != nil {
			return nil, err
		}
	}
	for i, table := range tables {
		out, err := archive.Create("xl/" + sheetPart(i))
		if err != nil {
			return nil, err
		}
		if err = table.check(tables[:i]); err == nil {
			err = table.write(ctx, bufio.NewWriter(out), &notes)
		}
		if err != nil {
			return nil, fmt.Errorf("sheet %q: %w", table.Name, err)
		}
	}
	return notes, archive.Close()
}

func sheetPart(i int) string { return fmt.Sprintf("worksheets/sheet%d.xml", i+1) }

type part struct{ name, content string }

// framework is all the parts but the sheets.
func framework(tables []Table) []part {
	typed := func(name, kind string) string {
		return `<Override PartName="/xl/` + name +
			`" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.` + kind + `+xml"/>`
	}
	link := func(id int, kind, target string) string {
		return fmt.Sprintf(`<Relationship Id="rId%d" Type="%s/%s" Target="%s"/>`, id, linkSpace, kind, target)
	}
	linked := func(links string) string {
		return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">` +
			links + `</Relationships>`
	}
	var types, links, sheets strings.Builder
	for i, table := range tables {
		types.WriteString(typed(sheetPart(i), "worksheet"))
		links.WriteString(link(i+1, "worksheet", sheetPart(i)))
		fmt.Fprintf(&sheets, `<sheet name="%s" sheetId="%d" r:id="rId%d"/>`, escape(table.Name), i+1, i+1)
	}
	return []part{
		{"[Content_Types].xml", `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">` +
			`<Default Extension="rels" ` +
			`ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
			`<Default Extension="xml" ContentType="application/xml"/>` +
			typed("workbook.xml", "sheet.main") + typed("styles.xml", "styles") + types.String() + `</Types>`},
		{"_rels/.rels", linked(link(1, "officeDocument", "xl/workbook.xml"))},
		{"xl/workbook.xml", `<workbook` + mainSpace + ` xmlns:r="` + linkSpace +
			`"><sheets>` + sheets.String() + `</sheets></workbook>`},
		{"xl/_rels/workbook.xml.rels", linked(links.String() + link(len(tables)+1, "styles", "styles.xml"))},
		{"xl/styles.xml", styleSheet},
	}
}

var needsEscape = lazy.Regexp(`[\x00-\x08\x0B-\x1F\x{FFFE}\x{FFFF}]|_x[0-9A-Fa-f]{4}`)

// escape writes a text for XML. unescape undoes the part of that which the XML decoder leaves.
func escape(text string) string {
	text = needsEscape().ReplaceAllStringFunc(text, func(found string) string {
		runes := []rune(found)
		return fmt.Sprintf("_x%04X_%s", runes[0], string(runes[1:]))
	})
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // a Builder cannot fail
	return out.String()
}

func tooLong(text string, most int) bool {
	return len(text) > most && len(utf16.Encode([]rune(text))) > most
}

func (t Table) check(earlier []Table) error {
	switch {
	case tooLong(t.Name, longestName) || strings.ContainsAny(t.Name, `:\/?*[]`) ||
		strings.Trim(t.Name, "'") != t.Name:
		return fmt.Errorf(`a sheet's name has at most %d characters, none of : \ / ? * [ ], `+
			`and no ' at either end; rename it`, longestName)
	case slices.ContainsFunc(earlier, func(other Table) bool { return strings.EqualFold(other.Name, t.Name) }):
		return errors.New("another sheet has this name; give each its own")
	case value.FrameRows(t.Frame) >= datafile.MaxSheetRows || t.Frame.Len() > datafile.MaxSheetCols:
		return fmt.Errorf("a sheet holds %d rows under its header, and %d columns; write a CSV or a Stata file",
			datafile.MaxSheetRows-1, datafile.MaxSheetCols)
	}
	for _, column := range value.Fields(t.Frame) {
		if texts, ok := column.Value.(*value.Character); ok &&
			slices.ContainsFunc(texts.Data, func(s string) bool { return tooLong(s, longestText) }) {
			return fmt.Errorf("column %s has a text of over %d characters; shorten it, or write a CSV",
				column.Name, longestText)
		}
	}
	return nil
}

// write leaves its errors to out, which keeps the first for Flush.
func (t Table) write(ctx context.Context, out *bufio.Writer, notes *[]string) error {
	names := value.Names(t.Frame)
	columns := value.Map(value.Fields(t.Frame), func(f value.Field) func(int) string {
		return cellsOf(f.Name, f.Value, notes)
	})
	// The usual width shows a date as ####.
	_, _ = out.WriteString(xml.Header + `<worksheet` + mainSpace +
		`><sheetFormatPr defaultColWidth="12" defaultRowHeight="15"/><sheetData>`)
	for row := range value.FrameRows(t.Frame) + 1 {
		if err := ctx.Err(); err != nil {
			return err
		}
		_, _ = out.WriteString(`<row r="` + strconv.Itoa(row+1) + `">`)
		for col, cell := range columns {
			var content string
			switch {
			case row == 0:
				content = textCell(names[col])
			case t.Frame.Data[col].(value.Vector).IsNA(row - 1):
				continue
			default:
				content = cell(row - 1)
			}
			_, _ = out.WriteString(`<c r="` + datafile.CellName(row, col) + `"` + content + `</c>`)
		}
		_, _ = out.WriteString(`</row>`)
	}
	_, _ = out.WriteString(`</sheetData></worksheet>`)
	return out.Flush()
}

func textCell(text string) string {
	return ` t="inlineStr"><is><t xml:space="preserve">` + escape(text) + `</t></is>`
}

func numberCell(x float64) string { return `><v>` + strconv.FormatFloat(x, 'G', -1, 64) + `</v>` }

// cellsOf gives the XML of each cell of a column that is not
// missing, from after its place to before its end tag.
func cellsOf(name string, column value.Value, notes *[]string) func(row int) string {
	switch v := column.(type) {
	case *value.Logical:
		return func(row int) string { return ` t="b"` + numberCell(float64(v.Data[row])) }
	case *value.Character:
		return func(row int) string { return textCell(v.Data[row]) }
	case *value.Integer:
		if value.IsFactor(v) {
			return cellsOf(name, value.New(value.Labels(v)), notes)
		}
		return cellsOf(name, value.New(value.Map(v.Data, value.IntToFloat)).Like(v), notes)
	}
	numbers := column.(*value.Double).Data
	switch {
	case !value.Inherits(column, "Date"):
		if slices.ContainsFunc(numbers, func(x float64) bool { return math.IsInf(x, 0) }) {
			*notes = append(*notes, fmt.Sprintf("wrote the infinite values of column %s as text", name))
		}
		return func(row int) string {
			if x := numbers[row]; math.IsInf(x, 0) {
				return textCell(value.NumberText(x, value.TextDigits, 0))
			}
			return numberCell(numbers[row])
		}
	case slices.ContainsFunc(numbers, func(day float64) bool { return day < firstDay || day > lastDay }):
		*notes = append(*notes,
			fmt.Sprintf("wrote column %s as text, since a workbook's dates run from March 1900 to 9999", name))
		return func(row int) string { return textCell(value.DateText(numbers[row])) }
	}
	return func(row int) string { return ` s="1"` + numberCell(math.Floor(numbers[row])-datafile.ExcelEpoch) }
}
