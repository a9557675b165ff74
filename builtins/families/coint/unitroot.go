package coint

import (
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/diagnose"
	"github.com/tsl-lang/tsl/models/unitroot"
)

// dickeyFuller is the result of dfuller.
type dickeyFuller struct {
	fit.HTest
	Critical      record.Named[float64] `field:"cv" len:"3"`
	N             int                   `field:"n"`
	Deterministic string                `field:"deterministic"`
	Fit           value.Value           `field:"fit"`
	Periods       []string              `field:"periods,omit"`
	fit.Doubts
}

func (*dickeyFuller) Class() []string { return []string{"dfuller", "htest"} }
func (*dickeyFuller) Origin() string  { return "a result of dfuller()" }

// Open implements record.Opener.
func (t *dickeyFuller) Open(r record.Reader) {
	r.Need(t.Statistic.Len() == 1 && t.Parameter.Len() == 1 && t.P != nil, "statistic, parameter or p.value")
}

// Report implements fit.Reporter.
func (t *dickeyFuller) Report(c *eval.Call) *document.Document {
	table := document.New("Statistic", "10%", "5%", "1%", "p-value").Widen(8)
	cells := []document.Cell{document.Fixed(t.Statistic.Values[0], 3)}
	for _, critical := range t.Critical.Values {
		cells = append(cells, document.Fixed(critical, 3))
	}
	table.AddRow("Z(t)", append(cells, document.P(*t.P, 4))...)

	lags := results.Counted(int(t.Parameter.Values[0]), "lag")
	if criterion := value.Get(value.Get(t.Fit, "model"), "criterion"); criterion.Len() == 1 {
		lags += " chosen by " + results.Criterion(value.AsStrings(c, criterion)[0])
	}
	size := results.Counted(t.N, "observation")
	if n := len(t.Periods); n > 0 {
		size = fmt.Sprintf("Sample: %s to %s, %s", t.Periods[0], t.Periods[n-1], size)
	}
	finding := "do not show"
	if *t.P < 0.05 {
		finding = "show"
	}
	return &document.Document{
		Title:  t.Method,
		Facts:  []string{"H0: " + t.Data + " has a unit root", size + ", " + lags + ", " + t.Deterministic},
		Tables: []*document.Table{table},
		Notes: []string{
			fmt.Sprintf("At the 5%% level the data %s that %s returns to a stable path.", finding, t.Data),
		},
	}
}

var termWords = map[unitroot.Terms]string{
	unitroot.Constant:   "intercept",
	unitroot.NoConstant: "no intercept",
	unitroot.Trend:      "intercept and trend",
	unitroot.Drift:      "intercept, with drift under H0",
}

type seriesArg struct {
	X args.Arg `arg:"x"`
}

type dfullerArgs struct {
	seriesArg
	Lags       args.Arg       `arg:"lags = 0"`
	Trend      bool           `arg:"trend = FALSE"`
	Drift      bool           `arg:"drift = FALSE"`
	NoConstant bool           `arg:"noconstant = FALSE"`
	Subset     args.Arg       `arg:"subset = NULL"`
	MaxLags    int            `arg:"maxlags = 4" min:"0"`
	Criterion  ardl.Criterion `arg:"ic = 'bic'" of:"aic aicc bic hq" is:"caseless"`
	Time       args.Lazy      `arg:"time = NULL"`
}

func (a dfullerArgs) terms() unitroot.Terms {
	switch {
	case a.Trend && a.Drift, a.NoConstant && (a.Trend || a.Drift):
		panic(value.Errorf("trend, drift and noconstant exclude each other; set at most one"))
	case a.Trend:
		return unitroot.Trend
	case a.Drift:
		return unitroot.Drift
	case a.NoConstant:
		return unitroot.NoConstant
	}
	return unitroot.Constant
}

