package graphics

import (
	"maps"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// The graphical parameters that calls take.
const (
	panelParams = "main sub xlab ylab xlim ylim log axes xaxt yaxt xaxs yaxs ann frame.plot frame bty"
	drawParams  = "col lty lwd pch cex bg"
	// styleParams are accepted everywhere, and have no effect unless a call lists them too.
	styleParams = "adj bg bty cex cex.axis cex.lab cex.main cex.sub col.axis col.lab col.main " +
		"col.sub family fg " +
		"font font.axis font.lab " +
		"font.main font.sub lab las lend lheight ljoin lmitre lty lwd mar mex mgp oma pch pty srt tck tcl " +
		"xaxp yaxp xpd " +
		"major.ticks minor.ticks grid.ticks.on grid.ticks.lty grid.ticks.lwd grid.col labels.col yaxis.right " +
		"main.timespan"
)

// params are the graphical parameters of one call.
type params struct {
	c     *eval.Call
	given map[string]value.Value
}

// paramsOf reads the parameters with some names, from the dots or from the builtin's own.
func paramsOf(c *eval.Call, names string) params { return paramsBy(c, names, eval.Dot.Value) }

func paramsBy(c *eval.Call, names string, evaluate func(eval.Dot) value.Value) params {
	p := params{c, map[string]value.Value{}}
	for name := range strings.FieldsSeq(names) {
		if c.Declares(name) && c.Has(name) {
			p.set(name, c.Arg(name))
		}
	}
	for _, dot := range c.EachDot() {
		switch {
		case dot.Empty():
		case dot.Name == "":
			panic(value.Errorf("the argument %.40s needs a name, such as col = or main =",
				ast.Deparse(dot.Expr())))
		case wanted(dot.Name, names):
			p.set(dot.Name, evaluate(dot))
		}
	}
	return p
}

// wanted reports whether a name is among some. If not, it must be one of style alone.
func wanted(name, names string) bool {
	if slices.Contains(strings.Fields(names), name) {
		return true
	}
	if !slices.Contains(strings.Fields(styleParams), name) {
		panic(value.Errorf("the argument %q is not one that tsl takes here%s",
			name, suggest.Hint(name, strings.Fields(names+" "+styleParams))))
	}
	return false
}

// set keeps a parameter. NULL, like any empty one, leaves the default.
func (p params) set(name string, v value.Value) {
	if v.Len() > 0 {
		p.given[name] = v
	}
}

func (p params) has(name string) bool { return p.given[name] != nil }

// get returns a parameter, or what par has set, or nil.
func (p params) get(name string) value.Value {
	if d := eval.State[devices](p.c.Thread).current; !p.has(name) && d != nil && name != "bg" {
		return d.par[name]
	}
	return p.given[name]
}

// or gives a parameter a default for this call.
func (p params) or(name string, v value.Value) params {
	if !p.has(name) {
		p.set(name, v)
	}
	return p
}

// series picks, for series i of several, one element of each of the drawing parameters.
func (p params) series(i int) params {
	one := params{p.c, maps.Clone(p.given)}
	for _, name := range strings.Fields(drawParams + " type") {
		if v, ok := p.given[name].(value.Vector); ok {
			one.given[name] = v.At(i % v.Len())
			if value.IsFactor(v) {
				value.KeepElementClass(one.given[name].(value.Vector), v)
			}
		}
	}
	return one
}

// texts turns a value into labels: NA is empty, and a call is written out.
func texts(c *eval.Call, v value.Value) []string {
	if call, ok := v.(*value.Language); ok {
		return []string{ast.Deparse(call.Expr)}
	}
	if value.Inherits(v, "yearqtr") || value.Inherits(v, "yearmon") {
		v = c.Invoke("format", v)
	}
	return value.MapSlowly(c, value.AsStrings(c, v), func(s string) string {
		if s == value.NAString {
			return ""
		}
		return s
	})
}

func (p params) text(name, fallback string) string {
	if v := p.get(name); v != nil {
		return chart.Lines(texts(p.c, v)...)
	}
	return fallback
}

func (p params) flag(name string, fallback bool) bool {
	v := p.get(name)
	if v == nil {
		return fallback
	}
	if !value.IsNumeric(v) || v.Len() != 1 || v.(value.Vector).IsNA(0) {
		panic(value.Errorf("%s must be TRUE or FALSE", name))
	}
	return value.AsFloats(p.c, v)[0] != 0
}
