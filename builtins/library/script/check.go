package script

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/library/catalog"
	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// A Lack is the first use of something that tsl does not have.
type Lack struct {
	Line   int
	Kind   string // "function", "argument" or "package"
	Name   string
	Of     string // the package of a function, if it is known, or the function of an argument
	Advice string
}

// A use is a Lack with its place in the text.
type use struct {
	Lack
	offset int
}

type checker struct {
	t       *eval.Thread
	library *eval.Library
	text    string
	own     map[string]bool // the names that the file assigns or has as parameters
	uses    []use
}

// formulaTerms are the calls that some model reads in its own way within a formula.
var formulaTerms = []string{"L", "d", "trend", "season", "LAG"}

// takeFunctions are the functions that are commonly given another by its name.
var takeFunctions = []string{
	"lapply", "sapply", "vapply", "apply", "tapply", "mapply", "Map", "Reduce", "do.call",
	"aggregate", "rollapply", "map", "map_dbl", "map_chr", "map_df", "map_dfr",
}

// Check lists what a file uses and tsl lacks, in order of line.
func Check(t *eval.Thread, file *File) []Lack {
	c := checker{t: t, library: t.Config().Library, text: file.Source.Text, own: ownNames(file)}
	for _, lack := range file.lacking {
		c.function(lack.Pos.Offset, "", lack.Syntax)
	}
	for _, statement := range file.Statements {
		c.walk(statement.Expr, false)
	}
	slices.SortStableFunc(c.uses, func(a, b use) int { return a.offset - b.offset })

	var lacks []Lack
	seen := map[Lack]bool{}
	line, counted := 1, 0
	for _, u := range c.uses {
		if seen[u.Lack] {
			continue
		}
		seen[u.Lack] = true
		line += strings.Count(c.text[counted:u.offset], "\n")
		counted = u.offset
		u.Line = line
		u.Advice = cmp.Or(u.Advice, c.guess(u.Lack))
		lacks = append(lacks, u.Lack)
	}
	return lacks
}

// guess gives the advice for something that the table has none for.
func (c *checker) guess(lack Lack) string {
	c.t.Poll()
	if lack.Kind == "function" && lack.Of == "" {
		if hint := suggest.Hint(lack.Name, c.library.Names()); hint != "" {
			return strings.TrimPrefix(hint, "; ")
		}
	}
	if lack.Kind == "argument" {
		return "?" + lack.Of + " lists the arguments that it takes"
	}
	return catalog.Unadvised
}

func ownNames(file *File) map[string]bool {
	own := map[string]bool{}
	for _, statement := range file.Statements {
		ast.Walk(statement.Expr, func(e ast.Expr) bool {
			switch e := e.(type) {
			case *ast.Call:
				own[assignedBy(e)] = true
			case *ast.Function:
				for _, param := range e.Params {
					own[param.Name] = true
				}
			}
			return true
		})
	}
	return own
}

func (c *checker) walk(e ast.Expr, inFormula bool) {
	ast.Walk(e, func(e ast.Expr) bool {
		call, isCall := e.(*ast.Call)
		if !isCall {
			return true
		}
		value.Step(c.t, 0)
		if call.Callee() == "~" && !inFormula {
			c.walk(call, true)
			return false
		}
		return c.call(call, inFormula)
	})
}

// call checks a call itself, and reports whether its parts are still to be checked.
func (c *checker) call(call *ast.Call, inFormula bool) bool {
	pkg, name := callee(call.Fn)
	switch {
	case isIdle(call):
		c.walk(call.Fn, inFormula)
		return false
	case name == "" || inFormula && slices.Contains(formulaTerms, name):
		return true
	case name == "::":
		pkg, name = callee(call)
		c.usePackage(call.Offset, pkg)
		c.function(call.Offset, pkg, name)
	case (name == "<-" || name == "<<-" || name == "=") && len(call.Args) == 2:
		c.target(call.Args[0].Value)
	case name == "%>%" && len(call.Args) == 2:
		if bare, ok := call.Args[1].Value.(*ast.Name); ok {
			c.function(bare.Offset, "", bare.Name)
		}
	case name == "library" || name == "require" || name == "p_load":
		c.packages(call, name == "p_load")
	case slices.Contains(takeFunctions, name):
		c.passedFunctions(call)
	}
	if pkg == "" {
		c.function(call.Offset, "", name)
	}
	if pkg == "" && !c.own[name] || catalog.Knows(pkg) {
		c.arguments(call, name)
	}
	return true
}

