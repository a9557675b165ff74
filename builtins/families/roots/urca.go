package roots

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/unitroot"
)

// tested is an argument that is one series, without the missing values at its ends.
type tested struct {
	ardl.Series
	stretch sample.Stretch
	source  *sample.Source
}

// Read implements args.Custom.
func (x *tested) Read(a args.Arg) {
	values := sample.Single(a)
	x.source = sample.OpenUnbroken(a.Call)
	x.source.Take(len(values), a)
	x.stretch = x.source.Stretch(nil, ardl.Series{Name: a.Text(), Values: values})
	x.Series = x.stretch.Series[0]
}

// run tests the series, and starts the result of the builtin that is called.
func (x tested) run(c *eval.Call, name string, p unitroot.Procedure) (*seriesTest, *unitroot.Outcome) {
	found := value.Must(p.Run(c.Context(), x.Series))
	rows := x.stretch.Rows
	t := &seriesTest{
		Y:         x.Values,
		Lag:       &found.Lags,
		Statistic: record.Array{Data: found.Statistics},
		Name:      name,
		Doubts:    fit.Doubts{Cautions: x.stretch.Cautions},
		Classes:   []string{c.Name(), "urca"},
		About: about{
			Series: x.Name,
			When:   x.source.Axis(rows),
			Span: x.source.Label(rows[0]) + " to " +
				strings.TrimPrefix(x.source.Label(rows[len(rows)-1]), "row "),
			Method:    p.Method,
			Terms:     p.Terms,
			Lags:      p.Lags,
			Criterion: p.Criterion,
			BreakIn:   p.Break,
		},
	}
	points := p.Printed(len(x.Values))
	if points == nil {
		points = [][]float64{{math.NaN(), math.NaN(), math.NaN()}}
	}
	rowNames := []string{"critical values"}
	if p.Method == unitroot.JointADF {
		rowNames = t.rowNames()
	}
	t.Critical = asArray(record.ByRows(points, rowNames, t.levels()))
	return t, found
}

func asArray(m record.Matrix) record.Array {
	return record.Array{Data: m.Data, Dims: []int{m.Rows, m.Cols}, Names: [][]string{m.RowNames, m.ColNames}}
}

// regression collects the columns of a test's regression, which start at one value of the series.
type regression struct {
	record.Named[[]float64]
	first, end int
}

// lag adds x at some lag.
func (r *regression) lag(name string, x []float64, lag int) { r.Add(name, x[r.first-lag:r.end-lag]) }

// changes adds the changes in x at some lags. Their names are a prefix and the lag.
func (r *regression) changes(prefix string, x []float64, lags int) {
	for lag := 1; lag <= lags; lag++ {
		r.change(prefix+strconv.Itoa(lag), x, lag)
	}
}

func (r *regression) change(name string, x []float64, lag int) {
	r.Add(name, numeric.Minus(x[r.first-lag:r.end-lag], x[r.first-lag-1:r.end-lag-1]))
}

// ofTime adds a function of the place in the series, counted from 1.
func (r *regression) ofTime(name string, f func(t float64) float64) {
	column := []float64{}
	for t := r.first + 1; t <= r.end; t++ {
		column = append(column, f(float64(t)))
	}
	r.Add(name, column)
}

// fit regresses the first column on the others, and returns the lm with its residuals.
func (r *regression) fit(c *eval.Call, intercept bool) (value.Value, []float64) {
	model := regress.FitColumns(c.Thread, record.Encode(record.Frame{Named: r.Named}).(*value.List), intercept)
	return model.Value(c), model.Residuals
}

func (r *regression) summary(c *eval.Call, intercept bool) (value.Value, []float64) {
	model, residuals := r.fit(c, intercept)
	return c.Invoke("summary", model), residuals
}

var termsByName = map[string]unitroot.Terms{
	"none":     unitroot.NoConstant,
	"drift":    unitroot.Constant,
	"constant": unitroot.Constant,
	"mu":       unitroot.Constant,
	"trend":    unitroot.Trend,
	"tau":      unitroot.Trend,
}

var modelWords = map[string]string{"constant": "with intercept", "trend": "with intercept and trend"}

type dfArgs struct {
	Y      tested `arg:"y"`
	Type   string `arg:"type = c('none', 'drift', 'trend')"`
	Lags   int    `arg:"lags = 1" min:"0"`
	Select string `arg:"selectlags = c('Fixed', 'AIC', 'BIC')"`
}

func urDF(c *eval.Call, a dfArgs) value.Value {
	p := unitroot.Procedure{Method: unitroot.JointADF, Terms: termsByName[a.Type], Lags: a.Lags}
	if a.Select != "Fixed" {
		p.Search = true
		p.Criterion = ardl.Criterion(strings.ToLower(a.Select))
	}
	t, found := a.Y.run(c, "Augmented Dickey-Fuller Test", p)
	t.Model = a.Type
	t.Lag, t.Lags, t.LagsUsed = nil, &a.Lags, &found.Lags
	t.Statistic = asArray(record.ByRows([][]float64{found.Statistics}, []string{"statistic"}, t.rowNames()))

	r := regression{first: a.Lags + 1, end: len(t.Y)}
	r.change("z.diff", t.Y, 0)
	r.lag("z.lag.1", t.Y, 1)
	if p.Terms == unitroot.Trend {
		r.ofTime("tt", func(t float64) float64 { return t - 1 })
	}
	if found.Lags == 1 {
		r.change("z.diff.lag", t.Y, 1)
	} else {
		r.changes("z.diff.lag", t.Y, found.Lags)
	}
	t.Regression, t.Residuals = r.summary(c, p.Terms != unitroot.NoConstant)
	return fit.Return(c, t)
}

