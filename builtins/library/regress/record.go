package regress

import (
	"math"
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/inference"
)

// Linear is an lm result as a fit like any other. Its list has R's fields, and the solution as an attribute.
type Linear struct {
	Coef      record.Named[float64] `field:"coefficients"`
	Residuals []float64             `field:"residuals"`
	Fitted    []float64             `field:"fitted.values" len:"residuals"`
	Weights   []float64             `field:"weights,omit" len:"residuals"`
	Unscaled  record.Matrix         `field:"cov.unscaled"`
	DF        int                   `field:"df.residual"`
	Omitted   []float64             `field:"na.action,omit"`
	Call      value.Value           `field:"call,omit"`
	Terms     *value.Language       `field:"terms"`
	Frame     *value.List           `field:"model"`
	Solution  *fit.Solution         `field:"solution,attr,omit"`

	kept []int // the coefficients that are not aliased
}

// Class implements record.Record.
func (*Linear) Class() []string { return []string{"lm"} }

// Origin implements record.Record.
func (*Linear) Origin() string { return "a fit from lm()" }

// Open implements record.Opener.
func (l *Linear) Open(r record.Reader) {
	l.kept = known(l.Coef.Values)
	r.Need(len(l.Unscaled.Data) == len(l.kept)*len(l.kept), "cov.unscaled")
}

// Nobs implements fit.Fit. It leaves out the rows of weight 0.
func (l *Linear) Nobs() int { return l.DF + len(l.kept) }

// Blocks implements fit.Fit. An aliased coefficient is NaN.
func (l *Linear) Blocks() []fit.Block {
	rss, df := l.SumOfSquares()
	k := l.Coef.Len()
	cov := make([][]float64, k)
	for j := range cov {
		cov[j] = slices.Repeat([]float64{math.NaN()}, k)
	}
	for at, unscaled := range l.Unscaled.Data {
		cov[l.kept[at/len(l.kept)]][l.kept[at%len(l.kept)]] = unscaled * rss / float64(df)
	}
	return []fit.Block{fit.NewBlock(l.Coef.Names, l.Coef.Values, cov, float64(df))}
}

// SumOfSquares implements fit.LeastSquares.
func (l *Linear) SumOfSquares() (rss float64, df int) {
	return inference.SumOfSquares(l.Residuals, l.Weights, 0), l.DF
}

// RSquared implements fit.LeastSquares.
func (l *Linear) RSquared() (plain, adjusted float64) {
	intercept := slices.Contains(l.Coef.Names, "(Intercept)")
	if flag, ok := value.GetAttr(l.Terms, "intercept").(*value.Integer); ok { // an equation of a VAR calls it const
		intercept = intercept || slices.Contains(flag.Data, 1)
	}
	g := inference.GoodnessOf(l.Fitted, l.Residuals, l.Weights, len(l.kept), l.DF, intercept)
	return g.RSquared, g.AdjRSquared
}

// LogLik implements fit.Likelihood.
func (l *Linear) LogLik() (logLik float64, parameters int) {
	rss, _ := l.SumOfSquares()
	return inference.LogLik(rss, l.Nobs(), l.Weights), len(l.kept) + 1
}

// Columns implements fit.Tabled.
func (l *Linear) Columns(*eval.Call) []fit.Column {
	return fit.PlainColumns(l, fit.Words(fit.StandardErrors, "OLS"))
}

// Design implements fit.Regression.
func (l *Linear) Design(c *eval.Call) *fit.Design {
	if l.Weights != nil {
		panic(value.Errorf("fit has weights, which these tests do not take; " +
			"multiply the response and each regressor by the root of the weight, and fit again"))
	}
	r := layOut(c.Thread, formula.StoredFrame(l.Frame))
	if len(r.Design.Columns) != l.Coef.Len() || len(r.Y) != len(l.Fitted) {
		panic(record.Damaged(l.Origin(), "model"))
	}
	return &fit.Design{
		Y:       r.Y,
		Names:   numeric.Pick(l.Coef.Names, l.kept),
		Columns: numeric.Pick(r.Design.Columns, l.kept),
		Times:   value.Ints(l.dataRows(r.Frame)...),
		Fitted:  l.Fitted,
	}
}

// dataRows returns the row of the data, from 1, behind each observation. With a
// subset only the row names tell; if they are not numbers, the observations count from 1.
func (l *Linear) dataRows(frame *formula.Frame) []int {
	n := len(l.Fitted)
	if !l.hasSubset() {
		omitted := slices.Sorted(slices.Values(l.Omitted))
		return slices.DeleteFunc(value.Span(1, n+len(omitted)+1), func(row int) bool {
			_, found := slices.BinarySearch(omitted, float64(row))
			return found
		})[:n]
	}
	rows := make([]int, n)
	for i, name := range frame.RowNames() {
		var err error
		if rows[i], err = strconv.Atoi(name); err != nil {
			return value.Span(1, n+1)
		}
	}
	return rows
}

func (l *Linear) hasSubset() bool {
	code, ok := l.Call.(*value.Language)
	if !ok {
		return false
	}
	call, ok := code.Expr.(*ast.Call)
	return ok && slices.ContainsFunc(call.Args, func(a ast.Arg) bool { return a.Name == "subset" })
}