// isIdle reports whether a call leaves its arguments unevaluated, so that they lack nothing.
func isIdle(call *ast.Call) bool {
	if field := ast.AsCall(call.Fn, "$"); field != nil && len(field.Args) == 2 {
		_, name := callee(field.Args[0].Value)
		return name == "opts_chunk"
	}
	_, name := callee(call.Fn)
	for _, idle := range catalog.Idle {
		if idle.Name == name {
			return true
		}
	}
	return false
}

func (c *checker) function(offset int, pkg, name string) {
	isSyntax := !ast.IsSyntacticName(strings.TrimSuffix(name, "<-")) && !strings.HasPrefix(name, "%")
	_, isOperator := value.OpNamed(name)
	entry, listed := catalog.Function(name)
	switch {
	case isSyntax && !listed, isOperator, ast.IsReserved(name), name == "%>%":
	case c.library.Lookup(name) != nil, pkg == "" && c.own[name]:
	default:
		lack := Lack{Kind: "function", Name: name, Of: cmp.Or(entry.Package, pkg), Advice: entry.Advice}
		c.uses = append(c.uses, use{lack, offset})
	}
}

// target checks the replacement functions of an assignment, such as `names<-`.
func (c *checker) target(e ast.Expr) {
	for call, ok := e.(*ast.Call); ok && len(call.Args) > 0; call, ok = call.Args[0].Value.(*ast.Call) {
		if name := call.Callee(); c.library.Lookup(name) != nil {
			c.function(call.Offset, "", name+"<-")
		}
	}
}

// passedFunctions checks the bare names among the arguments that are known as functions of R.
func (c *checker) passedFunctions(call *ast.Call) {
	for _, arg := range call.Args {
		if bare, ok := arg.Value.(*ast.Name); ok {
			if entry, listed := catalog.Function(bare.Name); listed && entry.Package != "ggplot2" {
				c.function(bare.Offset, "", bare.Name)
			}
		}
	}
}

// packages checks the first argument of library or require, or each of p_load.
func (c *checker) packages(call *ast.Call, several bool) {
	computed := slices.ContainsFunc(call.Args, func(arg ast.Arg) bool { return arg.Name == "character.only" })
	for i, arg := range call.Args {
		if arg.Name != "package" && (arg.Name != "" || i > 0 && !several) {
			continue
		}
		if text, ok := arg.Value.(*ast.String); ok {
			c.usePackage(text.Offset, text.Value)
		} else if bare, ok := arg.Value.(*ast.Name); ok && !computed {
			c.usePackage(bare.Offset, bare.Name)
		}
	}
}

func (c *checker) usePackage(offset int, name string) {
	if name != "" && !catalog.Knows(name) {
		entry, _ := catalog.Package(name)
		c.uses = append(c.uses, use{Lack{Kind: "package", Name: name, Advice: entry.Advice}, offset})
	}
}

func (c *checker) arguments(call *ast.Call, function string) {
	b := c.library.Lookup(function)
	if b == nil || b.Const != nil || !ast.IsSyntacticName(function) {
		return
	}
	for _, arg := range call.Args {
		if arg.Name == "" || c.takes(b, arg.Name) {
			continue
		}
		offset := call.Offset
		if arg.Value != nil { // the tree has no place for the name, which stands before its value
			offset = max(offset, strings.LastIndex(c.text[:arg.Value.Position().Offset], arg.Name))
		}
		entry, _ := catalog.Argument(function, arg.Name)
		c.uses = append(c.uses, use{Lack{
			Kind:   "argument",
			Name:   arg.Name,
			Of:     function,
			Advice: entry.Advice,
		}, offset})
	}
}

// takes reports whether a function, or a method that the call may go to, can take a named argument.
func (c *checker) takes(b *eval.Builtin, name string) bool {
	candidates := append(c.library.Methods(b.Name), b)
	if twin := c.library.Lookup("dplyr::" + b.Name); twin != nil {
		candidates = append(candidates, twin)
	}
	inDots := false
	for _, candidate := range candidates {
		if candidate.Refuses(name) {
			continue
		}
		afterDots := false
		for _, param := range candidate.Definition().Params {
			afterDots = afterDots || param.Name == "..."
			if param.Name == name ||
				!afterDots && strings.HasPrefix(param.Name, name) && !candidate.Refuses(param.Name) {
				return true
			}
		}
		inDots = inDots || afterDots
	}
	return !b.Refuses(name) && (inDots || b.Generic && c.hasOwnMethod(b.Name))
}

func (c *checker) hasOwnMethod(generic string) bool {
	for name := range c.own {
		if strings.HasPrefix(name, generic+".") {
			return true
		}
	}
	return false
}
