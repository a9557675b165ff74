package datafile

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/datafile/textenc"
	"github.com/tsl-lang/tsl/internal/work"
)

// Separators that are not one character.
const (
	Blanks      byte = 0    // runs of spaces and tabs
	noSeparator byte = '\n' // the file has one column
)

// dialect says how text is cut into cells.
type dialect struct {
	sep     byte
	quotes  string
	comment byte // 0 for none
	// quoteAnywhere lets a quote inside a cell open a quoted stretch, as R does.
	quoteAnywhere bool
	keepEmpty     bool // an empty line is a row
	keepSpaces    bool // a line of blanks is a row
}

// grid is text cut into rows of cells. A cell costs four bytes, and is
// unquoted only when it is asked for.
type grid struct {
	dialect
	text string
	// starts holds, row after row, the offset of each cell and then the end of
	// the row plus one. Row r has starts[rows[r]:rows[r+1]].
	starts []uint32
	rows   []uint32
	width  int // of the longest row

	class       [256]uint8
	blankLines  bool // a line of blanks was dropped
	innerQuotes bool // a quote stood inside an unquoted cell
}

// The classes of a byte.
const (
	endsCell = 1 << iota
	isQuote
	isBlank
	isReturn
)

// cut cuts at most maxRows rows from text, starting at an offset. After an
// error the grid holds the rows before it.
func cut(ctx context.Context, text string, from int, d dialect, maxRows int) (*grid, error) {
	g := &grid{dialect: d, text: text, rows: []uint32{0}}
	if int64(len(text)) >= math.MaxUint32 {
		return g, work.Limitf("the text is larger than 4 GiB; split the file")
	}
	g.classify()
	var progress *work.Progress // from the first check on, so that a trial cut of a few rows reports nothing
	defer func() { progress.Done() }()
	for at := from; at < len(text) && g.len() < maxRows; {
		first := len(g.starts)
		end, next, err := g.cutRow(at)
		if err != nil {
			return g, err
		}
		if g.skips(at, end) {
			g.starts = g.starts[:first]
		} else {
			g.width = max(g.width, len(g.starts)-first)
			g.starts = append(g.starts, uint32(end+1))
			g.rows = append(g.rows, uint32(len(g.starts)))
			if g.len()&checkEvery == 0 {
				if progress == nil {
					progress = work.NewProgress(ctx, "reading rows", float64(len(text)))
				}
				progress.Reach(float64(next))
				if err := g.makeRoom(ctx, float64(next-from)/float64(len(text)-from), maxRows); err != nil {
					return g, err
				}
			}
		}
		at = next
	}
	return g, nil
}

func (g *grid) classify() {
	g.class[' '], g.class['\t'] = isBlank, isBlank
	for _, q := range []byte(g.quotes) {
		g.class[q] = isQuote
	}
	for _, end := range []byte{'\n', '\r', g.sep, g.comment} {
		g.class[end] = endsCell
	}
	g.class['\r'] |= isReturn
	if g.sep == Blanks {
		g.class[' '], g.class['\t'] = isBlank|endsCell, isBlank|endsCell
	}
}

// makeRoom sizes the index once for the whole text, of which a share is cut, so
// that append leaves no trail of smaller copies.
func (g *grid) makeRoom(ctx context.Context, share float64, maxRows int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	factor := min(1/share, float64(maxRows)/float64(g.len()))
	expected := min(float64(len(g.starts))*factor, 2*float64(len(g.text)))
	if expected <= float64(cap(g.starts)) {
		return nil
	}
	if err := work.Reserve(ctx, 4*expected); err != nil {
		return err
	}
	g.starts = append(make([]uint32, 0, int(expected*1.1)), g.starts...)
	return nil
}

// cutRow notes the start of each cell of a row. It returns the end of the last
// cell, and the start of the next row.
func (g *grid) cutRow(at int) (end, next int, err error) {
	text, class := g.text, &g.class
	if g.sep == Blanks {
		at = g.pastBlanks(at)
	}
	for {
		g.starts = append(g.starts, uint32(at))
		opening := g.pastBlanks(at)
		for ; at < len(text); at++ {
			c := class[text[at]]
			if c&(endsCell|isQuote) == 0 {
				continue
			}
			if c&endsCell != 0 {
				break
			}
			if at > opening && !g.quoteAnywhere {
				g.innerQuotes = true
				continue
			}
			closing := g.closingQuote(text, at)
			if closing < 0 {
				return 0, 0, fmt.Errorf("line %d: the quote before %s is never closed; "+
					"mend the file, which may be cut short",
					lineAt(text, at), shown(firstLine(text[at+1:])))
			}
			at = closing
		}
		end = at
		if g.sep == Blanks {
			at = g.pastBlanks(at)
			if at < len(text) && class[text[at]]&endsCell == 0 {
				continue
			}
		} else if at < len(text) && text[at] == g.sep && g.sep != noSeparator {
			at++
			continue
		}
		if at < len(text) && text[at] == '\n' {
			return end, at + 1, nil
		}
		_, rest := textenc.CutLine(text[at:])
		return end, len(text) - len(rest), nil
	}
}

