package breaks

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// label names an observation, counted from 1, in a report.
func (s subject) label(observation float64) string {
	switch i := s.place(observation); {
	case i >= 0:
		return s.Dates.Labels[i]
	case math.IsNaN(observation):
		return "NA"
	}
	return "outside the sample"
}

// Report implements fit.Reporter.
func (p *partitioned) Report(*eval.Call) *document.Document {
	title := fmt.Sprintf("Bai-Perron breaks: %s; %s, segments of at least %d",
		p.Model, results.Counted(p.N, "observation"), p.Shortest)
	if p.Shortest == 0 {
		title = fmt.Sprintf("The break with the largest F: %s; %s",
			p.Model, results.Counted(p.N, "observation"))
	}
	table := &document.Table{Spaced: true, Columns: []document.Column{
		{Head: "Breaks"}, {Head: "RSS"}, {Head: "BIC", Marked: true},
		{Head: "Last period of each regime", Align: document.Left},
	}}
	decimals := min(max(2, 3-int(math.Floor(math.Log10(max(p.Partitions[0].RSS, 1e-6))))), 8)
	for m, one := range p.Partitions {
		bic := document.Fixed(one.BIC, 2)
		if m == p.count() {
			bic.Marks = "*"
		}
		labels := value.Map(one.places()[:m], p.label)
		table.Add(document.Int(m), document.Number(one.RSS, decimals),
			bic, document.Text(strings.Join(labels, ", ")))
	}
	note := "* BIC chooses " + results.Counted(p.count(), "break") + "."
	switch {
	case p.Shortest == 0:
		note = "* The best date for one break; sctest() says whether there is one."
	case p.RSS != nil:
		note = "* " + results.Counted(p.count(), "break") + ", as asked for."
	}
	return &document.Document{Title: title, Tables: []*document.Table{table}, Notes: []string{note}}
}

// Chart implements fit.Charted.
func (p *partitioned) Chart(*eval.Call) *chart.Page {
	counts := value.Map(p.Partitions, func(one partition) float64 { return float64(len(one.Breaks)) })
	panel := func(name string, of func(partition) float64) *chart.Panel {
		y := value.Map(p.Partitions, of)
		m := p.count()
		chosen := chart.Symbol{Marker: chart.Dot, Color: chart.Red, Size: 1.4}
		return figure.Counted("breaks", nil).Panel(name, "").Add(
			chart.Line{X: counts, Y: y, Marked: true},
			chart.Points{X: counts[m : m+1], Y: y[m : m+1], Symbols: []chart.Symbol{chosen}, Label: "chosen"})
	}
	return &chart.Page{Title: "Breaks in " + p.Model, Cols: 2, Panels: []*chart.Panel{
		panel("BIC", func(one partition) float64 { return one.BIC }),
		panel("RSS", func(one partition) float64 { return one.RSS }),
	}}
}

// partitionSummary is the result of summary. It prints and draws as its fit.
type partitionSummary struct {
	Breaks record.Matrix `field:"breakpoints"` // a row for each number of them
	Dates  record.Matrix `field:"breakdates"`
	RSS    record.Matrix `field:"RSS"`
	Fit    *partitioned  `field:"fit"`
}

func (*partitionSummary) Class() []string { return []string{"summary.breakpointsfull"} }
func (*partitionSummary) Origin() string  { return "the summary of a result of breakpoints()" }

func (s *partitionSummary) Report(c *eval.Call) *document.Document { return s.Fit.Report(c) }
func (s *partitionSummary) Chart(c *eval.Call) *chart.Page         { return s.Fit.Chart(c) }

func summarize(c *eval.Call, a objectArgs) value.Value {
	p := a.Result
	most := args.Or(a.Count, len(p.Partitions)-1)
	p.with(&most) // which refuses more than were tried
	var places, dates, scores [][]float64
	for m, one := range p.Partitions[:most+1] {
		scores = append(scores, []float64{one.RSS, one.BIC})
		if m > 0 {
			row := slices.Concat(one.places(), slices.Repeat([]float64{math.NaN()}, most-m))
			places = append(places, row)
			dates = append(dates, value.AsFloats(c, p.stampsAt(c, row)))
		}
	}
	counts := value.Map(value.Span(0, most+1), strconv.Itoa)
	return record.Encode(&partitionSummary{
		Breaks: record.ByRows(places, counts[1:], nil),
		Dates:  record.ByRows(dates, counts[1:], nil),
		RSS:    record.ByColumns(scores, []string{"RSS", "BIC"}, counts),
		Fit:    p,
	})
}

