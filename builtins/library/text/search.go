package text

import (
	"strings"
	"unicode/utf8"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func searchBuiltins() []*eval.Builtin {
	const syntax = "ignore.case = FALSE, perl = FALSE, fixed = FALSE"
	return []*eval.Builtin{
		{Name: "grepl", Params: "pattern, x, " + syntax, Lacks: "useBytes", Fn: grepl,
			Doc: "Tells which texts match a regular expression. " +
				"The longest match wins unless `perl` is `TRUE`; " +
				"look-around and back-references are errors, and `\\\\b` knows only the letters A to Z. " +
				"With `fixed` the pattern is plain text.",
			Example: `grepl("^ln_", c("ln_gdp", "cpi"))`},
		{
			Name: "grep",
			Params: "pattern, x, ignore.case = FALSE, perl = FALSE, value = FALSE, fixed = FALSE, useBytes, " +
				"invert = FALSE",
			Lacks:   "useBytes",
			Fn:      grep,
			Doc:     "Finds the positions of the texts that match a pattern, or with `value` the texts.",
			Example: `grep("gdp", c("ln_gdp", "cpi"), value = TRUE)`,
		},
		{
			Name:   "sub",
			Params: "pattern, replacement, x, " + syntax,
			Lacks:  "useBytes",
			Fn:     substituting(true),
			Doc: "Replaces the first match in each text. " +
				"`\\\\1` to `\\\\9` in the replacement are the groups of the pattern.",
			Example: `sub("(\\d+)Q(\\d)", "Q\\2 \\1", "1974Q1")`,
		},
		{Name: "gsub", Params: "pattern, replacement, x, " + syntax, Lacks: "useBytes", Fn: substituting(false),
			Doc: "Replaces every match in each text.", Example: `gsub(",", "", "1,234,567.5")`},
		{
			Name:    "strsplit",
			Params:  "x, split, fixed = FALSE, perl = FALSE",
			Lacks:   "useBytes",
			Fn:      strsplit,
			Doc:     "Cuts each text at a pattern, and gives a list of the parts.",
			Example: `strsplit("1974-Q1", "-")`,
		},
		{
			Name:   "regexpr",
			Params: "pattern, text, " + syntax,
			Lacks:  "useBytes",
			Fn:     regexpr,
			Doc: "Finds where the first match starts in each text, or -1. " +
				"Its length is in the attribute `match.length`.",
			Example: `regexpr("Q", "1974Q1")[1]`,
		},
		{
			Name:    "gregexpr",
			Params:  "pattern, text, " + syntax,
			Lacks:   "useBytes",
			Fn:      gregexpr,
			Doc:     "Finds every match, as a list with an item like the result of `regexpr` for each text.",
			Example: `gregexpr("[0-9]+", "1974Q1")[[1]][1:2]`,
		},
		{
			Name:    "regmatches",
			Params:  "x, m",
			Lacks:   "invert",
			Fn:      regmatches,
			Doc:     "Takes out the matches that `regexpr` or `gregexpr` found.",
			Example: `regmatches("1974Q1", gregexpr("[0-9]+", "1974Q1"))`,
		},
	}
}

type patternKey struct {
	patternSyntax
	pattern string
}

func (s patternSyntax) cached(t *eval.Thread, pattern string) *matcher {
	return remembered(t, patternKey{s, pattern}, func(k patternKey) *matcher { return k.compile(t, k.pattern) })
}

func syntaxOf(c *eval.Call) patternSyntax {
	s := patternSyntax{
		ignoreCase: given(c, "ignore.case") && c.Bool("ignore.case"),
		perl:       c.Bool("perl"),
		fixed:      c.Bool("fixed"),
	}
	if s.fixed && s.ignoreCase {
		c.Warnf("ignore.case = TRUE has no effect with fixed = TRUE")
	}
	return s
}

// firstText returns an argument that should be one text, and may be missing.
func firstText(c *eval.Call, name string) string {
	texts := textArg(c, name).Data
	if len(texts) == 0 {
		panic(c.Refuse(name, "one text in quotes"))
	}
	if len(texts) > 1 {
		c.Warnf("%s has %d elements, and only the first is used", name, len(texts))
	}
	return texts[0]
}

// patternOf compiles the argument pattern. It gives nil if that is NA.
func patternOf(c *eval.Call) (*matcher, patternSyntax) {
	s := syntaxOf(c)
	pattern := firstText(c, "pattern")
	if pattern == value.NAString {
		return nil, s
	}
	return s.cached(c.Thread, pattern), s
}

func grepl(c *eval.Call) value.Value {
	re, _ := patternOf(c)
	x := textArg(c, "x").Data
	return generate(c, len(x), func(i int) value.Bool {
		if re == nil {
			return value.NABool
		}
		return value.ToBool(x[i] != value.NAString && re.matches(x[i]))
	})
}

func grep(c *eval.Call) value.Value {
	x := textArg(c, "x")
	invert := c.Bool("invert")
	var found []int
	for i, matches := range grepl(c).(*value.Logical).Data {
		if matches == value.NABool {
			found = append(found, -1)
		} else if (matches == value.True) != invert {
			found = append(found, i)
		}
	}
	if c.Bool("value") {
		return value.Take(value.New(x.Data).Named(value.Names(c.Arg("x"))...), found)
	}
	return value.Positions(found)
}

func substituting(once bool) func(*eval.Call) value.Value {
	return func(c *eval.Call) value.Value {
		re, syntax := patternOf(c)
		replacement := firstText(c, "replacement")
		return mapText(c, textArg(c, "x"), func(_ int, s string) string {
			if re == nil || replacement == value.NAString && re.matches(s) {
				return value.NAString
			}
			return syntax.replace(re, replacement, s, once)
		})
	}
}

func strsplit(c *eval.Call) value.Value {
	x := onlyText(c, "x")
	splits := textArg(c, "split").Data
	syntax := syntaxOf(c)
	return generate(c, x.Len(), func(i int) value.Value {
		s := x.Data[i]
		c.Reserve(len(s), 16)
		switch {
		case s == value.NAString:
			return value.Str(s)
		case len(splits) == 0 || at(splits, i) == "":
			return value.New(strings.Split(s, ""))
		case at(splits, i) == value.NAString:
			return value.Str(s)
		}
		return value.New(splitText(syntax.cached(c.Thread, at(splits, i)), s))
	}).Named(value.Names(x)...)
}

// places collects where matches start, and their lengths, in characters.
type places struct {
	starts, lengths []int32
	beyondASCII     bool
}

func (p *places) add(start, length int32) {
	p.starts = append(p.starts, start)
	p.lengths = append(p.lengths, length)
}

func (p *places) find(re *matcher, s string, once bool) {
	if re == nil || s == value.NAString {
		p.add(value.NAInt, value.NAInt)
		return
	}
	p.beyondASCII = p.beyondASCII || utf8.RuneCountInString(s) < len(s)
	value.Step(re.host, len(s))
	before, done, count := len(p.starts), 0, 0
	for m := range re.all(s, once) {
		value.Step(re.host, 0)
		done, count = m[0], count+utf8.RuneCountInString(s[done:m[0]])
		p.add(int32(count+1), int32(utf8.RuneCountInString(s[m[0]:m[1]])))
	}
	if len(p.starts) == before {
		p.add(-1, -1)
	}
}

func (p *places) result() value.Value {
	out := value.New(p.starts).With("match.length", value.New(p.lengths))
	if p.beyondASCII {
		return out
	}
	return out.With("index.type", value.Str("chars")).With("useBytes", value.Flag(true))
}

func regexpr(c *eval.Call) value.Value {
	re, _ := patternOf(c)
	var found places
	for _, s := range textArg(c, "text").Data {
		found.find(re, s, true)
	}
	return found.result()
}

func gregexpr(c *eval.Call) value.Value {
	re, _ := patternOf(c)
	x := textArg(c, "text").Data
	return generate(c, len(x), func(i int) value.Value {
		var found places
		found.find(re, x[i], false)
		return found.result()
	})
}

func regmatches(c *eval.Call) value.Value {
	x, m := textArg(c, "x"), c.Arg("m")
	taken := func(found value.Value, text func(k int) string) *value.Character {
		lengths := value.GetAttr(found, "match.length")
		out := value.Strs()
		if lengths == nil || lengths.Len() != found.Len() || m.Len() != x.Len() {
			panic(value.Errorf("m must be the result of regexpr() or gregexpr() on the same texts"))
		}
		sizes := value.AsInts(c, lengths)
		for k, start := range value.AsInts(c, found) {
			if s := text(k); start > 0 {
				value.Step(c, len(s))
				s = s[offset(s, int(start)-1):]
				out.Data = append(out.Data, s[:offset(s, int(sizes[k]))])
			}
		}
		return out
	}
	list, ok := m.(*value.List)
	if !ok {
		return taken(m, func(k int) string { return x.Data[k] })
	}
	return generate(c, list.Len(), func(i int) value.Value {
		return taken(list.Data[i], func(int) string { return x.Data[i] })
	}).Named(value.Names(x)...)
}
