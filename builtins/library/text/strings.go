package text

import (
	"encoding/binary"
	"strings"
	"unicode/utf8"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

func stringBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    "nchar",
			Params:  `x, type = "chars"`,
			Copies:  true,
			Lacks:   "allowNA keepNA",
			Fn:      countCharacters,
			Doc:     "Counts the characters of each text, or its `\"bytes\"` or `\"width\"`.",
			Example: `nchar(c("gdp", ""))`,
		},
		{Name: "nzchar", Params: "x", Lacks: "keepNA", Fn: func(c *eval.Call) value.Value {
			return value.New(value.Map(notFactor(c), func(s string) value.Bool {
				return value.ToBool(s != "")
			}))
		}, Doc: "Tells which texts are not empty.", Example: `nzchar(c("", "a"))`},
		{
			Name:    "toupper",
			Params:  "x",
			Fn:      recasing(strings.ToUpper),
			Doc:     "Changes text to upper case.",
			Example: `toupper("aic")`,
		},
		{
			Name:    "tolower",
			Params:  "x",
			Fn:      recasing(strings.ToLower),
			Doc:     "Changes text to lower case.",
			Example: `tolower("AIC")`,
		},
		{
			Name:    "substr",
			Params:  "x, start, stop",
			Copies:  true,
			Fn:      func(c *eval.Call) value.Value { return substrings(c, textArg(c, "x"), "start", "stop") },
			Doc:     "Takes the characters from `start` to `stop` of each text.",
			Example: `substr("1974Q1", 1, 4)`,
		},
		{
			Name:    "substr<-",
			Params:  "x, start, stop, value",
			Fn:      replaceSubstrings,
			Doc:     "Writes over characters of each text, and keeps its length.",
			Example: "x <- \"1974Q1\"\nsubstr(x, 5, 5) <- \":\"",
		},
		{
			Name:   "substring",
			Params: "text, first, last = 1000000L",
			Fn: func(c *eval.Call) value.Value {
				x := textArg(c, "text")
				if n := max(c.Arg("first").Len(), c.Arg("last").Len()); x.Len() > 0 && n > x.Len() {
					x = generate(c, n, func(i int) string { return at(x.Data, i) })
				}
				return substrings(c, x, "first", "last")
			},
			Doc:     "Takes characters as `substr` does, but recycles the text too.",
			Example: `substring("abc", 1:3, 1:3)`,
		},
		{
			Name:    "trimws",
			Params:  `x, which = c("both", "left", "right"), whitespace = "[ \t\r\n]"`,
			Fn:      trimBlanks,
			Doc:     "Removes blanks from the ends of each text.",
			Example: `trimws("  a b ")`,
		},
		{Name: "startsWith", Params: "x, prefix", Fn: testingEnd("prefix", strings.HasPrefix),
			Doc: "Tells which texts start with a prefix.", Example: `startsWith(c("ln_gdp", "cpi"), "ln_")`},
		{Name: "endsWith", Params: "x, suffix", Fn: testingEnd("suffix", strings.HasSuffix),
			Doc: "Tells which texts end with a suffix.", Example: `endsWith("a.csv", ".csv")`},
		{
			Name:    "make.names",
			Params:  "names, unique = FALSE",
			Lacks:   "allow_",
			Fn:      makeNames,
			Doc:     "Turns texts into names that need no backticks.",
			Example: `make.names(c("GDP (US$)", "2020"))`,
		},
	}
}

func notFactor(c *eval.Call) []string {
	if value.IsFactor(c.Arg("x")) {
		panic(value.Errorf("x must be text, not a factor; convert it with as.character()"))
	}
	if !value.IsObject(c.Arg("x")) {
		return value.AsStrings(c, c.Arg("x"))
	}
	return value.AsStrings(c, value.Without(c.Arg("x"), "class"))
}

var counters = map[string]func(string) int{
	"chars": utf8.RuneCountInString,
	"width": format.Width,
	"bytes": func(s string) int { return len(s) },
}

func countCharacters(c *eval.Call) value.Value {
	x := c.Arg("x")
	unit := c.Choice("type", "chars", "bytes", "width")
	count := counters[unit]
	return value.New(value.MapSlowly(c, notFactor(c), func(s string) int32 {
		if s == value.NAString && unit != "width" {
			return value.NAInt
		}
		return int32(count(orNA(s)))
	})).Shaped(x)
}

