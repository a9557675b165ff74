package hypotheses

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/linear"
)

type hypothesisArgs struct {
	Fit        estimates `arg:"model"`
	Hypothesis args.Arg  `arg:"hypothesis.matrix"`
	Targets    []float64 `arg:"rhs = NULL"`
	testArg
	Covariance args.Arg `arg:"vcov. = NULL"`
	White      args.Arg `arg:"white.adjust = FALSE"`
}

func linearHypothesis(c *eval.Call, a hypothesisArgs) value.Value {
	e, h := a.Fit, a.read(c)
	cov, robust := a.covariance(c)
	wald := value.Must(h.Wald(c.Context(), e.values, cov))
	q := float64(len(h.Rows))
	test := a.kind(c, e)
	statistic, p := test.of(wald, q, e.df)

	var columns record.Named[[]float64]
	if !math.IsInf(e.df, 1) {
		columns.Add("Res.Df", []float64{e.df + q, e.df})
	}
	if lm, isLM := fit.Of[*regress.Linear](c, e.fit); isLM && !robust {
		rss, _ := lm.SumOfSquares()
		rise := wald * rss / e.df
		columns.Add("RSS", []float64{rss + rise, rss})
		columns.Add("Df", []float64{math.NaN(), q})
		columns.Add("Sum of Sq", []float64{math.NaN(), rise})
	} else {
		columns.Add("Df", []float64{math.NaN(), q})
	}
	test.addColumns(&columns, []float64{math.NaN(), statistic}, []float64{math.NaN(), p})

	heading := []string{"Linear hypothesis test\n\nHypothesis:"}
	for i, row := range h.Rows {
		heading = append(heading, writeRestriction(row, h.Targets[i], e.names))
	}
	heading = append(heading, "", "Model 1: restricted model\nModel 2: "+labelOf(c, e.fit, c.Text("model")), "")
	if robust {
		heading = append(heading, "Note: Coefficient covariance matrix supplied.", "")
	}
	return anovaTable(columns, nil, heading...)
}

// covariance also reports whether it is another than the fit's own.
func (a hypothesisArgs) covariance(c *eval.Call) (cov [][]float64, robust bool) {
	kind := "HC3"
	if a.White.Value().Kind() == value.KindCharacter {
		kind = strings.ToUpper(c.Choice(a.White.Name, "hc3", "hc0", "hc1", "hc2", "hc4"))
	} else if !a.White.Bool() {
		return a.Fit.covariance(a.Covariance), a.Covariance.Given()
	}
	if a.Covariance.Given() {
		panic(value.Errorf("vcov. and white.adjust both choose the covariance; give one of them"))
	}
	return a.Fit.aligned(c, a.White.Name, c.Invoke("vcovHC", a.Fit.fit, value.Str(kind))), true
}

func (a hypothesisArgs) read(c *eval.Call) (h linear.Hypothesis) {
	given := a.Hypothesis.Value()
	k := len(a.Fit.names)
	if given.Kind() == value.KindCharacter {
		for _, text := range a.Hypothesis.Strings() {
			c.Poll()
			row, target, err := parseRestriction(text, a.Fit.names)
			value.Check(err)
			if a.Targets != nil && target != 0 {
				panic(value.Errorf("%q has a right side, and rhs gives another; leave out one", text))
			}
			h.Rows = append(h.Rows, row)
			h.Targets = append(h.Targets, target)
		}
	} else {
		m := record.Matrix{Data: a.Hypothesis.Floats(), Rows: 1, Cols: given.Len()}
		if value.IsMatrix(given) {
			m.Rows, m.Cols = value.Shape(given)
		}
		if m.Cols != k || numeric.FirstNotFinite(m.Data) >= 0 {
			panic(a.Hypothesis.Refuse(`text such as "a = b", or a matrix of numbers with ` +
				results.Counted(k, "column")))
		}
		h.Rows = m.AllRows()
		h.Targets = make([]float64, m.Rows)
	}
	if len(a.Targets) > 0 {
		if len(a.Targets) != len(h.Rows) || numeric.FirstNotFinite(a.Targets) >= 0 {
			panic(c.Refuse("rhs", results.Counted(len(h.Rows), "number")+", one for each restriction"))
		}
		h.Targets = slices.Clone(a.Targets)
	}
	return h
}

// writeRestriction shows how a restriction was understood.
func writeRestriction(row []float64, target float64, names []string) string {
	var sum strings.Builder
	for i, weight := range row {
		switch {
		case weight == 0:
			continue
		case weight < 0:
			sum.WriteString(" - ")
		case sum.Len() > 0:
			sum.WriteString(" + ")
		}
		if size := math.Abs(weight); size != 1 {
			sum.WriteString(value.NumberText(size, 7, 0) + " ")
		}
		sum.WriteString(names[i])
	}
	return strings.TrimSpace(sum.String()) + " = " + value.NumberText(target, 7, 0)
}
