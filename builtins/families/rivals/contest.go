package rivals

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/onestep"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/rivals"
)

var (
	scoreNames  = []string{"ME", "RMSE", "MAE", "MPE", "MAPE", "HR"}
	regimeNames = []string{"MS Regime 1", "MS Regime 2"}
)

// byMethod holds a matrix for each method, or NA for one that has none.
type byMethod = record.Named[value.Value]

// contest is a result of the altf family. Each function has only some of the fields.
type contest struct {
	Scores    record.Matrix           `field:"summary"`
	Forecasts record.Named[[]float64] `field:"y.hat"`
	onestep.Observed
	Coef       byMethod `field:"coeff."`
	Weights    byMethod `field:"weights,omit"`
	P          byMethod `field:"p.val.,omit"`
	Importance byMethod `field:"rel.var.imp.,omit"`
	Size       byMethod `field:"exp.var.,omit"`
	Window     byMethod `field:"exp.win.,omit"`
	fit.Doubts
	SawY     []string `field:"insample,attr,omit"` // the methods that give fitted values
	Training *int     `field:"training,attr,omit"` // the periods before the first that is scored
	onestep.Shown
}

type (
	simpleContest struct{ contest }
	modelContest  struct{ contest }
	windowContest struct{ contest }
	filterContest struct{ contest }
)

func (*simpleContest) Class() []string { return []string{"altf"} }
func (*modelContest) Class() []string  { return []string{"altf2"} }
func (*windowContest) Class() []string { return []string{"altf3"} }
func (*filterContest) Class() []string { return []string{"altf4"} }
func (*contest) Origin() string        { return "a result of altf() or its kin" }

// Open implements record.Opener.
func (k *contest) Open(r record.Reader) {
	k.Check(r)
	r.Need(k.Forecasts.Len() > 0, "y.hat")
	r.Need(onestep.Labelled(k.Scores) && k.Scores.Cols == len(scoreNames), "summary")
}

// matrixOf returns one method's matrix in a field. It has no columns if the method has no numbers there.
func matrixOf(c *eval.Call, field byMethod, method string) record.Matrix {
	v, found := field.Get(method)
	if !found || !value.IsMatrix(v) || !value.IsNumeric(v) || len(numeric.Present(value.AsFloats(c, v))) == 0 {
		return record.Matrix{}
	}
	m := record.Field[record.Matrix](c, v, "a result of altf() or its kin", method)
	m.ColNames = sample.FillNames(m.ColNames, m.Cols, "")
	return m
}

// Report implements fit.Reporter.
func (k *contest) Report(c *eval.Call) *document.Document {
	doc := &document.Document{}
	if k.IsSummary() {
		for _, method := range k.Forecasts.Names {
			doc.Add(k.profiles(c, method)...)
		}
	}
	// The mean error of a least-squares fit is 0, but for rounding.
	scores := k.Scores
	scores.Data = slices.Clone(scores.Data)
	for i, mean := range scores.Column(0) {
		if math.Abs(mean) < 1e-10*scores.At(i, 1) {
			scores.Data[i] = 0
		}
	}
	doc.Add(onestep.Tabulate(c, "Forecast quality measures:", scores, 4))
	if k.Training != nil {
		doc.Note(k.scoringNotes(*k.Training)...)
	}
	if k.SawY != nil {
		doc.Note(fmt.Sprintf("* %s: %s", fittedNote, strings.Join(k.SawY, ", ")))
	}
	return doc
}

// scoringNotes say on which rows each method was scored, and which looks further than one step.
func (k *contest) scoringNotes(first int) []string {
	usual := onestep.Scored(k.Y.Data, first)
	parts := []string{"Scored on " + usual}
	for i, method := range k.Forecasts.Names {
		if own := onestep.Scored(k.Forecasts.Values[i], first); own != usual {
			parts = append(parts, method+" on "+own)
		}
	}
	notes := []string{strings.Join(parts, "; ") + "."}
	if arima := methodNames[rivals.AutoARIMA]; slices.Contains(k.Forecasts.Names, arima) &&
		!slices.Contains(k.SawY, arima) {
		notes = append(notes,
			fmt.Sprintf("%s forecasts all of them from row %d, so up to %s ahead; "+
				"the others look one step ahead.",
				arima, first, results.Counted(k.Nobs()-first, "step")))
	}
	return notes
}

// profiles has a table for a method, or one for each of its regimes, or none if it has no coefficients.
func (k *contest) profiles(c *eval.Call, method string) []*document.Table {
	coef, p := matrixOf(c, k.Coef, method), matrixOf(c, k.P, method)
	if coef.Cols == 0 {
		return nil
	}
	if coef.Rows != len(regimeNames) || p.Rows != coef.Rows {
		return []*document.Table{methodProfile(method, coef, p, matrixOf(c, k.Importance, method))}
	}
	row := func(m record.Matrix, i int) record.Matrix {
		return record.ByRows([][]float64{m.Row(i)}, nil, m.ColNames)
	}
	var tables []*document.Table
	for i, name := range regimeNames {
		tables = append(tables, methodProfile(name, row(coef, i), row(p, i), record.Matrix{}))
	}
	return tables
}

func methodProfile(name string, coef, p, importance record.Matrix) *document.Table {
	t := newProfile(name+":", coef)
	t.add("mean coefficient", coef, numeric.Mean, 4)
	if p.Cols > 0 {
		t.addShares(p, "share of p < ")
	}
	if importance.Cols > 0 {
		t.add("min importance", importance, slices.Min, 2)
		t.add("mean importance", importance, numeric.Mean, 2)
		t.add("max importance", importance, slices.Max, 2)
		t.add("share above 0.5", importance, onestep.Share(onestep.AboveHalf), 2)
	}
	return t.Table
}

// profile is a table with a column for each variable, and a row for each statistic over time.
type profile struct{ *document.Table }

func newProfile(title string, m record.Matrix) profile {
	t := document.New(m.ColNames...)
	t.Title = []string{title}
	t.Spaced = true
	return profile{t}
}

func (t profile) add(name string, m record.Matrix, statistic func([]float64) float64, decimals int) {
	if m.Cols != len(t.Columns)-1 {
		panic(value.Errorf("the fields of this result are about different variables; was it changed?"))
	}
	t.AddRow(name, value.Map(onestep.OfColumns(m, statistic), func(x float64) document.Cell {
		if decimals == 2 { // a share, of which nothing finer matters
			return document.Fixed(x, decimals)
		}
		return document.Number(x, decimals)
	})...)
}

func (t profile) addShares(p record.Matrix, prefix string) {
	for _, level := range []float64{0.01, 0.05, 0.10} {
		t.add(fmt.Sprintf("%s%.2f", prefix, level), p,
			onestep.Share(func(p float64) bool { return p < level }), 2)
	}
}
