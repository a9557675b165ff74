package diagnostics

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/diagnose"
	"github.com/tsl-lang/tsl/models/inference"
)

type bpArgs struct {
	fitArg
	Studentize args.Arg `arg:"studentize = TRUE"`
	Variance   args.Arg `arg:"varformula = NULL"`
	dataArg
}

func bptest(c *eval.Call, a bpArgs) value.Value {
	// lmtest has these two the other way round.
	if a.Studentize.Value().Kind() == value.KindLanguage {
		a.Studentize, a.Variance = a.Variance, a.Studentize
	}
	studentize := a.Studentize.Name != "studentize" && !a.Studentize.Given() || a.Studentize.Bool()
	method := "Breusch-Pagan test"
	if studentize {
		method = "studentized " + method
	}
	if !a.Variance.Given() {
		return a.Fit.htest(method, "BP", value.Must(a.Fit.BreuschPagan(studentize)))
	}
	return a.Fit.htest(method, "BP",
		value.Must(a.Fit.BreuschPaganOn(a.Fit.termColumns(c, a.Variance, a.Data), studentize)))
}

type gqArgs struct {
	fitArg
	Point       float64  `arg:"point = 0.5"`
	Fraction    float64  `arg:"fraction = 0"`
	Alternative string   `arg:"alternative = c('greater', 'two.sided', 'less')"`
	OrderBy     args.Arg `arg:"order.by = NULL"`
	dataArg
}

func gqtest(c *eval.Call, a gqArgs) value.Value {
	side, change := inference.TwoSided, "changes"
	switch a.Alternative {
	case "greater":
		side, change = inference.Greater, "increases"
	case "less":
		side, change = inference.Less, "decreases"
	}
	x, y := a.Fit.design.Columns, a.Fit.design.Y
	if a.OrderBy.Given() {
		rows := value.Order(c, false, value.SortKey{X: value.New(a.sortKey(c))})
		x = value.Map(x, func(column []float64) []float64 { return numeric.Pick(column, rows) })
		y = numeric.Pick(y, rows)
	}
	test := value.Must(diagnose.GoldfeldQuandt(c.Context(), x, y, a.Point, a.Fraction, side))
	result := fit.NewHTest("Goldfeld-Quandt test", a.Fit.name, "GQ", test)
	result.Alternative = "variance " + change + " from segment 1 to 2"
	return record.Encode(result)
}

// sortKey reads order.by: a vector, or a formula whose last column counts.
func (a gqArgs) sortKey(c *eval.Call) []float64 {
	if a.OrderBy.Value().Kind() != value.KindLanguage {
		key := a.OrderBy.Floats()
		key = numeric.Pick(key, a.Fit.dataRows(c, a.OrderBy.Name, len(key)))
		if numeric.FirstNotFinite(key) >= 0 {
			panic(a.OrderBy.Refuse("finite in each row that the fit uses"))
		}
		return key
	}
	columns := a.Fit.termColumns(c, a.OrderBy, a.Data)
	if len(columns) == 0 {
		panic(a.OrderBy.Refuse("a formula with a variable, such as ~ x"))
	}
	return columns[len(columns)-1]
}

// termColumns builds the terms of a one-sided formula, and takes the rows of the fit's sample.
func (s subject) termColumns(c *eval.Call, terms, given args.Arg) [][]float64 {
	f := formula.Arg(c, terms.Name)
	data := formula.Data(c.Thread, given.Opt())
	if own, ok := value.Get(s.arg.Value(), "model").(*value.List); ok && data == nil && value.IsFrame(own) &&
		!slices.ContainsFunc(formula.Names(f.Expr),
			func(name string) bool { return !slices.Contains(value.Names(own), name) }) {
		data = own
	}
	frame := formula.NewFrame(c.Thread, formula.Request{Formula: f, Data: data, NAAction: formula.NAPass})
	rows := s.dataRows(c, terms.Name, frame.Rows)
	design := frame.Design(c.Thread)
	columns := make([][]float64, len(design.Columns))
	for j := range columns {
		column := numeric.Pick(design.Columns[j], rows)
		if at := numeric.FirstNotFinite(column); at >= 0 {
			panic(value.Errorf("%s is missing or infinite in row %d, which the fit uses; "+
				"fit the model without that row", design.Names[j], rows[at]+1))
		}
		columns[j] = column
	}
	return columns
}

// dataRows gives the row of each observation, in data of n rows.
func (s subject) dataRows(c *eval.Call, param string, n int) (rows []int) {
	x := s.arg.Value()
	switch {
	case value.Inherits(x, "ardl"):
		m, _ := fit.As[fit.Dynamic](s.arg, "a fit").ARDL(c)
		if n == len(m.Data.Y.Values) {
			return m.Sample
		}
	case n != len(s.design.Y) && !value.Inherits(x, "dynlm"):
		rows = value.Map(value.AsFloats(c, s.design.Times), func(row float64) int { return int(row) - 1 })
		if n > len(rows) && slices.Min(rows) >= 0 && slices.Max(rows) < n {
			return rows
		}
	}
	if n != len(s.design.Y) {
		panic(value.Errorf("the variables of %s have %d rows, which cannot be matched to the fit's %d; "+
			"give one for each observation",
			param, n, len(s.design.Y)))
	}
	return value.Span(0, n)
}
