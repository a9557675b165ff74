package ardl

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/timegrid"
)

type seriesArg struct {
	X args.Arg `arg:"x"`
}

func partialSum(c *eval.Call, _ seriesArg) value.Value { return sample.PartialSum(c, timegrid.Grid{}) }

// readPicked returns the names of the regressors to split, in their order.
func readPicked(asym args.Arg, x []ardl.Series) []string {
	names := sample.Names(x)
	var asked []string
	switch v := asym.Value(); v.Kind() {
	case value.KindLogical:
		if !asym.Bool() {
			return nil
		}
		asked = names
	case value.KindCharacter:
		asked = asym.Strings()
	case value.KindLanguage:
		left, right := formula.Sides(formula.Arg(asym.Call, asym.Name).Expr.(*ast.Call))
		if left != nil {
			panic(value.Errorf("%s must be a one-sided formula such as ~ x, with nothing before the ~",
				asym.Name))
		}
		asked = formula.Expand(nil, right).Labels()
	default:
		if v == value.Null {
			return nil
		}
		panic(asym.Refuse("TRUE, the names of regressors, or a one-sided formula of them"))
	}
	if len(asked) == 0 {
		panic(value.Errorf("%s names no regressor; "+
			"it must pick at least one from the right side of the formula", asym.Name))
	}
	places := value.Map(asked, func(name string) int { return sample.Find(asym.Name, name, names) })
	slices.Sort(places)
	return numeric.Pick(names, slices.Compact(places))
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
				panic(value.Errorf("asym makes a regressor named %s, but the formula has one already; "+
					"rename that variable", names[j]))
			}
			if !slices.ContainsFunc(data.X[j].Values, func(v float64) bool { return v < 0 || v > 0 }) {
				panic(value.Errorf("%s never %s, so %s is all zeros; leave it out of asym",
					name, side[1], names[j]))
			}
		}
	}
}

// readSplits marks the pairs of partial sums among the regressors x, with what asym_in says of each.
func readSplits(asymIn args.Arg, picked []string, x []ardl.Series) []ardl.Split {
	const want = `"both", "long" or "short": one value, or values named by split regressor`
	given := asymIn.Value()
	names := value.Names(asymIn.Value())
	if given.Kind() != value.KindCharacter || given.Len() == 0 || names == nil && given.Len() > 1 {
		panic(asymIn.Refuse(want))
	}
	var splits []ardl.Split
	for _, name := range picked {
		splits = append(splits, ardl.Split{
			Rises: slices.Index(sample.Names(x), name+ardl.PosSuffix),
			In:    ardl.InBoth,
		})
	}
	for i, text := range asymIn.Strings() {
		in := ardl.AsymmetryIn(eval.Choose(asymIn.Name, text, []string{"both", "long", "short"}))
		switch {
		case names != nil && !slices.Contains(picked, names[i]):
			panic(value.Errorf("asym_in names %q, which is not a split regressor; pick it in asym too",
				names[i]))
		case names != nil:
			splits[slices.Index(picked, names[i])].In = in
		case picked == nil && in != ardl.InBoth:
			panic(value.Errorf("asym_in is %q, but no regressor is split; give asym, or use nardl()", in))
		default:
			for j := range splits {
				splits[j].In = in
			}
		}
	}
	return splits
}

type symtestArgs struct {
	fitArg
	Adjust adjust `arg:"adjust = NA"`
}

func symtest(c *eval.Call, a symtestArgs) value.Value {
	table, doubts := a.Fit.Symmetry(c, ardl.Adjust(a.Adjust))
	doubts.Warn(c)
	return table
}

const asymmetryClass = "ardl_asymmetry"

// asymmetryRows is the result of asymmetry.
type asymmetryRows struct {
	steps
	Rise       []float64 `field:"pos" len:"term"`
	Fall       []float64 `field:"neg" len:"term"`
	Difference []float64 `field:"difference" len:"term"`
	SE         []float64 `field:"se" len:"term"`
}

func (asymmetryRows) Class() []string { return []string{asymmetryClass, "data.frame"} }
func (asymmetryRows) Origin() string  { return "a table of multipliers" }

type asymmetryArgs struct {
	fitArg
	H int `arg:"h = 20" min:"0"`
}

func asymmetry(c *eval.Call, a asymmetryArgs) value.Value {
	rows := asymmetryRows{steps: newSteps(c, a.Fit.Fit, a.Fit.Asym, a.H)}
	for _, j := range a.Fit.Rises() {
		one := value.Must(a.Fit.Model.Asymmetry(c.Context(), j, a.H))
		rows.Rise = append(rows.Rise, one.Pos...)
		rows.Fall = append(rows.Fall, one.Neg...)
		rows.Difference = append(rows.Difference, one.Difference...)
		rows.SE = append(rows.SE, one.SE...)
	}
	about := fit.About{
		Title: "Asymmetric multipliers: the response of " + a.Fit.Response() + " after h periods",
		Notes: []string{
			"Both are for a lasting rise of 1 in the partial sum, so they are equal under symmetry.",
		},
	}
	return fit.Titled(c, record.Encode(rows), about, a.Fit.Cautions...)
}

func plotAsymmetry(c *eval.Call, a frameArgs) value.Value {
	if a.lacks("term", "h", "pos", "neg", "difference", "se") {
		return c.NextMethod()
	}
	rows := record.Decode[asymmetryRows](c, a.X.Value())
	toFall := value.Map(rows.Fall, func(v float64) float64 { return -v })
	var panels []*chart.Panel
	for _, r := range rows.byTerm(c) {
		panels = append(panels,
			r.panel("Response to "+r.term, rows.Difference, rows.SE, "95% band of the difference").Add(
				r.line(rows.Rise, chart.Series(0), "to a rise"),
				r.line(toFall, chart.Series(1), "to a fall"),
				r.line(rows.Difference, chart.Style{Color: chart.Black, Dash: chart.Dashed}, "difference")))
	}
	return graphics.Draw(c, chart.NewPage(panels...))
}
