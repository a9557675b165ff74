package regress

import (
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ols"
)

func lmBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:   "lm",
			Params: "formula, data = NULL, subset, weights, na.action, x = FALSE, y = FALSE",
			Lacks:  "method model qr singular.ok contrasts offset",
			Lazy:   true,
			Fn:     lm,
			Doc: "Fits a linear regression by least squares. " +
				"Variables come from `data`, then from where the formula was written. " +
				"They are evaluated on all rows; then `subset` applies; then rows with an `NA` are dropped. " +
				"A column that the earlier ones explain gets the coefficient `NA`. " +
				"`x` and `y` keep the design and the response in the result.",
			Value: "`coefficients`, `residuals`, `fitted.values`, `weights`, `rank`, `df.residual`, " +
				"`cov.unscaled`, `assign`, `xlevels`, `na.action`, `call`, `terms`, `model`.",
			Example: exampleFit + "summary(fit)",
		},
		{
			Name:    "lm.fit",
			Params:  "x, y",
			Lacks:   "offset method tol singular.ok",
			Fn:      lmFit,
			Doc:     "Regresses `y` on the columns of the matrix `x`, and adds no intercept.",
			Value:   "`coefficients`, `residuals`, `rank`, `fitted.values`, `df.residual`.",
			Example: "lm.fit(cbind(1, 1:4), c(2, 4, 5, 9))$coefficients",
		},
	}
}

// Regression is a least-squares fit with the data that went into it.
type Regression struct {
	*ols.Model
	Frame  *formula.Frame
	Design *formula.Design
	Y      []float64
}

// layOut builds the response and the design of a frame.
func layOut(t *eval.Thread, frame *formula.Frame) *Regression {
	r := &Regression{Frame: frame, Y: frame.Response(t)}
	if frame.Rows == 0 {
		panic(value.Errorf("no rows are left to fit: the data or the subset is empty, or every row has an NA"))
	}
	r.Design = frame.Design(t)
	frame.CheckFinite("the response", r.Y)
	for j, column := range r.Design.Columns {
		frame.CheckFinite(r.Design.Names[j], column)
	}
	t.Reserve(frame.Rows, 8*(len(r.Design.Columns)+4))
	return r
}

// FitFrame regresses the response of a frame on its design.
func FitFrame(t *eval.Thread, frame *formula.Frame) *Regression {
	r := layOut(t, frame)
	r.Model = value.Must(ols.Fit(t.Context(), r.Design.Columns, r.Y, frame.Weights))
	return r
}

// FitFormula fits the formula in an argument to the argument data, if the builtin has that.
func FitFormula(c *eval.Call, param string) *Regression {
	request := formula.Request{Formula: formula.Arg(c, param)}
	if c.Declares("data") {
		request.Data = formula.Data(c.Thread, c.Opt("data"))
	}
	return FitFrame(c.Thread, formula.NewFrame(c.Thread, request))
}

// Restore rebuilds the design of an lm result, and joins it to the stored solution.
func Restore(c *eval.Call, result value.Value) *Regression {
	frame := formula.StoredFrame(value.Get(result, "model"))
	if value.GetAttr(result, "solution") == nil { // from a release that kept none
		return FitFrame(c.Thread, frame)
	}
	r := layOut(c.Thread, frame)
	stored := record.Decode[Linear](c, result)
	r.Model = value.Must(ols.Restore(r.Design.Columns, r.Y, frame.Weights, stored.Solution.Get()))
	return r
}

// FitColumns regresses the first column of a data frame on the others, in their
// order. Coefficients are named as the columns, with backticks where needed.
func FitColumns(t *eval.Thread, data *value.List, intercept bool) *Regression {
	var right ast.Expr = &ast.Name{Name: "."}
	if !intercept {
		right = ast.NewCall("-", right, &ast.Number{Value: 1})
	}
	f := value.NewFormula(ast.NewCall("~", &ast.Name{Name: value.Names(data)[0]}, right), nil)
	return FitFrame(t, formula.NewFrame(t, formula.Request{Formula: f, Data: data}))
}

// Value is the result of class lm, which shows the call c when it prints.
func (r *Regression) Value(c *eval.Call) *value.List {
	rowNames := value.New(r.Frame.RowNames())
	byRow := func(xs []float64) value.Value {
		if r.Frame.Series != nil {
			return value.New(xs).Like(r.Frame.Series).With("dimnames", nil)
		}
		return value.New(xs).With("names", rowNames)
	}
	var weights value.Value
	if r.Frame.Weights != nil {
		weights = value.New(r.Frame.Weights)
	}
	kept := numeric.Pick(r.Design.Names, r.Kept)
	model := r.Frame.Value()
	return value.Record(
		value.F("coefficients", results.Vector(r.Coef).Named(r.Design.Names...)),
		value.F("residuals", byRow(r.Residuals)),
		value.F("rank", value.Int(r.Rank)),
		value.F("fitted.values", byRow(r.Fitted)),
		value.F("weights", weights),
		value.F("assign", value.Ints(r.Design.Assign...)),
		value.F("cov.unscaled",
			value.Matrix(slices.Concat(value.Must(r.Unscaled(c.Context()))...), r.Rank, r.Rank, kept, kept)),
		value.F("df.residual", value.Int(r.DFResidual)),
		value.F("na.action", r.Frame.Omitted),
		value.F("xlevels", r.Frame.Levels(c)),
		value.F("call", c.Language()),
		value.F("terms", value.GetAttr(model, "terms")),
		value.F("model", model),
	).Classed("lm").With("solution", record.Encode(fit.Keep(r.Solution())))
}

func lm(c *eval.Call) value.Value {
	request := formula.RequestOf(c)
	r := FitFrame(c.Thread, formula.NewFrame(c.Thread, request))
	var result value.Value = r.Value(c)
	if c.Bool("x") {
		result = value.AssignDollar(c, result, "x", r.Design.Matrix(r.Frame.RowNames()), 0)
	}
	if c.Bool("y") {
		result = value.AssignDollar(c, result, "y", value.New(r.Y).Named(r.Frame.RowNames()...), 0)
	}
	return result
}

func lmFit(c *eval.Call) value.Value {
	if !value.IsMatrix(c.Arg("x")) {
		panic(c.Refuse("x", "a matrix"))
	}
	x, y := c.Floats("x"), c.Floats("y")
	rows, cols := value.Shape(c.Arg("x"))
	if len(y) != rows {
		panic(value.Errorf("x has %d rows, but y has %d values", rows, len(y)))
	}
	for _, name := range []string{"x", "y"} {
		if i := numeric.FirstNotFinite(c.Floats(name)); i >= 0 {
			panic(value.Errorf("%s is missing or infinite in row %d; drop the row, or use lm()",
				name, i%rows+1))
		}
	}
	columns := make([][]float64, cols)
	for j := range columns {
		columns[j] = x[j*rows : (j+1)*rows]
	}
	m := value.Must(ols.Fit(c.Context(), columns, y, nil))
	names := value.ColNames(c.Arg("x"))
	if names == nil {
		names = make([]string, cols)
		for j := range names {
			names[j] = "x" + strconv.Itoa(j+1)
		}
	}
	rowNames := value.Names(c.Arg("y"))
	return value.Record(
		value.F("coefficients", results.Vector(m.Coef).Named(names...)),
		value.F("residuals", value.New(m.Residuals).Named(rowNames...)),
		value.F("rank", value.Int(m.Rank)),
		value.F("fitted.values", value.New(m.Fitted).Named(rowNames...)),
		value.F("df.residual", value.Int(m.DFResidual)))
}
