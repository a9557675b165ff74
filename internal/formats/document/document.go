// Package document holds reports apart from how they are shown. The console and
// every kind of file render the same Document.
//
//	document.go  a report: its title, facts, tables, notes and cautions
//	table.go     a table: columns, headings that span them, and sections
//	cell.go      a cell; how numbers, p-values and stars are written
//	render.go    Render, and its output within the host's limits
//	text.go, markdown.go, latex.go, html.go, csv.go
//	             one medium each, for which it escapes the text
//	paper.go     a whole report: headings, paragraphs, tables and figures; paperlatex.go has it as LaTeX
//	setting.go   how a table is fitted to the width of a page
//	docx.go      that as a Word file; docxtable.go has its tables
//	xlsx.go      tables in a workbook
package document

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

// Document is the report of one result.
type Document struct {
	Title    string
	Facts    []string // lines beneath the title: the sample, the null hypothesis
	Tables   []*Table
	Notes    []string // findings, a sentence or a line each
	Advice   []string // what to type next, which a paper leaves out
	Cautions []string // what makes the result doubtful
}

// Add appends tables.
func (d *Document) Add(tables ...*Table) { d.Tables = append(d.Tables, tables...) }

// Note appends findings.
func (d *Document) Note(lines ...string) { d.Notes = append(d.Notes, lines...) }

// ForPaper returns the tables, with the title and the facts above the first,
// and the notes and cautions below the last. It leaves the document as it is.
func (d *Document) ForPaper() []*Table { return d.flattened(nil) }

// ForConsole is ForPaper with the advice.
func (d *Document) ForConsole() []*Table { return d.flattened(d.Advice) }

func (d *Document) flattened(advice []string) []*Table {
	tables := []*Table{{}}
	if len(d.Tables) > 0 {
		tables = make([]*Table, len(d.Tables))
		for i, t := range d.Tables {
			copied := *t
			tables[i] = &copied
		}
	}

	var head []string
	if d.Title != "" {
		head = append(head, d.Title)
	}
	first := tables[0]
	first.Title = paragraphs(append(head, d.Facts...), first.Title)

	foot := slices.Concat(d.Notes, advice)
	for _, caution := range d.Cautions {
		foot = append(foot, "Caution: "+caution)
	}
	last := tables[len(tables)-1]
	if len(foot) > 0 && !last.Ruled && len(last.Columns) > 0 {
		foot = append([]string{""}, foot...)
	}
	last.Notes = slices.Concat(last.Notes, foot)
	return tables
}

// paragraphs joins two runs of lines, with an empty one between them.
func paragraphs(first, second []string) []string {
	if len(first) == 0 || len(second) == 0 {
		return slices.Concat(first, second)
	}
	return slices.Concat(first, []string{""}, second)
}

// Round gives every estimate and p-value so many decimals.
func (d *Document) Round(decimals int) {
	for _, t := range d.Tables {
		for _, row := range t.Rows {
			for j, cell := range row.Cells {
				row.Cells[j] = cell.Rounded(decimals)
			}
		}
	}
}

// noteWidth is the most columns of a note on a console.
const noteWidth = 80

// Wrap breaks a note between words into lines for a console.
func Wrap(note string) []string {
	if format.Width(note) <= noteWidth {
		return []string{note}
	}
	var lines []string
	line := ""
	for _, word := range strings.Fields(note) {
		switch {
		case line == "":
			line = word
		case format.Width(line)+1+format.Width(word) > noteWidth:
			lines = append(lines, line)
			line = word
		default:
			line += " " + word
		}
	}
	return append(lines, line)
}

// Unstar takes out the stars and their key.
func (d *Document) Unstar() {
	for _, t := range d.Tables {
		t.Notes = slices.DeleteFunc(t.Notes, func(note string) bool { return note == StarKey })
		for _, row := range t.Rows {
			for j := range row.Cells {
				row.Cells[j].Marks = ""
			}
		}
	}
}

// Reword changes every text of the document, but for its numbers. Its tables must not be shared.
func (d *Document) Reword(change func(string) string) {
	d.Title = change(d.Title)
	for _, lines := range []*[]string{&d.Facts, &d.Notes, &d.Cautions} {
		*lines = value.Map(*lines, change)
	}
	for _, t := range d.Tables {
		t.Title = value.Map(t.Title, change)
		t.Notes = value.Map(t.Notes, change)
		for j := range t.Spans {
			t.Spans[j].Head = change(t.Spans[j].Head)
		}
		for j := range t.Columns {
			t.Columns[j].Head = change(t.Columns[j].Head)
		}
		for i, row := range t.Rows {
			t.Rows[i].Section = change(row.Section)
			for j, cell := range row.Cells {
				if cell.Kind == Words {
					row.Cells[j].Text = change(cell.Text)
				}
			}
		}
	}
}
