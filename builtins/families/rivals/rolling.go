package rivals

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/onestep"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/rivals"
)

const fittedNote = "fitted values, which have seen the y that they stand for"

// windowsIn returns the distinct windows in an argument, smallest first. The data have n periods.
func windowsIn(a args.Arg, n int) []int {
	want := fmt.Sprintf("from 1 to %d, the number of periods, and whole", n)
	if v := a.Value(); !value.IsNumeric(v) || v.Len() == 0 {
		panic(a.Refuse(want))
	}
	windows := value.Map(a.Floats(), func(w float64) int {
		if !(w >= 1 && w <= float64(n)) || w != math.Floor(w) {
			panic(value.Errorf("%s must be %s, not %s", a.Name, want, results.Exact(w)))
		}
		return int(w)
	})
	slices.Sort(windows)
	return slices.Compact(windows)
}

func oneWindow(a args.Arg, n int) int {
	if a.Value().Len() > 1 {
		panic(a.Refuse("one number"))
	}
	return windowsIn(a, n)[0]
}

// optionalData are the first parameters of a function that can do without regressors.
type optionalData struct {
	Y args.Arg `arg:"y"`
	X args.Arg `arg:"x = NULL"`
}

type raceArgs struct {
	Constant *bool `arg:"c = TRUE"`
	InSample *bool `arg:"insample = FALSE"`
}

// race is the data, and how the rivals use them.
type race struct {
	onestep.Data
	rivals rivals.Race
}

func (a raceArgs) race(c *eval.Call, data onestep.DataArgs) race {
	d := data.Read(c)
	value.Check(d.Check())
	return race{d, rivals.Race{
		Data:       d.Data,
		NoConstant: !args.Or(a.Constant, true),
		InSample:   args.Or(a.InSample, false),
	}}
}

// used joins the columns of the variables that the fits have.
func (r race) used(c *eval.Call, columns [][]float64) record.Matrix {
	if r.rivals.HasConstant() {
		return r.Join(c, r.Variables, columns...)
	}
	return r.Join(c, r.Variables[1:], columns[1:]...)
}

// regression is the result of rec.reg and roll.reg. Each field has a value for each period.
type regression struct {
	Forecast []float64     `field:"y.hat" len:"y"`
	AIC      []float64     `field:"AIC"`
	AICc     []float64     `field:"AICc"`
	BIC      []float64     `field:"BIC"`
	MSE      []float64     `field:"MSE"`
	Coef     record.Matrix `field:"coeff."`
	P        record.Matrix `field:"p.val." len:"coeff."`
	Window   int           `field:"window,omit,double"`
	onestep.Observed
	fit.Doubts
	SawY bool        `field:"insample,attr,omit"`
	Call value.Value `field:"call,attr,omit"`
}

func (*regression) Class() []string { return []string{"reg"} }
func (*regression) Origin() string  { return "a result of rec.reg() or roll.reg()" }

// Open implements record.Opener.
func (f *regression) Open(r record.Reader) {
	f.Check(r)
	r.Need(f.Paths(f.Coef), "coeff.")
	r.Need(f.Paths(f.P), "p.val.")
}

// Blocks implements fit.Fit.
func (f *regression) Blocks() []fit.Block {
	blocks := onestep.LastPeriod(f.Coef)
	for j, p := range f.P.Row(f.P.Rows - 1) {
		blocks[0].Terms[j].P = p
	}
	return blocks
}

// OneStep implements onestep.Forecaster.
func (f *regression) OneStep() (onestep.Observed, []float64, record.Matrix) {
	return f.Observed, f.Forecast, f.Coef
}

// Report implements fit.Reporter.
func (f *regression) Report(c *eval.Call) *document.Document { return f.Printout(c, true) }

// Printout implements onestep.Forecaster.
func (f *regression) Printout(c *eval.Call, full bool) *document.Document {
	title := "Recursive regression"
	if f.Window > 0 {
		title = "Rolling regression"
	}
	doc := onestep.Printout(c, title, f)
	if f.Window > 0 {
		doc.Facts = []string{fmt.Sprintf("Rolling window: %d", f.Window)}
	}
	if full {
		t := newProfile("Frequency when p-values for t-test are less than:", f.P)
		t.addShares(f.P, "")
		doc.Add(t.Table)
	}
	if f.SawY {
		doc.Note("* errors of " + fittedNote)
	}
	return doc
}

func (r race) regress(c *eval.Call, window int) *regression {
	f := value.Must(r.rivals.Rolling(c.Context(), window))
	return &regression{
		Forecast: f.Values,
		AIC:      f.Criteria[rivals.AIC],
		AICc:     f.Criteria[rivals.AICc],
		BIC:      f.Criteria[rivals.BIC],
		MSE:      f.Criteria[rivals.MSE],
		Coef:     r.used(c, f.Coef),
		P:        r.used(c, f.P),
		Window:   window,
		Observed: r.Observed(c),
		Doubts:   r.Doubts,
		SawY:     f.Fitted,
	}
}

type recursiveArgs struct {
	optionalData
	raceArgs
}

func recReg(c *eval.Call, a recursiveArgs) value.Value {
	r := a.race(c, onestep.DataArgs(a.optionalData))
	f := r.regress(c, len(r.Y))
	f.Window = 0
	f.Call = c.Language()
	return fit.Return(c, f)
}

type rollingArgs struct {
	optionalData
	Window args.Arg `arg:"window"`
	raceArgs
}

func rollReg(c *eval.Call, a rollingArgs) value.Value {
	r := a.race(c, onestep.DataArgs(a.optionalData))
	f := r.regress(c, oneWindow(a.Window, len(r.Y)))
	f.Call = c.Language()
	return fit.Return(c, f)
}

// regressionGrid is the result of grid.roll.reg.
type regressionGrid struct{ onestep.Grid[*regression] }

func (*regressionGrid) Class() []string { return []string{"grid.roll.reg"} }
func (*regressionGrid) Origin() string  { return "a result of grid.roll.reg()" }

// Report implements fit.Reporter.
func (g *regressionGrid) Report(c *eval.Call) *document.Document {
	doc := g.Printout(c, "window")
	if g.Fits[0].SawY {
		doc.Note("* errors of " + fittedNote)
	}
	return doc
}

type gridArgs struct {
	optionalData
	Windows  args.Arg `arg:"grid.window"`
	Parallel args.Arg `arg:"parallel.grid = NULL"` // has no effect
	raceArgs
}

func gridRollReg(c *eval.Call, a gridArgs) value.Value {
	r := a.race(c, onestep.DataArgs(a.optionalData))
	windows := windowsIn(a.Windows, len(r.Y))
	slices.Reverse(windows)
	c.Reserve(len(windows)*len(r.Y), 16*len(r.Variables)+48)
	fits := value.Map(windows, func(window int) *regression { return r.regress(c, window) })
	return fit.Return(c, &regressionGrid{onestep.NewGrid(fits, value.Map(windows, strconv.Itoa), r.Doubts)})
}
