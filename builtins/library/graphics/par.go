package graphics

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func parBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name: "par", Params: "..., no.readonly = FALSE",
		Doc: "Sets graphical parameters of the current device, and returns their old values, " +
			"so that par(old) restores them. A text asks for one. " +
			"mfrow and mfcol lay out the next plots in a grid; " +
			"mar and oma are the least room round a plot and round the page, in lines; " +
			"col, lty, lwd, pch and cex are defaults. " +
			"Those of style alone, such as las, are kept and have no effect.",
		Example: "old <- par(mfrow = c(1, 2))\nplot(1:10)\nhist(sqrt(1:100))\npar(old)",
		Fn:      par,
	}}
}

// byColumn is a key among the settings of a device while mfcol, and not mfrow, was set last.
const byColumn = "by column"

var parDefaults = sync.OnceValue(func() map[string]value.Value {
	defaults := map[string]value.Value{"mfrow": value.Ints(1, 1), "mfcol": value.Ints(1, 1),
		"mar": value.Nums(5.1, 4.1, 4.1, 2.1),
		"oma": value.Nums(0, 0, 0, 0), "mgp": value.Nums(3, 1, 0), "lab": value.Ints(5, 5, 7),
		"tck": value.Num(value.NAReal),
		"mai": value.Nums(1.02, 0.82, 0.82, 0.42), "omi": value.Nums(0, 0, 0, 0)}
	for names, v := range map[string]value.Value{
		"col col.axis col.lab col.main col.sub fg": value.Str("black"),
		"bg":  value.Str("transparent"),
		"lty": value.Str("solid"),
		"cex cex.axis cex.lab cex.sub lheight lwd mex": value.Num(1),
		"cex.main":                             value.Num(1.2),
		"adj":                                  value.Num(0.5),
		"pch font font.axis font.lab font.sub": value.Int(1),
		"font.main":                            value.Int(2),
		"las":                                  value.Int(0),
		"srt":                                  value.Num(0),
		"bty":                                  value.Str("o"),
		"family":                               value.Str(""),
		"lend ljoin":                           value.Str("round"),
		"lmitre":                               value.Num(10),
		"pty":                                  value.Str("m"),
		"tcl":                                  value.Num(-0.5),
		"xaxs yaxs":                            value.Str("r"),
		"xaxt yaxt":                            value.Str("s"),
		"ann":                                  value.Flag(true),
		"ask new xpd":                          value.Flag(false),
	} {
		for name := range strings.FieldsSeq(names) {
			defaults[name] = v
		}
	}
	return defaults
})

func (d *device) setting(name string) value.Value {
	if v := d.par[name]; v != nil {
		return v
	}
	return parDefaults()[name]
}

func par(c *eval.Call) value.Value {
	d := current(c.Thread)
	fields := c.DotFields()
	known := slices.Sorted(maps.Keys(parDefaults()))
	if len(fields) == 0 {
		fields = []value.Field{{Value: value.New(known)}}
	}
	var old, changes []value.Field
	for _, f := range fields {
		switch list, isList := f.Value.(*value.List); {
		case f.Name != "":
			changes = append(changes, f)
		case isList && value.Names(list) != nil:
			for i, name := range value.Names(list) {
				changes = append(changes, value.F(name, list.Data[i]))
			}
		case f.Value.Kind() == value.KindCharacter:
			for _, name := range value.AsStrings(c, f.Value) {
				old = append(old, value.F(name, d.query(name, known)))
			}
		case f.Value.Len() > 0:
			panic(value.Errorf("give each parameter by name, as in par(mfrow = c(1, 2))"))
		}
	}
	if len(changes) == 0 && len(old) == 1 {
		return old[0].Value
	}
	for _, f := range changes {
		old = append(old, value.F(f.Name, d.query(f.Name, known)))
	}
	for _, f := range changes {
		d.set(c, f.Name, f.Value)
	}
	if len(changes) == 0 {
		return value.Record(old...)
	}
	return c.Invisible(value.Record(old...))
}

func (d *device) query(name string, known []string) value.Value {
	switch {
	case name == "usr" && d.panel != nil:
		edges := d.panel.Edges()
		return value.New(edges[:])
	case name == "usr":
		return value.Nums(0, 1, 0, 1)
	case d.setting(name) == nil:
		panic(value.Errorf("the graphical parameter %q is not part of tsl%s", name, suggest.Hint(name, known)))
	}
	return d.setting(name)
}

func (d *device) set(c *eval.Call, name string, v value.Value) {
	numbers := func(n int, least, most float64) []float64 {
		if !value.IsNumeric(v) || v.Len() != n ||
			slices.ContainsFunc(value.AsFloats(c, v),
				func(x float64) bool { return !(x >= least && x <= most) }) {
			panic(value.Errorf("%s must be %d numbers from %v to %v", name, n, least, most))
		}
		return value.AsFloats(c, v)
	}
	one := params{c, map[string]value.Value{name: v}}
	switch name {
	case "usr":
		panic(value.Errorf("usr can only be read; give xlim and ylim to the plot"))
	case "new":
		if one.flag(name, false) {
			panic(value.Errorf("new = TRUE is not part of tsl: add to a plot with lines() and points(), " +
				"or set plots side by side with mfrow"))
		}
	case "mfrow", "mfcol":
		grid := numbers(2, 1, 50)
		v = value.Ints(int(grid[0]), int(grid[1]))
		d.full = true
		d.areas = nil
		d.par["mfrow"], d.par["mfcol"] = v, v
		if name == "mfcol" {
			d.par[byColumn] = v
		} else {
			delete(d.par, byColumn)
		}
	case "mar", "oma":
		v = value.New(numbers(4, 0, 100))
	case "col", "lty", "lwd", "pch", "cex":
		if v.Len() != 1 {
			panic(value.Errorf("%s must have one element here", name))
		}
		one.styles("col", 1)
		one.symbols(1)
	}
	d.par[name] = v
	if value.Identical(c, v, parDefaults()[name]) {
		delete(d.par, name)
	}
}