func dfuller(c *eval.Call, a dfullerArgs) value.Value {
	x := ardl.Series{Name: a.X.Text(), Values: sample.Single(a.X)}
	source := sample.Open(c)
	source.Take(len(x.Values), a.X)
	opts := unitroot.Options{
		Terms:     a.terms(),
		Criterion: a.Criterion,
		Subset:    source.Subset(len(x.Values)),
		Grid:      source.Grid,
	}
	if lags := a.Lags.Floats(); len(lags) == 1 && math.IsNaN(lags[0]) {
		opts.Search, opts.Lags = true, a.MaxLags
	} else {
		opts.Lags = c.AtLeast(a.Lags.Name, 0)
	}
	r := value.Must(unitroot.DickeyFuller(c.Context(), x, opts))
	dated := source.Dated(r.Model.Sample)
	t := &dickeyFuller{
		HTest: fit.NewHTest("Augmented Dickey-Fuller test", x.Name,
			"Z(t)", diagnose.Test{Statistic: r.Statistic, P: r.P}),
		Critical:      fit.Levels(r.Critical),
		N:             r.Model.N(),
		Deterministic: termWords[opts.Terms],
		Fit:           record.Encode(levels.Of(c, r.Model, ardl.EC, source.Time, dated)),
		Periods:       dated.Periods,
	}
	t.Add(source.Cautions(r.Model.Sample, r.Lags+1)...)
	t.Parameter.Add("lags", float64(r.Lags))
	return fit.Return(c, t)
}

// tabulated is a test of R's tseries, whose p-value comes from a table.
type tabulated struct {
	unitroot.Test
	method, statistic, parameter string
	lags                         int
	alternative                  string // may be empty
}

func (t tabulated) result(c *eval.Call, data args.Arg) value.Value {
	if t.alternative == "explosive" {
		t.P, t.Beyond = 1-t.P, -t.Beyond
	}
	switch {
	case t.Beyond < 0:
		c.Warnf("p-value smaller than printed p-value")
	case t.Beyond > 0:
		c.Warnf("p-value greater than printed p-value")
	}
	test := fit.NewHTest(t.method, data.Text(), t.statistic, diagnose.Test{Statistic: t.Statistic, P: t.P})
	test.Parameter.Add(t.parameter, float64(t.lags))
	test.Alternative = t.alternative
	return record.Encode(test)
}

type sidedArgs struct {
	seriesArg
	Alternative string `arg:"alternative = c('stationary', 'explosive')"`
}

type adfArgs struct {
	sidedArgs
	Lags args.Arg `arg:"k = trunc((length(x) - 1)^(1/3))"`
}

func adfTest(c *eval.Call, a adfArgs) value.Value {
	x := sample.Single(a.X)
	lags := unitroot.ADFLags(len(x))
	if a.Lags.Has() {
		lags = c.AtLeast(a.Lags.Name, 0)
	}
	test := value.Must(unitroot.ADF(c.Context(), x, lags))
	return tabulated{
		test, "Augmented Dickey-Fuller Test", "Dickey-Fuller", "Lag order", lags, a.Alternative,
	}.result(c, a.X)
}

const truncation = "Truncation lag parameter"

type ppArgs struct {
	sidedArgs
	Type  string `arg:"type = c('Z(alpha)', 'Z(t_alpha)')"`
	Short bool   `arg:"lshort = TRUE"`
}

func ppTest(c *eval.Call, a ppArgs) value.Value {
	x := sample.Single(a.X)
	lags := unitroot.TruncationLag(len(x)-1, a.Short)
	test, asT, err := unitroot.PhillipsPerron(c.Context(), x, lags)
	value.Check(err)
	if a.Type == "Z(t_alpha)" {
		test = asT
	}
	return tabulated{
		test, "Phillips-Perron Unit Root Test", "Dickey-Fuller " + a.Type, truncation, lags, a.Alternative,
	}.result(c, a.X)
}

type kpssArgs struct {
	seriesArg
	Null  string `arg:"null = c('Level', 'Trend')"`
	Short bool   `arg:"lshort = TRUE"`
}

func kpssTest(c *eval.Call, a kpssArgs) value.Value {
	x := sample.Single(a.X)
	lags := unitroot.TruncationLag(len(x), a.Short)
	test := value.Must(unitroot.KPSS(c.Context(), x, a.Null == "Trend", lags))
	return tabulated{
		test, "KPSS Test for " + a.Null + " Stationarity", "KPSS " + a.Null, truncation, lags, "",
	}.result(c, a.X)
}
