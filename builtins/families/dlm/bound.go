package dlm

import (
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/dlm"
)

// boundsTest is the result of ardlBound.
type boundsTest struct {
	Models struct {
		Null value.Value `field:"modelNull"`
		Full value.Value `field:"modelFull"`
	} `field:"model"`
	Full value.Value `field:"ARDL.model"`
	F    float64     `field:"F.stat"`
	T    float64     `field:"t.stat"`
	levels.Verdict
	Orders     record.Frame  `field:"p"`
	Regressors int           `field:"k"`
	LongRun    record.Matrix `field:"long.run"`
	Serial     *fit.HTest    `field:"bg,omit"`
	LjungBox   *fit.HTest    `field:"lb,omit"`
	Variance   *fit.HTest    `field:"bp,omit"`
	Normality  *fit.HTest    `field:"sp,omit"`
	Call       value.Value   `field:"call"`
	About      boundsAbout   `field:"about"`
	Correction *correction   `field:"ECM,omit"`
	Reset      *fit.HTest    `field:"reset,omit"`
	Stability  *stability    `field:"stability,omit"`
	Charts     *paths        `field:"charts,omit"`
	Periods    []string      `field:"periods,omit"`
	fit.Doubts

	full *regress.Linear
}

type boundsAbout struct {
	Title     string        `field:"title"`
	Case      bounds.Case   `field:"case"`
	Search    string        `field:"search,omit"` // how the orders were found
	HAC       bool          `field:"HAC"`
	Simulated bool          `field:"simulated"`
	Levels    []int         `field:"levels,rows"` // the coefficients that F tests
	Cov       record.Matrix `field:"vcov"`
}

type correction struct {
	Term       []float64             `field:"EC.t"`
	Model      *value.List           `field:"EC.model"`
	Adjustment record.Named[float64] `field:"EC.beta"`
	Data       value.Value           `field:"EC.data"`
}

// stability has the paths under dLagM's names. One that the sample does not allow is nil.
type stability struct {
	Recursive    value.Value `field:"recresid,omit"`
	Cusum        []float64   `field:"cusum,omit"`
	Squares      []float64   `field:"cusumsq,omit"`
	Mosum        []float64   `field:"mosum,omit"`
	SquaresLimit []float64   `field:"cusumsq.limit,omit"`
}

// paths keeps the tests of stability whole, for the report and the plot.
type paths struct {
	Dated value.Value                 `field:"dated,omit"`
	Tests record.Named[*fit.PathTest] `field:"paths"`
}

func (*boundsTest) Class() []string { return []string{"ardlBound"} }
func (*boundsTest) Origin() string  { return "a result of ardlBound()" }

// Open implements record.Opener.
func (t *boundsTest) Open(r record.Reader) {
	t.Check(r)
	t.full = record.Decode[regress.Linear](r.Call, t.Full)
	k, tested := t.full.Coef.Len(), t.About.Levels
	r.Need(t.Decision.Len() == 3, "decision")
	r.Need(len(tested) > 0 && slices.Max(tested) < k && t.About.Cov.Is(k, k), "ARDL.model")
	r.Need(t.LongRun.Is(len(t.LongRun.RowNames), 4), "long.run")
	r.Need(t.Orders.Rows() == 1, "p")
	r.Need(t.About.Case.Check() == nil, "case")
}

type boundArgs struct {
	levelsArgs
	Case      bounds.Case `arg:"case = 3"`
	Orders    args.Arg    `arg:"p = NULL"`
	Remove    args.Arg    `arg:"remove = NULL"`
	AutoOrder bool        `arg:"autoOrder = FALSE"`
	HAC       bool        `arg:"HAC = FALSE"`
	searchArgs
	ECM       bool `arg:"ECM = TRUE"`
	Stability bool `arg:"stability = TRUE"`
	rowsArg
	Quiet bool `arg:"quiet = FALSE"`
	timeArg
}

func bound(c *eval.Call, a boundArgs) value.Value {
	in := a.read(c)
	value.Check(a.Case.Check())
	orders, account := a.orders(c, in)
	b := value.Must(dlm.TestBounds(c.Context(), in.Data, a.options(c, in, orders)))

	t := &boundsTest{
		F:          b.F,
		T:          b.T,
		Verdict:    levels.NewVerdict(c, b.Bounds, b.P, []float64{10, 5, 1}),
		Orders:     oneRow(append([]string{in.Y.Name}, in.regressors()...), orders),
		Regressors: len(in.X),
		Call:       c.Language(),
		Periods:    in.source.Dated(in.layout.Rows(b.Full.Rows)).Periods,
		Doubts:     in.doubts(b.Full.Rows, orders...),
	}
	title := fmt.Sprintf("ARDL bounds test of %s: orders %s; %s", in.describe(),
		results.JoinInts(orders, ", "), in.span(b.Full.Rows))
	t.About = boundsAbout{
		title, a.Case, account, a.HAC, b.Simulated, b.Levels, record.Square(b.Full.Names, b.Cov),
	}
	t.Models.Null = in.asFit(c, "Null model", b.Null)
	t.Models.Full = in.asFit(c, "Full model", b.Full)
	t.Full = value.Get(t.Models.Full, "model")
	t.full = record.Decode[regress.Linear](c, t.Full)
	t.LongRun = t.footing().Block(fit.BlockOf(b.LongRun)).Matrix()
	t.addCautions(c, len(in.Y.Values))
	t.testResiduals(c)
	if a.ECM {
		t.Correction = in.newCorrection(c, b, dlm.ChangeName(in.Y.Name))
	}
	if a.ECM && a.Stability {
		t.testStability(c, b.Correction.Rows, in.dated)
	}

	result := fit.Return(c, t)
	if a.Quiet {
		return result
	}
	c.Invoke("print", result)
	if t.Charts != nil && t.Charts.Tests.Len() > 0 {
		graphics.Show(c.Thread, t.Chart(c))
	}
	return c.Invisible(result)
}

