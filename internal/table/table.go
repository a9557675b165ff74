// Package table holds the tables of reports, apart from how they are shown.
//
// A Table is plain text in cells, already rounded, with its structure: headings
// that span columns, sections, and notes. A renderer is a method in a file of
// its own that reads a Table and escapes the text for its medium; text.go has
// the one for the console.
package table

// Align is the side of its column that a cell keeps to.
type Align int

// Numbers keep right, so that is the zero value.
const (
	Right Align = iota
	Left
)

// Column describes one column.
type Column struct {
	Head  string
	Align Align
	Width int // in fixed-width text, the least width
}

// Span is a heading above Count neighbouring columns, starting at First.
type Span struct {
	Head         string
	First, Count int
	Inset        int // in fixed-width text, the space on the left that centring ignores
}

// Row is a line of cells, or if Section is set the heading of the rows that
// follow. A row may have fewer cells than there are columns.
type Row struct {
	Cells   []string
	Section string
}

// Table is a grid of text, with lines above and below it.
type Table struct {
	Title   []string
	Spans   []Span // from left to right
	Columns []Column
	Rows    []Row
	Notes   []string
}

// New starts a table with a column of row labels and then one for each head.
func New(heads ...string) *Table {
	t := &Table{Columns: []Column{{Align: Left}}}
	for _, head := range heads {
		t.Columns = append(t.Columns, Column{Head: head})
	}
	return t
}

// Add appends a row of cells.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, Row{Cells: cells}) }

// Section starts a group of rows.
func (t *Table) Section(heading string) { t.Rows = append(t.Rows, Row{Section: heading}) }
