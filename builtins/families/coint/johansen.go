package coint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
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
	N         int                   `field:"n"`
	Sample    []int                 `field:"sample,rows"`
	Variables []string              `field:"variables"`
	Lags      int                   `field:"lags"`
	Trend     johansen.Trend        `field:"trend"`
	Season    int                   `field:"season,omit"`
	Centred   record.Named[float64] `field:"centred,omit"` // the columns of exog that lost a mean, with that mean
	sample.Dated
}

func (s system) check(r record.Reader) {
	r.Need(len(s.Sample) == s.N && s.N > 0, "sample")
	r.Need(trendWords[s.Trend] != "", "trend")
}

// heading names the variables after a title, and describes the sample and the terms.
func (s system) heading(title string) (string, []string) {
	facts := fmt.Sprintf("Sample: %s, %s; %s; %s", s.Span(s.Sample),
		results.Counted(s.N, "observation"), results.Counted(s.Lags, "lag"), trendWords[s.Trend])
	if s.Season > 0 {
		facts += "; " + results.Counted(s.Season, "season")
	}
	lines := []string{facts}
	if s.Centred.Len() > 0 {
		lines = append(lines, levels.CentredLine(s.Centred.Names))
	}
	return title + ": " + strings.Join(s.Variables, ", "), lines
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
	Time   args.Lazy      `arg:"time = NULL"`
	Season *int           `arg:"season = NULL" min:"2"`
}

// analysis is the reduced-rank regression of a call, with what its results share.
type analysis struct {
	*johansen.Analysis
	system system
	doubts fit.Doubts
	call   *value.Language
	data   johansen.Data
}

// analyze runs the reduced-rank regression of some variables.
func (a systemArgs) analyze(c *eval.Call, v variablesArgs) analysis {
	x := v.X.Value()
	given := v.Data.Opt()
	if given == nil && value.IsFrame(x) {
		given = x
	}
	source := sample.OpenOn(c, given)
	out := analysis{call: c.Language()}
	exog := sample.ExogFormula(c)
	var data johansen.Data
	if x.Kind() == value.KindLanguage {
		model, joined, barred := sample.WithBar(formula.Arg(c, v.X.Name), exog)
		exog = joined
		if barred != nil {
			out.call = sample.WithoutBar(out.call, v.X.Name, model, exog)
		}
		data.Y = readTerms(c, source, model, exog)
	} else {
		data.Y = readColumns(c, source, v, exog)
	}
	if exog != nil {
		data.Exog = source.Exog(source.Frame(exog), a.Trend != johansen.None)
	}
	if len(data.Y) > 0 {
		data.Subset = source.Subset(len(data.Y[0].Values))
	}
	data.Grid = source.Grid
	data.Season = args.Or(a.Season, 0)

	found := value.Must(johansen.Analyze(c.Context(), data, a.Lags, a.Trend))
	dated := source.Dated(found.Sample)
	out.Analysis, out.data = found, data
	out.system = system{
		found.N(), dated.Numbers(found.Sample), found.Variables, a.Lags,
		a.Trend, data.Season, record.Named[float64]{}, dated,
	}
	for j, centre := range found.Centres {
		if centre != 0 {
			out.system.Centred.Add(data.Exog[j].Name, centre)
		}
	}
	out.doubts.Add(source.Cautions(found.Sample, a.Lags)...)
	return out
}

const wantedSystem = "a one-sided formula such as ~ a + b, a data frame or a matrix"

func readTerms(c *eval.Call, source *sample.Source, model, exog *value.Language) []ardl.Series {
	if left, _ := formula.Sides(model.Expr.(*ast.Call)); left != nil {
		panic(value.Errorf("x must be %s, with nothing before the ~", wantedSystem))
	}
	return sample.Named(sample.Regressors(c.Thread, source.Frame(model, sample.NamesIn(exog)...),
		sample.Advice{Exog: true}))
}

// readColumns reads an x that is a matrix or a data frame. Without data a frame serves
// as that too, and its columns that exog or time use are not among the variables.
func readColumns(c *eval.Call, source *sample.Source, v variablesArgs, exog *value.Language) []ardl.Series {
	x := v.X.Value()
	if !value.IsFrame(x) && !value.IsMatrix(x) {
		panic(c.Refuse("x", wantedSystem))
	}
	rows, _ := value.Shape(x)
	source.Take(rows, v.X)
	return sample.System(v.X, "y", func(name string) bool {
		return !v.Data.Given() && (slices.Contains(sample.NamesIn(exog), name) || source.TimeUses(name))
	})
}
