package datafile

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
)

// TidyOptions are the arguments of read_data. The zero value finds all by itself.
type TidyOptions struct {
	Skip       int
	Sep        byte
	SepGiven   bool
	Dec        byte
	NA         []string
	DateFormat string
	Frequency  int  // 1, 4 or 12: the kind to keep, where years, quarters and months are stacked
	Panel      bool // make a long panel of a provider's layout
}

// TidyText reads text as a table that is ready for a model: it finds the
// separator, drops titles and footnotes, turns a provider's layout and types the
// columns. The caller puts the rows in time order.
func TidyText(ctx context.Context, text string, opt TidyOptions) (*Result, error) {
	text = strings.TrimSuffix(text, "\x1A") // the end-of-file mark of DOS
	d := dialect{sep: noSeparator, quotes: `"`}
	from := pastLines(text, opt.Skip)
	declared, isDeclared := declaredSeparator(text)
	if isDeclared {
		from = max(from, pastLines(text, 1))
	}
	comments := leadingComments(text, from)
	from = comments.end
	switch {
	case opt.SepGiven:
		d.sep = opt.Sep
	case isDeclared:
		d.sep = declared
	default:
		if found := findSeparator(ctx, text, from, d, '\t', ';', '|', ',', Blanks); found != nil {
			d.sep = found.sep
		}
	}
	t := tidier{opt: opt, sep: d.sep}
	if comments.endsInHeader(ctx, text, d) {
		from = comments.last
		comments.lines--
		t.Notef("took the header from the last line that starts with #")
	}
	if comments.lines > 0 {
		t.Notef("dropped %s starting with #", counted(comments.lines, "line"))
	}
	g, err := cut(ctx, text, from, d, math.MaxInt)
	if err != nil {
		return nil, err
	}
	if err := t.run(ctx, g.table()); err != nil {
		return nil, err
	}
	if !opt.SepGiven && !isDeclared {
		t.doubtSeparator(g)
	}
	t.doubtHeader(g)
	if t.Frame.Len() == 1 && t.Frame.Data[0].Kind() == value.KindDouble {
		t.noteEmptyRows(g.line) // an empty cell is then a blank line, which is no row of the grid
	} else {
		t.noteEmptyRows(asItIs)
	}
	if len(t.body) > 0 && g.endsAbruptly(t.body[len(t.body)-1]) {
		t.warnCutShort(g)
	}
	return &t.Result, nil
}

// TidySheet is TidyText for a sheet of a workbook.
func TidySheet(ctx context.Context, sheet *Sheet, opt TidyOptions) (*Result, error) {
	t := tidier{opt: opt}
	area := sheet.filledArea(opt.Skip)
	cells := sheet.table(area)
	at := cells.at
	cells.at = func(row, col int) Cell {
		c := at(row, col)
		c.Text = cleaned(c.Text)
		return c
	}
	if err := t.run(ctx, cells); err != nil {
		return nil, err
	}
	t.warnOfFormulas(sheet, area)
	if len(t.body) > 0 {
		area.Top, area.Bottom = area.Top+t.body[0], area.Top+t.body[len(t.body)-1]+1
		t.warnOfTimes(sheet, area)
		t.noteEmptyRows(asItIs)
	}
	return &t.Result, nil
}

// tidier holds what the steps of read_data have found so far.
type tidier struct {
	Result
	vocabulary
	opt       TidyOptions
	sep, mark byte
	titles    int   // rows above the header
	body      []int // rows of the file
	top       int   // the row of the header, or else of the last title; -1 if there is neither
	hasHeader bool
	repeats   int // rows that repeated the header
}

func (t *tidier) run(ctx context.Context, cells table) (err error) {
	t.na = value.Map(t.opt.NA, strings.TrimSpace)
	if t.format, err = newDateFormat(t.opt.DateFormat); err != nil {
		return err
	}
	if err := cells.reserve(ctx); err != nil {
		return err
	}
	body, err := t.findBody(ctx, cells)
	if err != nil {
		return err
	}
	if body, err = t.reshaped(ctx, body); err != nil {
		return err
	}
	if err := t.findMark(ctx, body.table); err != nil {
		return err
	}
	return t.typeColumns(ctx, body)
}

func (t *tidier) findMark(ctx context.Context, body table) error {
	t.mark = t.opt.Dec
	if t.mark != 0 {
		return nil
	}
	count, err := countMarks(ctx, body.rows, body.cols, func(row, col int) string {
		if c := body.at(row, col); c.Kind == TextCell {
			return c.Text
		}
		return ""
	})
	t.mark = count.choose(t.sep, '.')
	if count.point == count.comma && count.ambiguous != "" {
		x, _ := parseNumber(count.ambiguous, t.mark)
		t.Notef("read %s as %v (if that is wrong, give dec = %s)",
			shown(count.ambiguous), x, literal(otherMark(t.mark)))
	}
	return err
}

