package relation

import (
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/johansen"
)

const equationsClass = "cajorls_lm"

// equations is the field rlm of cajorls without reg.number. Each matrix has a column for each equation.
type equations struct {
	Coef      record.Matrix             `field:"coefficients"`
	Residuals record.Matrix             `field:"residuals"`
	Fitted    record.Matrix             `field:"fitted.values"`
	Each      record.Named[*value.List] `field:"equations"` // an lm for each
	When      value.Value               `field:"when"`

	decoded []*regress.Linear
}

func (*equations) Class() []string { return []string{equationsClass} }
func (*equations) Origin() string  { return "the regressions of cajorls()" }

// Open implements record.Opener.
func (e *equations) Open(r record.Reader) {
	r.Need(e.Each.Len() > 0 && e.Residuals.Is(e.When.Len(), e.Each.Len()), "equations or residuals")
	e.decoded = value.Map(e.Each.Values, func(lm *value.List) *regress.Linear {
		return record.Decode[regress.Linear](r.Call, lm)
	})
}

func (e *equations) Nobs() int { return e.Residuals.Rows }

func (e *equations) Blocks() []fit.Block {
	blocks := make([]fit.Block, len(e.decoded))
	for j, lm := range e.decoded {
		blocks[j] = lm.Blocks()[0]
		blocks[j].Equation = e.Each.Names[j]
	}
	return blocks
}

// Heading implements fit.Headed.
func (e *equations) Heading(*eval.Call) (title string, facts []string) {
	return "Error-correction model by least squares", []string{strconv.Itoa(e.Nobs()) + " observations"}
}

// Chart implements fit.Charted: the residuals of each equation.
func (e *equations) Chart(c *eval.Call) *chart.Page {
	graphics.CheckPanels(e.Each.Len())
	line := figure.Along(c, e.When)
	page := &chart.Page{}
	for j, name := range e.Each.Names {
		page.Panels = append(page.Panels, line.Residuals(name, "residual", e.Residuals.Column(j)))
	}
	return page
}

type equationsArgs struct {
	Fit *equations `arg:"object"`
}

func summarizeEquations(c *eval.Call, a equationsArgs) value.Value {
	var summaries []value.Field
	for j, name := range a.Fit.Each.Names {
		summaries = append(summaries, value.F("Response "+name, c.Invoke("summary", a.Fit.Each.Values[j])))
	}
	return value.Record(summaries...)
}

type cajorlsArgs struct {
	Test     *rankTest `arg:"z"`
	Rank     int       `arg:"r = 1"`
	Equation *int      `arg:"reg.number = NULL"`
}

func cajorls(c *eval.Call, a cajorlsArgs) value.Value {
	t := a.Test
	if a.Rank < 1 || a.Rank >= t.Count {
		panic(value.Errorf("r is %d, but with %d variables it must be from 1 to %d",
			a.Rank, t.Count, t.Count-1))
	}
	if a.Equation != nil && (*a.Equation < 1 || *a.Equation > t.Count) {
		panic(value.Errorf("reg.number is %d, but the equations are numbered 1 to %d", *a.Equation, t.Count))
	}
	levels := t.Levels.Columns()
	beta := value.Must(johansen.Normalize(c.Context(), t.Vectors.Columns()[:a.Rank], levels))
	names := value.Map(value.Numbered(a.Rank), func(i string) string { return "ect" + i })
	regressors := slices.Concat(
		sample.Named(names, johansen.Relations(c.Context(), levels, beta)),
		sample.Named(t.ShortRun.ColNames, t.ShortRun.Columns()))
	equation := func(j int) *value.List {
		change := ardl.Series{Name: t.Changes.ColNames[j], Values: t.Changes.Column(j)}
		return linear(c, append([]ardl.Series{change}, regressors...), false)
	}
	var rlm value.Value
	if a.Equation != nil {
		rlm = equation(*a.Equation - 1)
	} else {
		each := record.Name(t.Changes.ColNames, value.Map(value.Span(0, t.Count), equation))
		rlm = record.Encode(newEquations(c, each, sample.Names(regressors), t.When))
	}
	return value.Record(value.F("rlm", rlm),
		value.F("beta", record.ByColumns(beta, t.Levels.ColNames, names).Value()))
}

func newEquations(c *eval.Call, each record.Named[*value.List], terms []string, when value.Value) *equations {
	beside := func(field string, rowNames []string) record.Matrix {
		columns := value.Map(each.Values, func(lm *value.List) []float64 {
			return value.AsFloats(c, value.Get(lm, field))
		})
		return record.ByColumns(columns, rowNames, each.Names)
	}
	rows := value.Numbered(when.Len())
	return &equations{
		Coef:      beside("coefficients", terms),
		Residuals: beside("residuals", rows),
		Fitted:    beside("fitted.values", rows),
		Each:      each,
		When:      when,
	}
}
