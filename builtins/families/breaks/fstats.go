package breaks

import (
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/breaks"
)

// scan is the result of Fstats.
type scan struct {
	Series value.Value `field:"Fstats"`
	Best   int         `field:"breakpoint,double"`
	RSS    float64     `field:"RSS"`
	First  int         `field:"from"` // the first break that was tried
	subject
	fit.Doubts

	f []float64 // Series as numbers
}

func (*scan) Class() []string { return []string{"Fstats"} }
func (*scan) Origin() string  { return "a result of Fstats()" }

// Open implements record.Opener.
func (s *scan) Open(r record.Reader) {
	s.check(r)
	s.f = record.Field[[]float64](r.Call, s.Series, s.Origin(), "Fstats")
	r.Need(len(s.f) > 0 && s.First >= 1 && s.last() < s.N, "Fstats")
	r.Need(s.Best >= s.First && s.Best <= s.last(), "breakpoint")
}

func (s *scan) last() int { return s.First + len(s.f) - 1 }

func (s *scan) null(c *eval.Call) breaks.Null {
	return value.Must(s.regression().Null(c.Context(), s.First, s.last()))
}

// rangeArgs say which breaks to try.
type rangeArgs struct {
	From args.Arg `arg:"from = 0.15"`
	To   args.Arg `arg:"to = NULL"`
}

// run tries them.
func (a rangeArgs) run(c *eval.Call, of subject, doubts fit.Doubts) *scan {
	first := of.observation(a.From)
	last := of.N - first
	if a.To.Given() {
		last = of.observation(a.To)
	}
	lowest, highest := of.regression().Room()
	found := value.Must(of.regression().Scan(c.Context(), max(first, lowest), min(last, highest)))
	if first < lowest || last > highest {
		c.Warnf("each regime needs more observations than the %d coefficients, so the breaks tried are after "+
			"observation %d to %d",
			of.K, found.First, min(last, highest))
	}
	return &scan{of.series(c, found.F, found.First), found.Best, found.RSS, found.First, of, doubts, found.F}
}

type fstatsArgs struct {
	Formula args.Arg `arg:"formula"`
	rangeArgs
	Data args.Arg `arg:"data = NULL"`
}

func fstats(c *eval.Call, a fstatsArgs) value.Value {
	of, doubts := readSubject(a.Formula)
	return fit.Return(c, a.run(c, of, doubts))
}

type scanArg struct {
	Scan *scan `arg:"obj"`
}

func bestBreak(c *eval.Call, a scanArg) value.Value {
	s := a.Scan
	p := &partitioned{Breaks: []float64{float64(s.Best)}, subject: s.subject, Doubts: s.Doubts}
	for _, at := range [][]int{{}, {s.Best}} {
		p.Partitions = append(p.Partitions, partition(value.Must(s.regression().Partition(c.Context(), at))))
	}
	return p.fixed(nil)
}

// summaryNames are those of breaks.Summary, in order.
var summaryNames = []string{"supF", "aveF", "expF"}

// Report implements fit.Reporter.
func (s *scan) Report(c *eval.Call) *document.Document {
	null := s.null(c)
	table := document.New("Statistic", "10%", "5%", "1%", "p-value").Widen(8)
	for i, name := range summaryNames {
		summary := breaks.Summary(i)
		cells := []document.Cell{document.Fixed(summary.Of(s.f), 3)}
		for _, level := range []float64{0.1, 0.05, 0.01} {
			cells = append(cells, document.Fixed(null.Critical(summary, level), 3))
		}
		table.AddRow(name, append(cells, document.P(null.P(summary, summary.Of(s.f)), 4))...)
	}
	table.Notes = []string{"These are simulated with the regressors as they are, and independent errors."}
	return &document.Document{
		Title: "F statistics for one break: " + s.Model,
		Facts: []string{
			"H0: no coefficient changes",
			fmt.Sprintf("%s; breaks tried after %s to %s", results.Counted(s.N, "observation"),
				s.label(float64(s.First)), s.label(float64(s.last()))),
		},
		Tables: []*document.Table{table},
		Notes:  []string{"F is largest for a break after " + s.label(float64(s.Best)) + "."},
	}
}

// boundaryArgs say which critical value to take.
type boundaryArgs struct {
	Alpha   float64 `arg:"alpha = 0.05"`
	Average bool    `arg:"aveF = FALSE"`
}

func (a boundaryArgs) check(c *eval.Call) {
	if !(a.Alpha >= 0.001 && a.Alpha <= 0.5) {
		panic(c.Refuse("alpha", "a level of significance from 0.001 to 0.5, such as 0.05"))
	}
}

// critical is that of the largest statistic, or of their mean.
func (s *scan) critical(c *eval.Call, a boundaryArgs) float64 {
	a.check(c)
	if a.Average {
		return s.null(c).Critical(breaks.AveF, a.Alpha)
	}
	return s.null(c).Critical(breaks.SupF, a.Alpha)
}

func (s *scan) boundary(c *eval.Call, a boundaryArgs) value.Value {
	return s.series(c, slices.Repeat([]float64{s.critical(c, a)}, len(s.f)), s.First)
}

type plotScanArgs struct {
	Scan *scan `arg:"x"`
	boundaryArgs
	Boundary bool     `arg:"boundary = TRUE"`
	Style    args.Arg `arg:"..."`
}

func plotScan(c *eval.Call, a plotScanArgs) value.Value {
	s := a.Scan
	line := s.timeline(c, s.First, len(s.f))
	panel := line.Panel("F statistics: "+s.Model, "F at each break")
	panel.Add(chart.Extent{Y: []float64{0}}, chart.Line{X: line.Times, Y: s.f, Label: "statistic"})
	label := results.Percent(a.Alpha) + " value of the largest"
	if a.Average {
		label = results.Percent(a.Alpha) + " value of the mean"
		panel.Add(chart.HLine{Y: breaks.AveF.Of(s.f), Style: chart.Style{Dash: chart.Dotted}, Label: "mean"})
	}
	if a.Boundary {
		panel.Add(chart.HLine{Y: s.critical(c, a.boundaryArgs), Style: figure.Reference, Label: label})
	}
	return graphics.Draw(c, chart.NewPage(panel))
}
