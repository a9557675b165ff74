package fit

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/fnv"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

const titledClass = value.TitledClass

// About is what a data frame or a matrix of results prints beside its numbers.
type About struct {
	Title  string   `field:"title"`
	Facts  []string `field:"facts,omit"`
	Notes  []string `field:"notes,omit"` // among them one for each NA
	Advice []string `field:"advice,omit"`
	// Beside holds columns of words that are printed after the table's own.
	Beside record.Named[[]string] `field:"beside,omit"`
	// Counter, if not empty, heads a first column that numbers the rows.
	Counter string `field:"counter,omit"`
	// Heads, if not empty, picks the columns of a data frame that are printed, and heads each.
	Heads record.Named[string] `field:"heads,omit"`
	// Decimals, if not 0, are those of its estimates.
	Decimals int `field:"decimals,omit"`
	// Across, if not nil, sets a data frame of tests out with a column for each test.
	Across *Across `field:"across,omit"`
	// Digest is of the numbers that all this is true of. Once a user has cut or
	// changed the table, it prints as any other.
	Digest string `field:"digest"`
}

// Class implements record.Record.
func (About) Class() []string { return nil }

// Origin implements record.Record.
func (About) Origin() string { return "a table of results" }

// Titled returns a data frame or a matrix that prints as a report, and is otherwise as it was.
// It keeps the cautions without raising them.
func Titled(c *eval.Call, table value.Value, about About, cautions ...string) value.Value {
	about.Digest = digest(c, table)
	classes := value.Class(table)
	at := max(slices.IndexFunc(classes, func(class string) bool {
		return class == "data.frame" || class == "matrix"
	}), 0)
	table = value.WithAttr(table, "class", value.Strs(slices.Insert(slices.Clone(classes), at, titledClass)...))
	table = Doubts{cautions}.Attach(table)
	return value.WithAttr(table, "about", record.Encode(about))
}

// columnsOf cuts a data frame or a matrix into its columns.
func columnsOf(table value.Value) []value.Field {
	if frame, ok := table.(*value.List); ok {
		return value.Fields(frame)
	}
	rows, cols := value.Shape(table)
	cells := value.Bare(value.AsVector(table))
	columns := make([]value.Field, cols)
	for j, name := range results.OrNumbers(value.ColNames(table), cols) {
		columns[j] = value.F(name, cells.Slice(j*rows, (j+1)*rows))
	}
	return columns
}

func digest(c *eval.Call, table value.Value) string {
	sum := fnv.New64a()
	var bytes []byte
	for _, column := range columnsOf(table) {
		bytes = append(bytes[:0], column.Name...)
		if value.IsNumeric(column.Value) {
			for _, x := range value.AsFloats(c, column.Value) {
				bytes = binary.LittleEndian.AppendUint64(bytes, math.Float64bits(results.OrNA(x)))
			}
		}
		sum.Write(bytes)
	}
	return fmt.Sprintf("%x", sum.Sum64())
}

// aboutOf returns the About of a table, or nil if it has none that is still true.
func aboutOf(c *eval.Call, x value.Value) *About {
	stored := value.GetAttr(x, "about")
	if stored == nil || !value.Inherits(x, titledClass) || !value.IsFrame(x) && !value.IsMatrix(x) {
		return nil
	}
	if about := record.Decode[About](c, stored); about.Digest == digest(c, x) {
		return about
	}
	return nil
}

// TitledReport is the document of a result of Titled, or nil for any other value.
func TitledReport(c *eval.Call, x value.Value) *document.Document {
	about := aboutOf(c, x)
	if about == nil {
		return nil
	}
	doc := &document.Document{Title: about.Title, Facts: about.Facts, Notes: about.Notes, Advice: about.Advice}
	if about.Across != nil {
		doc.Add(about.Across.table(c, x))
	} else {
		doc.Add(about.table(c, x))
	}
	return doc
}

// table has a row for each of x.
func (about *About) table(c *eval.Call, x value.Value) *document.Table {
	if about.Heads.Len() > 0 {
		x = value.FrameOf(value.Map(about.Heads.Names, func(name string) value.Field {
			return value.F(name, value.Get(x, name))
		})...)
	}
	if about.Counter != "" {
		rows, _ := value.Shape(x)
		counter := value.F(about.Counter, value.Positions(value.Span(0, rows)))
		x = value.FrameOf(append([]value.Field{counter}, columnsOf(x)...)...)
	}
	const usualDecimals, mostDecimals = 4, 15
	t := Tabulate(c, x, min(max(cmp.Or(about.Decimals, usualDecimals), 0), mostDecimals), document.PDecimals)
	t.Spaced = true
	for j, column := range t.Columns {
		if head, found := about.Heads.Get(column.Head); found {
			t.Columns[j].Head = head
		}
	}
	for j, head := range about.Beside.Names {
		if words := about.Beside.Values[j]; len(words) == len(t.Rows) {
			AddColumn(t, document.Column{Head: head, Align: document.Left}, document.Texts(words...))
		}
	}
	return t
}

