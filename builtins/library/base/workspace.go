package base

import (
	"regexp"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func workspace() []*eval.Builtin {
	return []*eval.Builtin{
		{Name: "options", Params: "...", Fn: options, Example: "old <- options(digits = 3)\npi\noptions(old)",
			Doc: "Sets options, and returns their old values. " +
				"tsl uses digits, scipen, width, warn and max.print."},
		{
			Name:    "getOption",
			Params:  "x, default = NULL",
			Doc:     "Gives the value of an option.",
			Example: `getOption("digits")`,
			Fn: func(c *eval.Call) value.Value {
				if v := c.Option(c.String("x")); v != value.Null {
					return v
				}
				return c.Arg("default")
			},
		},
		{
			Name:    "attach",
			Params:  "what, name, warn.conflicts = TRUE",
			Lacks:   "pos",
			Fn:      attach,
			Doc:     "Makes the columns of a frame visible as variables, behind the global ones.",
			Example: "data(denmark)\nattach(denmark)\nmean(LRM)",
		},
		{
			Name:   "detach",
			Params: "name, character.only = FALSE, unload = FALSE",
			Lacks:  "pos force",
			Lazy:   true,
			Fn:     detach,
			Doc: "Undoes attach, or library(dplyr). " +
				"No package is ever loaded, so unload has nothing to do.",
			Example: "data(denmark)\nattach(denmark)\ndetach(denmark)",
		},
		{
			Name:    "assign",
			Params:  "x, value, envir",
			Lacks:   "pos inherits",
			Lazy:    true,
			Example: `assign(paste0("x", 1), 5)`,
			Doc:     "Sets the variable that a text names. envir can only be .GlobalEnv, as in get and exists.",
			Fn: func(c *eval.Call) value.Value {
				c.Assign(variableName(c), c.Arg("value"), envir(c))
				return c.Invisible(c.Arg("value"))
			},
		},
		{Name: "get", Params: `x, mode = "any", inherits = TRUE, envir`, Lacks: "pos", Lazy: true,
			Doc: "Gives the variable that a text names.", Example: `get("pi")`,
			Fn: func(c *eval.Call) value.Value {
				if v := find(c); v != nil {
					return v
				}
				panic(value.Errorf("no variable %q%s", c.String("x"),
					suggest.Hint(c.String("x"), c.Reachable(envir(c)))))
			}},
		{Name: "exists", Params: `x, mode = "any", inherits = TRUE, envir`, Lacks: "where frame", Lazy: true,
			Doc: "Tells whether a text names a variable.", Example: `exists("pi")`,
			Fn: func(c *eval.Call) value.Value { return value.Flag(find(c) != nil) }},
		{
			Name:    "ls",
			Params:  "name, all.names = FALSE, pattern",
			Lacks:   "name pos envir sorted",
			Fn:      ls,
			Doc:     "Lists the variables.",
			Example: "x <- 1\nls()",
		},
		{
			Name:    "rm",
			Params:  "..., list = character(), envir",
			Lacks:   "pos inherits",
			Lazy:    true,
			Fn:      rm,
			Doc:     "Removes variables.",
			Example: "x <- 1\nrm(list = ls())",
		},
	}
}

func variableName(c *eval.Call) string {
	if c.String("x") == "" {
		panic(c.Refuse("x", "a name"))
	}
	return c.String("x")
}

// envir gives the global scope for envir = .GlobalEnv, and otherwise that of the call.
func envir(c *eval.Call) value.Scope {
	if !c.Has("envir") {
		return c.Scope()
	}
	if c.Text("envir") != ".GlobalEnv" {
		panic(value.Errorf(`any other "envir" is not part of tsl; write envir = .GlobalEnv, or leave it out`))
	}
	return nil
}

func find(c *eval.Call) value.Value {
	lookup := c.Own
	if c.Bool("inherits") {
		lookup = c.Lookup
	}
	v := lookup(variableName(c), envir(c))
	mode := c.String("mode")
	if v != nil && mode == "function" && c.Bool("inherits") {
		if c.Try(func() { v = c.Function(c.String("x"), envir(c)) }) != nil {
			return nil
		}
	}
	if v == nil || mode != "any" && mode != value.Mode(v, false) {
		return nil
	}
	return v
}

func sortedTexts(c *eval.Call, texts []string) *value.Character {
	x := value.New(texts)
	return x.Gather(value.Order(c, false, value.SortKey{X: x})).(*value.Character)
}

func ls(c *eval.Call) value.Value {
	pattern := regexp.MustCompile("")
	if c.Has("pattern") {
		pattern = value.Must(regexp.Compile(c.String("pattern")))
	}
	all := c.Bool("all.names")
	return sortedTexts(c, slices.DeleteFunc(c.Variables(c.Scope()), func(name string) bool {
		return !all && strings.HasPrefix(name, ".") || !pattern.MatchString(name)
	}))
}

// word is the text of an argument written as a name or in quotes.
func word(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.Name:
		return e.Name
	case *ast.String:
		return e.Value
	case nil:
		panic(value.Errorf("a name is missing"))
	}
	panic(value.Errorf("a name is needed here, not %s", ast.Deparse(e)))
}

