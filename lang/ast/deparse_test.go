package ast_test

import (
	"strings"
	"testing"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/parser"
)

// The wanted texts are those of deparse in R 4.2.
func TestDeparseLines(t *testing.T) {
	for _, test := range []struct{ text, want string }{
		{"y~I(a/b)+a:b*c^2-`a rate`%in%x%%2", "y ~ I(a/b) + a:b * c^2 - `a rate` %in% x%%2"},
		{"f(x[,1],'a b'=!x[[2]]$b,k=-1e-4,100000,123456,0.1234567890123456789)",
			"f(x[, 1], `a b` = !x[[2]]$b, k = -1e-04, 1e+05, 123456, 0.123456789012346)"},
		{"`*`(`+`(a,b),`-`(c,d))", "(a + b) * (c - d)"},
		{"`^`(`-`(a),2)", "(-a)^2"},
		{"`$`(`+`(a,b),c)", "(a + b)$c"},
		{"function(x,k=1){if(a)b else{c};for(i in x)d}", "function(x, k = 1) {\n    if (a) \n        b\n    " +
			"else {\n        c\n    }\n    for (i in x) d\n}"},
		{
			"lm(formula=consumption~income+interest_rate+wealth+inflation+population,data=quarterly)",
			"lm(formula = consumption ~ income + interest_rate + wealth + \n    inflation + population, " +
				"data = quarterly)",
		},
	} {
		e, err := parser.ParseExpr(test.text)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(ast.DeparseLines(e, ast.Style{Width: 60}), "\n"); got != test.want {
			t.Errorf("%s:\n got %q\nwant %q", test.text, got, test.want)
		}
	}
}

func TestQuoting(t *testing.T) {
	for name, want := range map[string]string{
		"a.b_1": "a.b_1",
		"größe": "größe",
		"...":   "...",
		".1":    "`.1`",
		"_a":    "`_a`",
		"if":    "`if`",
		"a`b":   "`a\\`b`",
	} {
		if got := ast.QuoteName(name); got != want {
			t.Errorf("QuoteName(%q) = %s, want %s", name, got, want)
		}
	}
	if got, want := ast.QuoteString("é\"\\\t\x01\u0085"), `"é\"\\\t\001\u0085"`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
