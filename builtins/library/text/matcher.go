package text

import (
	"io"
	"iter"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tsl-lang/tsl/lang/value"
)

// quickSearch is the work, in bytes of text times steps of the pattern, that
// regexp may do without a look for cancellation.
const quickSearch = 1 << 22

// A matcher is a compiled pattern whose search the host can stop.
type matcher struct {
	host    value.Host
	tree    *syntax.Regexp
	steps   int
	longest bool
	literal string // the whole pattern, if it is plain text
	first   *regexp.Regexp
	later   *regexp.Regexp // any character, then the pattern as group 1; made when needed
}

func newMatcher(h value.Host, source string, longest bool) (*matcher, error) {
	tree, err := syntax.Parse(source, syntax.Perl)
	if err != nil {
		return nil, err
	}
	program := value.Must(syntax.Compile(tree.Simplify()))
	m := &matcher{host: h, tree: tree, steps: len(program.Inst), longest: longest}
	m.first = m.compile(source)
	if tree.Op == syntax.OpLiteral && tree.Flags&syntax.FoldCase == 0 &&
		!slices.Contains(tree.Rune, utf8.RuneError) {
		m.literal = string(tree.Rune)
	}
	return m, nil
}

func (m *matcher) compile(source string) *regexp.Regexp {
	re := value.Must(regexp.Compile(source))
	if m.longest {
		re.Longest()
	}
	return re
}

// quick reports whether a search through so many bytes may run unwatched.
func (m *matcher) quick(bytes int) bool {
	m.host.Reserve(0, 0)
	return bytes <= quickSearch/m.steps
}

func (m *matcher) matches(s string) bool {
	if m.quick(len(s)) {
		if m.literal != "" {
			return strings.Contains(s, m.literal)
		}
		return m.first.MatchString(s)
	}
	return m.find(s) != nil
}

// find gives the bounds of the first match in s and of its groups, or nil.
func (m *matcher) find(s string) []int { return m.search(m.first, s) }

func (m *matcher) search(re *regexp.Regexp, s string) []int {
	if m.quick(len(s)) {
		return re.FindStringSubmatchIndex(s)
	}
	return re.FindReaderSubmatchIndex(watched{m.host, strings.NewReader(s)})
}

type watched struct {
	host value.Host
	text io.RuneReader
}

func (w watched) ReadRune() (rune, int, error) {
	w.host.Reserve(0, 0)
	return w.text.ReadRune()
}

// all gives what FindAllStringSubmatchIndex does, or with once only the first of it.
func (m *matcher) all(s string, once bool) iter.Seq[[]int] {
	if !once && m.quick(len(s)*min(len(s), quickSearch)) { // each search may read to the end
		return slices.Values(m.first.FindAllStringSubmatchIndex(s, -1))
	}
	return func(yield func([]int) bool) {
		for match, end := m.find(s), -1; match != nil; {
			if match[1] != end && !yield(match) || once || match[1] == len(s) {
				return
			}
			end = match[1]
			match = m.after(s, match)
		}
	}
}

// after finds the match that follows another. It reads from one character
// earlier, so that ^ and \b see what comes before.
func (m *matcher) after(s string, last []int) []int {
	if m.later == nil {
		m.later = m.compile(`(?s:.)(` + m.tree.String() + `)`)
	}
	from := last[1]
	if last[0] < last[1] {
		_, size := utf8.DecodeLastRuneInString(s[:from])
		from -= size
	}
	match := m.search(m.later, s[from:])
	if match == nil {
		return nil
	}
	for i, at := range match {
		if at >= 0 {
			match[i] += from
		}
	}
	return match[2:]
}
