package verbs

import (
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/internal/lazy"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"golang.org/x/text/unicode/norm"
)

var (
	unmarked   = lazy.Regexp(`[\p{Mn}'’"]`)
	wordStart  = lazy.Regexp(`(\p{Ll})(\p{Lu})`)
	notInWords = lazy.Regexp(`[^\pL\d]+`)
	spelledOut = strings.NewReplacer("%", " percent ", "#", " number ", "ø", "o",
		"Ø", "O", "æ", "ae", "Æ", "AE", "ß", "ss", "ł", "l", "Ł", "L", "ı", "i")
)

func cleanNames(_ *eval.Call, t *table) value.Value {
	uses := map[string]int{}
	renamed := map[int]string{}
	for at, name := range t.names {
		name = unmarked().ReplaceAllString(norm.NFD.String(spelledOut.Replace(name)), "")
		name = notInWords().ReplaceAllString(wordStart().ReplaceAllString(name, "$1 $2"), "_")
		name = strings.ToLower(strings.Trim(name, "_"))
		if name == "" || name[0] <= '9' {
			name = "x" + name
		}
		uses[name]++
		if uses[name] > 1 {
			name += "_" + strconv.Itoa(uses[name])
		}
		renamed[at] = norm.NFC.String(name)
	}
	return t.rename(renamed).frame()
}
