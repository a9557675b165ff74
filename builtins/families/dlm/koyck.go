package dlm

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/diagnose"
	"github.com/tsl-lang/tsl/models/dlm"
	"github.com/tsl-lang/tsl/models/inference"
)

type koyckArgs struct {
	vectorArgs
	Intercept bool `arg:"intercept = TRUE"`
	formulaArgs
	Endogenous string `arg:"endogenous = 'y'" of:"y x" is:"caseless"`
	timeArg
}

func koyck(c *eval.Call, a koyckArgs) value.Value {
	in := seriesArgs{a.formulaArgs, a.vectorArgs}.read(c, sample.Open, "X", "Y")
	opts := dlm.KoyckOptions{NoIntercept: !a.Intercept || in.noIntercept, InstrumentX: a.Endogenous == "x"}
	k := value.Must(dlm.FitKoyck(c.Context(), in.Data, opts))
	koyckNote.tell(c, c.Name())

	f := in.newFit(c, "Koyck model of "+in.describe(), k.Model)
	f.Model = record.Encode(newTwoStage(c, k, in.numbers(k.Rows))).(*value.List)
	slopes := value.Map(in.regressors(), func(name string) string { return "beta." + name })
	if len(slopes) == 1 {
		slopes[0] = "beta"
	}
	f.Geometric = new(oneRow(slices.Concat([]string{"alpha"}, slopes, []string{"phi"}),
		slices.Concat([]float64{k.Alpha}, k.Beta, []float64{k.Phi})))
	f.Geometric.RowNames = value.Str("Geometric coefficients: ")
	if !c.Has("endogenous") {
		f.Note = koyckNote.text
	}
	if math.Abs(k.Phi) >= 1 {
		f.Caution("phi is %s, so the lag weights do not die out, and alpha has no meaning; "+
			"difference the series, or use ardlDlm()",
			results.Short(k.Phi))
	}
	return fit.Return(c, f)
}

// twoStage is the regression of a Koyck fit.
type twoStage struct {
	Coef   record.Named[float64] `field:"coefficients"`
	Fitted record.Named[float64] `field:"fitted.values"`
	Y      []float64             `field:"y" len:"residuals"`
	N      int                   `field:"nobs"`
	RSS    float64               `field:"deviance"`
	Log    value.Value           `field:"logLik"`
	twoStageReport
}

// twoStageReport is what the regression shares with its summary.
type twoStageReport struct {
	Cov          record.Matrix         `field:"vcov"`
	Residuals    record.Named[float64] `field:"residuals"`
	DF           int                   `field:"df.residual"`
	Sigma        float64               `field:"sigma"`
	R2           float64               `field:"r.squared"`
	AdjustedR2   float64               `field:"adj.r.squared"`
	Wald         []float64             `field:"waldtest" len:"4"` // F, its p-value, and its degrees of freedom
	Diagnostics  *record.Matrix        `field:"diagnostics,omit"`
	Instrumented []string              `field:"instrumented"`
	Call         value.Value           `field:"call"`
}

func (*twoStage) Class() []string { return []string{"tsls"} }
func (*twoStage) Origin() string  { return "the model of a fit from koyckDlm()" }

// Open implements record.Opener.
func (t *twoStage) Open(r record.Reader) { r.Need(t.Cov.Is(t.Coef.Len(), t.Coef.Len()), "vcov") }

func (t *twoStage) Nobs() int                           { return t.N }
func (t *twoStage) SumOfSquares() (rss float64, df int) { return t.RSS, t.DF }
func (t *twoStage) RSquared() (plain, adjusted float64) { return t.R2, t.AdjustedR2 }

func (t *twoStage) LogLik() (logLik float64, parameters int) {
	return inference.LogLik(t.RSS, t.N, nil), t.Coef.Len() + 1
}

func (t *twoStage) Blocks() []fit.Block {
	return []fit.Block{fit.NewBlock(t.Coef.Names, t.Coef.Values, t.Cov.Columns(), float64(t.DF))}
}

func (t twoStageReport) Heading(*eval.Call) (title string, facts []string) {
	return "Two-stage least squares; instrumented: " + strings.Join(t.Instrumented, ", "), nil
}

func newTwoStage(c *eval.Call, k *dlm.Koyck, numbers []int) *twoStage {
	rows := value.Map(numbers, func(row int) string { return strconv.Itoa(row + 1) })
	t := &twoStage{
		Coef:   record.Name(k.Names, k.Coef),
		Fitted: record.Name(rows, k.Fitted()),
		Y:      k.Y,
		N:      len(k.Y),
		RSS:    k.RSS,
	}
	t.twoStageReport = twoStageReport{
		Cov:          record.Square(k.Names, k.Cov),
		Residuals:    record.Name(rows, k.Residuals),
		DF:           k.DF,
		Sigma:        math.Sqrt(k.Variance()),
		R2:           k.RSquared,
		AdjustedR2:   k.AdjRSquared,
		Wald:         []float64{k.Wald.Statistic, k.Wald.P, float64(k.Wald.DF[0]), float64(k.Wald.DF[1])},
		Diagnostics:  new(instrumentTests(k)),
		Instrumented: k.Instrumented,
		Call:         c.Language(),
	}
	logLik, parameters := t.LogLik()
	t.Log = fit.LogLik(logLik, parameters, t.N)
	return t
}

func instrumentTests(k *dlm.Koyck) record.Matrix {
	names := []string{"Weak instruments"}
	if len(k.Weak) > 1 {
		names = value.Map(k.Instrumented, func(name string) string { return "Weak instruments (" + name + ")" })
	}
	rows := value.Map(append(slices.Clone(k.Weak), k.WuHausman, k.Sargan), func(t diagnose.Test) []float64 {
		row := []float64{float64(t.DF[0]), math.NaN(), t.Statistic, t.P}
		if len(t.DF) > 1 {
			row[1] = float64(t.DF[1])
		}
		return row
	})
	return record.ByRows(rows, append(names, "Wu-Hausman", "Sargan"),
		[]string{"df1", "df2", "statistic", "p-value"})
}
