package breaks

import (
	"fmt"
	"strings"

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
	"github.com/tsl-lang/tsl/models/diagnose"
)

// fluctuation is the result of efp.
type fluctuation struct {
	Series    value.Value `field:"process"`
	Type      string      `field:"type"`
	Window    float64     `field:"par,omit"` // of a MOSUM, as a share
	Statistic float64     `field:"statistic"`
	P         float64     `field:"p.value"`
	First     int         `field:"from"` // the observation at which the process starts; 0 is before the first
	subject
	fit.Doubts

	process []float64 // Series as numbers
}

func (*fluctuation) Class() []string { return []string{"efp"} }
func (*fluctuation) Origin() string  { return "a result of efp()" }

// processNames gives the name of the test of each type, and of its statistic.
var processNames = map[string][2]string{
	"Rec-CUSUM": {"Recursive CUSUM test", "S"},
	"OLS-CUSUM": {"OLS-based CUSUM test", "S0"},
	"Rec-MOSUM": {"Recursive MOSUM test", "M"},
	"OLS-MOSUM": {"OLS-based MOSUM test", "M0"},
}

// Open implements record.Opener.
func (f *fluctuation) Open(r record.Reader) {
	f.check(r)
	f.process = record.Field[[]float64](r.Call, f.Series, f.Origin(), "process")
	r.Need(len(f.process) > 1 && f.First >= 0 && f.First+len(f.process)-1 <= f.N, "process")
	r.Need(processNames[f.Type][0] != "", "type")
}

func (f *fluctuation) ols() bool    { return strings.HasPrefix(f.Type, "OLS") }
func (f *fluctuation) moving() bool { return strings.HasSuffix(f.Type, "MOSUM") }

func newFluctuation(c *eval.Call, of subject, doubts fit.Doubts, kind string, window float64) *fluctuation {
	f := &fluctuation{Type: kind, subject: of, Doubts: doubts}
	regression := value.Must(diagnose.New(c.Context(), of.X.Columns(), of.Y))
	var path *diagnose.Path
	end := of.N
	if f.moving() {
		f.Window = window
		path = value.Must(regression.Mosum(c.Context(), window, f.ols()))
		end -= (path.Window + 1) / 2 // each sum stands at the middle of its window
	} else {
		path = value.Must(regression.Cusum(c.Context(), f.ols()))
	}
	f.process, f.Statistic, f.P = path.Process, path.Statistic, path.P
	f.First = end - len(f.process) + 1
	f.Series = f.asSeries(c, f.process)
	return f
}

// asSeries dates values as the process is. Without times a CUSUM runs from 0 to 1.
func (f *fluctuation) asSeries(h value.Host, values []float64) value.Value {
	if f.Dates.Frequency == 0 && !f.moving() {
		return timeSeries(values, 0, float64(len(values)-1))
	}
	return f.series(h, values, f.First)
}

type efpArgs struct {
	Formula args.Arg `arg:"formula"`
	Data    args.Arg `arg:"data = NULL"`
	Type    string   `arg:"type = c('Rec-CUSUM', 'OLS-CUSUM', 'Rec-MOSUM', 'OLS-MOSUM')"`
	Window  float64  `arg:"h = 0.15"`
}

func efp(c *eval.Call, a efpArgs) value.Value {
	of, doubts := readSubject(a.Formula)
	return fit.Return(c, newFluctuation(c, of, doubts, a.Type, a.Window))
}

// band gives half the width of the band at each point of the process.
func (f *fluctuation) band(c *eval.Call, a boundaryArgs) []float64 {
	a.check(c)
	if a.Average {
		panic(value.Errorf("aveF is for a result of Fstats()"))
	}
	if f.moving() {
		return value.Must(diagnose.MosumBand(len(f.process), a.Alpha, f.Window, f.ols()))
	}
	return diagnose.CusumBand(len(f.process), a.Alpha, f.ols())
}

func (f *fluctuation) htest(data string) fit.HTest {
	names := processNames[f.Type]
	return fit.NewHTest(names[0], data, names[1], diagnose.Test{Statistic: f.Statistic, P: f.P})
}

// Tests implements fit.Tested.
func (f *fluctuation) Tests() []fit.Test { return f.htest(f.Model).Tests() }

// Report implements fit.Reporter.
func (f *fluctuation) Report(*eval.Call) *document.Document {
	table := document.New("Statistic", "p-value").Widen(8)
	table.AddRow(processNames[f.Type][1], document.Fixed(f.Statistic, 3), document.P(f.P, 4))
	size := results.Counted(f.N, "observation")
	finding := "stays within"
	if f.moving() {
		size += "; windows of " + results.Percent(f.Window)
		table.Notes = []string{"The table of p-values ends at 0.01."}
	}
	if f.P < 0.05 {
		finding = "leaves"
	}
	return &document.Document{
		Title:  processNames[f.Type][0] + ": " + f.Model,
		Facts:  []string{"H0: no coefficient changes", size},
		Tables: []*document.Table{table},
		Notes:  []string{fmt.Sprintf("The process %s its 5%% band.", finding)},
	}
}

type plotFluctuationArgs struct {
	Process  *fluctuation `arg:"x"`
	Alpha    float64      `arg:"alpha = 0.05"`
	Boundary bool         `arg:"boundary = TRUE"`
	Style    args.Arg     `arg:"..."`
}

func plotFluctuation(c *eval.Call, a plotFluctuationArgs) value.Value {
	f := a.Process
	skipped := max(1-f.First, 0) // a 0 before the first observation has no date
	line := f.timeline(c, f.First+skipped, len(f.process)-skipped)
	_, name, _ := strings.Cut(f.Type, "-")
	path := f.process[skipped:]
	panel := line.Panel(processNames[f.Type][0]+": "+f.Model, name).Zero()
	if !a.Boundary {
		return graphics.Draw(c, chart.NewPage(panel.Add(chart.Line{X: line.Times, Y: path})))
	}
	band := f.band(c, boundaryArgs{Alpha: a.Alpha})[skipped:]
	low, high := figure.Limits(make([]float64, len(band)), band, 1)
	return graphics.Draw(c, chart.NewPage(panel.Add(line.Between(name, path, low, high, a.Alpha)...)))
}
