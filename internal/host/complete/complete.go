// Package complete finishes the word that a user is typing.
package complete

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/library/files"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// A context is what is open at the end of a text.
type context struct {
	callee    string // of the innermost open call
	inString  bool
	inComment bool
	quoted    string // the open string so far
}

func contextOf(text string) (c context) {
	var callees []string
	var quote rune
	start, escaped := 0, false
	for i, r := range text {
		switch {
		case c.inComment:
			c.inComment = r != '\n'
		case escaped:
			escaped = false
		case quote != 0:
			if escaped = r == '\\'; r == quote {
				quote = 0
			}
		case r == '"' || r == '\'':
			quote, start = r, i+1
		case r == '#':
			c.inComment = true
		case r == '(':
			callees = append(callees, lastWord(text[:i]))
		case r == '[' || r == '{':
			callees = append(callees, "")
		case strings.ContainsRune(")]}", r) && len(callees) > 0:
			callees = callees[:len(callees)-1]
		}
	}
	if len(callees) > 0 {
		c.callee = callees[len(callees)-1]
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
		word, candidates = c.quoted, paths(t, c.quoted)
	case strings.HasSuffix(before, "$"):
		candidates = slices.DeleteFunc(slices.Clone(fields(t, strings.TrimSuffix(before, "$"))), func(name string) bool { return !ast.IsSyntacticName(name) })
	default:
		if last := strings.TrimRight(before, " \t\n"); strings.HasSuffix(last, "(") || strings.HasSuffix(last, ",") {
			candidates = parameters(t, c.callee)
		}
		if word != "" {
			candidates = slices.Concat(candidates, t.Reachable(nil), slices.DeleteFunc(t.Config().Library.Names(), func(name string) bool {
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

func parameters(t *eval.Thread, callee string) (names []string) {
	fn, ok := t.Lookup(callee, nil).(value.Function)
	if !ok {
		return nil
	}
	forms := []value.Function{fn}
	if b, isBuiltin := fn.(*eval.Builtin); isBuiltin {
		for _, method := range t.Config().Library.Methods(b.Name) {
			forms = append(forms, method)
		}
	}
	for _, form := range forms {
		for _, param := range form.Definition().Params {
			if b, isBuiltin := form.(*eval.Builtin); param.Name != "..." && (!isBuiltin || !b.Refuses(param.Name)) {
				names = append(names, param.Name+" = ")
			}
		}
	}
	return names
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
