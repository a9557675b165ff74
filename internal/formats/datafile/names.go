package datafile

import (
	"strings"
	"unicode"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// MakeNames is make.names(unique = TRUE): each text becomes a name that needs
// no backticks. Of two that come out alike, one that was valid keeps its spelling.
func MakeNames(texts []string) []string {
	names := value.Map(texts, makeName)
	order := make([]int, 0, len(names))
	for _, changed := range []bool{false, true} {
		for i := range names {
			if (names[i] != texts[i]) == changed {
				order = append(order, i)
			}
		}
	}
	for k, name := range value.MakeUnique(value.Map(order, func(i int) string { return names[i] }), ".") {
		names[order[k]] = strings.Clone(name)
	}
	return names
}

func makeName(text string) string {
	if text == value.NAString {
		text = "NA"
	}
	startsWell := strings.IndexFunc(text, unicode.IsLetter) == 0 ||
		text != "" && text[0] == '.' && leadingDigits(text[1:]) == 0
	if !startsWell {
		text = "X" + text
	}
	name := strings.Map(func(r rune) rune {
		if ast.IsNamePart(r) {
			return r
		}
		return '.'
	}, text)
	if ast.IsReserved(name) {
		return name + "."
	}
	return name
}
