package chart

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/internal/work/worktest"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

func walk(n int, seed uint64) []float64 {
	r := rand.New(rand.NewPCG(seed, 1))
	ys := make([]float64, n)
	for i := 1; i < n; i++ {
		ys[i] = ys[i-1] + r.NormFloat64()
	}
	return ys
}

func steps(n int, from, by float64) []float64 {
	xs := make([]float64, n)
	for i := range xs {
		xs[i] = from + by*float64(i)
	}
	return xs
}

func shifted(ys []float64, by float64) []float64 {
	out := slices.Clone(ys)
	for i := range out {
		out[i] += by
	}
	return out
}

// gallery has a page of each kind that the models draw.
func gallery() map[string]*Page {
	days := steps(60, 1461, 91.3)
	y := walk(60, 1)
	fit := NewPanel("Fit and forecast", "", "LRM").Add(Band{
		X:     days[48:],
		Low:   shifted(y[48:], -2),
		High:  shifted(y[48:], 2),
		Label: "95% band",
	},
		Line{X: days, Y: y, Label: "observed"}, Line{X: days[:48], Y: shifted(y[:48], 0.6), Label: "fitted"})
	residuals := NewPanel("", "", "Residual").Zero().Add(Line{X: days, Y: walk(60, 2), Shape: Spikes})
	fit.X.Kind, residuals.X.Kind = Dates, Dates
	stack := Stack(fit, residuals)
	stack.Heights = []float64{2, 1}

	responses := &Page{Title: "Impulse responses"}
	for i := range 16 {
		y := walk(12, uint64(i))
		p := NewPanel(fmt.Sprintf("consumption → investment %d", i), "Horizon", "").Zero()
		p.X.Kind = Whole
		responses.Panels = append(responses.Panels,
			p.Add(Band{Low: shifted(y, -1), High: shifted(y, 1), Label: "band"}, Line{Y: y, Label: "response"}))
	}
	many := NewPanel("Fifty models, under a title that is much too long to fit on one line of this "+
		"rather small page", "Time", "Probability")
	for i := range 50 {
		many.Add(Line{Y: walk(100, uint64(i)), Label: fmt.Sprint("model ", i)})
	}
	bounds := NewPanel("Bounds", "F", "Level").Add(Boxes{
		X0:    []float64{2.7, 3.2, 4.3},
		X1:    []float64{3.8, 4.4, 5.6},
		Y0:    steps(3, 0.7, 1),
		Y1:    steps(3, 1.3, 1),
		Label: "I(0) to I(1)",
	},
		VLine{X: 6.2, Style: Style{Color: Red, Width: 2}, Label: "statistic"})
	bounds.Y.Ticks = Categories("10%", "5%", "1%")
	weights := NewPanel("Lag weights", "Lag", "β").Zero().Add(Boxes{
		X0: steps(6, 0.65, 1),
		X1: steps(6, 1.35, 1),
		Y0: []float64{0},
		Y1: y[1:7],
	}, ErrorBars{Low: shifted(y[1:7], -1), High: shifted(y[1:7], 1)})
	heat := NewHeatPanel("RMSE", "α", "λ", []string{"0.95", "0.99", "1"}, []string{"0.9", "0.95"},
		[][]float64{{0.0812, 0.0834, 0.0851}, {0.0799, math.NaN(), 0.0866}})
	week := NewPanel("A fortnight", "", "").Add(Line{
		X:      steps(14, 19717, 1),
		Y:      shifted(y[:14], 3e7),
		Marked: true,
	})
	week.X.Kind = Dates
	wide := NewPanel("Logarithmic", "", "").
		Add(Points{X: []float64{1e-9, 2e-9, 5e-9}, Y: []float64{0.01, 30, 5e4}})
	wide.Y.Log = true
	bins, _ := Histogram(context.Background(), walk(500, 3))
	return map[string]*Page{"stack": stack, "responses": responses, "many": NewPage(many),
		"kinds": NewPage(bounds, weights, heat, NewPanel("Estimates", "", "Count").Add(bins), week, wide)}
}

// textCanvas notes where level texts are written.
type textCanvas struct {
	blankCanvas
	turned bool
	boxes  []box
	texts  []string
}

