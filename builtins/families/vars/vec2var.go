package vars

import (
	"fmt"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/kit/system"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/johansen"
	"github.com/tsl-lang/tsl/models/vars"
)

// levelsFit is the result of vec2var.
type levelsFit struct {
	A             record.Named[record.Matrix] `field:"A"`
	Deterministic record.Matrix               `field:"deterministic"`
	Rank          int                         `field:"r"`
	Y             record.Matrix               `field:"y"`
	Residuals     record.Matrix               `field:"residuals"`
	Fitted        record.Matrix               `field:"fitted.values"`
	inLevels
	fit.Doubts
}

func (*levelsFit) Class() []string { return []string{"vec2var"} }
func (*levelsFit) Origin() string  { return "a result of vec2var()" }

// Open implements record.Opener.
func (f *levelsFit) Open(r record.Reader) { r.Need(f.System.Coef != nil, "levels") }

// NoStandardErrors implements fit.WithoutErrors.
func (*levelsFit) NoStandardErrors() {}

// rankTest has the fields of a ca.jo, as urca names them, that say what its model is.
type rankTest struct {
	Y      record.Matrix  `field:"x"`
	Lags   int            `field:"lag"`
	Inside string         `field:"ecdet"`
	Season int            `field:"season,omit"`
	Exog   *record.Matrix `field:"dumvar,omit"`
}

func (*rankTest) Class() []string { return []string{"ca.jo"} }
func (*rankTest) Origin() string  { return "a result of ca.jo()" }

var trendInside = map[string]johansen.Trend{"none": johansen.Constant, "const": johansen.RestrictedConstant,
	"trend": johansen.RestrictedTrend}

// Open implements record.Opener.
func (t *rankTest) Open(r record.Reader) {
	r.Need(t.Y.Cols > 0, "x")
	r.Need(trendInside[t.Inside] != "", "ecdet")
}

func (t *rankTest) atRank(rank int) *system.Stored {
	var series system.Series
	series.Y = sample.Named(sample.FillNames(t.Y.ColNames, t.Y.Cols, "y"), t.Y.Columns())
	if t.Exog != nil {
		series.Exog = sample.Named(sample.FillNames(t.Exog.ColNames, t.Exog.Cols, "exo"), t.Exog.Columns())
	}
	spec := vars.Johansen(t.Lags, rank, trendInside[t.Inside])
	spec.Season = t.Season
	return series.Keep(spec)
}

type levelsArgs struct {
	Fit  args.Arg `arg:"z"`
	Rank int      `arg:"r = 1" min:"1"`
}

func vec2var(c *eval.Call, a levelsArgs) value.Value {
	const want = "a result of ca.jo(), vec() or VECM()"
	var stored *system.Stored
	if value.Inherits(a.Fit.Value(), "ca.jo") {
		stored = record.Decode[rankTest](c, a.Fit.Value()).atRank(a.Rank)
	} else {
		stored = fit.As[system.Fit](a.Fit, want).Levels()
	}
	switch {
	case stored.Rank == 0:
		panic(fit.Refusal(a.Fit, want))
	case c.Has("r") && a.Rank != stored.Rank:
		panic(value.Errorf("r is %d, but z was fitted with rank %d; leave r out, or fit z again",
			a.Rank, stored.Rank))
	}
	stored.ByN = true
	m := stored.Model(c)
	lags := m.Lags * m.K()
	f := &levelsFit{
		Deterministic: record.ByColumns(m.Coef[lags:], m.Variables(), m.Names[lags:]),
		Rank:          m.Rank,
		Y:             stored.Y,
		Residuals:     record.ByColumns(m.Residuals, nil, m.Variables()),
		Fitted:        record.ByColumns(m.Fitted(), nil, m.Variables()),
		inLevels:      newInLevels(c, stored.Series(), m),
	}
	for lag, block := range lagMatrices(m) {
		f.A.Add(fmt.Sprint("A", lag+1), block)
	}
	f.Add(fit.CautionsOf(a.Fit.Value())...)
	return record.Encode(f)
}

func (f *levelsFit) Heading(*eval.Call) (title string, facts []string) {
	return heading(fmt.Sprintf("Error-correction model of rank %d, as a VAR of order %d", f.Rank, f.Lags),
		f.System)
}

// Blocks implements fit.Fit.
func (f *levelsFit) Blocks() []fit.Block {
	coef := f.System.Coef
	blocks := make([]fit.Block, coef.Rows)
	for j := range blocks {
		b := fit.NewBlock(coef.ColNames, coef.Row(j), nil, fit.Normal)
		b.Equation = f.System.Y.ColNames[j]
		blocks[j] = b
	}
	return blocks
}
