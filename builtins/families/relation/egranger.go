package relation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/diagnose"
	"github.com/tsl-lang/tsl/models/unitroot"
)

// residualTest is the result of egranger.
type residualTest struct {
	fit.HTest
	Critical   record.Named[float64] `field:"cv" len:"3"`
	Fit        *value.List           `field:"fit"`
	Breakpoint value.Value           `field:"breakpoint"`
	Path       []float64             `field:"path,omit"` // the statistic at each break
	Facts      []string              `field:"facts"`
	When       value.Value           `field:"when"` // the time of each observation
	fit.Doubts
}

func (*residualTest) Class() []string { return []string{"egranger", "htest"} }
func (*residualTest) Origin() string  { return "a result of egranger()" }

// Open implements record.Opener.
func (t *residualTest) Open(r record.Reader) {
	r.Need(t.Statistic.Len() == 1 && t.P != nil, "statistic or p.value")
	first, last := unitroot.TrimmedRange(t.When.Len())
	r.Need(t.Path == nil || len(t.Path) == last-first+1, "path")
	r.Need(value.Get(t.Fit, "residuals").Len() == t.When.Len(), "fit")
}

type egrangerArgs struct {
	formulaArgs
	Trend bool           `arg:"trend = FALSE"`
	Shift unitroot.Shift `arg:"shift = c('none', 'level', 'regime')"`
	sample.LagArgs
	rowArgs
}

func egranger(c *eval.Call, a egrangerArgs) value.Value {
	in := a.read(c)
	o := unitroot.ResidualOptions{Trend: a.Trend, Shift: a.Shift, Lags: a.Choice()}
	found := value.Must(unitroot.EngleGranger(c.Context(), in.Series[0], in.Series[1:], o))
	method := "Engle-Granger test"
	names := sample.Names(in.Series)
	if a.Shift != unitroot.NoShift {
		method = "Gregory-Hansen test"
	}
	data := names[0] + " and " + strings.Join(names[1:], ", ")
	t := &residualTest{
		HTest:      fit.NewHTest(method, data, "Z(t)", diagnose.Test{Statistic: found.Statistic, P: found.P}),
		Critical:   fit.Levels(found.Critical),
		Fit:        linear(c, a.columns(in, found.Break), true),
		Breakpoint: in.source.Stamps([]int{-1}),
		Path:       found.Path,
		Facts:      []string{a.describe(in, found)},
		When:       in.source.Axis(in.Rows),
		Doubts:     fit.Doubts{Cautions: in.Cautions},
	}
	t.Parameter.Add("lags", float64(found.Lags))
	if found.Break > 0 {
		row := in.Rows[found.Break-1]
		t.Breakpoint = in.source.Stamps([]int{row})
		what := map[unitroot.Shift]string{
			unitroot.LevelShift:  "the intercept",
			unitroot.RegimeShift: "every coefficient",
		}
		t.Facts = append(t.Facts, fmt.Sprintf("Break in %s after %s", what[a.Shift], in.source.Label(row)))
	}
	return fit.Return(c, t)
}

// columns are those of the first regression: y, the regressors,
// the columns of a shift after so many rows, the trend.
func (a egrangerArgs) columns(in input, before int) []ardl.Series {
	var trend []ardl.Series
	if a.Trend {
		periods := numeric.Sequence(in.Start+1, in.Start+len(in.Rows))
		trend = []ardl.Series{{Name: "trend", Values: periods}}
	}
	after := func(name string, x []float64) ardl.Series {
		return ardl.Series{Name: name, Values: slices.Concat(make([]float64, before), x[before:])}
	}
	var shifts []ardl.Series
	if a.Shift != unitroot.NoShift {
		shifts = append(shifts, after("shift", numeric.Ones(len(in.Rows))))
	}
	if a.Shift == unitroot.RegimeShift {
		for _, x := range slices.Concat(in.Series[1:], trend) {
			shifts = append(shifts, after("shift:"+x.Name, x.Values))
		}
	}
	return slices.Concat(in.Series, shifts, trend)
}

func (a egrangerArgs) describe(in input, found *unitroot.ResidualTest) string {
	lags := results.Counted(found.Lags, "lag")
	terms := "intercept"
	if p := found.Procedure; p.Search {
		lags += fmt.Sprintf(" chosen by %s from 0 to %d", results.Criterion(string(p.Criterion)), p.Lags)
	}
	if a.Trend {
		terms = "intercept and trend"
	}
	dated := in.source.Dated(in.Rows)
	return fmt.Sprintf("Sample: %s, %s; %s; %s", dated.Span(dated.Numbers(in.Rows)),
		results.Counted(len(in.Rows), "observation"), lags, terms)
}

// Report implements fit.Reporter.
func (t *residualTest) Report(*eval.Call) *document.Document {
	table := document.New("Statistic", "10%", "5%", "1%", "p-value").Widen(8)
	cells := value.Map(slices.Concat(t.Statistic.Values, t.Critical.Values), func(x float64) document.Cell {
		return document.Fixed(x, 3)
	})
	table.AddRow("Z(t)", append(cells, document.P(*t.P, 4))...)
	table.Notes = []string{
		"The critical values and the p-value are simulated for this length and these searches.",
	}
	finding, given := "do not show", ""
	if *t.P <= 0.05 {
		finding = "show"
	}
	if t.Path != nil {
		given = ", allowing for one break"
	}
	return &document.Document{
		Title:  t.Method,
		Facts:  append([]string{"H0: no cointegration between " + t.Data}, t.Facts...),
		Tables: []*document.Table{table},
		Notes: []string{
			fmt.Sprintf("At the 5%% level the data %s that these series move together in the long run%s.",
				finding, given),
		},
	}
}

// Chart implements fit.Charted: the residuals, or the statistic at each break.
func (t *residualTest) Chart(c *eval.Call) *chart.Page {
	line := figure.Along(c, t.When)
	if t.Path == nil {
		return chart.NewPage(line.Residuals("Residuals of "+t.Data,
			"residual", value.AsFloats(c, value.Get(t.Fit, "residuals"))))
	}
	first, last := unitroot.TrimmedRange(len(line.Times))
	return chart.NewPage(line.Panel(t.Method, "Z(t) at each break").Add(
		chart.Line{X: line.Times[first-1 : last], Y: t.Path, Label: "statistic"},
		chart.HLine{Y: t.Critical.Values[1], Style: figure.Reference, Label: "5% value"}))
}

type poArgs struct {
	X      args.Arg `arg:"x"`
	Demean bool     `arg:"demean = TRUE"`
	Short  bool     `arg:"lshort = TRUE"`
}

func poTest(c *eval.Call, a poArgs) value.Value {
	source, series := readSystem(a.X)
	stretch := source.Stretch(nil, series...)
	test, lags, err := unitroot.PhillipsOuliaris(c.Context(), stretch.Series, a.Demean, a.Short)
	value.Check(err)
	statistic := "Phillips-Ouliaris standard"
	if a.Demean {
		statistic = "Phillips-Ouliaris demeaned"
	}
	h := fit.NewHTest("Phillips-Ouliaris Cointegration Test", a.X.Text(),
		statistic, diagnose.Test{Statistic: test.Statistic, P: test.P})
	h.Parameter.Add("Truncation lag parameter", float64(lags))
	fit.Doubts{Cautions: stretch.Cautions}.Warn(c)
	if test.Beyond != 0 {
		side := "smaller"
		if test.Beyond > 0 {
			side = "greater"
		}
		c.Warnf("the true p-value is %s than the one given, where the table ends; "+
			"egranger() simulates its p-value", side)
	}
	return record.Encode(h)
}
