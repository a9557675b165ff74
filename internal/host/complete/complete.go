// Package complete finishes the word that a user is typing.
package complete

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/library/files"
	"github.com/tsl-lang/tsl/internal/lazy"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// A context is what is open at the end of a text.
type context struct {
	callee    string // of the innermost open call
	arguments string // of that call, so far
	inString  bool
	inComment bool
	quoted    string // the open string so far
}

func contextOf(text string) (c context) {
	var open []int // where each open bracket is
	var quote rune
	start, escaped := 0, false
	for i, r := range text {
		switch {
		case c.inComment:
			c.inComment = r != '\n'
		case escaped:
			escaped = false
		case quote != 0:
			escaped = r == '\\'
			if r == quote {
				quote = 0
			}
		case r == '"' || r == '\'':
			quote, start = r, i+1
		case r == '#':
			c.inComment = true
		case strings.ContainsRune("([{", r):
			open = append(open, i)
		case strings.ContainsRune(")]}", r) && len(open) > 0:
			open = open[:len(open)-1]
		}
	}
	if n := len(open); n > 0 && text[open[n-1]] == '(' {
		c.callee = lastWord(text[:open[n-1]])
		c.arguments = text[open[n-1]+1:]
	}
	c.inString, c.quoted = quote != 0, text[start:]
	return c
}

func lastWord(text string) string { return text[len(strings.TrimRightFunc(text, ast.IsNamePart)):] }

// At returns the unfinished word at the end of text, and the sorted ways to finish it.
func At(t *eval.Thread, text string) (word string, candidates []string) {
	c := contextOf(text)
	word = lastWord(text)
	before := strings.TrimSuffix(text, word)
	switch {
	case c.inComment:
	case c.callee == "data":
		candidates = files.SetNames(t)
	case c.inString:
		word = c.quoted
		candidates = choices(t, c)
		if candidates == nil {
			candidates = paths(t, c.quoted)
		}
	case strings.HasSuffix(before, "$"):
		candidates = slices.DeleteFunc(slices.Clone(fields(t, strings.TrimSuffix(before, "$"))),
			func(name string) bool { return !ast.IsSyntacticName(name) })
	default:
		if last := strings.TrimRight(before, " \t\n"); strings.HasSuffix(last, "(") ||
			strings.HasSuffix(last, ",") {
			candidates = parameters(t, c.callee)
		}
		if columns := formulaColumns(t, text, word); columns != nil {
			candidates = columns
		} else if word != "" {
			candidates = slices.Concat(candidates, t.Reachable(nil),
				slices.DeleteFunc(t.Config().Library.Names(), func(name string) bool {
					return !ast.IsSyntacticName(name) || t.Config().Library.IsHidden(name)
				}))
		}
	}
	candidates = slices.DeleteFunc(candidates, func(s string) bool { return !strings.HasPrefix(s, word) })
	slices.Sort(candidates)
	return word, slices.Compact(candidates)
}

// fields lists the names within the variable, or the field of one, that text ends in.
func fields(t *eval.Thread, text string) []string {
	chain := text[len(strings.TrimRightFunc(text, func(r rune) bool { return ast.IsNamePart(r) || r == '$' })):]
	steps := strings.Split(chain, "$")
	v := t.Lookup(steps[0], nil)
	if v == nil {
		return nil
	}
	for _, step := range steps[1:] {
		v = value.Get(v, step)
	}
	if value.Inherits(v, "zoo") {
		return value.ColNames(v)
	}
	return value.Names(v)
}

// forms lists the function of a name, and its methods if it is a builtin.
func forms(t *eval.Thread, callee string) []value.Function {
	fn, ok := t.Lookup(callee, nil).(value.Function)
	if !ok {
		return nil
	}
	all := []value.Function{fn}
	if b, isBuiltin := fn.(*eval.Builtin); isBuiltin {
		for _, method := range t.Config().Library.Methods(b.Name) {
			all = append(all, method)
		}
	}
	return all
}

func parameters(t *eval.Thread, callee string) (names []string) {
	for _, form := range forms(t, callee) {
		for _, param := range form.Definition().Params {
			if b, isBuiltin := form.(*eval.Builtin); param.Name != "..." &&
				(!isBuiltin || !b.Refuses(param.Name)) {
				names = append(names, param.Name+" = ")
			}
		}
	}
	return names
}

// choices lists the texts that the argument whose string is open may be: those
// that its builtin declares, or those of a default c("a", "b").
func choices(t *eval.Thread, c context) (texts []string) {
	before := strings.TrimSuffix(c.arguments, c.quoted)
	before, named := strings.CutSuffix(strings.TrimRight(before, `"' `), "=")
	if !named {
		return nil
	}
	name := lastWord(strings.TrimSpace(before))
	for _, form := range forms(t, c.callee) {
		if b, ok := form.(*eval.Builtin); ok {
			texts = append(texts, b.Choices[name]...)
		}
		for _, param := range form.Definition().Params {
			if options := ast.AsCall(param.Value, "c"); options != nil && param.Name == name {
				for _, option := range options.Args {
					if text, ok := option.Value.(*ast.String); ok {
						texts = append(texts, text.Value)
					}
				}
			}
		}
	}
	return texts
}

var (
	openFormula  = lazy.Regexp(`~([^,()]|\([^()]*\)|\()*$`)
	dataArgument = lazy.Regexp(`\bdata *= *([\pL\pN._$]+)`)
)

// formulaColumns lists the columns that start with word, if text ends in a formula. They are those of
// the argument data, or, since that is mostly typed after the formula, of every data frame in the workspace.
func formulaColumns(t *eval.Thread, text, word string) (columns []string) {
	if !openFormula().MatchString(text) {
		return nil
	}
	if given := dataArgument().FindAllStringSubmatch(text, -1); given != nil {
		columns = slices.Clone(fields(t, given[len(given)-1][1]))
	} else {
		for _, name := range t.Variables(nil) {
			columns = append(columns, name)
			if value.IsFrame(t.Own(name, nil)) {
				columns = append(columns, fields(t, name)...)
			}
		}
	}
	columns = slices.DeleteFunc(columns, func(name string) bool {
		return !strings.HasPrefix(name, word) || !ast.IsSyntacticName(name)
	})
	if len(columns) == 0 {
		return nil
	}
	return columns
}

func paths(t *eval.Thread, typed string) (found []string) {
	folder, base := filepath.Split(typed)
	entries, _ := t.Files().ReadDir(folder + ".") // an unreadable folder offers nothing
	for _, entry := range entries {
		if name := entry.Name(); entry.IsDir() && (base != "" || name[0] != '.') {
			found = append(found, folder+name+"/")
		} else if base != "" || name[0] != '.' {
			found = append(found, folder+name)
		}
	}
	return found
}
