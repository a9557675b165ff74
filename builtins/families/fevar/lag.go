package fevar

import (
	"math"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func lagWithin(c *eval.Call) value.Value {
	x := c.Vector("x")
	if !value.IsAtomic(x) {
		panic(c.Refuse("x", "a vector"))
	}
	lag, del := count(c, "lag", 0, math.MaxInt32), count(c, "del", 0, math.MaxInt32)
	ids, firsts := make([]int, x.Len()), []int{0}
	if c.Opt("unit") != nil {
		unit := c.Vector("unit")
		if !value.IsAtomic(unit) || unit.Len() != x.Len() {
			panic(value.Errorf("unit must have a value for each of the %d elements of x, not %d", x.Len(), unit.Len()))
		}
		if present := value.Present(unit); len(present) < unit.Len() {
			panic(value.Errorf("unit is missing for %d of the elements; fill it in or drop them", unit.Len()-len(present)))
		}
		ids, firsts = value.Groups(c, unit)
	}
	seen, sources := make([][]int, len(firsts)), make([]int, x.Len())
	for i, id := range ids {
		seen[id] = append(seen[id], i)
		if sources[i] = -1; len(seen[id]) > max(lag, del) {
			sources[i] = seen[id][len(seen[id])-1-lag]
		}
	}
	out := x.Gather(sources)
	value.KeepElementClass(out, x)
	value.CopyAttrs(out, x, "names")
	return out
}