func rm(c *eval.Call) value.Value {
	names := value.Map(c.EachDot(), func(d eval.Dot) string { return word(d.Expr()) })
	for _, name := range append(names, c.Strings("list")...) {
		if !c.Remove(name, envir(c)) {
			c.Warnf("no variable %q to remove", name)
		}
	}
	return nil
}

func attach(c *eval.Call) value.Value {
	items, ok := c.Arg("what").(*value.List)
	if !ok || items.Len() > 0 && (value.Names(items) == nil || slices.Contains(value.Names(items), "")) {
		panic(c.Refuse("what", "a data frame or a named list"))
	}
	name := c.Text("what")
	if c.Has("name") {
		name = c.String("name")
	}
	hidden := slices.DeleteFunc(slices.Clone(value.Names(items)), func(item string) bool {
		return c.Own(item, nil) == nil
	})
	if len(hidden) > 0 && c.Bool("warn.conflicts") {
		c.Notef("These columns of %s are hidden by global variables of the same name: %s",
			name, strings.Join(hidden, ", "))
	}
	c.Attach(name, items)
	return nil
}

func detach(c *eval.Call) value.Value {
	name := c.Text("name")
	if _, quoted := c.Expr("name").(*ast.String); quoted || c.Bool("character.only") {
		name = c.String("name")
	}
	if !c.Detach(name) && !strings.HasPrefix(name, "package:") {
		panic(value.Errorf("nothing is attached as %q", name))
	}
	return nil
}

// numericOptions gives the range of each option that tsl uses.
var numericOptions = map[string][2]float64{
	"digits":    {1, 22},
	"scipen":    {-1e4, 1e9},
	"width":     {10, 10000},
	"warn":      {-1e9, 1e9},
	"max.print": {1, value.MaxLength},
}

// fixedOptions would change results in R, and here take only R's default.
var fixedOptions = map[string][]string{
	"OutDec":           {"."},
	"contrasts":        {"contr.treatment", "contr.poly"},
	"na.action":        {"na.omit"},
	"stringsAsFactors": {"FALSE"},
}

func options(c *eval.Call) value.Value {
	args := c.DotFields()
	if len(args) == 0 {
		names := sortedTexts(c, c.OptionNames()).Data
		return value.New(value.Map(names, c.Option)).Named(names...)
	}
	if list, ok := args[0].Value.(*value.List); ok && len(args) == 1 && args[0].Name == "" {
		args = value.Fields(list)
	}
	var old []value.Field
	for _, arg := range args {
		if arg.Name != "" {
			old = append(old, value.F(arg.Name, c.Option(arg.Name)))
			c.SetOption(arg.Name, checkedOption(c, arg.Name, arg.Value))
			c.Invisible(nil)
		} else if name, ok := arg.Value.(*value.Character); ok && name.Len() == 1 {
			old = append(old, value.F(name.Data[0], c.Option(name.Data[0])))
		} else if arg.Value != value.Null {
			panic(value.Errorf("give each option by name, as in options(digits = 4)"))
		}
	}
	return value.Record(old...)
}

func checkedOption(c *eval.Call, name string, v value.Value) value.Value {
	if limits, ok := numericOptions[name]; ok {
		if value.IsNumeric(v) && v.Len() == 1 {
			if x := value.AsFloats(c, v)[0]; x >= limits[0] && x <= limits[1] {
				if name == "scipen" {
					return value.Num(x)
				}
				return value.Int(int(x))
			}
		}
		panic(value.Errorf("the option %s must be one number from %.0f to %.0f", name, limits[0], limits[1]))
	}
	if want, ok := fixedOptions[name]; ok && v != value.Null &&
		(!value.IsAtomic(v) || !slices.Equal(value.AsStrings(c, v), want)) {
		panic(value.Errorf("changing the option %s is not part of tsl; it is always %s",
			name, strings.Join(want, ", ")))
	}
	return v
}
