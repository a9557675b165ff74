package document

import (
	"strings"
	"unicode"

	"github.com/tsl-lang/tsl/internal/lazy"
	"github.com/tsl-lang/tsl/lang/value"
)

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
	// Marked lets the stars or the parenthesis after a number hang to the
	// right, so that the digits line up.
	Marked bool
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
	Cells   []Cell
	Section string
	Rule    bool // a line goes above it
}

// Table is a grid of cells, with lines above and below it.
type Table struct {
	Caption string
	Label   string // a name for cross-references; see ValidLabel
	Ruled   bool   // fixed-width text has lines too, as the other forms always do
	Spaced  bool   // its columns are two spaces apart in fixed-width text, as ruled ones are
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
func (t *Table) Add(cells ...Cell) { t.Rows = append(t.Rows, Row{Cells: cells}) }

// AddRow appends a row of a label and cells.
func (t *Table) AddRow(label string, cells ...Cell) { t.Add(append([]Cell{Text(label)}, cells...)...) }

// Mark lets the marks hang in each column after the labels.
func (t *Table) Mark() *Table {
	for j := 1; j < len(t.Columns); j++ {
		t.Columns[j].Marked = true
	}
	return t
}

// Widen gives each column after the labels a least width on a console.
func (t *Table) Widen(width int) *Table {
	for j := 1; j < len(t.Columns); j++ {
		t.Columns[j].Width = width
	}
	return t
}

// Section starts a group of rows.
func (t *Table) Section(heading string) { t.Rows = append(t.Rows, Row{Section: heading}) }

// ValidLabel reports whether every medium can take a label as it stands.
func ValidLabel(label string) bool { return labelPattern().MatchString(label) }

var (
	labelPattern  = lazy.Regexp(`^[A-Za-z0-9:._/+-]+$`)
	numberPattern = lazy.Regexp(`^([(<]?-?[0-9]+(?:\.[0-9]+)?(?:e[-+][0-9]+)?)(\)|\**)$`)
)

// splitNumber parts a cell such as "-1.2**" or "(0.3)" into its number and the
// mark after it. Any other cell is text, and comes back whole.
func splitNumber(cell string) (body, mark string, isNumber bool) {
	if m := numberPattern().FindStringSubmatch(cell); m != nil {
		return m[1], m[2], true
	}
	return cell, "", false
}

// oneLine turns line breaks and other control characters into spaces.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// heading is the caption and the title lines.
func (t *Table) heading() []string {
	if t.Caption == "" {
		return t.Title
	}
	return append([]string{t.Caption}, t.Title...)
}

func (t *Table) heads() []string {
	heads := make([]string, len(t.Columns))
	for j, c := range t.Columns {
		heads[j] = c.Head
	}
	return heads
}

// flatHeads puts each span's heading before those of its columns, for a medium
// with one row of headings.
func (t *Table) flatHeads() []string {
	heads := t.heads()
	for _, s := range t.Spans {
		for j := s.First; j < s.First+s.Count; j++ {
			if heads[j] != "" || j == s.First { // a column without a head belongs to the one before
				heads[j] = strings.TrimSpace(s.Head + " " + heads[j])
			}
		}
	}
	return heads
}

// allSpans is Spans with an empty one for each column that has none.
func (t *Table) allSpans() []Span {
	var all []Span
	for j, rest := 0, t.Spans; j < len(t.Columns); j += all[len(all)-1].Count {
		span := Span{First: j, Count: 1}
		if len(rest) > 0 && rest[0].First == j {
			span, rest = rest[0], rest[1:]
		}
		all = append(all, span)
	}
	return all
}

// filled returns a cell for each column. A section's heading is its first.
func (t *Table) filled(row Row) []string {
	cells := make([]string, len(t.Columns))
	copy(cells, row.texts())
	if row.Section != "" {
		cells[0] = row.Section
	}
	return cells
}

func (r Row) texts() []string { return value.Map(r.Cells, Cell.String) }

// inSection reports for each row whether it stands under a section's heading.
// A rule ends a section.
func (t *Table) inSection() []bool {
	under := make([]bool, len(t.Rows))
	open := false
	for i, row := range t.Rows {
		open = row.Section != "" || open && !row.Rule
		under[i] = open && row.Section == ""
	}
	return under
}
