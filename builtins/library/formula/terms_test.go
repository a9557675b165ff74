package formula

import (
	"strings"
	"testing"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/parser"
	"github.com/tsl-lang/tsl/lang/value"
)

// The labels are those of R's terms().
func TestExpand(t *testing.T) {
	for text, want := range map[string]string{
		"y ~ a:b + b + a + a":    "b a a:b",
		"y ~ (a + b + c)^2 - a":  "b c a:b a:c b:c",
		"y ~ a * (b + c)":        "a b c a:b a:c",
		"~ L(x,2) + `a b`:I(-z)": "L(x, 2) `a b`:I(-z)",
		"y ~ a - a":              "",
	} {
		if got := strings.Join(Expand(Sides(value.Must(parser.ParseExpr(text)).(*ast.Call))).Labels(),
			" "); got != want {
			t.Errorf("%s has the terms %q, want %q", text, got, want)
		}
	}
}
