package hypotheses

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/linear"
)

// equation is an argument that is one equation fitted by least squares.
type equation struct {
	*linear.Regression
	design *fit.Design
	lm     *regress.Regression // or nil for another class
}

// Read implements args.Custom.
func (e *equation) Read(a args.Arg) {
	c := a.Call
	regression := fit.As[fit.Regression](a,
		"one equation fitted by least squares, such as a fit from ardl() or lm()")
	var weights []float64
	if _, isLM := regression.(*regress.Linear); isLM { // it alone may have weights
		e.lm = regress.Restore(c, a.Value())
		weights = e.lm.Frame.Weights
		e.design = &fit.Design{
			Y:       e.lm.Y,
			Names:   numeric.Pick(e.lm.Design.Names, e.lm.Kept),
			Columns: numeric.Pick(e.lm.Design.Columns, e.lm.Kept),
		}
	} else {
		e.design = regression.Design(c)
	}
	e.Regression = value.Must(linear.New(c.Context(), e.design.Columns, e.design.Y, weights))
}

// result carries a covariance over to the form that the fit is shown in.
func (e equation) result(cov [][]float64, err error) value.Value {
	value.Check(err)
	if e.design.Carry != nil {
		return results.Covariance(e.design.Carry(cov))
	}
	return results.Covariance(e.design.Names, cov)
}

type equationArg struct {
	Fit equation `arg:"x"`
}

type hcArgs struct {
	equationArg
	Type string `arg:"type = c('HC3', 'const', 'HC', 'HC0', 'HC1', 'HC2', 'HC4')"`
}

func vcovHC(c *eval.Call, a hcArgs) value.Value {
	if a.Type == "const" {
		return a.Fit.result(a.Fit.Classical(c.Context()))
	}
	kind := max(slices.Index([]string{"HC0", "HC1", "HC2", "HC3", "HC4"}, a.Type), 0)
	return a.Fit.result(a.Fit.HC(c.Context(), kind))
}

// prewhitening is TRUE or FALSE, which R's packages also write as the order 1 or 0.
type prewhitening bool

// Read implements args.Custom.
func (p *prewhitening) Read(a args.Arg) {
	order := a.Floats()
	if len(order) != 1 || order[0] != 0 && order[0] != 1 {
		panic(a.Refuse("TRUE or FALSE"))
	}
	*p = order[0] == 1
}

type neweyWestArgs struct {
	equationArg
	Lag       *float64     `arg:"lag = NULL"`
	Prewhiten prewhitening `arg:"prewhite = TRUE"`
	Adjust    bool         `arg:"adjust = FALSE"`
}

func neweyWest(c *eval.Call, a neweyWestArgs) value.Value {
	lag := linear.Automatic
	if a.Lag != nil {
		lag = c.AtLeast("lag", 0)
	}
	return a.Fit.result(a.Fit.NeweyWest(c.Context(), lag,
		linear.HAC{Prewhiten: bool(a.Prewhiten), Adjust: a.Adjust}))
}

type hacArgs struct {
	equationArg
	Prewhiten prewhitening `arg:"prewhite = FALSE"`
	Adjust    bool         `arg:"adjust = TRUE"`
}

func vcovHAC(c *eval.Call, a hacArgs) value.Value {
	return a.Fit.result(a.Fit.Andrews(c.Context(), linear.HAC{Prewhiten: bool(a.Prewhiten), Adjust: a.Adjust}))
}

type vifArgs struct {
	Fit equation `arg:"mod"`
}

func vif(c *eval.Call, a vifArgs) value.Value {
	e := a.Fit
	if e.lm != nil && e.lm.Rank < len(e.lm.Coef) {
		panic(value.Errorf("the fit has a coefficient that is NA, whose inflation is infinite; " +
			"drop that regressor"))
	}
	labels, groups := e.terms()
	if len(groups) < 2 {
		panic(value.Errorf("the fit has %s besides the intercept, but inflation needs two",
			results.Counted(len(groups), "term")))
	}
	if e.Intercept() < 0 {
		c.Warnf("the fit has no intercept, so the factors count the regressors' means as collinearity")
	}
	factors := value.Must(e.Inflation(c.Context(), groups))
	if !slices.ContainsFunc(groups, func(columns []int) bool { return len(columns) > 1 }) {
		return results.Vector(factors).Named(labels...)
	}
	rows := make([][]float64, len(groups))
	for g := range rows {
		df := float64(len(groups[g]))
		rows[g] = []float64{factors[g], df, math.Pow(factors[g], 1/(2*df))}
	}
	return results.ByRows(rows, labels, []string{"GVIF", "Df", "GVIF^(1/(2*Df))"})
}

// terms groups the columns, the intercept aside. Outside an lm each column is a term.
func (e equation) terms() (labels []string, groups [][]int) {
	for j, label := range e.design.Names {
		if e.lm != nil {
			label = termOf(e.lm, j)
		}
		switch last := len(labels) - 1; {
		case j == e.Intercept():
		case last >= 0 && labels[last] == label:
			groups[last] = append(groups[last], j)
		default:
			labels = append(labels, label)
			groups = append(groups, []int{j})
		}
	}
	return labels, groups
}

// termOf labels the term of a column. It is empty for the intercept.
func termOf(lm *regress.Regression, column int) string {
	term := lm.Design.Assign[column]
	if term == 0 {
		return ""
	}
	return lm.Frame.Terms.Label(lm.Frame.Terms.Terms[term-1])
}
