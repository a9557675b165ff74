package value

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// symbolOrder lists the ASCII characters that sort before the letters.
const symbolOrder = "\t\n\v\f\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$0123456789"

// asciiRank orders ASCII characters, with one rank for both cases of a letter.
var asciiRank = func() (rank [utf8.RuneSelf]byte) {
	for c := range rank {
		rank[c] = byte(strings.IndexByte(symbolOrder, byte(c)) + 2)
		if letter := c | 0x20; letter >= 'a' && letter <= 'z' {
			rank[c] = byte(len(symbolOrder) + 2 + letter - 'a')
		}
	}
	return rank
}()

// collated is how many bytes of a text sort as in a dictionary. The rest only breaks ties.
const collated = 1 << 16

// Collate compares texts in the order of an English dictionary, the same on
// every machine: letters first, then accents, then lower case before upper.
func Collate(a, b string) int {
	if min(len(a), len(b)) >= collated {
		return strings.Compare(CollationKey(a), CollationKey(b))
	}
	byCase := 0
	for i := range min(len(a), len(b)) {
		x, y := a[i], b[i]
		switch {
		case x >= utf8.RuneSelf || y >= utf8.RuneSelf:
			return strings.Compare(CollationKey(a), CollationKey(b))
		case x == y:
		case asciiRank[x] != asciiRank[y]:
			return cmp.Compare(asciiRank[x], asciiRank[y])
		case byCase == 0:
			byCase = cmp.Compare(y, x)
		}
	}
	if len(a) != len(b) {
		return cmp.Compare(len(a), len(b))
	}
	return byCase
}

// baseLetters spells the Latin letters that Unicode does not decompose.
var baseLetters = map[rune]string{
	'ß': "ss",
	'æ': "ae",
	'œ': "oe",
	'ø': "o",
	'ł': "l",
	'đ': "d",
	'ð': "d",
	'ı': "i",
}

// CollationKey returns a text whose bytes sort as s does under Collate.
func CollationKey(s string) string {
	var letters, accents, cases []byte
	for _, r := range norm.NFD.String(s[:min(len(s), collated)]) {
		if unicode.Is(unicode.Mn, r) {
			accents = utf8.AppendRune(accents, accentRank(r))
			continue
		}
		lower := unicode.ToLower(r)
		base, special := baseLetters[lower]
		switch {
		case r < utf8.RuneSelf:
			letters = append(letters, asciiRank[r])
		case special:
			for _, c := range []byte(base) {
				letters = append(letters, asciiRank[c])
			}
		default:
			letters = utf8.AppendRune(letters, lower)
		}
		accents = append(accents, 1+byte(ToBool(special)))
		cases = append(cases, 1+byte(ToBool(lower != r)))
	}
	return string(letters) + "\x00" + string(accents) + "\x00" + string(cases) + "\x00" + s
}

// accentRank puts the acute before the grave, as dictionaries do.
func accentRank(mark rune) rune {
	if mark == '\u0301' {
		return '\u02ff'
	}
	return mark
}
