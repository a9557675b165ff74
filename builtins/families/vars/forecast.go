package vars

import (
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/kit/system"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

var forecastColumns = []string{"fcst", "lower", "upper", "CI"}

// forecasts is the result of predict.
type forecasts struct {
	Tables record.Named[record.Matrix] `field:"fcst"`
	Y      record.Matrix               `field:"endog"`
	Level  float64                     `field:"ci"`
	System *system.Stored              `field:"levels"`
	fit.Doubts
}

func (*forecasts) Class() []string { return []string{"varprd"} }
func (*forecasts) Origin() string  { return "a forecast of a VAR" }

// Open implements record.Opener.
func (f *forecasts) Open(r record.Reader) {
	r.Need(f.Tables.Len() == f.System.Y.Cols, "fcst")
	for _, table := range f.Tables.Values {
		r.Need(table.Rows > 0 && table.Cols == len(forecastColumns), "fcst")
	}
}

type predictArgs struct {
	Fit    subject  `arg:"object"`
	Steps  int      `arg:"n.ahead = 10" min:"1"`
	Level  float64  `arg:"ci = 0.95" is:"level"`
	Future args.Arg `arg:"dumvar = NULL"`
}

func predict(c *eval.Call, a predictArgs) value.Value {
	s := a.Fit
	mean, se, err := s.Forecast(c.Context(), a.Steps, s.readFuture(c, a.Future, a.Steps))
	value.Check(err)
	f := &forecasts{Y: s.stored.Y, Level: a.Level, System: s.stored, Doubts: s.doubts}
	for j, name := range s.Variables() {
		low, high := figure.Limits(mean[j], se[j], dist.QNorm((1-a.Level)/2, dist.Upper))
		columns := [][]float64{mean[j], low, high, numeric.Minus(high, mean[j])}
		f.Tables.Add(name, record.ByColumns(columns, nil, forecastColumns))
	}
	return record.Encode(f)
}

// labelsAhead labels the periods after the sample. It is nil if they are not known.
func (s subject) labelsAhead(steps int) []string {
	if at := s.stored.Dated().Following(s.Rows()-1, steps); at != nil {
		return value.Map(at, s.stored.Clock.Kind.Label)
	}
	return nil
}

// readFuture reads the exogenous series ahead. Named columns go by name, and dated rows by time.
func (s subject) readFuture(c *eval.Call, a args.Arg, steps int) [][]float64 {
	names := sample.Names(s.Exog)
	switch {
	case len(names) == 0 && a.Given():
		panic(value.Errorf("the model has no exogenous series; leave out %s", a.Name))
	case len(names) == 0:
		return nil
	case !a.Given():
		panic(value.Errorf("%s is missing; give the next %s of %s in it",
			a.Name, results.Counted(steps, "value"),
			strings.Join(names, ", ")))
	}
	var columns [][]float64
	fresh := sample.Timed(a)
	if value.IsFrame(a.Value()) || value.ColNames(a.Value()) != nil {
		fresh = sample.ReadNewdata(a)
		columns = value.Map(names, func(name string) []float64 {
			column := fresh.Column(name)
			if column == nil {
				panic(value.Errorf("%s has no column %s; it needs %s", a.Name, name, strings.Join(names, ", ")))
			}
			return formula.Numbers(c, "column "+name+" of "+a.Name, column)
		})
	} else if _, columns, _, _ = sample.Columns(a); len(columns) != len(names) {
		panic(value.Errorf("%s has %s, but needs one for each of %s", a.Name,
			results.Counted(len(columns), "column"), strings.Join(names, ", ")))
	}
	plan := s.stored.Dated().Ahead(c, fresh, s.Rows()-1, steps)
	if !plan.ByTime && fresh.Rows != steps {
		panic(value.Errorf("%s has %s, but n.ahead is %d; give one row for each step",
			a.Name, results.Counted(fresh.Rows, "row"), steps))
	}
	rows := value.Map(plan.Steps, func(step sample.Step) int { return step.New })
	for j, column := range columns {
		columns[j] = numeric.Pick(column, rows)
		if s.stored.Centres != nil {
			columns[j] = value.Map(columns[j], func(x float64) float64 { return x - s.stored.Centres[j] })
		}
	}
	return columns
}

// Report implements fit.Reporter.
func (f *forecasts) Report(*eval.Call) *document.Document {
	doc := &document.Document{Title: "Forecasts with " + results.Percent(f.Level) + " intervals"}
	for j, m := range f.Tables.Values {
		labels := value.Numbered(m.Rows)
		if at := f.System.Dated().Following(f.System.Y.Rows-1, m.Rows); at != nil {
			labels = value.Map(at, f.System.Clock.Kind.Label)
		}
		t := document.New("Forecast", "Lower", "Upper")
		t.Title = []string{f.Tables.Names[j] + ":"}
		for i, label := range labels {
			t.AddRow(label, value.Map(m.Row(i)[:3], func(x float64) document.Cell {
				return document.Number(x, 4)
			})...)
		}
		doc.Add(t)
	}
	return doc
}

type plotArgs struct {
	Forecasts *forecasts `arg:"x"`
	Names     args.Arg   `arg:"names = NULL"`
	Style     args.Arg   `arg:"..."`
}

func plotForecasts(c *eval.Call, a plotArgs) value.Value {
	f := a.Forecasts
	page := &chart.Page{SharedX: true}
	rows := f.System.Y.Rows
	for _, j := range pick(a.Names, f.Tables.Names) {
		m := f.Tables.Values[j]
		from := max(rows-figure.Recent(m.Rows), 0)
		past := timeline(c, f.System, value.Span(from, rows))
		ahead := timeline(c, f.System, value.Span(rows, rows+m.Rows))
		band := figure.Band(nil, m.Column(1), m.Column(2), f.Level)
		panel := past.Forecast(f.Tables.Names[j], f.System.Y.Column(j)[from:], ahead.Times, m.Column(0), band)
		page.Panels = append(page.Panels, panel)
	}
	return graphics.Draw(c, page)
}