func (c *textCanvas) Push()        { c.turned = true }
func (c *textCanvas) Pop()         { c.turned = false }
func (*textCanvas) Stroke(vg.Path) {}
func (*textCanvas) Fill(vg.Path)   {}
func (c *textCanvas) FillString(face font.Face, at vg.Point, text string) {
	if x, y := float64(at.X), float64(at.Y); !c.turned {
		c.boxes = append(c.boxes, box{x, y, x + float64(face.Width(text)), y + 0.72*float64(face.Font.Size)})
		c.texts = append(c.texts, text)
	}
}

// Set TSL_CHART_DIR to a folder to look at the pages.
func TestNoTextIsClippedOrOverlaps(t *testing.T) {
	for name, page := range gallery() {
		for _, sheet := range []Sheet{{}, {Width: 480, Height: 480, FontSize: 12}, {Width: 900, Height: 400}} {
			sheet = sheet.withDefaults(page)
			c := &textCanvas{}
			if err := page.paint(&painter{ctx: t.Context(), canvas: c, grain: vectorGrain}, sheet); err != nil {
				t.Fatal(err)
			}
			for i, b := range c.boxes {
				if !(box{right: sheet.Width, top: sheet.Height}).contains(b) {
					t.Errorf("%s at %v: %q leaves the page", name, sheet.Width, c.texts[i])
				}
				if j := slices.IndexFunc(c.boxes[:i], b.meets); j >= 0 {
					t.Errorf("%s at %v: %q meets %q", name, sheet.Width, c.texts[i], c.texts[j])
				}
			}
		}
		if folder := os.Getenv("TSL_CHART_DIR"); folder != "" {
			var out bytes.Buffer
			if err := errors.Join(page.WritePNG(t.Context(), &out, Sheet{DPI: 110}),
				os.WriteFile(filepath.Join(folder, name+".png"), out.Bytes(), 0o644)); err != nil {
				t.Error(err)
			}
		}
	}
}

func labelsOf(a Axis) string {
	s := a.scale(newSpan(a.Log))
	s.to = 400
	var labels []string
	for _, tick := range s.ticks(a.Kind, 12, true) {
		labels = append(labels, strings.ReplaceAll(tick.Label, "\n", " "))
	}
	return strings.Join(labels, "|")
}

func TestTicksAreRound(t *testing.T) {
	for want, axis := range map[string]Axis{
		"0.0|0.2|0.4|0.6|0.8|1.0":                      {Max: 1},
		"−0.2|−0.1|0.0|0.1|0.2|0.3":                    {Min: -0.23, Max: 0.31},
		"0|1|2":                                        {Max: 2, Kind: Whole},
		"1|10|100|1000|10000":                          {Min: 1, Max: 2e4, Log: true},
		"1975|1980|1985|1990|1995":                     {Min: 1461, Max: 9500, Kind: Dates},
		"Jan 1970|Apr 1970|Jul 1970|Oct 1970|Jan 1971": {Max: 365, Kind: Dates},
		"1974 Q1|1974 Q2|1974 Q3|1974 Q4":              {Min: 1974, Max: 1974.75, Kind: Quarters},
		"0|1e+09|2e+09|3e+09|4e+09":                    {Max: 4.2e9},
	} {
		if got := labelsOf(axis); got != want {
			t.Errorf("%+v has the ticks %s, want %s", axis, got, want)
		}
	}
}

func TestLegendHidesNoData(t *testing.T) {
	place := func(p *Panel) legendBlock {
		page := NewPage(p)
		panels := page.place(&painter{ctx: t.Context()}, 11)
		page.arrange(panels, box{right: 500, top: 400})
		panels[0].placeLegends()
		return panels[0].legends[0]
	}
	rising := func() *Panel { return (&Panel{}).Add(Line{Y: steps(9, 0, 1), Label: "up"}) }
	if got := place(rising()); got.outside || got.Place != "topleft" {
		t.Errorf("the legend of a rising line is at %q", got.Place)
	}
	asked := rising()
	asked.Legends = []Legend{{Entries: asked.Entries(), Place: "topright"}}
	if !place(asked).outside {
		t.Error("a legend lies on the line")
	}
	if !place(rising().Add(Band{Low: steps(9, 0, 0), High: steps(9, 8, 0)})).outside {
		t.Error("a legend lies on a band")
	}
}

