package text

import (
	"math"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func strBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name:    "str",
		Params:  "object, max.level = NA, vec.len = 4, digits.d = 3, give.attr = TRUE, list.len = 99",
		Generic: true,
		Fn:      str,
		Lacks:   "nchar.max give.head give.length width strict.width indent.str comp.str no.list",
		Doc: "Prints the structure of a value: its type, size and first elements, " +
			"and the same for each item down to `max.level`.",
		Example: `str(data.frame(year = 2001:2003, gdp = c(1.5, 1.7, 1.6)))`,
	}}
}

func str(c *eval.Call) value.Value {
	o := outline{
		Printer:    NewPrinter(c.Thread),
		digits:     within(c, "digits.d", 1, maxDigits),
		vecLen:     c.AtLeast("vec.len", 0),
		listLen:    int(min(c.Float("list.len"), math.MaxInt32)),
		maxLevel:   math.MaxInt,
		fillLine:   !c.Has("vec.len"),
		giveLength: true,
		giveAttr:   c.Bool("give.attr"),
		indent:     " ",
		index:      func(series value.Value) value.Value { return c.Invoke("index", series) },
	}
	if level := c.Vector("max.level"); level.Len() != 1 || !level.IsNA(0) {
		o.maxLevel = c.AtLeast("max.level", 0)
	}
	o.show(c.Arg("object"))
	return nil
}