// Tabulate lays out a data frame or a matrix. A column of whole numbers gets no
// decimals, and one that is named as p-values are is written as those.
func Tabulate(c *eval.Call, x value.Value, decimals, pDecimals int) *document.Table {
	rows, cols := value.Shape(x)
	c.Reserve(rows, 128+96*(cols+1))
	t := &document.Table{Rows: make([]document.Row, rows)}
	if names := value.RowNames(x); names != nil && (!value.IsFrame(x) || !value.HasAutoRowNames(x)) {
		AddColumn(t, document.Column{Align: document.Left}, document.Texts(names...))
	}
	var add func(head string, v value.Value)
	add = func(head string, v value.Value) {
		switch {
		case value.IsMatrix(v) && value.IsAtomic(v):
			for j, inner := range columnsOf(v) {
				add(value.ExpandedNames(head, v)[j], inner.Value)
			}
		case !value.IsAtomic(v) || v.Len() != rows:
			panic(value.Errorf("column %q must hold one number or text for each row", head))
		case value.IsNumeric(v) && v.Kind() != value.KindLogical && !value.HasElementClass(v):
			AddColumn(t, document.Column{Head: head},
				numberCells(c, head, value.AsFloats(c, v), decimals, pDecimals))
		default:
			words := value.Map(text.AsText(c.Thread, v), func(s string) string {
				return strings.TrimPrefix(s, value.NAString)
			})
			AddColumn(t, document.Column{Head: head, Align: document.Left}, document.Texts(words...))
		}
	}
	for _, column := range columnsOf(x) {
		c.Reserve(rows+8, 64)
		add(column.Name, column.Value)
	}
	return t
}

// AddColumn appends a column to a table that has a row for each of its cells.
func AddColumn(t *document.Table, column document.Column, cells []document.Cell) {
	t.Columns = append(t.Columns, column)
	for i, cell := range cells {
		t.Rows[i].Cells = append(t.Rows[i].Cells, cell)
	}
}

func isPValue(head string) bool {
	head = strings.ToLower(head)
	return strings.HasPrefix(head, "pr(") || slices.ContainsFunc([]string{
		"p.value", "p_value", "p-val", "pvalue", "p.adjusted", "p.chisq", "p.boot",
	},
		func(word string) bool { return strings.Contains(head, word) })
}

func numberCells(c *eval.Call, head string, numbers []float64, decimals, pDecimals int) []document.Cell {
	whole := !slices.ContainsFunc(numbers, func(x float64) bool { return x != math.Trunc(x) && !math.IsNaN(x) })
	pValues := isPValue(head)
	return value.MapSlowly(c, numbers, func(x float64) document.Cell {
		switch {
		case pValues:
			return document.P(x, pDecimals)
		case whole:
			cell := document.Fixed(x, 0)
			cell.Kind = document.Count
			return cell
		}
		return document.Number(x, decimals)
	})
}

// printTitled prints a table as its report. With any further
// argument, such as digits, it prints as a plain one.
func printTitled(c *eval.Call) value.Value {
	x := c.Arg("x")
	if doc := TitledReport(c, x); doc != nil && len(c.EachDot()) == 0 {
		return Show(c, doc)
	}
	c.ApplyWithDots(c.Builtin("print"), value.Untitled(x))
	Print(c, &document.Document{Cautions: CautionsOf(x)})
	return c.Invisible(x)
}

// tabulatedTests reads a titled table that has a test in each row, or gives nil.
// The words in a row name its test.
func tabulatedTests(c *eval.Call, x value.Value) []Test {
	if !value.Inherits(x, titledClass) {
		return nil
	}
	rows, _ := value.Shape(x)
	missing := slices.Repeat([]float64{math.NaN()}, rows)
	statistics := []float64(nil)
	ps := []float64(nil)
	dfs := missing
	names := make([]string, rows)
	if value.IsMatrix(x) {
		copy(names, value.RowNames(x))
	}
	for _, column := range columnsOf(x) {
		switch name := strings.ToLower(column.Name); {
		case column.Value.Len() != rows:
		case column.Value.Kind() == value.KindCharacter:
			for i, word := range value.AsStrings(c, column.Value) {
				names[i] = strings.TrimSpace(names[i] + " " + word)
			}
		case !value.IsNumeric(column.Value):
		case ps == nil && isPValue(name), name == "p.adjusted":
			ps = value.AsFloats(c, column.Value)
		case statistics == nil && (name == "f" || strings.Contains(name, "stat")):
			statistics = value.AsFloats(c, column.Value)
		case name == "df" || name == "df1":
			dfs = value.AsFloats(c, column.Value)
		}
	}
	if statistics == nil || ps == nil {
		return nil
	}
	tests := make([]Test, rows)
	for i := range tests {
		tests[i] = Test{names[i], statistics[i], ps[i], dfs[i]}
	}
	return tests
}
