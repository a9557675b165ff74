package document

import (
	"archive/zip"
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/tsl-lang/tsl/lang/value"
)

// A Word file is a zip of XML parts (ECMA-376). These are the few that text, tables and pictures need.
const (
	xmlHeader     = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	schemas       = "http://schemas.openxmlformats.org/"
	wordNamespace = `xmlns:w="` + schemas + `wordprocessingml/2006/main"`
	relationTypes = schemas + "officeDocument/2006/relationships"
	wordTypes     = "application/vnd.openxmlformats-officedocument.wordprocessingml."

	contentTypes = `<Types xmlns="` + schemas + `package/2006/content-types">` +
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
		`<Default Extension="xml" ContentType="application/xml"/><Default Extension="png" ` +
		`ContentType="image/png"/>` +
		`<Override PartName="/word/document.xml" ContentType="` + wordTypes + `document.main+xml"/>` +
		`<Override PartName="/word/styles.xml" ContentType="` + wordTypes + `styles+xml"/></Types>`

	// The page is A4 with margins of an inch. Lengths are in twentieths of a point.
	pageSetup = `<w:sectPr><w:pgSz w:w="11906" w:h="16838"/>` +
		`<w:pgMar w:top="1440" w:right="1440" w:bottom="1440" w:left="1440" w:header="720" w:footer="720" ` +
		`w:gutter="0"/></w:sectPr>`
	textWidth = 11906 - 2*1440

	keepNext = "<w:keepNext/>"
)

// paragraphStyles have their names in Word, their paragraph and their letters.
var paragraphStyles = [][3]string{
	{"Normal", `<w:widowControl/><w:spacing w:after="120"/>`, ""},
	{"Title", `<w:spacing w:after="240"/>`, `<w:b/><w:sz w:val="32"/>`},
	{"heading 1", keepNext + `<w:spacing w:before="280" w:after="100"/><w:outlineLvl w:val="0"/>`,
		`<w:b/><w:sz w:val="26"/>`},
	{"caption", keepNext + `<w:spacing w:before="120" w:after="60"/>`, `<w:b/><w:sz w:val="20"/>`},
	{"Table Text", `<w:spacing w:before="20" w:after="20"/>`, `<w:sz w:val="20"/>`},
	{"Table Note", `<w:keepLines/><w:spacing w:before="20" w:after="20"/>`, `<w:sz w:val="17"/>`},
}

func styleID(name string) string {
	return strings.ToUpper(name[:1]) + strings.ReplaceAll(name[1:], " ", "")
}

// wordFont is named in each style, or LibreOffice gives the headings one of its own.
const wordFont = `<w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman" w:cs="Times New Roman"/>`

func wordStyles() string {
	styles := "<w:styles " + wordNamespace + "><w:docDefaults><w:rPrDefault>" +
		"<w:rPr>" + wordFont + `<w:sz w:val="22"/></w:rPr></w:rPrDefault></w:docDefaults>`
	for i, style := range paragraphStyles {
		name, paragraph, letters := style[0], style[1], style[2]
		isDefault := ""
		if i == 0 {
			isDefault = ` w:default="1"`
		}
		styles += fmt.Sprintf(`<w:style w:type="paragraph"%s w:styleId=%q>`, isDefault, styleID(name))
		styles += fmt.Sprintf(`<w:name w:val=%q/><w:qFormat/>`, name)
		styles += "<w:pPr>" + paragraph + "</w:pPr><w:rPr>" + wordFont + letters + "</w:rPr></w:style>"
	}
	return styles + "</w:styles>"
}

func relation(id, kind, target string) string {
	return fmt.Sprintf(`<Relationship Id=%q Type="%s/%s" Target=%q/>`, id, relationTypes, kind, target)
}

func relations(all ...string) string {
	return `<Relationships xmlns="` + schemas + `package/2006/relationships">` +
		strings.Join(all, "") + "</Relationships>"
}

// WriteDocx writes the paper as a Word file.
func (p *Paper) WriteDocx(h value.Host, w io.Writer) error {
	out := &output{value.Builder{Host: h}}
	out.Add("<w:document ", wordNamespace, ` xmlns:r="`, relationTypes, `"><w:body>`)
	if p.Title != "" {
		out.paragraph("Title", "", run(p.Title, ""))
	}
	links := []string{relation("styles", "styles", "styles.xml")}
	var pictures [][2]string
	for i, b := range p.Blocks {
		switch {
		case b.Figure != nil:
			name := fmt.Sprintf("figure%d", len(links))
			out.paragraph("caption", "", run(b.Figure.Caption, ""))
			out.paragraph("Normal", "", b.Figure.drawing(len(links), name))
			links = append(links, relation(name, "image", "media/"+name+".png"))
			pictures = append(pictures, [2]string{"word/media/" + name + ".png", string(b.Figure.PNG)})
		case b.Table != nil:
			b.Table.docx(out)
		case b.Heading != "":
			out.paragraph("heading 1", "", run(b.Heading, ""))
		case p.introduces(i):
			out.paragraph("Normal", keepNext, run(b.Paragraph, ""))
		default:
			out.paragraph("Normal", "", run(b.Paragraph, ""))
		}
	}
	out.Add(pageSetup, "</w:body></w:document>")

	archive := zip.NewWriter(w)
	for _, part := range append([][2]string{
		{"[Content_Types].xml", xmlHeader + contentTypes},
		{"_rels/.rels", xmlHeader + relations(relation("document", "officeDocument", "word/document.xml"))},
		{"word/document.xml", xmlHeader + out.String()},
		{"word/styles.xml", xmlHeader + wordStyles()},
		{"word/_rels/document.xml.rels", xmlHeader + relations(links...)},
	}, pictures...) {
		file, err := archive.Create(part[0])
		if err == nil {
			_, err = io.WriteString(file, part[1])
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}

func xmlText(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(oneLine(text))) // a Builder never fails
	return b.String()
}

// run is some text in one look.
func run(text, look string) string {
	if text == "" {
		return ""
	}
	return "<w:r><w:rPr>" + look + `</w:rPr><w:t xml:space="preserve">` + xmlText(text) + "</w:t></w:r>"
}

func (o *output) paragraph(style, setting, runs string) {
	o.Add(`<w:p><w:pPr><w:pStyle w:val="`, styleID(style), `"/>`, setting, "</w:pPr>", runs, "</w:p>")
}

// drawing is the run that shows a figure, whose picture has the relation name.
func (f *Figure) drawing(id int, name string) string {
	const perPoint = 12700
	size := fmt.Sprintf(`cx="%.0f" cy="%.0f"`, f.Width*perPoint, f.Height*perPoint)
	return fmt.Sprintf(`<w:r><w:drawing><wp:inline xmlns:wp="%[1]swordprocessingDrawing"><wp:extent %[2]s/>`+
		`<wp:docPr id="%[3]d" name="%[4]s" descr="%[5]s"/><a:graphic xmlns:a="%[1]smain"><a:graphicData `+
		`uri="%[1]spicture">`+
		`<pic:pic xmlns:pic="%[1]spicture"><pic:nvPicPr><pic:cNvPr id="%[3]d" `+
		`name="%[4]s"/><pic:cNvPicPr/></pic:nvPicPr>`+
		`<pic:blipFill><a:blip r:embed="%[4]s"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>`+
		`<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext %[2]s/></a:xfrm><a:prstGeom `+
		`prst="rect"><a:avLst/></a:prstGeom></pic:spPr>`+
		`</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>`,
		schemas+"drawingml/2006/", size, id, name, xmlText(f.Caption))
}
