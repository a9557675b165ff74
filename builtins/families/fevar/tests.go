package fevar

import (
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
)

var unitRootKinds = []string{"adf", "kpss"}

// unitRootTests is the result of unirootTest: a list with an item for each variable.
type unitRootTests struct{ byVariable record.Named[unitRootTest] }

type unitRootTest struct {
	Statistic value.Value           `field:"statistic"` // for a panel, with a row for each unit
	Lags      value.Value           `field:"lag.selected"`
	P         record.Named[float64] `field:"p.value" len:"2"`
	BoxCox    record.Named[float64] `field:"box.cox" len:"2"`
	Diffs     int                   `field:"ndiff,double"`
}

func (*unitRootTests) Class() []string { return []string{"unirootTest"} }
func (*unitRootTests) Origin() string  { return "a result of unirootTest()" }

// Open implements record.Opener.
func (t *unitRootTests) Open(r record.Reader) {
	t.byVariable = record.Field[record.Named[unitRootTest]](r.Call, r.List, t.Origin(), "p.value")
	r.Need(t.byVariable.Len() > 0, "p.value")
}

// Tests implements fit.Tested. A panel has no single statistic.
func (t *unitRootTests) Tests() []fit.Test {
	var tests []fit.Test
	for v, test := range t.byVariable.Values {
		for i, kind := range unitRootKinds {
			row := fit.Test{
				Method:    kind + " " + t.byVariable.Names[v],
				Statistic: math.NaN(),
				P:         test.P.Values[i],
				Parameter: math.NaN(),
			}
			if single, ok := test.Statistic.(*value.Double); ok && single.Len() == len(unitRootKinds) {
				row.Statistic = single.Data[i]
			}
			tests = append(tests, row)
		}
	}
	return tests
}

// Report implements fit.Reporter.
func (t *unitRootTests) Report(*eval.Call) *document.Document {
	var rows [][]float64
	var vars []fevar.Variable
	for v, test := range t.byVariable.Values {
		rows = append(rows, test.P.Values)
		vars = append(vars, fevar.Variable{
			Name:   t.byVariable.Names[v],
			Offset: test.BoxCox.Values[0],
			Lambda: test.BoxCox.Values[1],
			Diff:   test.Diffs,
		})
	}
	facts := []string{"adf:  the null hypothesis is a unit root", "kpss: the null hypothesis is no unit root"}
	doc := &document.Document{
		Title: "Unit root tests: p-values",
		Facts: append(facts, transformations(vars)...),
	}
	doc.Add(tabulate(rows, t.byVariable.Names, unitRootKinds))
	return doc
}

type unitRootArgs struct {
	columnArgs
	Data args.Arg `arg:"data"`
	transformArgs
	MaxLags args.Arg `arg:"max.nlags = NULL"`
}

func unitRoot(c *eval.Call, a unitRootArgs) value.Value {
	in := a.read(c, a.Data, 1)
	a.transform(in, false)
	maxLags := optionalCount(a.MaxLags)
	p := value.Must(fevar.Prepare(c.Context(), in.Data))
	doubts := fit.Doubts{Cautions: slices.Concat(in.doubts.Cautions, p.Warnings)}
	byUnit := func(adf, kpss []float64) value.Value {
		m := record.ByColumns([][]float64{adf, kpss}, p.Units, unitRootKinds)
		if m.Rows == 1 {
			return record.Encode(record.Name(unitRootKinds, m.Data))
		}
		return m.Value()
	}
	var all record.Named[unitRootTest]
	for v, x := range p.Vars {
		t := value.Must(p.UnitRoot(c.Context(), v, maxLags))
		doubts.Cautions = append(doubts.Cautions, t.Warnings...)
		lags := value.Map(t.Lags, func(lag int) float64 {
			if lag < 0 {
				return math.NaN()
			}
			return float64(lag)
		})
		all.Add(x.Name, unitRootTest{
			Statistic: byUnit(t.ADF.Statistics, t.KPSS.Statistics),
			Lags:      byUnit(lags, lags),
			P:         record.Name(unitRootKinds, []float64{t.ADF.P, t.KPSS.P}),
			BoxCox:    record.Name([]string{"offset", "lambda"}, []float64{x.Offset, x.Lambda}),
			Diffs:     x.Diff,
		})
	}
	doubts.Warn(c)
	return doubts.Attach(record.Encode(all).(*value.List).Classed("unirootTest"))
}