func TestThinningKeepsTheExtremesOfEachColumn(t *testing.T) {
	extremes := func(points []point) map[float64][2]float64 {
		found := map[float64][2]float64{}
		for _, p := range points {
			ends, ok := found[math.Floor(p.x)]
			if !ok {
				ends = [2]float64{p.y, p.y}
			}
			found[math.Floor(p.x)] = [2]float64{min(ends[0], p.y), max(ends[1], p.y)}
		}
		return found
	}
	var points []point
	for i, y := range walk(20000, 5) {
		points = append(points, point{float64(i) / 200, y})
	}
	thin := thinner{grain: 1}
	for _, p := range points {
		thin.add(p)
	}
	thin.flush()
	kept := thin.kept
	if len(kept) > 400 || fmt.Sprint(extremes(kept)) != fmt.Sprint(extremes(points)) ||
		kept[len(kept)-1] != points[len(points)-1] {
		t.Errorf("%d points are kept, or their extremes differ", len(kept))
	}
}

func TestSVGKeepsTextAsText(t *testing.T) {
	const title = `<script>alert("x")</script> & more`
	var out bytes.Buffer
	if err := NewPage(NewPanel(title, "\x01\xff", "").Add(Line{Y: walk(9, 1)})).WriteSVG(t.Context(),
		&out, Sheet{}); err != nil {
		t.Fatal(err)
	}
	var svg struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(out.Bytes(), &svg); err != nil || !slices.Contains(svg.Texts, title) {
		t.Errorf("texts %q, error %v", svg.Texts, err)
	}
}

func TestOddNumbersAndSizesDraw(t *testing.T) {
	odd := []float64{
		0, 1, -1, 1 + 1e-15, 1e308, -1e308, 5e-324, 1e-310, 1e18, math.NaN(), math.Inf(1), math.Inf(-1),
	}
	r := rand.New(rand.NewPCG(7, 7))
	some := func() (xs []float64) {
		for range r.IntN(4) {
			xs = append(xs, odd[r.IntN(len(odd))])
		}
		return xs
	}
	axis := func() Axis {
		return Axis{
			Label: "a label",
			Kind:  Kind(r.IntN(5)),
			Log:   r.IntN(4) == 0,
			Min:   at(some(), 0),
			Max:   at(some(), 0),
		}
	}
	for range 400 {
		p := &Panel{Title: "A title", X: axis(), Y: axis()}
		p.Add(Line{
			X:     some(),
			Y:     some(),
			Shape: Shape(r.IntN(4)),
			Style: Style{Dash: Dashed},
			Label: "line",
		}, Points{Y: some()}, Band{Low: some(), High: some()},
			Boxes{X0: some(), Y0: some(), X1: some(), Y1: some()}, Polygon{Y: some(), Fills: []Color{Blue}},
			Slope{A: at(some(), 0), B: at(some(), 0)}, Text{Y: some(), Labels: []string{"t"}},
			ErrorBars{Low: some(), High: some()}, Guides{})
		sheet := Sheet{Width: float64(1 + r.IntN(200)), Height: float64(1 + r.IntN(200)), DPI: 72}
		out := &bytes.Buffer{}
		if err := errors.Join(NewPage(p).WritePNG(t.Context(), io.Discard, sheet),
			NewPage(p).WriteSVG(t.Context(), out, sheet)); err != nil {
			t.Fatal(err)
		}
		if strings.Contains(out.String(), "NaN") || strings.Contains(out.String(), "Inf") {
			t.Fatalf("the SVG of %+v holds a number that is not finite", p)
		}
	}
}

func TestFormatsSideBySide(t *testing.T) {
	page := gallery()["kinds"]
	var wg sync.WaitGroup
	for range 2 {
		wg.Go(func() {
			var image, document bytes.Buffer
			var doc PDF
			if err := errors.Join(page.WritePNG(t.Context(), &image, Sheet{Width: 480, Height: 240, DPI: 144}),
				doc.Add(t.Context(), page), doc.Add(t.Context(), page), doc.Save(&document)); err != nil {
				t.Error(err)
			}
			if size, err := png.DecodeConfig(&image); err != nil || size.Width != 960 || size.Height != 480 {
				t.Errorf("the PNG is %+v, error %v", size, err)
			}
			if n := bytes.Count(document.Bytes(), []byte("/Type /Page\n")); n != 2 {
				t.Errorf("the PDF has %d pages", n)
			}
		})
	}
	wg.Wait()
}

