package datafile

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/value"
	"golang.org/x/text/unicode/norm"
)

// CSVOptions are the arguments of read.csv and its kin, with R's meanings.
type CSVOptions struct {
	Header      bool
	GuessHeader bool // there is one if the first row is one cell short, as in read.table
	Sep, Dec    byte
	Quote       string
	Comment     byte // 0 for none
	Skip        int
	MaxRows     int // negative for all
	NA          []string
	// RowNames is nil if not given, Null to number the rows, a column's name or
	// position, or a name for each row.
	RowNames   value.Value
	ColNames   []string
	Classes    []string // recycled; "" or NA finds the type
	ClassNames []string // the columns that Classes are for, if they go by name
	// Factor reports whether a column of text becomes a factor. It may be nil.
	Factor func(col int, name string) bool

	CheckNames, StripWhite, Fill, KeepBlankLines bool

	Mends Mend
	// Dates makes a Date of a column of YYYY-MM-DD. Doubles leaves
	// no integers. Grouped reads 1,650 as a number.
	Dates, Doubles, Grouped bool
}

// csvReader holds what reading one text has found so far.
type csvReader struct {
	Result
	opt   CSVOptions
	g     *grid
	first int // the first row of data
	cols  int
	// labelled says that the first column has no heading, and names the rows.
	labelled   bool
	decomposed bool // the text has accents to compose
}

// ReadCSV reads text as R's read.table does, but for the mends that opt allows.
func ReadCSV(ctx context.Context, text string, opt CSVOptions) (*Result, error) {
	r := &csvReader{opt: opt}
	text = strings.TrimSuffix(text, "\x1A")
	d, from := r.findLayout(ctx, text)
	maxRows := math.MaxInt
	if opt.MaxRows >= 0 {
		maxRows = opt.MaxRows + 1
	}
	var err error
	if r.g, err = cut(ctx, text, from, d, maxRows); err != nil {
		return nil, err
	}
	if r.g.len() == 0 && opt.ColNames == nil {
		if opt.Skip > 0 && text != "" {
			return nil, fmt.Errorf("nothing is left after skip = %d", opt.Skip)
		}
		return nil, errEmpty
	}
	r.decomposed = r.mends(MendAccents) && !isASCII(text) && !norm.NFC.IsNormalString(text)
	names, err := r.readHeader()
	if err != nil {
		return nil, err
	}
	if err := (table{rows: r.g.len(), cols: r.cols}).reserve(ctx); err != nil {
		return nil, err
	}
	if err := r.mendMark(ctx); err != nil {
		return nil, err
	}
	if err := r.readColumns(ctx, names); err != nil {
		return nil, err
	}
	r.warnOfStrayRows(ctx)
	return &r.Result, ctx.Err()
}

func (r *csvReader) rows() int { return r.g.len() - r.first }

// readHeader settles the number of columns, and returns their names.
func (r *csvReader) readHeader() ([]string, error) {
	g, opt := r.g, r.opt
	for row := range min(g.len(), 5) {
		r.cols = max(r.cols, g.cells(row))
	}
	var names []string
	if g.len() > 0 && (opt.Header || opt.GuessHeader && g.cells(0) == r.cols-1) {
		r.first = 1
		for col := range g.cells(0) {
			names = append(names,
				strings.Clone(r.mendText(g.cell(0, col, true), opt.Classes == nil, new(Mend))))
		}
	}
	if opt.MaxRows >= 0 && r.rows() > opt.MaxRows {
		g.rows = g.rows[:len(g.rows)-1]
	}
	if r.first == 1 {
		r.cols = len(names)
		r.labelled = r.hasRowLabels()
	}
	if opt.ColNames != nil {
		if len(opt.ColNames) < r.cols || len(opt.ColNames) > r.cols && !opt.Fill && g.len() > 0 {
			return nil, fmt.Errorf("col.names has %s, but the table has %s",
				counted(len(opt.ColNames), "name"), counted(r.cols, "column"))
		}
		names = opt.ColNames
	}
	for names == nil || len(names) < r.cols {
		names = append(names, "V"+strconv.Itoa(len(names)+1))
	}
	if opt.CheckNames {
		names = MakeNames(names)
	}
	if r.labelled {
		names = append([]string{"row.names"}, names...)
	}
	r.cols = len(names)
	return names, r.checkRows()
}

// hasRowLabels reports whether the rows have one cell more than the header. If
// that cell is always empty, it is a stray separator and is mended.
func (r *csvReader) hasRowLabels() bool {
	longer, filled := 0, false
	for row := r.first; row < r.g.len(); row++ {
		if r.g.cells(row) == r.cols+1 {
			longer++
			filled = filled || trimBlanks(r.g.raw(row, r.cols)) != ""
		}
	}
	if longer > 0 && !filled && r.mends(MendTrailing) {
		r.Notef("dropped the separator that ends each row (row.names = 1 reads the first column as row names)")
		return false
	}
	return 2*longer > r.rows()
}

