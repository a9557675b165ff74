package relation

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/johansen"
)

// rankTest is the result of ca.jo. The tests run from r <= P - 1 down to r = 0.
type rankTest struct {
	X         record.Matrix  `field:"x"`
	Changes   record.Matrix  `field:"Z0"`
	ShortRun  record.Matrix  `field:"Z1"`
	Levels    record.Matrix  `field:"ZK"`
	Type      string         `field:"type"`
	Terms     string         `field:"ecdet"`
	Lags      int            `field:"lag"`
	Count     int            `field:"P"`
	Season    *int           `field:"season,null"`
	Dummies   *record.Matrix `field:"dumvar,null"`
	Critical  record.Matrix  `field:"cval"`
	Statistic []float64      `field:"teststat"`
	Lambda    []float64      `field:"lambda"`
	Vectors   record.Matrix  `field:"V"`
	Loadings  record.Matrix  `field:"W"`
	Pi        record.Matrix  `field:"PI"`
	Gamma     record.Matrix  `field:"GAMMA"`
	R0        record.Matrix  `field:"R0"`
	RK        record.Matrix  `field:"RK"`
	Spec      string         `field:"spec"`
	When      value.Value    `field:"when"` // the time of each observation
	Call      value.Value    `field:"call"`
	PValues   []float64      `field:"p.value,omit"` // in a summary
	PDrift    []float64      `field:"p.drift,omit"`
	fit.Doubts
}

func (*rankTest) Class() []string { return []string{"ca.jo"} }
func (*rankTest) Origin() string  { return "a result of ca.jo()" }

// terms is what one choice of ecdet means.
type terms struct {
	trend johansen.Trend
	limit johansen.Limit
	words string
}

var termsOf = map[string]terms{
	"none":  {johansen.Constant, johansen.NoDrift, "unrestricted constant"},
	"const": {johansen.RestrictedConstant, johansen.InnerConstant, "restricted constant"},
	"trend": {johansen.RestrictedTrend, johansen.InnerTrend, "unrestricted constant, restricted trend"},
}

var typeWords = map[string]string{
	"trace": "trace statistic",
	"eigen": "maximal eigenvalue statistic (lambda max)",
}

// Open implements record.Opener.
func (t *rankTest) Open(r record.Reader) {
	n, k := t.Changes.Rows, t.Levels.Cols
	named := func(m record.Matrix, rows, cols int) bool { return m.Is(rows, cols) && len(m.ColNames) == cols }
	r.Need(t.Count >= 2 && len(t.Statistic) == t.Count && t.Critical.Is(t.Count, 3), "teststat or cval")
	r.Need(termsOf[t.Terms].words != "" && named(t.X, t.X.Rows, t.Count), "ecdet or x")
	r.Need(named(t.Changes, t.When.Len(), t.Count) && named(t.Levels, n, k) && k >= t.Count, "Z0 or ZK")
	r.Need(t.ShortRun.Cols == 0 || named(t.ShortRun, n, t.ShortRun.Cols), "Z1")
	r.Need(t.Vectors.Is(k, k) && t.Loadings.Is(t.Count, k), "V or W")
}

func (t *rankTest) test() johansen.RankTest {
	if t.Type == typeWords["trace"] {
		return johansen.TraceTest
	}
	return johansen.MaxTest
}

type cajoArgs struct {
	X       args.Arg `arg:"x"`
	Type    string   `arg:"type = c('eigen', 'trace')"`
	Terms   string   `arg:"ecdet = c('none', 'const', 'trend')"`
	Lags    int      `arg:"K = 2" min:"1"`
	Spec    string   `arg:"spec = c('longrun', 'transitory')"`
	Season  *int     `arg:"season = NULL" min:"2"`
	Dummies args.Arg `arg:"dumvar = NULL"`
}

func caJo(c *eval.Call, a cajoArgs) value.Value {
	source, series := readSystem(a.X)
	count := len(series)
	if a.Dummies.Given() {
		dummies := sample.System(a.Dummies, "exo", nil)
		if len(dummies) > 0 && len(dummies[0].Values) != len(series[0].Values) {
			panic(value.Errorf("dumvar has %d rows, but x has %d; give it one for each",
				len(dummies[0].Values), len(series[0].Values)))
		}
		series = append(series, dummies...)
	}
	in := source.Stretch(nil, series...)
	data := johansen.Data{
		Y:         in.Series[:count],
		Exog:      in.Series[count:],
		Season:    args.Or(a.Season, 0),
		KeepMeans: true,
	}
	analysis := value.Must(johansen.Analyze(c.Context(), data, a.Lags, termsOf[a.Terms].trend))
	t := &rankTest{
		X:      matrixOf(data.Y),
		Type:   typeWords[a.Type],
		Terms:  a.Terms,
		Lags:   a.Lags,
		Count:  count,
		Season: a.Season,
		Spec:   a.Spec,
		When:   source.Axis(in.Rows[a.Lags:]),
		Call:   c.Language(),
		Doubts: fit.Doubts{Cautions: in.Cautions},
	}
	if len(data.Exog) > 0 {
		t.Dummies = new(matrixOf(data.Exog))
	}
	t.setTests(analysis)
	t.setParts(value.Must(analysis.Unrestricted(c.Context(), a.Spec == "longrun")), data)
	if count > johansen.MaxTabulated {
		t.Caution("the critical values and p-values end at %d variables, so with %d the lowest ranks have none",
			johansen.MaxTabulated, count)
	}
	if len(analysis.Slow) > 0 {
		t.Caution("the critical values and p-values ignore dumvar, and slow movement like that of %s "+
			"shifts them, "+
			"so the tests may find too many relations", results.Listed(analysis.Slow))
	}
	return fit.Return(c, t)
}

