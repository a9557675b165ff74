package text

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tsl-lang/tsl/internal/lazy"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
)

// patternSyntax holds the arguments that say how a pattern is read.
type patternSyntax struct{ ignoreCase, perl, fixed bool }

// unicodeClasses widen the classes that Go keeps to ASCII and R, outside Perl's syntax, does not.
var unicodeClasses = map[string]string{
	"[:alpha:]": `\pL`, "[:upper:]": `\p{Lu}`, "[:lower:]": `\p{Ll}`, "[:alnum:]": `\pL0-9`,
	"[:punct:]": `[:punct:]\pP\pS`, "[:print:]": `\pL\pM\pN\pP\pS\p{Zs}`, "[:graph:]": `\pL\pM\pN\pP\pS`,
	"[:space:]": `\n-\r` + blanks, "[:blank:]": blanks,
}

// blanks are the tab and the spaces at which a line may break.
const blanks = `\t \x{1680}\x{2000}-\x{2006}\x{2008}-\x{200a}\x{205f}\x{3000}`

// maxPattern bounds the time that a pattern takes to compile, which cannot be interrupted.
const maxPattern = 50_000

func (s patternSyntax) compile(h value.Host, pattern string) *matcher {
	if len(pattern) > maxPattern {
		value.Check(work.Limitf("the pattern is longer than the limit of %d bytes; "+
			"to look for many whole texts, use %%in%%", maxPattern))
	}
	source := regexp.QuoteMeta(pattern)
	lazy := false
	if !s.fixed {
		source, lazy = s.translate(pattern)
		if !s.perl {
			source = "(?s)" + source
		}
		if s.ignoreCase {
			source = "(?i)" + source
		}
	}
	re, err := newMatcher(h, source, !s.perl && !lazy)
	if err != nil {
		cause, _, _ := strings.Cut(strings.TrimPrefix(err.Error(), "error parsing regexp: "), ": `")
		panic(value.Errorf("invalid pattern %q: %s; to match the text as it stands, use fixed = TRUE",
			pattern, cause))
	}
	return re
}

var (
	lookAround     = lazy.Regexp(`^\(\?<?[=!]`)
	lazyQuantifier = lazy.Regexp(`^[*+?}]\?`)
)

// translate rewrites a pattern of R in Go's syntax.
func (s patternSyntax) translate(pattern string) (source string, lazy bool) {
	var out strings.Builder
	for rest := pattern; rest != ""; {
		text, n := rest[:1], 1
		switch {
		case rest[0] == '[':
			text, n = s.bracket(rest)
		case rest[0] == '\\' && len(rest) > 1:
			text = s.escape(rest[:2])
			n = 2
		case rest[0] == '(' && lookAround().MatchString(rest):
			panic(value.Errorf("look-around, as in %q, is not part of tsl; "+
				"match the context in a group and put it back with \\\\1", pattern))
		case rest[0] == '*' && len(rest) == len(pattern) && !s.perl:
			text = "" // R lets a pattern such as "*.csv" pass
		case strings.HasPrefix(rest, "{,") && !s.perl:
			text = "{0"
		default:
			lazy = lazy || lazyQuantifier().MatchString(rest)
		}
		out.WriteString(text)
		rest = rest[n:]
	}
	return out.String(), lazy
}

func (s patternSyntax) escape(pair string) string {
	switch c := pair[1]; {
	case c >= '1' && c <= '9':
		panic(value.Errorf("a back-reference (%s) in a pattern is not part of tsl; "+
			"it may stand only in a replacement", pair))
	case s.perl && c == 'h':
		return `[\t\p{Zs}]`
	case c >= utf8.RuneSelf: // Go refuses a backslash before such a character
		return pair[1:]
	case s.perl:
	case c == 's':
		return "[" + unicodeClasses["[:space:]"] + "]"
	case c == 'S':
		return "[^" + unicodeClasses["[:space:]"] + "]"
	case c == 'w':
		return `[\pL0-9_]`
	case c == 'W':
		return `[^\pL0-9_]`
	case c == '<', c == '>':
		panic(value.Errorf("%s in a pattern is not part of tsl; "+
			"use \\\\b for the edge of a word, or %c alone for the sign", pair, c))
	}
	return pair
}