// correlogramLags reads the number of lags of autocorTest or of its plot.
func (m *model) correlogramLags(a args.Arg) int {
	fewest, most := m.CommonSpan()
	limit := max(1, most-2)
	if a.Given() {
		return count(a, 1, limit)
	}
	return min(int(math.RoundToEven(1.5+math.Sqrt(float64(fewest)))), limit)
}

// residualTests is the result of autocorTest.
type residualTests struct {
	Plain   portmanteau `field:"residual"`
	Squared portmanteau `field:"sq.residual"`
}

// portmanteau has a row for each lag, and a column for each variable.
type portmanteau struct {
	Statistic record.Matrix `field:"statistic"`
	P         record.Matrix `field:"p.value"`
}

var residualKinds = []string{"residual", "sq.residual"}

func (*residualTests) Class() []string { return []string{"autocorTest.feVAR"} }
func (*residualTests) Origin() string  { return "a result of autocorTest()" }

// Open implements record.Opener.
func (t *residualTests) Open(r record.Reader) {
	lags, variables := t.Plain.P.Rows, len(t.Plain.P.ColNames)
	for _, m := range []record.Matrix{t.Plain.P, t.Plain.Statistic, t.Squared.P, t.Squared.Statistic} {
		r.Need(lags > 0 && variables > 0 && m.Is(lags, variables), "p.value")
	}
}

// Tests implements fit.Tested, at the longest lag.
func (t *residualTests) Tests() []fit.Test {
	var tests []fit.Test
	lags := t.Plain.P.Rows
	for i, kind := range []portmanteau{t.Plain, t.Squared} {
		for y, name := range t.Plain.P.ColNames {
			method := "Ljung-Box " + residualKinds[i] + " " + name
			tests = append(tests, fit.Test{
				Method:    method,
				Statistic: kind.Statistic.At(lags-1, y),
				P:         kind.P.At(lags-1, y),
				Parameter: float64(lags),
			})
		}
	}
	return tests
}

// Report implements fit.Reporter.
func (t *residualTests) Report(*eval.Call) *document.Document {
	lags := t.Plain.P.Rows
	last := record.ByColumns([][]float64{t.Plain.P.Row(lags - 1), t.Squared.P.Row(lags - 1)}, nil, nil)
	return &document.Document{
		Title: fmt.Sprintf("Ljung-Box tests up to lag %d: p-values", lags),
		Facts: []string{
			"residual:    the null hypothesis is no autocorrelation",
			"sq.residual: the null hypothesis is none in the squares (constant variance)",
		},
		Tables: []*document.Table{tabulate(last.AllRows(), t.Plain.P.ColNames, residualKinds)},
	}
}

type autocorrelationArgs struct {
	modelArg
	Lags args.Arg `arg:"max.lag = NULL"`
}

func autocorrelation(c *eval.Call, a autocorrelationArgs) value.Value {
	m := a.Model
	lags := m.correlogramLags(a.Lags)
	test := func(squared bool) portmanteau {
		var q, p [][]float64
		for y := range m.M {
			r := value.Must(m.Correlogram(c.Context(), y, lags, squared))
			q = append(q, r.Q)
			p = append(p, r.P)
		}
		return portmanteau{record.ByColumns(q, value.Numbered(lags), m.names()),
			record.ByColumns(p, value.Numbered(lags), m.names())}
	}
	return record.Encode(&residualTests{test(false), test(true)})
}