// orders returns the order of y and of each regressor, and how they were found if by a search.
func (a boundArgs) orders(c *eval.Call, in input) (orders []int, account string) {
	search := a.searchOptions(a.rowsArg)
	if a.AutoOrder || !a.Orders.Given() {
		found, account := runSearch(c, in, search)
		if !a.Quiet {
			sampleNote.tell(c, c.Name())
		}
		return boundOrders(found.Q, found.P), account
	}
	p := numbersIn(c, "p", a.Orders.Value())
	count := len(in.X) + 1
	if len(p) != 1 && len(p) != count {
		panic(value.Errorf("p has %d values, but must have 1, or %d: the order of %s, "+
			"then that of each regressor", len(p), count, in.Y.Name))
	}
	return value.Map(value.Recycled(len(p), count), func(i int) int { return whole("p", p[i], 1) }), ""
}

func (a boundArgs) options(c *eval.Call, in input, orders []int) dlm.BoundOptions {
	o := dlm.BoundOptions{Case: a.Case, HAC: a.HAC}
	changes := value.Map(in.regressors(), dlm.ChangeName)
	ofX, ofY := removalParts(a.Remove)
	o.Y = without(c, dlm.ChangeName(in.Y.Name), in.lagsTo("p", 1, orders[0]-1), numbersIn(c, "remove$q", ofY))
	for j, gone := range byRegressor(c, "remove$p", ofX, changes) {
		o.X = append(o.X, without(c, changes[j], in.lagsTo("p", 0, orders[j+1]-1), gone))
	}
	return o
}

// asFit gives a regression of the test the class of a fit.
func (in input) asFit(c *eval.Call, title string, r *dlm.Regression) value.Value {
	response := dlm.ChangeName(in.Y.Name)
	f := &lagFit{Call: c.Language(), Classes: []string{"ardlDlm", "dLagM"}}
	f.About = about{title + " of the bounds test of " + in.describe(), response, r.Rows, in.dated, in.layout}
	f.Dated = in.source.Dated(in.layout.Rows(r.Rows))
	f.Model, f.Matrix = in.linear(c, r, response)
	return record.Encode(f)
}

func (in input) newCorrection(c *eval.Call, b *dlm.Bound, response string) *correction {
	term := b.Series[len(b.Series)-1].Values
	end := b.Full.Rows[len(b.Full.Rows)-1] + 1
	out := &correction{Term: term, Data: frameOf(b.Series, in.numbers(value.Span(end-len(term), end)))}
	out.Model, _ = in.linear(c, b.Correction, response)
	own := 0
	if b.Correction.Intercept {
		own = 1
	}
	out.Adjustment.Add(b.Correction.Names[own], b.Correction.Coef[own])
	return out
}

// ifDefined calls a function of the diagnostics, and gives nil if the sample does not allow its test.
func ifDefined(c *eval.Call, function string, passed ...value.Value) (result value.Value) {
	_ = c.Try(func() { result = c.Invoke(function, passed...) })
	return result
}

// htestOf is ifDefined for a test, whose data it gives a name.
func htestOf(c *eval.Call, name, function string, passed ...value.Value) *fit.HTest {
	result := ifDefined(c, function, passed...)
	if result == nil {
		return nil
	}
	test := record.Decode[fit.HTest](c, result)
	test.Data = name
	return test
}

func (t *boundsTest) testResiduals(c *eval.Call) {
	const name = "ARDL.model"
	residuals := value.Get(t.Full, "residuals")
	t.Serial = htestOf(c, name, "bgtest", t.Full, value.Int(1), value.Str("F"))
	t.LjungBox = htestOf(c, name, "Box.test", residuals, value.Int(1), value.Str("Ljung-Box"))
	t.Variance = htestOf(c, name, "bptest", t.Full)
	t.Normality = htestOf(c, name, "shapiro.test", residuals)
}

// testStability tests the error-correction model, which is fitted to these rows of the data.
func (t *boundsTest) testStability(c *eval.Call, rows []int, dated value.Value) {
	model := t.Correction.Model
	t.Reset = htestOf(c, "EC.model", "resettest", model)
	t.Charts = &paths{Dated: dated}
	path := func(label, function string) *fit.PathTest {
		result := ifDefined(c, function, model)
		if result == nil {
			return &fit.PathTest{}
		}
		test := record.Decode[fit.PathTest](c, result)
		test.Data = "EC.model"
		test.Time = value.Positions(numeric.Pick(rows, rowsOf(c, test)))
		t.Charts.Tests.Add(label, test)
		return test
	}
	cusum := path("CUSUM", "sbcusum")
	squares := path("CUSUM of squares", "sbcusumsq")
	mosum := path("MOSUM", "sbmosum")
	t.Stability = &stability{
		ifDefined(c, "recresid", model), cusum.Process, squares.Process, mosum.Process, squares.Bound,
	}
}

// rowsOf returns the times of a path as rows from 0.
func rowsOf(h value.Host, test *fit.PathTest) []int {
	return value.Map(value.AsFloats(h, test.Time), func(row float64) int { return int(row) - 1 })
}