// bracket translates the set that starts the pattern, and tells how many bytes
// it took. Outside Perl's syntax a backslash in a set is itself.
func (s patternSyntax) bracket(pattern string) (string, int) {
	i := 1
	if strings.HasPrefix(pattern, "[^") {
		i++
	}
	var out strings.Builder
	out.WriteString(pattern[:i])
	for first := i; i < len(pattern); i++ {
		switch c, end := pattern[i], strings.Index(pattern[i:], ":]"); {
		case c == ']' && i > first:
			return out.String() + "]", i + 1
		case strings.HasPrefix(pattern[i:], "[:") && end > 0:
			class := pattern[i : i+end+2]
			if wide, ok := unicodeClasses[class]; ok && !s.perl {
				class = wide
			}
			out.WriteString(class)
			i += end + 1
		case c == '\\' && s.perl && i+1 < len(pattern):
			out.WriteString(pattern[i : i+2])
			i++
		case c == '\\' || c == '[' || c == ']':
			out.WriteString(`\` + string(c))
		default:
			out.WriteByte(c)
		}
	}
	return out.String(), i
}

// expand writes a replacement for one match in s: \1 to \9 are its groups, and
// in Perl's syntax \U, \L and \E set their case.
func expand(out *value.Builder, replacement, s string, match []int, perl bool) {
	var recase func(rune) rune
	for {
		plain, escaped, _ := strings.Cut(replacement, `\`)
		out.Add(plain)
		if escaped == "" {
			return
		}
		replacement = escaped[1:]
		switch c := escaped[0]; {
		case c >= '1' && c <= '9':
			if k := 2 * int(c-'0'); k < len(match) && match[k] >= 0 {
				group := s[match[k]:match[k+1]]
				if recase != nil {
					group = strings.Map(recase, group)
				}
				out.Add(group)
			}
		case perl && c == 'U':
			recase = unicode.ToUpper
		case perl && c == 'L':
			recase = unicode.ToLower
		case perl && c == 'E':
			recase = nil
		default:
			out.Add(escaped[:1])
		}
	}
}

// replace rewrites the matches in text, or with once only the first.
func (s patternSyntax) replace(re *matcher, replacement, text string, once bool) string {
	if re.literal != "" && (s.fixed || !strings.Contains(replacement, `\`)) &&
		re.quick(len(text)*(1+len(replacement))) {
		count := -1
		if once {
			count = 1
		}
		return strings.Replace(text, re.literal, replacement, count)
	}
	out := value.Builder{Host: re.host}
	done := 0
	for match := range re.all(text, once) {
		out.Add(text[done:match[0]])
		done = match[1]
		if s.fixed {
			out.Add(replacement)
		} else {
			expand(&out, replacement, text, match, s.perl)
		}
	}
	if out.String() == "" {
		return text[done:]
	}
	out.Add(text[done:])
	return out.String()
}

// splitText cuts s at each match. As in R, the search starts afresh on what is
// left, a match of nothing cuts off one character, and an empty end is dropped.
func splitText(re *matcher, s string) []string {
	if re.literal != "" && s != "" && re.quick(len(s)) {
		parts := strings.Split(s, re.literal)
		if last := len(parts) - 1; parts[last] == "" {
			return parts[:last]
		}
		return parts
	}
	parts := []string{}
	for s != "" {
		match := re.find(s)
		if match == nil {
			return append(parts, s)
		}
		if match[1] == 0 {
			_, size := utf8.DecodeRuneInString(s)
			match = []int{size, size}
		}
		parts = append(parts, s[:match[0]])
		s = s[match[1]:]
	}
	return parts
}