// Report implements fit.Reporter.
func (v *intervals) Report(*eval.Call) *document.Document {
	table := document.New("Observation", "Lower", "Upper", "Period", "From", "To")
	table.Columns[0].Head, table.Spaced = "Break", true
	for i, row := range v.Limits.AllRows() {
		places := []float64{row[1], row[0], row[2]}
		numbers := value.Map(places, func(at float64) document.Cell { return document.Fixed(at, 0) })
		table.AddRow(strconv.Itoa(i+1), append(numbers, document.Texts(value.Map(places, v.label)...)...)...)
	}
	return &document.Document{
		Title:  results.Percent(v.Level) + " intervals for the breaks in " + v.Model,
		Tables: []*document.Table{table},
		Notes: []string{
			"A break is the last period of the old regime. The intervals assume regressors that do not trend.",
		},
	}
}

// Chart implements fit.Charted: y with the breaks in their intervals.
func (v *intervals) Chart(c *eval.Call) *chart.Page {
	line := v.timeline(c, 1, v.N)
	response, _, _ := strings.Cut(v.Model, " ~ ")
	panel := line.Panel("Breaks in "+v.Model, response)
	label := results.Percent(v.Level) + " interval"
	for _, row := range v.Limits.AllRows() {
		if math.IsNaN(row[0] + row[1] + row[2]) {
			continue
		}
		at := value.Map(v.within(row), func(observation float64) float64 {
			return line.Times[v.place(observation)]
		})
		low := slices.Repeat([]float64{slices.Min(v.Y)}, 2)
		high := slices.Repeat([]float64{slices.Max(v.Y)}, 2)
		panel.Add(
			chart.Band{
				X:     []float64{at[0], at[2]},
				Low:   low,
				High:  high,
				Color: chart.Tint(chart.Gray, 0.25),
				Label: label,
			},
			chart.VLine{X: at[1], Style: figure.Reference, Label: "break"})
	}
	return chart.NewPage(panel.Add(chart.Line{X: line.Times, Y: v.Y, Label: "observed"}))
}

// within moves observations into the sample.
func (s subject) within(observations []float64) []float64 {
	return value.Map(observations, func(at float64) float64 { return min(max(at, 1), float64(s.N)) })
}

type addBreaksArgs struct {
	Result *partitioned `arg:"x"`
	countArg
	Dash  args.Arg `arg:"lty = 2"`
	Style args.Arg `arg:"..."`
}

func addBreaks(c *eval.Call, a addBreaksArgs) value.Value {
	if one := a.Result.with(a.Count); len(one.Breaks) > 0 {
		at := value.F("v", a.Result.stampsAt(c, one.places()))
		c.ApplyNamed(c.Builtin("abline"), append(c.DotFields(), at, value.F("lty", a.Dash.Value()))...)
	}
	return nil
}

type addIntervalsArgs struct {
	Result *intervals `arg:"x"`
	Color  args.Arg   `arg:"col = 2"`
	At     *float64   `arg:"at = NULL"`
	Breaks bool       `arg:"breakpoints = TRUE"`
	Style  args.Arg   `arg:"..."`
}

// addIntervals draws each as a bar at the height at, by default that of the least y.
func addIntervals(c *eval.Call, a addIntervalsArgs) value.Value {
	v := a.Result
	dates := func(column int) value.Value { return v.stampsAt(c, v.within(v.Limits.Column(column))) }
	if a.Breaks {
		c.ApplyNamed(c.Builtin("abline"), value.F("v", dates(1)), value.F("lty", value.Num(2)))
	}
	height := value.Num(args.Or(a.At, slices.Min(v.Y)))
	c.ApplyNamed(c.Builtin("segments"), append(c.DotFields(),
		value.F("x0", dates(0)), value.F("y0", height), value.F("x1", dates(2)),
		value.F("col", a.Color.Value()))...)
	return nil
}
