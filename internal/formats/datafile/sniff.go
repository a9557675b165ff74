package datafile

import (
	"context"
	"strconv"
	"strings"
)

// sampleRows is the number of lines that decide the separator and the header.
const sampleRows = 1000

// declaredSeparator reads a first line such as "sep=;", which Excel obeys.
func declaredSeparator(text string) (sep byte, ok bool) {
	line := firstLine(text[:min(len(text), 4096)])
	if rest, quoted := strings.CutPrefix(line, `"`); quoted {
		line = strings.Replace(rest, `"`, "", 1)
	}
	if len(line) < 5 || !strings.EqualFold(line[:4], "sep=") || strings.Trim(line[5:], " ,;\t") != "" {
		return 0, false
	}
	return line[4], true
}

// sample cuts the first rows of text with a separator. A wrong separator can
// leave a quote open; the rows before that still count.
func sample(ctx context.Context, text string, from int, d dialect, sep byte) *grid {
	d.sep, d.keepEmpty, d.keepSpaces = sep, false, false
	g, _ := cut(ctx, text, from, d, sampleRows)
	return g
}

// findSeparator returns the sample of the first candidate that gives one number
// of cells, above 1, on at least two lines and at least half of them; or nil.
func findSeparator(ctx context.Context, text string, from int, d dialect, candidates ...byte) *grid {
	for _, sep := range candidates {
		g := sample(ctx, text, from, d, sep)
		if n := g.commonestCount(); n >= 2 && 2*n >= g.len() {
			return g
		}
	}
	return nil
}

// commonestCount is the largest number of rows that have the same number of cells, above 1.
func (g *grid) commonestCount() int {
	rows, most := map[int]int{}, 0
	for row := range g.len() {
		if n := g.cells(row); n > 1 {
			rows[n]++
			most = max(most, rows[n])
		}
	}
	return most
}

// isRegular reports whether all rows have one number of cells, above 1.
func (g *grid) isRegular() bool { return g.len() > 0 && g.commonestCount() == g.len() }

// markCount counts the cells that are numbers with only one of the decimal marks.
type markCount struct {
	point, comma int
	ambiguous    string // the first cell that is another number with each
}

func (m *markCount) add(cell string) {
	if !hasMark(cell) {
		return
	}
	withPoint, isPoint := parseNumber(cell, '.')
	withComma, isComma := parseNumber(cell, ',')
	switch {
	case isPoint && !isComma:
		m.point++
	case isComma && !isPoint:
		m.comma++
	case isPoint && withPoint != withComma && m.ambiguous == "":
		m.ambiguous = cell
	}
}

func hasMark(cell string) bool {
	for _, b := range []byte(cell) {
		if b == '.' || b == ',' || b >= 0x80 {
			return true
		}
	}
	return false
}

// choose returns the mark that makes more cells numbers. A tie gives the comma
// if the separator is a semicolon, and otherwise the usual mark.
func (m *markCount) choose(sep, usual byte) byte {
	switch {
	case m.point > m.comma:
		return '.'
	case m.comma > m.point || sep == ';':
		return ','
	}
	return usual
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

// literal writes a separator or a mark as a script would.
func literal(b byte) string { return strconv.Quote(string(rune(b))) }