func matrixOf(series []ardl.Series) record.Matrix {
	return record.ByColumns(sample.Values(series), nil, sample.Names(series))
}

func (t *rankTest) setTests(analysis *johansen.Analysis) {
	var critical [][]float64
	var names []string
	for rank, r := range slices.Backward(analysis.Ranks()[:t.Count]) {
		statistic := r.Max
		if t.test() == johansen.TraceTest {
			statistic = r.Trace
		}
		points := termsOf[t.Terms].limit.Points(t.test(), t.Count-rank)
		t.Statistic = append(t.Statistic, statistic)
		critical = append(critical, points[:])
		names = append(names, fmt.Sprintf("%-6s |", hypothesis(rank)))
	}
	t.Critical = record.ByRows(critical, names, []string{"10pct", "5pct", "1pct"})
	t.Lambda = slices.Clone(analysis.Eigenvalues)
	if t.Terms != "none" {
		t.Lambda = append(t.Lambda, 0)
	}
}

func hypothesis(rank int) string {
	if rank == 0 {
		return "r = 0"
	}
	return "r <= " + strconv.Itoa(rank)
}

// setParts gives the matrices urca's names and order.
func (t *rankTest) setParts(u *johansen.Unrestricted, data johansen.Data) {
	affixed := func(prefix string, names []string, suffix string) []string {
		return value.Map(names, func(name string) string { return prefix + name + suffix })
	}
	lag := ".l1"
	if t.Spec == "longrun" {
		lag = ".l" + strconv.Itoa(t.Lags)
	}
	changes := affixed("", t.X.ColNames, ".d")
	levels := affixed("", t.X.ColNames, lag)
	switch t.Terms {
	case "const":
		levels = append(levels, "constant")
	case "trend":
		levels = append(levels, "trend"+lag)
	}
	order, shortRun := t.shortRunOrder(data, len(u.Z2))
	t.Changes = record.ByColumns(u.Z0, nil, changes)
	t.Levels = record.ByColumns(u.Z1, nil, levels)
	t.ShortRun = record.ByColumns(numeric.Pick(u.Z2, order), nil, shortRun)
	t.Gamma = record.ByColumns(numeric.Pick(u.Gamma, order), changes, shortRun)
	t.ShortRun.Rows, t.Gamma.Rows = t.Changes.Rows, t.Count // also with no columns
	t.Vectors = record.ByColumns(u.Vectors, levels, levels)
	t.Loadings = record.ByColumns(u.Loadings, changes, levels)
	t.Pi = record.ByColumns(u.Pi, changes, levels)
	t.R0 = record.ByColumns(u.R0, nil, affixed("R0.", changes, ""))
	t.RK = record.ByColumns(u.R1, nil, affixed("RK.", levels, ""))
}

// shortRunOrder picks the columns of the estimator's Z2 as urca has them: any constant, dumvar,
// the seasons, and the changes lag by lag. Z2 has the changes variable by variable, and the constant last.
func (t *rankTest) shortRunOrder(data johansen.Data, columns int) (order []int, names []string) {
	add := func(column int, name string) {
		order = append(order, column)
		names = append(names, name)
	}
	if t.Terms != "const" {
		add(columns-1, "constant")
	}
	changes := t.Count * (t.Lags - 1)
	for j, z := range data.Exog {
		add(changes+j, z.Name)
	}
	for j := 1; j < data.Season; j++ {
		add(changes+len(data.Exog)+j-1, "sd"+strconv.Itoa(j))
	}
	for lag := 1; lag < t.Lags; lag++ {
		for v, name := range t.X.ColNames {
			add(v*(t.Lags-1)+lag-1, name+".dl"+strconv.Itoa(lag))
		}
	}
	return order, names
}

// pValues are those of the tests under some limit.
func (t *rankTest) pValues(limit johansen.Limit) []float64 {
	ps := make([]float64, t.Count)
	for i, statistic := range t.Statistic {
		ps[i] = limit.P(t.test(), i+1, statistic)
	}
	return ps
}

type rankArgs struct {
	Test *rankTest `arg:"object"`
}

func summarizeRanks(c *eval.Call, a rankArgs) value.Value {
	t := a.Test
	t.PValues = t.pValues(termsOf[t.Terms].limit)
	if t.Terms == "none" {
		t.PDrift = t.pValues(johansen.Drift)
	}
	return record.Overlay(c.Arg("object"), t)
}

// Tests implements fit.Tested.
func (t *rankTest) Tests() []fit.Test {
	var tests []fit.Test
	for i, p := range slices.Backward(t.pValues(termsOf[t.Terms].limit)) {
		rank := t.Count - 1 - i
		tests = append(tests, fit.Test{
			Method:    t.testName() + " of " + hypothesis(rank),
			Statistic: t.Statistic[i],
			P:         p,
			Parameter: float64(rank),
		})
	}
	return tests
}

func (t *rankTest) testName() string {
	return strings.Replace(strings.TrimSuffix(t.Type, " (lambda max)"), "statistic", "test", 1)
}

// rankAt5 is the first rank that is not rejected at 5%, or -1 if a p-value is lacking.
func rankAt5(ps []float64) int {
	for i, p := range slices.Backward(ps) {
		if math.IsNaN(p) {
			return -1
		}
		if p > 0.05 {
			return len(ps) - 1 - i
		}
	}
	return len(ps)
}