func (r *csvReader) checkRows() error {
	for row := r.first; row < r.g.len(); row++ {
		n := r.g.cells(row)
		if n < r.cols && !r.opt.Fill {
			return fmt.Errorf("line %d has %s, but the table has %s; give fill = TRUE to pad short rows, "+
				"or check sep",
				r.g.line(row), counted(n, "cell"), counted(r.cols, "column"))
		}
		for col := r.cols; col < n; col++ {
			if extra := r.g.cell(row, col, true); extra != "" {
				return fmt.Errorf("line %d has %s, but the table has %s, so %s is left over; "+
					"quote a cell that holds the separator, or give sep or skip",
					r.g.line(row), counted(n, "cell"), counted(r.cols, "column"), shown(extra))
			}
		}
	}
	return nil
}

// classes lines colClasses up with the columns.
func (r *csvReader) classes(names []string) ([]string, error) {
	classes := make([]string, len(names))
	for i, class := range r.opt.Classes {
		if class == value.NAString {
			class = ""
		}
		if !slices.Contains([]string{"", "logical", "integer", "numeric",
			"double", "character", "factor", "Date", "NULL"}, class) {
			return nil, fmt.Errorf("colClasses %q is not part of tsl; "+
				"use logical, integer, numeric, character, factor, Date or NULL", class)
		}
		if r.opt.ClassNames == nil {
			for col := i; col < len(names); col += len(r.opt.Classes) {
				classes[col] = class
			}
		} else if col := slices.Index(names, r.opt.ClassNames[i]); col >= 0 {
			classes[col] = class
		} else {
			r.Warnf("colClasses names %q, which is no column%s",
				r.opt.ClassNames[i], suggest.Hint(r.opt.ClassNames[i], names))
		}
	}
	if r.labelled && classes[0] == "" {
		classes[0] = "character"
	}
	return classes, nil
}

func (r *csvReader) readColumns(ctx context.Context, names []string) error {
	classes, err := r.classes(names)
	if err != nil {
		return err
	}
	readers := make([]csvColumn, r.cols)
	err = eachColumn(ctx, r.rows(), r.cols, func(col int) error {
		reader := csvColumn{r: r, ctx: ctx, col: col, name: names[col], class: classes[col]}
		err := reader.read()
		readers[col] = reader
		return err
	})
	if err != nil {
		return err
	}
	var (
		columns []value.Value
		kept    []string
		mended  Mend
	)
	for _, c := range readers {
		mended |= c.mended
		if c.result != nil {
			columns = append(columns, c.result)
			kept = append(kept, c.name)
		}
		if c.warning != "" {
			r.Warnings = append(r.Warnings, c.warning)
		}
	}
	r.noteCellMends(mended)
	return r.assemble(kept, columns)
}

// assemble makes the frame, with the row names that were asked for.
func (r *csvReader) assemble(names []string, columns []value.Value) error {
	labels, col := r.opt.RowNames, -1
	switch {
	case labels == nil && r.labelled && len(columns) > 0:
		col = 0
	case labels == nil || labels == value.Null:
		labels = nil
	case labels.Len() == 1:
		switch which := labels.(type) {
		case *value.Character:
			col = slices.Index(names, which.Data[0])
		case *value.Integer:
			col = int(which.Data[0]) - 1
		case *value.Double:
			col = int(which.Data[0]) - 1
		}
		if col < 0 || col >= len(columns) {
			return fmt.Errorf("row.names is no name or position of a column; the columns are %s",
				strings.Join(names[:min(len(names), 20)], ", "))
		}
	case labels.Len() != r.rows():
		return fmt.Errorf("row.names has %s, but the table has %s",
			counted(labels.Len(), "name"), counted(r.rows(), "row"))
	}
	if col >= 0 {
		labels = columns[col]
		names = slices.Delete(names, col, col+1)
		columns = slices.Delete(columns, col, col+1)
	}
	r.Frame = value.Frame(names, columns).With("row.names", value.AutoRowNames(r.rows()))
	if labels == nil {
		return nil
	}
	rowNames, err := asRowNames(labels)
	if err != nil && r.opt.RowNames == nil {
		return fmt.Errorf("the header is one cell short, so the first column names the rows, but %w", err)
	}
	r.Frame.SetAttr("row.names", rowNames)
	return err
}

func asRowNames(labels value.Value) (value.Value, error) {
	var texts []string
	switch v := labels.(type) {
	case *value.Character:
		texts = v.Data
	case *value.Integer:
		if value.IsFactor(v) {
			texts = value.Labels(v)
		} else {
			texts = value.Map(v.Data, func(x int32) string { return strconv.Itoa(int(x)) })
		}
	case *value.Double:
		texts = value.Map(v.Data, func(x float64) string {
			if value.Inherits(v, "Date") {
				return value.DateText(x)
			}
			return value.NumberText(x, value.TextDigits, 0)
		})
	default:
		return nil, errors.New("row names must be text or numbers; give row.names = NULL to number the rows")
	}
	seen := make(map[string]bool, len(texts))
	for i, text := range texts {
		if labels.(value.Vector).IsNA(i) {
			return nil, fmt.Errorf("the name of row %d is missing; give row.names = NULL to number the rows",
				i+1)
		}
		if seen[text] {
			return nil, fmt.Errorf("the row name %s is repeated; give row.names = NULL to number the rows",
				shown(text))
		}
		seen[text] = true
	}
	if numbers, ok := labels.(*value.Integer); ok && !value.IsFactor(labels) {
		return value.New(numbers.Data), nil
	}
	return value.New(texts), nil
}
