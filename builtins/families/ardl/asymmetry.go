package ardl

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/timegrid"
)

func partialSum(c *eval.Call) value.Value { return sample.PartialSum(c, timegrid.Grid{}) }

// readAsym returns the names of the regressors to split, in their order.
func readAsym(c *eval.Call, x []ardl.Series) []string {
	names := sample.Names(x)
	var asked []string
	switch v := c.Arg("asym"); v.Kind() {
	case value.KindLogical:
		if !c.Bool("asym") {
			return nil
		}
		asked = names
	case value.KindCharacter:
		asked = c.Strings("asym")
	case value.KindLanguage:
		left, right := formula.Sides(formula.Arg(c, "asym").Expr.(*ast.Call))
		if left != nil {
			panic(value.Errorf("asym must be a one-sided formula such as ~ x, with nothing before the ~"))
		}
		asked = formula.Expand(nil, right).Labels()
	default:
		if v == value.Null {
			return nil
		}
		panic(c.Refuse("asym", "TRUE, the names of regressors, or a one-sided formula of them"))
	}
	if len(asked) == 0 {
		panic(value.Errorf("asym names no regressor; it must pick at least one from the right side of the formula"))
	}
	places := value.Map(asked, func(name string) int { return sample.Find("asym", name, names) })
	slices.Sort(places)
	return results.Pick(names, slices.Compact(places))
}

// split replaces each picked regressor by its two partial sums.
func split(x []ardl.Series, picked []string, grid timegrid.Grid) []ardl.Series {
	var all []ardl.Series
	for _, s := range x {
		if !slices.Contains(picked, s.Name) {
			all = append(all, s)
			continue
		}
		pos, neg, err := ardl.PartialSums(s, grid)
		value.Check(err)
		all = append(all, pos, neg)
	}
	return all
}

// checkSplit refuses partial sums that are all zeros, or whose name is taken.
func checkSplit(data ardl.Data, picked []string) {
	names := append(sample.Names(data.X), data.Y.Name)
	for _, name := range picked {
		for _, side := range [][2]string{{ardl.PosSuffix, "rises"}, {ardl.NegSuffix, "falls"}} {
			j := slices.Index(names, name+side[0])
			if slices.Contains(names[j+1:], names[j]) {
				panic(value.Errorf("asym makes a regressor named %s, but the formula has one already; rename that variable", names[j]))
			}
			if !slices.ContainsFunc(data.X[j].Values, func(v float64) bool { return v < 0 || v > 0 }) {
				panic(value.Errorf("%s never %s, so %s is all zeros; leave it out of asym", name, side[1], names[j]))
			}
		}
	}
}

func pickedOf(h value.Host, fit value.Value) []string {
	return value.AsStrings(h, value.Get(fit, "asym"))
}

// pairs returns the model of an asymmetric fit, the picked regressors, and the
// place of each one's first partial sum.
func pairs(c *eval.Call, fit value.Value) (m *ardl.Model, picked []string, places []int) {
	if picked = pickedOf(c, fit); len(picked) == 0 {
		panic(value.Errorf("fit has no regressor that is split into rises and falls; fit it with nardl(), or give asym"))
	}
	m = Model(c, fit)
	return m, picked, value.Map(picked, func(name string) int { return slices.Index(sample.Names(m.Data.X), name+ardl.PosSuffix) })
}

func symtest(c *eval.Call) value.Value { return symmetryTable(c, fitArg(c, "fit")) }

func symmetryTable(c *eval.Call, fit value.Value) value.Value {
	m, picked, places := pairs(c, fit)
	var terms []string
	var rows []ardl.Contrast
	for i, j := range places {
		long, short, err := m.Symmetry(j)
		value.Check(err)
		terms, rows = append(terms, picked[i], picked[i]), append(rows, long, short)
	}
	column := func(name string, part func(ardl.Contrast) float64) value.Field {
		return value.F(name, value.Nums(value.Map(rows, part)...))
	}
	return value.FrameOf(
		value.F("term", value.Strs(terms...)),
		value.F("horizon", value.Strs(slices.Repeat([]string{"long", "short"}, len(picked))...)),
		column("difference", func(r ardl.Contrast) float64 { return r.Difference }),
		column("se", func(r ardl.Contrast) float64 { return r.SE }),
		column("F", func(r ardl.Contrast) float64 { return r.F }),
		column("p.value", func(r ardl.Contrast) float64 { return r.P }),
	)
}

func asymmetry(c *eval.Call) value.Value {
	m, picked, places := pairs(c, fitArg(c, "fit"))
	h := c.AtLeast("h", 0)
	c.Reserve((h+1)*len(picked), 64)
	all := value.Map(places, func(j int) *ardl.Asymmetry { return value.Must(m.Asymmetry(c.Context(), j, h)) })
	return responseFrame(asymmetryClass, m, picked, h,
		stacked("pos", all, func(a *ardl.Asymmetry) []float64 { return a.Pos }),
		stacked("neg", all, func(a *ardl.Asymmetry) []float64 { return a.Neg }),
		stacked("difference", all, func(a *ardl.Asymmetry) []float64 { return a.Difference }),
		stacked("se", all, func(a *ardl.Asymmetry) []float64 { return a.SE }),
	)
}
