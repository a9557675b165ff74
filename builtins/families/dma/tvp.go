package dma

import (
	"math"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/onestep"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dma"
)

// varying is the result of tvp.
type varying struct {
	Forecast []float64     `field:"y.hat" len:"y"`
	Coef     record.Matrix `field:"thetas"`
	Density  []float64     `field:"pred.dens."`
	onestep.Observed
	fit.Doubts
	Call value.Value `field:"call,attr,omit"`
}

func (*varying) Class() []string { return []string{"tvp"} }
func (*varying) Origin() string  { return "a result of tvp()" }

// Open implements record.Opener.
func (f *varying) Open(r record.Reader) {
	f.Check(r)
	r.Need(f.Paths(f.Coef), "thetas")
}

func (f *varying) Blocks() []fit.Block                    { return onestep.LastPeriod(f.Coef) }
func (f *varying) Report(c *eval.Call) *document.Document { return f.Printout(c, true) }

// OneStep implements onestep.Forecaster.
func (f *varying) OneStep() (onestep.Observed, []float64, record.Matrix) {
	return f.Observed, f.Forecast, f.Coef
}

// Printout implements onestep.Forecaster.
func (f *varying) Printout(c *eval.Call, _ bool) *document.Document {
	return onestep.Printout(c, "Time-varying regression", f)
}

func (f *varying) coefficients() onestep.Quantity {
	return onestep.Quantity{Title: "Coefficient", Paths: f.Coef, RankedBy: f.Coef}
}

func plotTVP(c *eval.Call, a onestep.PlotArgs[*varying]) value.Value {
	line := a.Result.Timeline(c)
	return graphics.DrawViews(c, []int{1, 2, 3},
		append(line.Forecasts(a.Result.Call, a.Result.Forecast), line.Both(a.Result.coefficients())...)...)
}

type varianceArgs struct {
	W     args.Arg `arg:"W = 'reg'"`
	Kappa *float64 `arg:"kappa = NULL"`
}

type tvpArgs struct {
	onestep.DataArgs
	V      args.Arg `arg:"V"`
	Lambda float64  `arg:"lambda"`
	varianceArgs
	Constant *bool `arg:"c = TRUE"`
}

func newVarying(c *eval.Call, d onestep.Data, lambda float64, constant *bool, filter dma.Filter) *varying {
	c.Reserve(len(d.Y), 16*len(d.Variables))
	path := value.Must(dma.TVP(c.Context(), d.Data, lambda, args.Or(constant, true), filter))
	return &varying{
		Forecast: path.Forecast,
		Coef:     d.Join(c, d.Variables[len(d.Variables)-len(path.Coef):], path.Coef...),
		Density:  value.Map(path.LogDensity, math.Exp),
		Observed: d.Observed(c),
		Doubts:   d.Doubts,
	}
}

func fitTVP(c *eval.Call, a tvpArgs) value.Value {
	f := newVarying(c, a.Read(c), a.Lambda, a.Constant, newFilter(a.V, a.W, a.Kappa))
	f.Call = c.Language()
	return fit.Return(c, f)
}

// varyingGrid is the result of grid.tvp.
type varyingGrid struct{ onestep.Grid[*varying] }

func (*varyingGrid) Class() []string                          { return []string{"grid.tvp"} }
func (*varyingGrid) Origin() string                           { return "a result of grid.tvp()" }
func (g *varyingGrid) Report(c *eval.Call) *document.Document { return g.Printout(c, "lambda") }

type gridTVPArgs struct {
	onestep.DataArgs
	V       args.Arg `arg:"V"`
	Lambdas args.Arg `arg:"grid.lambda"`
	varianceArgs
	Parallel args.Arg `arg:"parallel.grid = NULL"` // has no effect
	Constant *bool    `arg:"c = TRUE"`
}

func gridTVP(c *eval.Call, a gridTVPArgs) value.Value {
	d := a.Read(c)
	lambdas := factors(a.Lambdas, a.Lambdas.Value())
	filter := newFilter(a.V, a.W, a.Kappa)
	fits := value.Map(lambdas, func(lambda float64) *varying {
		return newVarying(c, d, lambda, a.Constant, filter)
	})
	return fit.Return(c, &varyingGrid{onestep.NewGrid(fits, value.Map(lambdas, results.Exact), d.Doubts)})
}

func plotGridTVP(c *eval.Call, a onestep.PlotArgs[*varyingGrid]) value.Value {
	return a.Result.Draw(c, "lambda", "λ ", (*varying).coefficients)
}