func writers(p *Page) map[string]func(context.Context, io.Writer, Sheet) error {
	return map[string]func(context.Context, io.Writer, Sheet) error{"png": p.WritePNG,
		"svg": p.WriteSVG, "pdf": p.WritePDF}
}

// A loop that did not check the context for each item would end before the countdown does.
func TestCancellingStopsEveryLayer(t *testing.T) {
	const n = 20000
	x := walk(n, 1)
	y := walk(n, 2)
	names := slices.Repeat([]string{"a"}, n)
	panels := []*Panel{
		{X: Axis{Ticks: Categories(names...), Min: 1, Max: n}},
		{Legends: []Legend{{Entries: make([]Entry, n), At: &[2]float64{0, 1}}}},
	}
	for _, layer := range []Layer{
		Line{X: x, Y: y}, Points{X: x, Y: y}, Band{Low: x, High: y},
		Boxes{X0: x, Y0: y, X1: y, Y1: x}, ErrorBars{Low: x, High: y},
		Segments{X0: x, Y0: y, X1: y, Y1: x}, Polygon{X: x, Y: y, Fills: []Color{Blue}},
		Text{X: x, Y: y, Labels: names},
	} {
		panels = append(panels, (&Panel{}).Add(layer))
	}
	for i, panel := range panels {
		for format, write := range writers(NewPage(panel)) {
			ctx := worktest.CancelAfter(t.Context(), 2000)
			if err := write(ctx, io.Discard, Sheet{}); !errors.Is(err, context.Canceled) || ctx.Left() < -2 {
				t.Errorf("panel %d as %s: error %v after %d more checks", i, format, err, -ctx.Left())
			}
		}
	}
	if _, err := Histogram(worktest.CancelAfter(t.Context(), 100), x); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestLimitsOfAPage(t *testing.T) {
	x, y := walk(2*mostCorners, 1), walk(2*mostCorners, 2)
	tangled := NewPage((&Panel{}).Add(Polygon{X: x, Y: y, Fills: []Color{Blue}}))
	if err := tangled.WriteSVG(t.Context(), io.Discard, Sheet{}); !errors.Is(err, work.ErrLimit) {
		t.Errorf("a tangled polygon: %v", err)
	}
	small := work.With(t.Context(), work.Settings{MaxMemory: 100 << 10})
	if err := NewPage((&Panel{}).Add(Line{X: x, Y: y})).WritePDF(small,
		io.Discard, Sheet{}); !errors.Is(err, work.ErrLimit) {
		t.Errorf("a PDF beyond the memory limit: %v", err)
	}
}

func TestSmoothFindsALineDespiteAnOutlier(t *testing.T) {
	xs, ys := steps(40, 0, 1), steps(40, 3, 0.5)
	for i := range ys {
		ys[i] += 0.01 * float64(i%3-1)
	}
	ys[20] = 500
	line := Smooth(xs, ys)
	for i, x := range line.X {
		if math.Abs(line.Y[i]-(3+0.5*x)) > 0.05 {
			t.Fatalf("at %v the trend is %v", x, line.Y[i])
		}
	}
}

func BenchmarkMillionPoints(b *testing.B) {
	noise, other := make([]float64, 1e6), make([]float64, 1e6)
	r := rand.New(rand.NewPCG(1, 1))
	for i := range noise {
		noise[i], other[i] = r.NormFloat64(), r.NormFloat64()
	}
	for name, layer := range map[string]Layer{
		"walk":    Line{Y: walk(1e6, 1)},
		"noise":   Line{Y: noise},
		"scatter": Points{X: other, Y: noise},
	} {
		page := NewPage((&Panel{}).Add(layer))
		for format, write := range map[string]func(
			context.Context, io.Writer, Sheet,
		) error{"png": page.WritePNG, "svg": page.WriteSVG} {
			b.Run(name+"/"+format, func(b *testing.B) {
				for b.Loop() {
					if err := write(b.Context(), io.Discard, Sheet{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
