package dlm

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/builtins/library/random"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dlm"
	"github.com/tsl-lang/tsl/models/inference"
)

func simulateLimits(c *eval.Call, o dlm.SpreadOptions) [][]float64 {
	o.Seed = random.Stream(c.Thread).Uint64()
	return value.Must(dlm.SpreadLimits(c.Context(), o))
}

type percentileArgs struct {
	Length float64   `arg:"n = 150"`
	Cor    float64   `arg:"cor = 0.5"`
	Width  float64   `arg:"width = 5"`
	Draws  float64   `arg:"N = 500"`
	Probs  []float64 `arg:"percentiles = c(.05, .95)"`
}

func sdPercentiles(c *eval.Call, a percentileArgs) value.Value {
	limits := simulateLimits(c, dlm.SpreadOptions{
		N:      whole("n", a.Length, 4),
		Cor:    a.Cor,
		Widths: []int{whole("width", a.Width, 3)},
		Draws:  whole("N", a.Draws, 1),
		Probs:  a.Probs,
	})
	return value.New(limits[0]).Named(value.Map(a.Probs, results.Percent)...)
}

// correlations is the result of rolCorPlot.
type correlations struct {
	ByWidth  record.Matrix  `field:"rolCor"`
	Filtered []float64      `field:"rolcCor.avr.filtered"`
	Mean     []float64      `field:"rolcCor.avr.raw"`
	SD       []float64      `field:"rolCor.sd"`
	Overall  float64        `field:"rawCor"`
	Limits   *record.Matrix `field:"sdPercentiles,omit"`
	Test     *record.Frame  `field:"test,omit"`
	About    struct {
		Title  string      `field:"title"`
		Widths []float64   `field:"widths"`
		Level  float64     `field:"level"`
		Draws  int         `field:"draws,double"`
		Dated  value.Value `field:"dated"`
	} `field:"about"`
	fit.Doubts
}

func (*correlations) Class() []string { return []string{"rolCorPlot"} }
func (*correlations) Origin() string  { return "a result of rolCorPlot()" }

// Open implements record.Opener.
func (s *correlations) Open(r record.Reader) {
	r.Need(s.ByWidth.Is(len(s.Filtered), len(s.About.Widths)), "rolCor")
	r.Need(len(s.SD) == len(s.About.Widths), "rolCor.sd")
	r.Need(s.Test == nil || s.Test.Len() >= 4, "test")
}

type rollingArgs struct {
	vectorArgs
	Widths []float64 `arg:"width"`
	Level  float64   `arg:"level = 0.95" is:"level"`
	Title  *string   `arg:"main = NULL"`
	Test   bool      `arg:"SDtest = TRUE"`
	Draws  float64   `arg:"N = 500"`
	Start  args.Arg  `arg:"start = 1"`
	Quiet  bool      `arg:"quiet = FALSE"`
}

func rolling(c *eval.Call, a rollingArgs) value.Value {
	in := a.readPair("x", "y")
	for _, series := range []value.Value{a.X.Value(), a.Y.Value()} {
		if calendar.IsSeries(series) {
			in.dated = series
		}
	}
	if ofX, ofY := calendar.OfSeries(c, a.X.Value()), calendar.OfSeries(c, a.Y.Value()); ofX != nil &&
		ofY != nil && !ofX.Equal(ofY) {
		panic(value.Errorf("x and y have different times; use window() to cut them to the same periods"))
	}
	widths := value.Map(a.Widths, func(w float64) int { return whole("width", w, 3) })
	found := value.Must(dlm.Correlate(c.Context(), in.X[0], in.Y, widths))
	if in.dated == nil {
		in.dated = c.ApplyNamed(c.Builtin("ts"), value.F("", value.New(in.Y.Values)),
			value.F("start", a.Start.Value()))
	} else if a.Start.Has() {
		c.Warnf("start has no effect, as the series have times of their own")
	}

	labels := value.Map(widths, strconv.Itoa)
	s := &correlations{
		ByWidth:  record.ByColumns(found.Cor, nil, labels),
		Filtered: found.Filtered,
		Mean:     found.Mean,
		SD:       found.SD,
		Overall:  found.Overall,
	}
	s.About.Title = args.Or(a.Title, "Rolling correlations")
	s.About.Widths = value.Map(widths, func(w int) float64 { return float64(w) })
	s.About.Level = a.Level
	s.About.Draws = whole("N", a.Draws, 1)
	s.About.Dated = in.dated
	if a.Test {
		o := dlm.SpreadOptions{
			N:      len(in.Y.Values),
			Cor:    found.Overall,
			Widths: widths,
			Draws:  s.About.Draws,
			Probs:  []float64{a.Level, 1 - a.Level},
		}
		heads := value.Map(o.Probs, results.Percent)
		s.Limits = new(record.ByRows(simulateLimits(c, o), labels, heads))
		columns := append([][]float64{s.About.Widths, s.SD}, s.Limits.Columns()...)
		s.Test = &record.Frame{Named: record.Name(append([]string{"Width", "SDrolCor"}, heads...), columns)}
	}
	if !a.Quiet {
		graphics.Show(c.Thread, s.Chart(c))
	}
	return fit.Return(c, s)
}

// Report implements fit.Reporter.
func (s *correlations) Report(c *eval.Call) *document.Document {
	doc := &document.Document{Title: s.About.Title}
	shown := cmp.Or(s.Test, &record.Frame{
		Named: record.Name([]string{"Width", "SDrolCor"}, [][]float64{s.About.Widths, s.SD}),
	})
	doc.Add(fit.Tabulate(c, record.Encode(shown), 4, document.PDecimals))
	if s.Test == nil {
		return doc
	}
	var outside []string
	test := s.Test.Values
	for i, sd := range test[1] {
		if sd < min(test[2][i], test[3][i]) || sd > max(test[2][i], test[3][i]) {
			outside = append(outside, results.Exact(test[0][i]))
		}
	}
	doc.Note("Widths outside their limits: "+cmp.Or(strings.Join(outside, ", "), "none"),
		fmt.Sprintf("Limits simulated from %s of length %d; they vary with the seed",
			results.Counted(s.About.Draws, "draw"), len(s.Mean)))
	return doc
}

// Chart implements fit.Charted.
func (s *correlations) Chart(c *eval.Call) *chart.Page {
	line := timesAt(c, s.About.Dated, value.Span(0, len(s.Filtered)))
	panel := line.Panel(s.About.Title, "correlation")
	panel.Y.Min, panel.Y.Max = -1, 1
	for i, width := range s.About.Widths {
		style := chart.Series(i)
		style.Color = chart.Tint(style.Color, 0.65)
		style.Width = 1
		panel.Add(chart.Line{
			X:     line.Times,
			Y:     s.ByWidth.Column(i),
			Style: style,
			Label: "width " + results.Exact(width),
		})
	}
	panel.Add(chart.Line{
		X:     line.Times,
		Y:     s.Filtered,
		Style: chart.Style{Color: chart.Black, Width: 2.5},
		Label: "filtered mean",
	})
	// A constant series has no interval, and its line lies at its mean already.
	if t, err := inference.TTest(numeric.Present(s.Filtered), nil,
		inference.MeanOptions{Level: s.About.Level}); err == nil {
		limit := figure.Reference
		panel.Add(
			chart.HLine{Y: t.Means[0], Label: "its mean"},
			chart.HLine{Y: t.Interval[0], Style: limit, Label: results.Percent(s.About.Level) + " interval"},
			chart.HLine{Y: t.Interval[1], Style: limit})
	}
	return chart.NewPage(panel)
}
