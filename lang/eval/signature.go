package eval

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/parser"
	"github.com/tsl-lang/tsl/lang/value"
)

// A signature is the parameter names of a function.
type signature struct {
	names []string
	dots  int // the index of ..., or -1
}

func newSignature(names []string) signature { return signature{names, slices.Index(names, "...")} }

// match pairs f.args with the parameters, in f.matched and f.dots: by exact
// name, then by unique prefix before the dots, then by position.
func (s *signature) match(f *frame) {
	f.matched, f.dots = f.matched[:0], f.dots[:0]
	for range s.names {
		f.matched = append(f.matched, -1)
	}
	named := false
	for i := range f.args {
		if name := f.args[i].name; name != "" {
			named = true
			if p := slices.Index(s.names, name); p >= 0 && p != s.dots {
				s.take(f, p, i)
			}
		}
	}
	if named {
		s.matchPrefixes(f)
	}
	next := 0
	for i := range f.args {
		a := &f.args[i]
		if a.name == "" {
			for next < len(s.names) && f.matched[next] >= 0 {
				next++
			}
			if next < len(s.names) && next != s.dots {
				f.matched[next] = i
				continue
			}
		} else if slices.Contains(f.matched, i) {
			continue
		}
		if s.dots < 0 {
			panic(s.unused(a))
		}
		f.dots = append(f.dots, a)
	}
}

func (s *signature) take(f *frame, p, i int) {
	if f.matched[p] >= 0 {
		panic(value.Errorf("the argument %q is given twice", s.names[p]))
	}
	f.matched[p] = i
}

func (s *signature) matchPrefixes(f *frame) {
	open := s.names
	if s.dots >= 0 {
		open = open[:s.dots]
	}
	for i := range f.args {
		name, found := f.args[i].name, -1
		if name == "" || slices.Contains(f.matched, i) {
			continue
		}
		for p, param := range open {
			if at := f.matched[p]; !strings.HasPrefix(param, name) || at >= 0 && f.args[at].name == param {
				continue
			}
			if found >= 0 {
				panic(value.Errorf("the argument %q could be %q or %q; write more of its name",
					name, open[found], param))
			}
			found = p
		}
		if found >= 0 {
			s.take(f, found, i)
		}
	}
}

func (s *signature) unused(a *actual) *value.Error {
	takes := "; it takes " + strings.Join(s.names, ", ")
	if len(s.names) == 0 {
		takes = "; it takes none"
	}
	switch {
	case a.name != "":
		if hint := suggest.Hint(a.name, s.names); hint != "" {
			takes = hint
		}
		return value.Errorf("unused argument %q%s", a.name, takes)
	case a.arg != nil && a.arg.expr != nil:
		return value.Errorf("unused argument (%s)%s", shorten(ast.Deparse(a.arg.expr)), takes)
	}
	return value.Errorf("too many arguments%s", takes)
}

func shorten(text string) string {
	if runes := []rune(value.Clip(text)); len(runes) > 60 {
		return string(runes[:57]) + "..."
	}
	return text
}

// parameters are those of a builtin. All threads share them.
type parameters struct {
	signature
	defaults  []func() ast.Expr // nil where there is none; each parses once
	constants []val             // the defaults that are plain constants, made once
	lacks     []string
	keys      []uint32 // of the names, or nil if two have the same
}

// keyOf packs the length and the ends of a name, which nearly always tell it from the other parameters.
func keyOf(name string) uint32 {
	return uint32(len(name))<<16 | uint32(name[0])<<8 | uint32(name[len(name)-1])
}

// index finds a parameter that the builtin's own code asks for, or gives -1.
func (p *parameters) index(name string) int {
	if p.keys == nil {
		return slices.Index(p.names, name)
	}
	wanted := keyOf(name)
	for i, key := range p.keys {
		if key == wanted {
			return i
		}
	}
	return -1
}

// parseParameters splits "x, n = 6L, ..." at its outer commas. Defaults are
// parsed only when they are used, to keep start-up short.
func parseParameters(text, lacks string) *parameters {
	p := &parameters{lacks: strings.FieldsFunc(lacks, func(r rune) bool { return r == ' ' || r == ',' })}
	var names []string
	for _, param := range splitOuter(text) {
		name, source, hasDefault := strings.Cut(param, "=")
		names = append(names, strings.Trim(name, " \t\n`"))
		var fallback func() ast.Expr
		constant := parseConstant(strings.TrimSpace(source))
		if constant != nil {
			fallback = func() ast.Expr { return constant }
		} else if hasDefault {
			fallback = sync.OnceValue(func() ast.Expr {
				return value.Must(parser.ParseExpr(strings.TrimSpace(source)))
			})
		}
		p.constants = append(p.constants, literal(constant))
		p.defaults = append(p.defaults, fallback)
	}
	p.signature = newSignature(names)
	if keys := value.Map(names, keyOf); len(slices.Compact(slices.Sorted(slices.Values(keys)))) == len(keys) {
		p.keys = keys
	}
	return p
}

func splitOuter(text string) (parts []string) {
	depth := 0
	start := 0
	quote := byte(0)
	for i := 0; i < len(text); i++ {
		switch ch := text[i]; {
		case quote != 0 && ch == '\\':
			i++
		case quote != 0:
			if ch == quote {
				quote = 0
			}
		case ch == '"' || ch == '\'':
			quote = ch
		case ch == '(' || ch == '[' || ch == '{':
			depth++
		case ch == ')' || ch == ']' || ch == '}':
			depth--
		case ch == ',' && depth == 0:
			parts = append(parts, text[start:i])
			start = i + 1
		}
	}
	if strings.TrimSpace(text) == "" {
		return nil
	}
	return append(parts, text[start:])
}

// parseConstant reads the commonest defaults without the parser, and gives nil for any other.
func parseConstant(source string) ast.Expr {
	switch word := ast.Word(source); word {
	case ast.True, ast.False, ast.Null, ast.NA:
		return &ast.Constant{Word: word}
	}
	digits, isInteger := strings.CutSuffix(source, "L")
	if x, err := strconv.ParseFloat(digits, 64); err == nil && digits[0] <= '9' {
		return &ast.Number{Value: x, Integer: isInteger}
	}
	if text, err := strconv.Unquote(source); err == nil && source[0] == '"' {
		return &ast.String{Value: text}
	}
	return nil
}

// refuse fails on an argument that R has and tsl lacks.
func (p *parameters) refuse(f *frame) {
	if len(p.lacks) == 0 {
		return
	}
	for i := range f.args {
		if name := f.args[i].name; slices.Contains(p.lacks, name) {
			panic(value.Errorf("the argument %q is not part of tsl; leave it out", name))
		}
	}
	p.match(f)
	for i, at := range f.matched {
		if at >= 0 && f.args[at].t != absent && slices.Contains(p.lacks, p.names[i]) {
			panic(value.Errorf("the argument %q is not part of tsl; leave it out", p.names[i]))
		}
	}
}
