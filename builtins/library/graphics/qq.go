package graphics

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

const exampleLM = "data(engel)\nfit <- lm(foodexp ~ income, engel)\n"

func qqBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name: "qqnorm", Params: "y, plot.it = TRUE, ...", Lacks: "datax", Generic: true,
		Doc: "Draws the sorted values of y against the quantiles of the normal distribution." +
			drawDoc + panelDoc,
		Value:   "x, the normal quantiles, and y, invisibly.",
		Example: exampleLM + "qqnorm(resid(fit))\nqqline(resid(fit))",
		Fn: func(c *eval.Call) value.Value {
			p := paramsOf(c, plotParams).or("main", value.Str("Normal Q-Q Plot"))
			ys := c.Floats("y")
			xy := coords{NormalScores(c, ys), ys, chart.Axis{Label: "Theoretical Quantiles"},
				chart.Axis{Label: "Sample Quantiles"}}
			if c.Bool("plot.it") {
				p.plot(xy)
			}
			return c.Invisible(value.Record(value.F("x", value.New(xy.x)), value.F("y", c.Arg("y"))))
		},
	}, {
		Name: "qqline", Params: "y, probs = c(0.25, 0.75), ...", Lacks: "datax distribution qtype",
		Doc:     "Adds to a plot of qqnorm the line through the quartiles. It takes col, lty and lwd.",
		Example: exampleLM + "qqnorm(resid(fit))\nqqline(resid(fit))",
		Fn: func(c *eval.Call) value.Value {
			probs := c.Floats("probs")
			if len(probs) != 2 || !(probs[0] > 0 && probs[0] < probs[1] && probs[1] < 1) {
				panic(c.Refuse("probs", "two rising probabilities"))
			}
			line := chart.QuantileLine(sorted(c, c.Floats("y")), probs[0], probs[1])
			line.Style = paramsOf(c, drawParams).styles("col", 1)[0]
			currentPanel(c.Thread).Add(line)
			return nil
		},
	}}
}

// sorted returns the xs that are not missing, in rising order.
func sorted(h value.Host, xs []float64) []float64 {
	h.Reserve(len(xs), 8)
	xs = slices.DeleteFunc(slices.Clone(xs), math.IsNaN)
	value.SortFloats(h, xs)
	return xs
}

// NormalScores gives each value the normal quantile of its rank, for a Q-Q plot. A missing one stays.
func NormalScores(h value.Host, ys []float64) []float64 {
	order := slices.DeleteFunc(value.Order(h, false, value.SortKey{X: value.New(ys)}), func(i int) bool {
		return math.IsNaN(ys[i])
	})
	scores := slices.Clone(ys)
	byRank := value.Generate(h, len(order), func(rank int) float64 {
		return chart.NormalScore(rank+1, len(order))
	})
	for rank, score := range byRank {
		scores[order[rank]] = score
	}
	return scores
}

// QuartileLine goes through the quartiles of a Q-Q plot.
func QuartileLine(h value.Host, ys []float64) chart.Slope {
	return chart.QuantileLine(sorted(h, ys), 0.25, 0.75)
}