func recasing(change func(string) string) func(*eval.Call) value.Value {
	return func(c *eval.Call) value.Value {
		return mapText(c, textArg(c, "x"), func(_ int, s string) string { return change(s) })
	}
}

// offset is the byte at which character n starts, counted from 0, or the end of s.
func offset(s string, n int) int {
	skipped := 0
	for n-skipped >= 32 && len(s)-skipped >= 32 && isASCII(s[skipped:skipped+32]) {
		skipped += 32
	}
	n -= skipped
	for i := range s[skipped:] {
		n--
		if n < 0 {
			return skipped + i
		}
	}
	return len(s)
}

// isASCII tests a text of 32 bytes, eight at a time.
func isASCII(s string) bool {
	word := func(at int) uint64 { return binary.LittleEndian.Uint64([]byte(s[at : at+8])) }
	return (word(0)|word(8)|word(16)|word(24))&0x8080808080808080 == 0
}

// eachStretch gives f each text with the bytes that two arguments mark in it.
func eachStretch(
	c *eval.Call, x *value.Character, from, to string, f func(i int, s string, lo, hi int) string,
) value.Value {
	starts := value.AsInts(c, c.Vector(from))
	stops := value.AsInts(c, c.Vector(to))
	if x.Len() > 0 && min(len(starts), len(stops)) == 0 {
		panic(value.Errorf("%s and %s must not be empty", from, to))
	}
	return mapText(c, x, func(i int, s string) string {
		start, stop := at(starts, i), at(stops, i)
		if start == value.NAInt || stop == value.NAInt {
			return value.NAString
		}
		lo := offset(s, int(start)-1)
		return f(i, s, lo, lo+offset(s[lo:], int(stop)-max(int(start)-1, 0)))
	})
}

func substrings(c *eval.Call, x *value.Character, from, to string) value.Value {
	return eachStretch(c, x, from, to, func(_ int, s string, lo, hi int) string { return s[lo:hi] })
}

func replaceSubstrings(c *eval.Call) value.Value {
	patches := onlyText(c, "value").Data
	if len(patches) == 0 {
		panic(value.Errorf("the value must not be empty"))
	}
	return eachStretch(c, onlyText(c, "x"), "start", "stop", func(i int, s string, lo, hi int) string {
		patch := at(patches, i)
		if patch == value.NAString {
			return patch
		}
		n := min(utf8.RuneCountInString(patch), utf8.RuneCountInString(s[lo:hi]))
		return s[:lo] + patch[:offset(patch, n)] + s[lo+offset(s[lo:], n):]
	})
}

func trimBlanks(c *eval.Call) value.Value {
	blank := c.String("whitespace") + "+"
	which := c.Choice("which")
	if !c.Has("whitespace") {
		trim := map[string]func(s, set string) string{
			"both":  strings.Trim,
			"left":  strings.TrimLeft,
			"right": strings.TrimRight,
		}[which]
		return mapText(c, textArg(c, "x"), func(_ int, s string) string { return trim(s, " \t\r\n") })
	}
	var ends []*matcher
	if which != "right" {
		ends = append(ends, patternSyntax{perl: true}.compile(c, "^"+blank))
	}
	if which != "left" {
		ends = append(ends, patternSyntax{perl: true}.compile(c, blank+"$"))
	}
	return mapText(c, textArg(c, "x"), func(_ int, s string) string {
		for _, end := range ends {
			s = patternSyntax{}.replace(end, "", s, true)
		}
		return s
	})
}

func testingEnd(arg string, has func(s, end string) bool) func(*eval.Call) value.Value {
	return func(c *eval.Call) value.Value {
		x := onlyText(c, "x").Data
		ends := onlyText(c, arg).Data
		return generate(c, recycledLength(len(x), len(ends)), func(i int) value.Bool {
			if at(x, i) == value.NAString || at(ends, i) == value.NAString {
				return value.NABool
			}
			if len(at(ends, i)) > shortText {
				value.Step(c, len(at(ends, i)))
			}
			return value.ToBool(has(at(x, i), at(ends, i)))
		})
	}
}

func makeNames(c *eval.Call) value.Value {
	texts := AsText(c.Thread, c.Arg("names"))
	c.Reserve(2, value.TextSize(texts))
	if c.Bool("unique") {
		return value.New(datafile.MakeNames(texts))
	}
	return value.New(value.MapSlowly(c, texts, func(s string) string {
		return datafile.MakeNames([]string{s})[0]
	}))
}
