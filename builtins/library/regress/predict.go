package regress

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func predictBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name: "predict.lm", Fn: predictLM, Lacks: "scale df terms pred.var",
		Params: `object, newdata = NULL, se.fit = FALSE, interval = c("none", "confidence", "prediction"), ` +
			`level = 0.95, type = "response", na.action, weights = 1`,
		Doc: "Predicts from an `lm`, on its own rows or on `newdata`. " +
			"An `interval` is for the mean (`\"confidence\"`) " +
			"or for a new observation with these `weights` (`\"prediction\"`).",
		Value: "A vector; with an interval, a matrix of `fit`, `lwr` and `upr`; " +
			"with `se.fit`, a list of `fit`, `se.fit`, `df` and `residual.scale`.",
		Example: exampleFit + `predict(fit, data.frame(LRY = 6, IBO = 0.12), interval = "prediction")`,
	}}
}

// newDesign builds the columns of a fit on the argument newdata.
func newDesign(c *eval.Call, r *Regression) (*formula.Frame, *formula.Design) {
	action := formula.NAPass
	if c.Has("na.action") {
		action = formula.ActionOf(c)
	}
	frame := formula.NewRows(c.Thread, r.Frame.TermsValue(), r.Frame.Levels(c),
		formula.Data(c.Thread, c.Arg("newdata")), action)
	design := frame.Design(c.Thread)
	if !slices.Equal(design.Assign, r.Design.Assign) ||
		!slices.Equal(design.Names, r.Design.Names) && frame.Levels(c).Len() != r.Frame.Levels(c).Len() {
		panic(value.Errorf("newdata gives the columns %q, but the fit has %q; "+
			"give each variable the type that it had", design.Names, r.Design.Names))
	}
	if r.Rank < len(r.Coef) {
		c.Warnf("the fit has aliased columns, so a prediction on new data may mislead")
	}
	return frame, design
}

func predictLM(c *eval.Call) value.Value {
	c.Choice("type", "response")
	l := linearOf(c, c.Arg("object"))
	r := Restore(c, c.Arg("object"))
	frame := r.Frame
	design := r.Design
	isNew := c.Opt("newdata") != nil
	if isNew {
		frame, design = newDesign(c, r)
	}
	if len(l.coef) != len(design.Columns) {
		panic(value.Errorf("the fit has %d coefficients for %d columns; fit the model again",
			len(l.coef), len(design.Columns)))
	}
	_, unscaled, err := r.Predict(c.Context(), design.Columns, frame.Rows)
	value.Check(err)
	mean := make([]float64, frame.Rows) // from the field, which a user may have changed
	for _, j := range l.kept {
		for i, x := range design.Columns[j] {
			mean[i] += l.coef[j] * x
		}
	}
	rows := frame.RowNames()
	variance := l.variance()
	if frame.Rows == 0 {
		rows = nil
	}
	var fit, se value.Value = value.New(mean).Named(rows...),
		value.New(value.Map(unscaled, func(u float64) float64 {
			return math.Sqrt(u * variance)
		})).Named(rows...)
	if interval := c.Choice("interval"); interval != "none" {
		noise := noiseOf(c, interval, l, frame.Rows)
		q := dist.QT((1-c.Level("level"))/2, float64(l.df), dist.Upper)
		fit = value.MatrixOf(frame.Rows, 3, rows, []string{"fit", "lwr", "upr"}, func(i, j int) float64 {
			if j == 0 {
				return mean[i]
			}
			return mean[i] + float64(2*j-3)*q*math.Sqrt(variance*(unscaled[i]+noise[i%len(noise)]))
		})
	}
	if !isNew {
		fit, se = padded(c, fit, l.fit), padded(c, se, l.fit)
	}
	if !c.Bool("se.fit") {
		return fit
	}
	return value.Record(value.F("fit", fit), value.F("se.fit", se), value.F("df", value.Int(l.df)),
		value.F("residual.scale", value.Num(math.Sqrt(variance))))
}

// noiseOf is the variance of a new observation about its mean, in units of the fit's, to be recycled.
func noiseOf(c *eval.Call, interval string, l *linear, rows int) []float64 {
	if interval == "confidence" {
		return []float64{0}
	}
	weights := c.Floats("weights")
	switch {
	case c.Has("weights") || l.weights == nil:
	case c.Opt("newdata") == nil:
		weights = l.weights
	default:
		c.Warnf("the fit is weighted, and the new rows are taken to have weight 1; give their weights")
	}
	if len(weights) != 1 && len(weights) != rows {
		panic(value.Errorf("there are %d weights for %d rows", len(weights), rows))
	}
	return value.Map(weights, func(w float64) float64 { return 1 / w })
}
