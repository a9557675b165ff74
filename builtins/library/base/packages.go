package base

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/library/catalog"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func packages() []*eval.Builtin {
	const params = "package, character.only = FALSE, warn.conflicts = TRUE, quietly = FALSE"
	return []*eval.Builtin{
		{Name: "library", Params: params, Lazy: true, Example: "library(dLagM)",
			Doc: "Accepts a package whose work tsl does, with a message if it does only a part, " +
				"and warns for any other. " +
				"dplyr and tidyverse change what lag and filter mean.",
			Fn: func(c *eval.Call) value.Value { loadPackage(c, packageName(c)); return nil }},
		{Name: "require", Params: params, Lazy: true, Example: `if (!require("ARDL")) install.packages("ARDL")`,
			Doc: "Is library, and tells whether tsl does the package's work.",
			Fn: func(c *eval.Call) value.Value {
				return c.Invisible(value.Flag(loadPackage(c, packageName(c))))
			}},
		{Name: "requireNamespace", Params: "package, quietly = FALSE", Example: `requireNamespace("zoo")`,
			Doc: "Tells whether tsl does a package's work.",
			Fn: func(c *eval.Call) value.Value {
				return c.Invisible(value.Flag(catalog.Knows(c.String("package"))))
			}},
		{
			Name:    "p_load",
			Params:  "..., char = NULL, character.only = FALSE",
			Lacks:   "install update",
			Lazy:    true,
			Fn:      loadEach,
			Doc:     "Is library for each of several packages.",
			Example: "p_load(ARDL, dLagM)",
		},
		{
			Name:    "installed.packages",
			Fn:      installedPackages,
			Example: `"ARDL" %in% rownames(installed.packages())`,
			Doc:     "Gives a matrix whose row names and column Package are the packages that tsl knows.",
		},
		{
			Name:    "::",
			Params:  "pkg, name",
			Lazy:    true,
			Fn:      qualified,
			Doc:     "Gives a builtin even if a variable hides it.",
			Example: "stats::sd(1:3)",
		},
	}
}

// dplyr names its lag and filter, which hide those for time series while they are attached.
const dplyr = "package:dplyr"

func packageName(c *eval.Call) string {
	if c.Bool("character.only") {
		return c.String("package")
	}
	return word(c.Expr("package"))
}

// loadPackage reports whether tsl knows the package.
func loadPackage(c *eval.Call, name string) bool {
	if name == "dplyr" || name == "tidyverse" {
		c.Detach(dplyr)
		c.Attach(dplyr, value.Record(value.F("lag", c.Builtin("dplyr::lag")),
			value.F("filter", c.Builtin("dplyr::filter"))))
	}
	told := Loaded(c.Thread, name) || c.Declares("quietly") && c.Bool("quietly")
	noteLoaded(c.Thread, name)
	switch {
	case !catalog.Knows(name):
		c.Warnf("the package %q is not part of tsl, so its functions are missing%s", name, adviceOn(name, ""))
		return false
	case catalog.InPart(name) && !told:
		c.Notef("tsl has a part of %s; help(package = %[1]q) lists it", name)
	}
	return true
}

// adviceOn ends a message about a package that tsl lacks, or about one of its functions.
func adviceOn(pkg, function string) string {
	if entry, found := catalog.Function(function); found && entry.Advice != "" {
		return "; " + entry.WayOut()
	}
	if entry, found := catalog.Package(pkg); found {
		return "; " + entry.WayOut()
	}
	return ""
}

func loadEach(c *eval.Call) value.Value {
	names := c.Strings("char")
	for _, dot := range c.EachDot() {
		if c.Bool("character.only") {
			names = slices.Concat(names, value.AsStrings(c, dot.Value()))
		} else if !dot.Empty() {
			names = slices.Concat(names, []string{word(dot.Expr())})
		}
	}
	for _, name := range names {
		loadPackage(c, name)
	}
	return nil
}

func installedPackages(*eval.Call) value.Value {
	names := catalog.Packages()
	return value.Matrix(names, len(names), 1, names, []string{"Package"})
}

func qualified(c *eval.Call) value.Value {
	pkg, name := word(c.Expr("pkg")), word(c.Expr("name"))
	if !catalog.Knows(pkg) {
		panic(value.Errorf("the package %q is not part of tsl, so %s::%s is missing%s",
			pkg, pkg, name, adviceOn(pkg, name)))
	}
	if pkg == "dplyr" && (name == "lag" || name == "filter") {
		name = "dplyr::" + name
	}
	c.CheckAllowed(name)
	b := c.Builtin(name).(*eval.Builtin)
	if b.Const != nil {
		return b.Const
	}
	return b
}
