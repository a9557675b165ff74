package parser

import (
	"fmt"
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
)

// withStataHint rewords an error on a line that is a Stata command.
func withStataHint(err *Error) *Error {
	if err.Incomplete || err.Limit {
		return err
	}
	_, _, line := err.Pos.Locate()
	command, _, _ := strings.Cut(line, ",")
	words := strings.Fields(strings.TrimPrefix(strings.TrimSpace(command), ". "))
	if len(words) < 2 || strings.ContainsAny(words[1][:1], "(<=[$+-*%") {
		return err
	}
	if form := tslForm(words[0], words[1:]); form != "" {
		err.Message = fmt.Sprintf("%q is a Stata command; in tsl, %s", words[0], form)
	}
	return err
}

// tslForm says how tsl does the work of a Stata command, or is "".
func tslForm(command string, words []string) string {
	switch command {
	case "ardl":
		return fmt.Sprintf(`write fit <- ardl(%s, data = d), with options as arguments such as ic = "aic" `+
			`(see ?ardl)`, formulaOf(words))
	case "regress", "reg":
		return fmt.Sprintf("write fit <- lm(%s, data = d), then summary(fit)", formulaOf(words))
	case "tsset", "xtset":
		return "nothing is declared: d <- read_data(file) finds the time column and sorts by it, and ts(x, " +
			"start, frequency) makes a series"
	case "use", "webuse", "sysuse":
		file := strings.Trim(strings.Join(words, " "), `"`)
		if !strings.HasSuffix(file, ".dta") {
			file += ".dta"
		}
		return fmt.Sprintf("write d <- read_data(%s)", ast.QuoteString(file))
	case "import", "insheet":
		return "write d <- read_data(file), for text files and workbooks alike"
	case "estat":
		return fmt.Sprintf("a test is a function of the fit, such as ectest(fit); try ??%s", words[0])
	case "generate", "gen", "egen", "replace":
		return "write d$name <- expression, with L(x) for L.x and d(x) for D.x"
	case "summarize", "summ":
		return "write summary(d)"
	case "display", "di":
		return "write the expression alone, or print(expression)"
	case "dfuller", "pperron", "dfgls", "varsoc", "vecrank":
		return fmt.Sprintf("a command is a function with its arguments in parentheses; try ??%s", command)
	}
	return ""
}

// formulaOf turns a list of variables into a formula.
func formulaOf(words []string) string {
	var names []string
	for _, word := range words {
		if !ast.IsSyntacticName(word) {
			break
		}
		names = append(names, word)
	}
	if len(names) < 2 {
		return "y ~ x"
	}
	return names[0] + " ~ " + strings.Join(names[1:], " + ")
}
