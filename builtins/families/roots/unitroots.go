package roots

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/unitroot"
)

type tableArgs struct {
	Data        args.Arg `arg:"data"`
	Tests       args.Arg `arg:"tests = c('adf', 'pp', 'kpss')"`
	Trend       args.Arg `arg:"trend = TRUE"`
	Differences int      `arg:"differences = 1" min:"0" max:"2"`
	sample.LagArgs
	Time  args.Lazy        `arg:"time = NULL"`
	Vars  args.Arg         `arg:"vars = NULL"`
	Break unitroot.BreakIn `arg:"za.model = 'intercept'" of:"intercept trend both"`
	Unit  args.Lazy        `arg:"unit = NULL"`
}

// panelTests is the builtin that takes over a call with unit.
const panelTests = ".panel_unitroots"

// withPanels hands a call that has unit to the panel tests, before any other argument is read.
func withPanels(b *eval.Builtin) *eval.Builtin {
	single := b.Fn
	b.Fn = func(c *eval.Call) value.Value {
		isNull := !c.Has("unit")
		if !isNull { // the name of a column cannot be evaluated without the data
			_ = c.Try(func() { isNull = c.Arg("unit") == value.Null })
		}
		if isNull {
			return single(c)
		}
		if c.Config().Library.Lookup(panelTests) == nil {
			panic(value.Errorf("unit asks for panel tests, which this library lacks; test one unit at a time"))
		}
		call := &ast.Call{Fn: &ast.Name{Name: panelTests}, Args: c.Language().Expr.(*ast.Call).Args}
		return c.PassEval(call, nil, c.Scope())
	}
	return b
}

func unitroots(c *eval.Call, a tableArgs) value.Value {
	source, variables := a.read(c)
	o := unitroot.SurveyOptions{
		Methods:     a.methods(),
		Differences: a.Differences,
		Lags:        a.Choice(),
		Break:       a.Break,
	}
	hasBreaks := slices.Contains(o.Methods, unitroot.MethodZA)
	if c.Has("za.model") && !hasBreaks {
		c.Warnf(`za.model has no effect unless tests has "za"`)
	}
	t := &rootTable{About: survey{Tests: results.Texts(o.Methods), Forms: a.Differences + 1}}
	var doubts fit.Doubts
	var lengths, breaks []int
	var all []unitroot.Finding
	for v, trend := range sample.Flags(a.Trend, sample.Names(variables)) {
		stretch := source.Stretch(nil, variables[v])
		x := stretch.Series[0]
		o.Trend = trend
		findings := value.Must(unitroot.Survey(c.Context(), x, o))
		t.add(variable{Name: x.Name, Trend: trend, Values: x.Values, When: source.Axis(stretch.Rows)}, findings)
		for _, f := range findings {
			row := -1
			if f.Break >= 0 {
				row = stretch.Rows[f.Break]
			}
			breaks = append(breaks, row)
			if math.IsNaN(f.P) {
				doubts.Caution("%s or a difference of it is constant or follows a line exactly, "+
					"so it has nothing to test; "+
					"leave it out, or if it dates the rows give it as time", x.Name)
			}
		}
		doubts.Add(stretch.Cautions...)
		lengths = append(lengths, len(x.Values))
		all = append(all, findings...)
	}
	t.Breakpoint = source.Stamps(breaks)
	t.About.Title = title(lengths, all)
	if hasBreaks {
		t.About.Breaks = value.Map(breaks, func(row int) string { return labelOf(source, row) })
		t.About.Notes = []string{"ZA always has a trend, and gives the last period before its break in the " +
			strings.Replace(string(a.Break), "both", "intercept and trend", 1) + "."}
	}
	doubts.Warn(c)
	return doubts.Attach(record.Encode(t))
}

func labelOf(source *sample.Source, row int) string {
	if row < 0 {
		return ""
	}
	return source.Label(row)
}

// read returns the series to test.
func (a tableArgs) read(c *eval.Call) (*sample.Source, []ardl.Series) {
	var data value.Value
	if !a.Vars.Given() || a.Data.Given() {
		data = asData(a.Data)
	}
	source := sample.OpenOn(c, data)
	if data != nil {
		rows, _ := value.Shape(data)
		source.Take(rows, a.Data)
	}
	var variables []ardl.Series
	if a.Vars.Given() {
		vars := formula.Arg(c, a.Vars.Name)
		if left, _ := formula.Sides(vars.Expr.(*ast.Call)); left != nil {
			panic(value.Errorf("vars must be a one-sided formula such as ~ a + log(b), " +
				"with nothing before the ~"))
		}
		variables = sample.Named(sample.Regressors(c.Thread, source.Frame(vars), sample.Advice{}))
	} else {
		variables = source.NumericColumns()
	}
	if len(variables) == 0 {
		panic(value.Errorf("there is no numeric variable to test; give data with one, or name it in vars"))
	}
	return source, variables
}

// asData makes a data frame of a matrix, a vector or a series with no column names.
func asData(a args.Arg) value.Value {
	v := a.Value()
	if value.IsFrame(v) || calendar.IsSeries(v) && value.ColNames(v) != nil {
		return v
	}
	if !value.IsNumeric(v) {
		panic(a.Refuse("a data frame, a matrix or a series"))
	}
	rows, width := value.Shape(v)
	names := sample.FillNames(value.ColNames(v), width, "y")
	if !value.IsMatrix(v) {
		names = []string{a.Text()}
	}
	columns := sample.Split(formula.Numbers(a.Call, a.Name, v), rows, width)
	return value.Frame(names, value.Map(columns, func(x []float64) value.Value { return value.New(x) }))
}

func (a tableArgs) methods() []unitroot.Method {
	known := []string{"adf", "pp", "kpss", "dfgls", "za"}
	var methods []unitroot.Method
	for _, name := range a.Tests.Strings() {
		if method := unitroot.Method(eval.Choose(a.Tests.Name, strings.ToLower(name),
			known)); !slices.Contains(methods, method) {
			methods = append(methods, method)
		}
	}
	if methods == nil {
		panic(a.Tests.Refuse("one or more of " + strings.Join(known, ", ")))
	}
	return methods
}

// title gives the lengths of the series, and says how the lags were found.
func title(lengths []int, findings []unitroot.Finding) string {
	size := results.Counted(slices.Max(lengths), "observation")
	if least := slices.Min(lengths); least < slices.Max(lengths) {
		size = fmt.Sprintf("%d to %s", least, size)
	}
	var searched []string
	var criterion ardl.Criterion
	most := 0
	for _, f := range findings {
		if p := f.Procedure; p.Search {
			criterion = p.Criterion
			most = max(most, p.Lags)
			if head := testHead(string(p.Method)); !slices.Contains(searched, head) {
				searched = append(searched, head)
			}
		}
	}
	text := "Unit root tests: " + size + "; lags in brackets"
	if searched == nil {
		return text
	}
	return fmt.Sprintf("%s, for %s by %s from 0 to %d", text,
		results.Listed(searched), results.Criterion(string(criterion)), most)
}
