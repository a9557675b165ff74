package ardl

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// lagArgs set the lags of a model.
type lagArgs struct {
	P       args.Arg `arg:"p = NULL"`
	Q       args.Arg `arg:"q = NULL"`
	Remove  args.Arg `arg:"remove = NULL"`
	Lags    args.Arg `arg:"lags = NULL"`
	MaxLags args.Arg `arg:"maxlags = 4"`
}

// lags gives the lags of each of the named variables, of which y is the first.
func (a lagArgs) lags(c *eval.Call, names []string) []ardl.Lags {
	lags := sample.Lags(a.P, a.Q, a.Lags, a.MaxLags, ardl.DefaultMaxLag, names)
	if remove := a.Remove.Opt(); remove != nil {
		readRemove(c, remove, names, lags)
	}
	return lags
}

const removeShape = "a list such as list(p = list(x = c(1, 2)), q = 3)"

func readRemove(c *eval.Call, remove value.Value, names []string, lags []ardl.Lags) {
	parts, isList := remove.(*value.List)
	if !isList || parts.Len() > 0 && value.Names(parts) == nil {
		panic(c.Refuse("remove", removeShape))
	}
	omit := func(v int, given value.Value) {
		if given != value.Null && !value.IsNumeric(given) {
			panic(value.Errorf("remove must give the lags of %s as numbers, not %s",
				names[v], value.Describe(given)))
		}
		for _, lag := range value.AsFloats(c, given) {
			if lag != math.Trunc(lag) || math.Abs(lag) > math.MaxInt32 {
				panic(value.Errorf("remove must give the lags of %s as whole numbers, not %s",
					names[v], value.NumberText(lag, 7, 0)))
			}
			if l := lags[v]; !l.Search && (lag < 0 || lag == 0 && v == 0 || int(lag) > l.Order) {
				c.Warnf("remove names lag %d of %s, which is not in the model", int(lag), names[v])
			}
			lags[v].Omit = append(lags[v].Omit, int(lag))
		}
	}
	for i, part := range parts.Data {
		regressors := value.Names(part)
		switch key := value.Names(parts)[i]; {
		case key == "q":
			omit(0, part)
		case key != "p":
			panic(value.Errorf("remove has a part named %q, but must be %s", key, removeShape))
		case part.Len() == 0:
		case regressors == nil && len(names) == 2:
			for _, given := range value.AsItems(c, part) {
				omit(1, given)
			}
		case regressors == nil || slices.Contains(regressors, ""):
			panic(value.Errorf("remove$p must name the regressors whose lags it holds, among %s; remove is %s",
				strings.Join(names[1:], ", "), removeShape))
		default:
			for j, given := range value.AsItems(c, part) {
				omit(1+sample.Find("remove$p", regressors[j], names[1:]), given)
			}
		}
	}
}
