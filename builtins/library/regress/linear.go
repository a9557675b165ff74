package regress

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/inference"
)

func linearBuiltins() []*eval.Builtin {
	method := func(name, params, lacks string, fn func(*eval.Call, *linear) value.Value) *eval.Builtin {
		return &eval.Builtin{
			Name:   name,
			Params: params,
			Lacks:  lacks,
			Fn:     func(c *eval.Call) value.Value { return fn(c, linearOf(c, c.Arg("object"))) },
		}
	}
	return []*eval.Builtin{
		method("residuals.lm", `object, type = c("working", "response", "deviance", "pearson")`,
			"", func(c *eval.Call, l *linear) value.Value {
				e := value.Get(l.fit, "residuals")
				if kind := c.Choice("type"); kind == "deviance" || kind == "pearson" {
					e = l.weightedResiduals()
				}
				return padded(c, e, l.fit)
			}),
		method("vcov.lm", "object, complete = TRUE", "", func(c *eval.Call, l *linear) value.Value {
			return l.vcov(c.Bool("complete"))
		}),
		method("confint.lm", "object, parm, level = 0.95", "", func(c *eval.Call, l *linear) value.Value {
			return confint(c, float64(l.df))
		}),
		method("nobs.lm", "object", "", func(_ *eval.Call, l *linear) value.Value { return value.Int(l.n) }),
		method("deviance.lm", "object", "", func(_ *eval.Call, l *linear) value.Value {
			return value.Num(l.rss())
		}),
		method("logLik.lm", "object", "REML", func(_ *eval.Call, l *linear) value.Value {
			return fit.LogLik(inference.LogLik(l.rss(), l.n, l.weights), len(l.kept)+1, l.n)
		}),
	}
}

// linear is an lm result, read from its fields.
type linear struct {
	fit                        value.Value
	coef                       []float64
	names                      []string
	kept                       []int     // the coefficients that are not aliased
	unscaled                   []float64 // their (X'WX)⁻¹
	residuals, fitted, weights []float64
	n, df                      int // n leaves out the rows of weight 0
}

func linearOf(h value.Host, fit value.Value) *linear {
	get := func(name string) []float64 { return value.AsFloats(h, value.Get(fit, name)) }
	if !value.Inherits(fit, "lm") {
		panic(value.Errorf("need a result of lm(), not %s", value.Describe(fit)))
	}
	l := &linear{
		fit:       fit,
		coef:      get("coefficients"),
		names:     value.Names(value.Get(fit, "coefficients")),
		unscaled:  get("cov.unscaled"),
		residuals: get("residuals"),
		fitted:    get("fitted.values"),
		weights:   get("weights"),
		df:        int(scalar(h, value.Get(fit, "df.residual"), "df.residual")),
	}
	l.kept = known(l.coef)
	l.n = len(l.residuals)
	if slices.Contains(value.Names(fit), "qr") && len(l.unscaled) == 0 {
		panic(value.Errorf("this lm was fitted by R, which stores other fields; fit the model again with lm()"))
	}
	if len(l.names) != len(l.coef) || len(l.unscaled) != len(l.kept)*len(l.kept) ||
		len(l.fitted) != l.n || l.weights != nil && len(l.weights) != l.n {
		panic(value.Errorf("the fields of this lm do not match each other; fit the model again"))
	}
	for _, w := range l.weights {
		if w == 0 {
			l.n--
		}
	}
	return l
}

func (l *linear) rss() float64      { return inference.SumOfSquares(l.residuals, l.weights, 0) }
func (l *linear) variance() float64 { return l.rss() / float64(l.df) }

func (l *linear) keptNames() []string {
	return numeric.Pick(l.names, l.kept)
}

func (l *linear) weightedResiduals() value.Value {
	e := value.Get(l.fit, "residuals")
	if l.weights == nil {
		return e
	}
	weighted := make([]float64, e.Len())
	for i := range weighted {
		weighted[i] = l.residuals[i] * math.Sqrt(l.weights[i])
	}
	return value.New(weighted).Like(e)
}

// vcov has NA for the aliased coefficients if it is complete, and otherwise leaves them out.
func (l *linear) vcov(complete bool) value.Value {
	rank, variance := len(l.kept), l.variance()
	names := l.keptNames()
	place := value.Span(0, rank)
	if complete {
		names, place = l.names, l.kept
	}
	k := len(names)
	v := value.MatrixOf(k, k, names, names, func(_, _ int) float64 { return value.NAReal })
	for i, u := range l.unscaled {
		v.Data[place[i/rank]*k+place[i%rank]] = variance * u
	}
	return v
}
