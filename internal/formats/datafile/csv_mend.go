package datafile

import (
	"context"
	"slices"

	"github.com/tsl-lang/tsl/lang/value"
	"golang.org/x/text/unicode/norm"
)

// Mend is a set of the faults in a file that ReadCSV puts right, where R would misread.
type Mend uint

// The mends.
const (
	MendSep      Mend = 1 << iota // another separator
	MendDec                       // the other decimal mark
	MendTitles                    // rows above the header
	MendBlanks                    // blanks round cells, and lines of blanks
	MendTrailing                  // a separator after each row but not after the header
	MendQuotes                    // a quote inside an unquoted cell
	MendAccents                   // accents stored as separate characters
	MendGuards                    // the ' of Guard
	MendAll      Mend = 1<<iota - 1
)

func (r *csvReader) mends(m Mend) bool { return r.opt.Mends&m != 0 }

// findLayout settles the separator, and the offset at which the table starts.
func (r *csvReader) findLayout(ctx context.Context, text string) (d dialect, from int) {
	opt := r.opt
	d = dialect{
		sep:           opt.Sep,
		quotes:        opt.Quote,
		comment:       opt.Comment,
		keepEmpty:     opt.KeepBlankLines,
		quoteAnywhere: !r.mends(MendQuotes) && opt.Sep != Blanks,
		keepSpaces:    !r.mends(MendBlanks) && !opt.StripWhite,
	}
	from = pastLines(text, opt.Skip)
	declared, isDeclared := declaredSeparator(text)
	if isDeclared && r.mends(MendSep|MendTitles) {
		from = max(from, pastLines(text, 1))
	}
	if !r.mends(MendSep | MendTitles) {
		return d, from
	}
	head := sample(ctx, text, from, d, d.sep)
	switch {
	case !r.mends(MendSep):
	case isDeclared:
		head = sample(ctx, text, from, d, declared)
	default:
		found := findSeparator(ctx, text, from, d, '\t', ';', '|', ',')
		if found != nil && found.cells(r.titleRows(ctx, found)) > 1 &&
			(found.isRegular() || !head.isRegular()) {
			head = found
		}
	}
	d.sep = head.sep
	if d.sep != opt.Sep || isDeclared && r.mends(MendSep) {
		r.Notef("sep = %s", literal(d.sep))
	}
	if titles := r.titleRows(ctx, head); titles > 0 {
		from = head.offset(titles)
		r.Notef("skip = %d", head.line(titles)-1)
	}
	return d, from
}

// titleRows counts the rows above the header. A later row is taken for the
// header only if it has words above values, or three or more years or periods.
func (r *csvReader) titleRows(ctx context.Context, head *grid) int {
	if !r.mends(MendTitles) || !r.opt.Header || head.table().reserve(ctx) != nil {
		return 0
	}
	o := newOutline(ctx, head.table(), vocabulary{na: r.opt.NA})
	if len(o.rows) == 0 {
		return 0
	}
	at := o.header()
	row := o.rows[at]
	if row == 0 {
		return 0
	}
	times := slices.DeleteFunc(o.t.row(row), func(c Cell) bool {
		_, isTime := timeHeading(c)
		return !isTime
	})
	if len(times) >= 3 || o.wordsAboveValues(row, o.rows[at+1:]) {
		return row
	}
	return 0
}

func (r *csvReader) mendMark(ctx context.Context) error {
	if !r.mends(MendDec) {
		return nil
	}
	mark := byte('.')
	if r.g.sep != ',' {
		count, err := countMarks(ctx, r.rows(), r.cols, func(row, col int) string {
			return r.g.cell(r.first+row, col, true)
		})
		if err != nil {
			return err
		}
		mark = count.choose(r.g.sep, r.opt.Dec)
		if count == (markCount{}) {
			return nil
		}
	} else if r.opt.Sep == ',' {
		return nil
	}
	if mark != r.opt.Dec {
		r.opt.Dec = mark
		r.Notef("dec = %s", literal(mark))
	}
	return nil
}

// mendText composes the accents of a text and removes its guard, and adds what it did to done.
func (r *csvReader) mendText(text string, guards bool, done *Mend) string {
	if r.decomposed {
		text = norm.NFC.String(text)
	}
	if bare := unguard(text); len(bare) < len(text) && guards && r.mends(MendGuards) {
		*done |= MendGuards
		return bare
	}
	return text
}

func (r *csvReader) noteCellMends(done Mend) {
	if r.mends(MendBlanks) && (done&MendBlanks != 0 || r.g.blankLines) {
		r.Notef("strip.white = TRUE")
	}
	if r.mends(MendQuotes) && r.g.innerQuotes {
		r.Notef("kept the quotes inside cells as text (see quote)")
	}
	if r.decomposed {
		r.Notef("composed the accents (NFC)")
	}
	if done&MendGuards != 0 {
		r.Notef(`removed the ' that guards text from running as a formula (colClasses = "character" keeps it)`)
	}
}

// warnOfStrayRows warns of rows that R reads as data, and that are none.
func (r *csvReader) warnOfStrayRows(ctx context.Context) {
	if r.rows() == 0 {
		return
	}
	if r.g.endsAbruptly(r.g.len() - 1) {
		r.warnCutShort(r.g)
	}
	const wayOut = "read_data drops such rows"
	o := &outline{
		vocabulary: vocabulary{na: r.opt.NA},
		ctx:        ctx,
		t:          r.g.table(),
		cols:       value.Span(0, r.cols),
		rows:       make([]int, 0, r.rows()),
	}
	var bare []int
	for row := r.first; row < r.g.len(); row++ {
		if raw := r.g.raw(row, 0); len(raw) > 2 && r.g.class[raw[1]] == 0 || o.anyInRow(row, Cell.filled) {
			o.rows = append(o.rows, row)
		} else if r.g.cells(row) > 1 {
			bare = append(bare, row)
		}
	}
	if bare != nil {
		r.Warnf("line %d holds only separators, and is read as a row of missing values (%s in all); %s",
			r.g.line(bare[0]), counted(len(bare), "row"), wayOut)
	}
	// A footnote ends a table within a few lines; a longer run without values is data.
	tail := o.rows[max(len(o.rows)-sampleRows, 0):]
	end := o.bodyEnd(tail)
	if end == 0 {
		return
	}
	// A row that says NA is a record, though it has no value.
	saysMissing := func(c Cell) bool { return c.filled() && o.isMissing(c) }
	if at := slices.IndexFunc(tail[end:],
		func(row int) bool { return !o.anyInRow(row, saysMissing) }); at >= 0 && r.cols > 1 {
		row := tail[end+at]
		r.Warnf("line %d (%s) holds no value and looks like a footnote, but is read as a row; "+
			"%s, or give nrows",
			r.g.line(row), shown(o.firstText(row)), wayOut)
	}
	if body := o.rows[:len(o.rows)-len(tail)+end]; o.totalsRows(body) > 0 {
		r.Warnf("line %d (%s) looks like a row of totals, but is read as data; %s, or give nrows",
			r.g.line(tail[end-1]), shown(o.firstText(tail[end-1])), wayOut)
	}
}
