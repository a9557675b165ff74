package text

import (
	"strings"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func chartrBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name:    "chartr",
		Params:  "old, new, x",
		Fn:      chartr,
		Example: `chartr(",", ".", "1,5")`,
		Doc:     "Replaces each character of old by that in the same place of new. a-c stands for abc.",
	}}
}

func chartr(c *eval.Call) value.Value {
	from := spelledOut(c, c.String("old"))
	to := spelledOut(c, c.String("new"))
	if len(from) > len(to) {
		panic(value.Errorf("old has more characters than new; give one for each"))
	}
	table := map[rune]rune{}
	for i, r := range from {
		table[r] = to[i]
	}
	translate := func(r rune) rune {
		if other, found := table[r]; found {
			return other
		}
		return r
	}
	out := value.New(value.MapSlowly(c, value.AsStrings(c, c.Vector("x")), func(s string) string {
		if s == value.NAString {
			return s
		}
		return strings.Map(translate, s)
	}))
	if c.Arg("x").Kind() == value.KindCharacter {
		return out.Shaped(c.Arg("x"))
	}
	return out
}

// spelledOut lists the characters of a text, with each range such as a-z in full.
func spelledOut(c *eval.Call, text string) []rune {
	var all []rune
	for rest := []rune(text); len(rest) > 0; rest = rest[1:] {
		first := rest[0]
		if len(rest) > 2 && rest[1] == '-' {
			rest = rest[2:]
		}
		if rest[0] < first {
			panic(value.Errorf("the range %c-%c runs backwards; put a plain - first or last", first, rest[0]))
		}
		c.Reserve(len(all)+int(rest[0]-first), 4)
		for r := first; r <= rest[0]; r++ {
			all = append(all, r)
		}
	}
	return all
}
