package coint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/johansen"
)

var trendWords = map[johansen.Trend]string{
	johansen.None:               "no constant",
	johansen.RestrictedConstant: "restricted constant",
	johansen.Constant:           "unrestricted constant",
	johansen.RestrictedTrend:    "unrestricted constant, restricted trend",
	johansen.Linear:             "unrestricted constant and trend",
}

// system has the fields that the results of vecrank and vec share.
type system struct {
	N         int            `field:"n"`
	Sample    []int          `field:"sample,rows"`
	Variables []string       `field:"variables"`
	Lags      int            `field:"lags"`
	Trend     johansen.Trend `field:"trend"`
}

func (s system) check(r record.Reader) {
	r.Need(len(s.Sample) == s.N && s.N > 0, "sample")
	r.Need(trendWords[s.Trend] != "", "trend")
}

// heading names the variables after a title, and describes the sample and the terms.
func (s system) heading(title string) (string, []string) {
	rows := results.RowSpan([]int{s.Sample[0] + 1, s.Sample[s.N-1] + 1})
	facts := fmt.Sprintf("Sample: %s, %s; %s; %s", rows, results.Counted(s.N, "observation"), results.Counted(s.Lags, "lag"), trendWords[s.Trend])
	return title + ": " + strings.Join(s.Variables, ", "), []string{facts}
}

type variablesArgs struct {
	X    args.Arg `arg:"x"`
	Data args.Arg `arg:"data = NULL"`
}

type systemArgs struct {
	Lags   int            `arg:"lags = 2" min:"1"`
	Trend  johansen.Trend `arg:"trend = 'constant'" of:"none rconstant constant rtrend trend"`
	Exog   args.Arg       `arg:"exog = NULL"`
	Subset args.Lazy      `arg:"subset = NULL"`
}

// analyze runs the reduced-rank regression of the variables in x.
func (a systemArgs) analyze(c *eval.Call, x args.Arg) (*johansen.Analysis, system) {
	source := sample.Open(c)
	exog, inExog := sample.ExogFormula(c)
	data := johansen.Data{Y: readSystem(c, source, x.Value(), inExog)}
	if exog != nil {
		data.Exog = sample.Named(sample.Exog(c.Thread, source.Frame(exog)))
	}
	if len(data.Y) > 0 {
		data.Subset = source.Subset(len(data.Y[0].Values))
	}
	found := value.Must(johansen.Analyze(c.Context(), data, a.Lags, a.Trend))
	return found, system{found.N(), found.Sample, found.Variables, a.Lags, a.Trend}
}

// readSystem reads x. If that is a data frame it serves as the data too, and its
// columns that exog uses are not among the variables.
func readSystem(c *eval.Call, source *sample.Source, x value.Value, inExog []string) []ardl.Series {
	const want = "a one-sided formula such as ~ a + b, a data frame or a matrix"
	if x.Kind() == value.KindLanguage {
		f := formula.Arg(c, "x")
		if left, _ := formula.Sides(f.Expr.(*ast.Call)); left != nil {
			panic(value.Errorf("x must be %s, with nothing before the ~", want))
		}
		return sample.Named(sample.Regressors(c.Thread, source.Frame(f, inExog...), sample.Advice{Exog: true}))
	}
	var columns []value.Field
	switch {
	case value.IsFrame(x):
		columns = value.Fields(x.(*value.List))
		if source.Data == nil {
			source.Data = x.(*value.List)
			columns = slices.DeleteFunc(slices.Clone(columns), func(f value.Field) bool { return slices.Contains(inExog, f.Name) })
		}
	case value.IsMatrix(x):
		rows, width := value.Shape(x)
		return sample.Named(sample.FillNames(value.ColNames(x), width, "y"), sample.Split(formula.Numbers(c, "x", x), rows, width))
	default:
		panic(c.Refuse("x", want))
	}
	return value.Map(columns, func(f value.Field) ardl.Series {
		if value.Inherits(f.Value, "Date") {
			panic(value.Errorf("column %s of x holds dates; leave it out, or name the variables in a formula", f.Name))
		}
		return ardl.Series{Name: f.Name, Values: formula.Numbers(c, f.Name, f.Value)}
	})
}