// countMarks counts over all the cells of a table, column by column.
func countMarks(
	ctx context.Context, rows, cols int, text func(row, col int) string,
) (total markCount, err error) {
	counts := make([]markCount, cols)
	err = eachColumn(ctx, rows, cols, func(col int) error {
		var count markCount
		for row := range rows {
			if row&checkEvery == 0 && ctx.Err() != nil {
				break
			}
			count.add(text(row, col))
		}
		counts[col] = count
		return nil
	})
	for _, count := range counts {
		total.point += count.point
		total.comma += count.comma
		if total.ambiguous == "" {
			total.ambiguous = count.ambiguous
		}
	}
	return total, err
}

// eachColumn runs do for each column, on all cores if the table is long.
func eachColumn(ctx context.Context, rows, cols int, do func(col int) error) error {
	if rows < 10000 {
		ctx = work.Serial(ctx)
	}
	return work.Each(ctx, "reading columns", cols, func(_, col int) error { return do(col) })
}

func (t *tidier) typeColumns(ctx context.Context, body headed) error {
	names := body.names()
	for i, name := range names {
		if name == "" {
			names[i] = "V" + strconv.Itoa(i+1)
		}
	}
	names = MakeNames(names)
	columns := make([]value.Value, body.cols)
	typers := make([]typer, body.cols)
	err := eachColumn(ctx, body.rows, body.cols, func(col int) (err error) {
		typers[col] = typer{
			vocabulary: t.vocabulary,
			ctx:        ctx,
			body:       body.table,
			col:        col,
			name:       names[col],
			mark:       t.mark,
		}
		typers[col].isKey = body.isPanel && col == 0
		columns[col], err = typers[col].column()
		return err
	})
	if err != nil {
		return err
	}
	for _, c := range typers {
		t.Notes = append(t.Notes, c.Notes...)
		t.Warnings = append(t.Warnings, c.Warnings...)
		t.DoubtfulDates = t.DoubtfulDates || c.DoubtfulDates
	}
	if t.format != "" && body.rows > 0 &&
		!slices.ContainsFunc(typers, func(c typer) bool { return c.byFormat }) {
		return t.formatMisfit(typers)
	}
	t.Frame = value.Frame(names, columns)
	return nil
}

// formatMisfit explains a date_format that fits no column, by the column that it fits longest.
func (t *tidier) formatMisfit(typers []typer) error {
	best := slices.MaxFunc(typers, func(a, b typer) int { return a.formatStop - b.formatStop })
	return fmt.Errorf("date_format = %q fits no column; column %s has %s",
		t.opt.DateFormat, best.name, best.describe(best.formatStop))
}

// doubtSeparator warns of the tables that the search for a separator can get wrong.
func (t *tidier) doubtSeparator(g *grid) {
	rows := t.body[:min(len(t.body), sampleRows)]
	switch {
	case g.sep == noSeparator && t.Frame.Len() == 1 && t.Frame.Data[0].Kind() == value.KindCharacter:
		whole := slices.DeleteFunc(slices.Clone(rows), func(row int) bool {
			return !strings.ContainsAny(g.cell(row, 0, true), ",;\t|")
		})
		if 2*len(whole) > len(rows) {
			t.Warnf("no separator cuts most lines alike, so %s is one cell; "+
				"if there are several columns, give sep", shown(g.raw(whole[0], 0)))
		}
	case g.sep == Blanks && !slices.ContainsFunc(t.Frame.Data,
		func(column value.Value) bool { return column.Kind() != value.KindCharacter }):
		t.Warnf(`cut at blanks into columns that are all text; if it is one column, give sep = ","`)
	case g.sep == ',' && !t.hasHeader && g.width == 2 && t.titles > 0:
		if !slices.ContainsFunc(rows,
			func(row int) bool { return g.cells(row) == 2 && !isNumber(g.raw(row, 0)+","+g.raw(row, 1)) }) {
			t.Warnf(`read as two columns with no header; if it is one column with decimal commas, ` +
				`give sep = ";"`)
		}
	}
}

// doubtHeader warns of a header with one cell fewer than every row, as write.table
// makes it: its names belong one column further right.
func (t *tidier) doubtHeader(g *grid) {
	if t.top < 0 || len(t.body) == 0 || g.cells(t.top) < 2 {
		return
	}
	n := g.cells(t.top)
	if !slices.ContainsFunc(t.body,
		func(row int) bool { return g.cells(row) != n+1 || g.cell(row, n, true) == "" }) {
		t.Warnf("line %d has %d names and every row has %d cells, so the names may be misplaced; "+
			"if the first cell names the row, use read.csv or read.table",
			g.line(t.top), n, n+1)
	}
}

// noteEmptyRows tells of empty rows inside a table, which may be missing observations if it has no times.
// place says how far down the file a row is.
func (t *tidier) noteEmptyRows(place func(row int) int) {
	if len(t.body) == 0 {
		return
	}
	if n := place(t.body[len(t.body)-1]) - place(t.body[0]) + 1 - len(t.body) - t.repeats; n > 0 {
		t.UntimedNote = fmt.Sprintf("dropped %s between the others (write NA in a row to keep it)",
			counted(n, "empty row"))
	}
}

func asItIs(row int) int { return row }

func (r *Result) warnCutShort(g *grid) {
	r.Warnf("the last line, %d, has fewer cells than the one before and no line end: the file may be cut short",
		g.line(g.len()-1))
}
