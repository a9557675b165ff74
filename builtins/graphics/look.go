package graphics

import (
	"github.com/tsl-lang/tsl/internal/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Look reads the style of one layer from arguments that a plot method declares,
// such as fit.col and fit.lty. With an empty lty the line is solid.
func Look(c *eval.Call, col, lty string) chart.Style {
	p := params{c, map[string]value.Value{}}
	p.set(col, c.Arg(col))
	if lty != "" {
		p.set("lty", c.Arg(lty))
	}
	return p.styles(col, 1)[0]
}