type ppArgs struct {
	X      tested `arg:"x"`
	Type   string `arg:"type = c('Z-alpha', 'Z-tau')"`
	Model  string `arg:"model = c('constant', 'trend')"`
	Lags   string `arg:"lags = c('short', 'long')"`
	UseLag *int   `arg:"use.lag = NULL" min:"0"`
}

func urPP(c *eval.Call, a ppArgs) value.Value {
	x := a.X.Values
	p := unitroot.Procedure{Method: unitroot.CurrentAlpha, Terms: termsByName[a.Model]}
	p.Lags = args.Or(a.UseLag, unitroot.TruncationLag(len(x)-1, a.Lags == "short"))
	if a.Type == "Z-tau" {
		p.Method = unitroot.CurrentTau
	}
	t, _ := a.X.run(c, "Phillips-Perron", p)
	t.Y, t.Type, t.Model = x[1:], a.Type, modelWords[a.Model]

	r := regression{first: 1, end: len(x)}
	r.lag("y", x, 0)
	r.lag("y.l1", x, 1)
	if p.Terms == unitroot.Trend {
		r.ofTime("trend", func(t float64) float64 { return t - 1 - float64(len(x)-1)/2 })
	}
	t.Regression, t.Residuals = r.summary(c, true)
	return fit.Return(c, t)
}

type kpssArgs struct {
	Y      tested `arg:"y"`
	Type   string `arg:"type = c('mu', 'tau')"`
	Lags   string `arg:"lags = c('short', 'long', 'nil')"`
	UseLag *int   `arg:"use.lag = NULL" min:"0"`
}

func urKPSS(c *eval.Call, a kpssArgs) value.Value {
	lags := 0
	if a.Lags != "nil" {
		lags = unitroot.TruncationLag(len(a.Y.Values), a.Lags == "short")
	}
	p := unitroot.Procedure{
		Method: unitroot.MethodKPSS,
		Terms:  termsByName[a.Type],
		Lags:   args.Or(a.UseLag, lags),
	}
	t, found := a.Y.run(c, "KPSS", p)
	t.Type, t.Residuals = a.Type, found.Detrended
	return fit.Return(c, t)
}

type ersArgs struct {
	Y     tested `arg:"y"`
	Type  string `arg:"type = 'DF-GLS'" of:"DF-GLS"`
	Model string `arg:"model = c('constant', 'trend')"`
	Lags  int    `arg:"lag.max = 4" min:"0"`
}

func urERS(c *eval.Call, a ersArgs) value.Value {
	p := unitroot.Procedure{Method: unitroot.MethodDFGLS, Terms: termsByName[a.Model], Lags: a.Lags}
	t, found := a.Y.run(c, "Elliott, Rothenberg and Stock", p)
	t.Type, t.Model, t.Detrended = a.Type, modelWords[a.Model], found.Detrended

	r := regression{first: a.Lags + 1, end: len(t.Y)}
	r.change("yd.diff", t.Detrended, 0)
	r.lag("yd.lag", t.Detrended, 1)
	r.changes("yd.diff.lag", t.Detrended, a.Lags)
	t.Regression, _ = r.summary(c, false)
	return fit.Return(c, t)
}

type zaArgs struct {
	Y     tested           `arg:"y"`
	Model unitroot.BreakIn `arg:"model = c('intercept', 'trend', 'both')"`
	Lag   *int             `arg:"lag = NULL" min:"0"`
}

func urZA(c *eval.Call, a zaArgs) value.Value {
	p := unitroot.Procedure{
		Method: unitroot.UntrimmedZA,
		Terms:  unitroot.Trend,
		Lags:   args.Or(a.Lag, 0),
		Break:  a.Model,
	}
	t, found := a.Y.run(c, "Zivot-Andrews", p)
	t.Model = string(a.Model)
	t.Break = found.Break
	t.Path = slices.Clone(found.Path)
	t.Critical = record.Array{Data: t.Critical.Data}
	t.About.BreakLabel = a.Y.source.Label(a.Y.stretch.Rows[found.Break-1])
	if first, last := unitroot.TrimmedRange(len(t.Y)); t.Break < first || t.Break > last {
		t.Caution("the break, after value %d of %d, lies within 15%% of an end, "+
			"where it may only fit an outlier and "+
			`the critical values do not hold; unitroots(tests = "za") leaves the ends out`, t.Break, len(t.Y))
	}

	r := regression{first: p.Lags + 1, end: len(t.Y)}
	r.lag("y", t.Y, 0)
	r.lag("y.l1", t.Y, 1)
	r.ofTime("trend", func(t float64) float64 { return t })
	r.changes("y.dl", t.Y, p.Lags)
	since := func(t float64) float64 { return max(t-float64(found.Break), 0) }
	if a.Model != unitroot.InTrend {
		r.ofTime("du", func(t float64) float64 { return min(since(t), 1) })
	}
	if a.Model != unitroot.InIntercept {
		r.ofTime("dt", since)
	}
	t.Regression, t.Residuals = r.fit(c, true)
	return fit.Return(c, t)
}