func (g *grid) pastBlanks(at int) int {
	for at < len(g.text) && g.class[g.text[at]]&isBlank != 0 {
		at++
	}
	return at
}

// closingQuote finds the partner of the quote at an offset, or gives -1.
func (g *grid) closingQuote(text string, at int) int {
	quote := text[at]
	for at++; at < len(text); at++ {
		if text[at] != quote {
			if text[at] == '\\' && g.sep == Blanks {
				at++
			}
			continue
		}
		if at+1 == len(text) || text[at+1] != quote {
			return at
		}
		at++
	}
	return -1
}

// skips reports whether the row between two offsets is a blank line to drop.
func (g *grid) skips(start, end int) bool {
	if g.pastBlanks(start) < end || g.keepEmpty {
		return false
	}
	if start < end && g.sep != Blanks {
		g.blankLines = g.blankLines || !g.keepSpaces
		return !g.keepSpaces
	}
	return true
}

func (g *grid) len() int { return len(g.rows) - 1 }

// cells is the number of cells in a row.
func (g *grid) cells(row int) int { return int(g.rows[row+1]-g.rows[row]) - 1 }

// offset is where a row starts in the text.
func (g *grid) offset(row int) int { return int(g.starts[g.rows[row]]) }

// line is the number of the line on which a row starts.
func (g *grid) line(row int) int { return lineAt(g.text, g.offset(row)) }

// raw is a cell as the file has it. A short row has empty cells at its end.
func (g *grid) raw(row, col int) string {
	at := int(g.rows[row]) + col
	if at+1 >= int(g.rows[row+1]) {
		return ""
	}
	return g.text[g.starts[at] : g.starts[at+1]-1]
}

// cell is a cell without its quotes, and with trim without the blanks outside them.
func (g *grid) cell(row, col int, trim bool) string {
	s := g.raw(row, col)
	if s == "" || !g.quoteAnywhere && g.class[s[0]]|g.class[s[len(s)-1]] == 0 {
		return s
	}
	if last := len(s) - 1; last > 0 && s[0] == s[last] && g.class[s[0]] == isQuote && g.isPlain(s[1:last]) {
		return s[1:last]
	}
	if trim || g.sep == Blanks {
		s = trimBlanks(s)
	}
	return g.unquote(s)
}

// isPlain reports whether the inside of a quoted cell is its text as it stands.
func (g *grid) isPlain(inner string) bool {
	var seen uint8
	for _, b := range []byte(inner) {
		seen |= g.class[b]
	}
	return seen&(isQuote|isReturn) == 0
}

func trimBlanks(s string) string {
	for s != "" && (s[0] == ' ' || s[0] == '\t') {
		s = s[1:]
	}
	for s != "" && (s[len(s)-1] == ' ' || s[len(s)-1] == '\t') {
		s = s[:len(s)-1]
	}
	return s
}

func (g *grid) unquote(s string) string {
	var done []byte
	for at := 0; at < len(s); at++ {
		if c := g.class[s[at]]; c&isQuote == 0 {
			if c&isBlank == 0 && !g.quoteAnywhere {
				break
			}
			continue
		}
		closing := g.closingQuote(s, at)
		if closing < 0 {
			break
		}
		inner := g.unescape(s[at+1:closing], s[at:at+1])
		if done == nil && at == 0 && closing == len(s)-1 {
			return inner
		}
		done = append(append(done, s[:at]...), inner...)
		s, at = s[closing+1:], -1
		if !g.quoteAnywhere {
			break
		}
	}
	if done == nil {
		return s
	}
	return string(done) + s
}

// unescape undoes doubled quotes, and gives a cell of several lines plain line ends.
func (g *grid) unescape(inner, quote string) string {
	if strings.IndexByte(inner, quote[0]) >= 0 {
		if g.sep == Blanks {
			inner = strings.ReplaceAll(inner, `\`+quote, quote+quote)
		}
		inner = strings.ReplaceAll(inner, quote+quote, quote)
	}
	if strings.IndexByte(inner, '\r') >= 0 {
		inner = strings.ReplaceAll(inner, "\r\n", "\n")
	}
	return inner
}

// endsAbruptly reports whether the text stops inside a row that is shorter
// than the one above it, as a file that was cut short does.
func (g *grid) endsAbruptly(row int) bool {
	return row > 0 && int(g.starts[g.rows[row+1]-1]) > len(g.text) && g.cells(row) < g.cells(row-1)
}

func lineAt(text string, offset int) int {
	before := text[:offset]
	return 1 + strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
}

func firstLine(text string) string {
	line, _ := textenc.CutLine(text)
	return line
}

// pastLines is the offset after the first n lines.
func pastLines(text string, n int) int {
	rest := text
	for ; n > 0 && rest != ""; n-- {
		_, rest = textenc.CutLine(rest)
	}
	return len(text) - len(rest)
}
