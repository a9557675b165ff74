package base

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// builtIn lists the packages whose work tsl does.
var builtIn = []string{"dLagM", "qardlr", "fDMA", "feVAR", "ARDL", "nardl", "zoo", "xts", "forecast", "tseries", "urca",
	"vars", "tsDyn", "car", "dynlm", "FinTS",
	"lmtest", "sandwich", "strucchange", "quantreg", "magrittr", "readr", "readxl", "writexl", "openxlsx", "haven", "tictoc",
	"dplyr", "tidyverse", "tidyr", "tibble", "purrr", "lubridate", "janitor", "rio", "foreign", "Metrics",
	"knitr", "kableExtra", "stargazer", "modelsummary", "mFilter", "here",
	"base", "stats", "utils", "graphics", "grDevices", "methods", "datasets", "parallel", "tools", "compiler", "tsl"}

func packages() []*eval.Builtin {
	const params = "package, character.only = FALSE, warn.conflicts = TRUE, quietly = FALSE"
	return []*eval.Builtin{
		{Name: "library", Params: params, Lazy: true, Example: "library(dLagM)",
			Doc: "Does nothing for a package whose work tsl does, and warns for any other. dplyr and tidyverse change what lag and filter mean.",
			Fn:  func(c *eval.Call) value.Value { loadPackage(c); return nil }},
		{Name: "require", Params: params, Lazy: true, Example: `if (!require("ARDL")) install.packages("ARDL")`,
			Doc: "Is library, and tells whether tsl does the package's work.",
			Fn:  func(c *eval.Call) value.Value { return c.Invisible(value.Flag(loadPackage(c))) }},
		{Name: "requireNamespace", Params: "package, quietly = FALSE", Example: `requireNamespace("zoo")`,
			Doc: "Tells whether tsl does a package's work.",
			Fn: func(c *eval.Call) value.Value {
				return c.Invisible(value.Flag(slices.Contains(builtIn, c.String("package"))))
			}},
		{Name: "install.packages", Params: "...", Lazy: true, Doc: "Does nothing: all of tsl is in one program.", Example: `install.packages("dLagM")`,
			Fn: func(c *eval.Call) value.Value { c.EachDot(); return nil }},
		{Name: "::", Params: "pkg, name", Lazy: true, Fn: qualified, Doc: "Gives a builtin even if a variable hides it.", Example: "stats::sd(1:3)"},
	}
}

// dplyr names its lag and filter, which hide those for time series while they are attached.
const dplyr = "package:dplyr"

func loadPackage(c *eval.Call) bool {
	var name string
	if c.Bool("character.only") {
		name = c.String("package")
	} else {
		name = word(c.Expr("package"))
	}
	if name == "dplyr" || name == "tidyverse" {
		c.Detach(dplyr)
		c.Attach(dplyr, value.Record(value.F("lag", c.Builtin("dplyr::lag")), value.F("filter", c.Builtin("dplyr::filter"))))
	}
	noteLoaded(c.Thread, name)
	known := slices.Contains(builtIn, name)
	if !known {
		c.Warnf("the package %q is not part of tsl, so its functions are missing", name)
	}
	return known
}

func qualified(c *eval.Call) value.Value {
	pkg, name := word(c.Expr("pkg")), word(c.Expr("name"))
	if !slices.Contains(builtIn, pkg) {
		panic(value.Errorf("the package %q is not part of tsl, so %s::%s is missing", pkg, pkg, name))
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
