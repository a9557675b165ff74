package fevar

import (
	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

type lagArgs struct {
	X       args.Arg `arg:"x"`
	Lag     args.Arg `arg:"lag"`
	Unit    args.Arg `arg:"unit = NULL"`
	Deleted args.Arg `arg:"del = 0"`
}

func lagWithin(c *eval.Call, a lagArgs) value.Value {
	x := c.Vector(a.X.Name)
	if !value.IsAtomic(x) {
		panic(a.X.Refuse("a vector"))
	}
	lag, del := count(a.Lag, 0, unlimited), count(a.Deleted, 0, unlimited)
	ids := make([]int, x.Len())
	firsts := []int{0}
	if a.Unit.Given() {
		unit := c.Vector(a.Unit.Name)
		if !value.IsAtomic(unit) || unit.Len() != x.Len() {
			panic(value.Errorf("unit must have a value for each of the %d elements of x, not %d",
				x.Len(), unit.Len()))
		}
		if present := value.Present(unit); len(present) < unit.Len() {
			panic(value.Errorf("unit is missing for %d of the elements; fill it in or drop them",
				unit.Len()-len(present)))
		}
		ids, firsts = value.Groups(c, unit)
	}
	seen, sources := make([][]int, len(firsts)), make([]int, x.Len())
	for i, id := range ids {
		seen[id] = append(seen[id], i)
		sources[i] = -1
		if len(seen[id]) > max(lag, del) {
			sources[i] = seen[id][len(seen[id])-1-lag]
		}
	}
	out := x.Gather(sources)
	value.KeepElementClass(out, x)
	value.CopyAttrs(out, x, "names")
	return out
}
