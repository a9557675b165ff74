package panel

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/panel"
)

// result is a fit from pardl.
type result struct {
	Coef      record.Named[float64] `field:"coefficients"`
	Cov       record.Matrix         `field:"vcov"`
	Residuals []float64             `field:"residuals"`
	Fitted    []float64             `field:"fitted.values" len:"residuals"`
	Sample    []int                 `field:"sample,rows" len:"residuals"`
	Periods   []string              `field:"periods" len:"residuals"`
	Estimator panel.Estimator       `field:"model"`
	Case      bounds.Case           `field:"case"`
	Orders    value.Value           `field:"lags"` // a named vector, or a matrix with a row for each unit
	N         int                   `field:"n"`
	Sizes     record.Named[int]     `field:"unit_n"`
	Dropped   []string              `field:"dropped"`
	UnitCoef  *record.Matrix        `field:"unit_coef,omit"`
	UnitSE    *record.Matrix        `field:"unit_se,omit"`
	Maxima    *record.Matrix        `field:"maxima,omit"`
	Jackknife *record.Matrix        `field:"jackknife,omit"`
	About     about                 `field:"about"`
	Stored    stored                `field:"data"`
	Call      *value.Language       `field:"call"`
	Terms     *value.Language       `field:"terms"`
	fit.Doubts
}

// about is what only the methods read.
type about struct {
	Variables  []string       `field:"variables"` // y, then the regressors
	UnitName   string         `field:"unit"`
	Periods    []int          `field:"periods"` // of each observation, on the shared grid
	When       value.Value    `field:"when" len:"periods"`
	LongRun    []int          `field:"longrun,rows"` // the positions of its coefficients
	Averages   []int          `field:"cs_lags,omit"`
	Criterion  string         `field:"criterion,omit"`
	Candidates int            `field:"numcombs"`
	LogLik     float64        `field:"loglik"`
	Parameters int            `field:"parameters"`
	CD         float64        `field:"cd"`
	Hausman    *float64       `field:"hausman,omit"`  // against the mean group
	Standard   *record.Matrix `field:"standard,omit"` // the standard covariance of a pooled long run
	Jackknifed bool           `field:"jackknifed"`
}

func (*result) Class() []string { return []string{"pardl"} }
func (*result) Origin() string  { return "a fit from pardl()" }

// Open implements record.Opener.
func (f *result) Open(r record.Reader) {
	k, long, units := f.Coef.Len(), len(f.About.LongRun), f.Sizes.Len()
	r.Need(f.Cov.Is(k, k), "vcov")
	r.Need(long > 0 && slices.Max(f.About.LongRun) < k && len(f.About.Variables) > 1 &&
		len(f.About.Periods) == f.N, "about")
	r.Need(estimatorNames[f.Estimator] != "" && value.IsNumeric(f.Orders), "model")
	total := 0
	for _, n := range f.Sizes.Values {
		r.Need(n > 0, "unit_n")
		total += n
	}
	r.Need(units > 0 && total == f.N && f.N == len(f.Residuals), "unit_n")
	if f.Estimator != panel.FixedEffects {
		r.Need(f.UnitCoef != nil && f.UnitCoef.Is(units, k) &&
			f.UnitSE != nil && f.UnitSE.Is(units, k), "unit_coef")
	}
	if f.Estimator == panel.PooledMeanGroup {
		r.Need(f.Jackknife != nil && f.Jackknife.Is(long, long) &&
			f.About.Standard != nil && f.About.Standard.Is(long, long), "jackknife")
	}
}

func (f *result) Nobs() int                                { return f.N }
func (f *result) LogLik() (logLik float64, parameters int) { return f.About.LogLik, f.About.Parameters }

// adjusts reports whether the first coefficient is an adjustment, as y has lags.
func (f *result) adjusts() bool { return f.About.LongRun[0] > 0 }

// Blocks implements fit.Fit.
func (f *result) Blocks() []fit.Block {
	b := fit.NewBlock(f.Coef.Names, f.Coef.Values, f.Cov.Columns(), fit.Normal)
	levels.InParts(b.Terms)
	if f.adjusts() {
		b.Terms[0].P = math.NaN() // its z is not normal if there is no long run
	}
	return []fit.Block{b}
}

func (f *result) longRunNames() []string {
	return value.Map(numeric.Pick(f.Coef.Names, f.About.LongRun), func(name string) string {
		return strings.TrimPrefix(name, ardl.LongRunPrefix)
	})
}

func (f *result) longRun() panel.Estimates {
	return panel.Estimates{Coef: f.Coef.Values, Cov: f.Cov.Columns()}.Part(f.About.LongRun)
}

// eachUnit gives the range of the observations of each unit.
func (f *result) eachUnit(visit func(name string, from, to int)) {
	from := 0
	for i, n := range f.Sizes.Values {
		visit(f.Sizes.Names[i], from, from+n)
		from += n
	}
}

type coefArgs struct {
	Fit   *result `arg:"object"`
	Units bool    `arg:"units = FALSE"`
}

func coef(_ *eval.Call, a coefArgs) value.Value {
	if !a.Units {
		return record.Encode(a.Fit.Coef)
	}
	if a.Fit.UnitCoef == nil {
		panic(value.Errorf(`with model = "dfe" all units have the same coefficients; ` +
			`for their own use "mg" or "pmg"`))
	}
	return a.Fit.UnitCoef.Value()
}

type longrunArgs struct {
	Fit *result `arg:"fit"`
}

func longrun(c *eval.Call, a longrunArgs) value.Value {
	f, long := a.Fit, a.Fit.longRun()
	about := fit.About{
		Title: "Long-run coefficients of " + f.About.Variables[0],
		Notes: []string{
			estimatorNames[f.Estimator] + "; standard errors: " + f.errorKind() +
				". They hold only if there is a long run: see xtwest.",
		},
	}
	return fit.Titled(c, fit.NewBlock(f.longRunNames(), long.Coef, long.Cov, fit.Normal).Table(),
		about, f.Cautions...)
}
