package ast

import (
	"strings"
	"unicode/utf8"
)

// Locate gives the line and the column of p, both from 1 and the column in
// characters, and the text of that line. All are zero if p is no place.
func (p Pos) Locate() (line, column int, text string) {
	if p.Source == nil {
		return 0, 0, ""
	}
	before := p.Source.Text[:min(p.Offset, len(p.Source.Text))]
	start := strings.LastIndexByte(before, '\n') + 1
	text, _, _ = strings.Cut(p.Source.Text[start:], "\n")
	return strings.Count(before, "\n") + 1, utf8.RuneCountInString(before[start:]) + 1,
		strings.TrimSuffix(text, "\r")
}
