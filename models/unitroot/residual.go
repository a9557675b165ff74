package unitroot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/longrun"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/internal/nulldist"
	"gonum.org/v1/gonum/floats"
)

// Shift says what may change, once, in a cointegrating relation.
type Shift string

// The choices. The last two give the tests of Gregory and Hansen (1996).
const (
	NoShift     Shift = "none"   // also the zero value
	LevelShift  Shift = "level"  // the intercept
	RegimeShift Shift = "regime" // every coefficient
)

// ResidualOptions specify a test for cointegration.
type ResidualOptions struct {
	Trend bool
	Shift Shift
	Lags  LagChoice
}

// ResidualTest is the outcome of EngleGranger.
type ResidualTest struct {
	Statistic, P float64
	Critical     [3]float64 // at 10%, 5% and 1%
	Procedure    Procedure  // that was run on the residuals
	Lags         int
	Break        int       // the values in the old regime; 0 without a shift
	Path         []float64 // the statistic at each break of the TrimmedRange
}

// EngleGranger tests the null of no cointegration by the ADF statistic, with no
// intercept, of the residuals of y on an intercept, the regressors and any trend (Engle
// and Granger 1987). With a shift, each break has its own lag search and the least
// statistic counts. The p-value is simulated as by Procedure.PValues, from independent random walks.
func EngleGranger(
	ctx context.Context, y ardl.Series, x []ardl.Series, o ResidualOptions,
) (*ResidualTest, error) {
	d := relation{regressors: len(x), length: len(y.Values), trend: o.Trend, shift: cmp.Or(o.Shift, NoShift)}
	d.adf = o.Lags.procedure(MethodADF, d.length)
	d.adf.Terms = NoConstant
	var err error
	if d.adf, err = d.adf.complete(); err != nil {
		return nil, err
	}
	if err := cmp.Or(d.check(y.Name), work.Reserve(ctx, d.bytes())); err != nil {
		return nil, err
	}
	if _, err := cointegrating(ctx, y, x, deterministic(d.length, o.Trend)); err != nil {
		return nil, err
	}
	var series [][]float64
	for _, s := range append([]ardl.Series{y}, x...) {
		series = append(series, floats.ScaleTo(make([]float64, d.length), 1/unitOf(s.Values), s.Values))
	}
	t := &ResidualTest{Procedure: d.adf}
	d.newTester(ctx).run(series, t)
	if math.IsNaN(t.Statistic) {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("the residual of %s %w", y.Name, errExact))
	}
	e := plainEffort
	if d.shift != NoShift {
		e = breakEffort
	}
	d.length, d.adf.Lags = e.shorten(d.length, d.adf.Lags)
	if err := d.check("the simulated series"); err != nil {
		return nil, err
	}
	draws, err := nulldist.Of(ctx, d, nulldist.Plan{
		Task:       "simulating p-values",
		Draws:      e.draws,
		Statistics: 1,
		Workspace:  d.bytes(),
	})
	if err != nil {
		return nil, err
	}
	t.P = draws[0].Lower(t.Statistic)
	for i, level := range levels {
		t.Critical[i] = draws[0].Quantile(level)
	}
	return t, ctx.Err()
}

// cointegrating checks some series, and returns the residuals of y on fixed columns and x.
func cointegrating(ctx context.Context, y ardl.Series, x []ardl.Series, fixed [][]float64) ([]float64, error) {
	columns := slices.Clone(fixed)
	names := []string{design.InterceptName, design.TrendName}[:len(fixed)]
	for _, s := range x {
		if err := cmp.Or(checkComplete(s), s.Check(y)); err != nil {
			return nil, err
		}
		columns = append(columns, s.Values)
		names = append(names, s.Name)
	}
	if err := checkComplete(y); err != nil {
		return nil, err
	}
	fit, err := lsq.Regress(ctx, columns, y.Values, nil)
	if err != nil {
		return nil, err
	}
	if len(fit.Aliased) > 0 {
		return nil, fmt.Errorf("%s is collinear with the other regressors or the deterministic terms; drop it",
			names[fit.Aliased[0]])
	}
	residuals := fit.Residuals(columns, y.Values)
	if vanishes(residuals, y.Values) {
		return nil, fmt.Errorf("the regressors fit %s exactly, so there is nothing to test", y.Name)
	}
	return residuals, nil
}

// relation is the design of a residual test, and its null: independent random walks.
type relation struct {
	regressors, length int
	trend              bool
	shift              Shift
	adf                Procedure
}

// columns counts those of the regression, with the ones of the shift.
func (d relation) columns() int {
	k := 1 + d.regressors
	if d.trend {
		k++
	}
	switch d.shift {
	case LevelShift:
		return k + 1
	case RegimeShift:
		return 2 * k
	}
	return k
}

func (d relation) bytes() float64 { return workspaceBytes(d.length, d.adf.Lags+2*d.columns()) }

func (d relation) check(name string) error {
	switch least := max(leastLength, d.columns()+3); {
	case d.shift != NoShift && d.shift != LevelShift && d.shift != RegimeShift:
		return fmt.Errorf("unknown shift %q; use none, level or regime", d.shift)
	case d.regressors == 0:
		return errors.New("cointegration needs at least one regressor; for one series use unitroots()")
	case d.length < least:
		return fmt.Errorf("%s has %d values, but the test needs at least %d", name, d.length, least)
	}
	return checkLength(name, d.length, d.adf.Lags, d.adf.leastLength())
}

// Sampler implements nulldist.Design.
func (d relation) Sampler(ctx context.Context) nulldist.Sampler {
	tester := d.newTester(ctx)
	found := &ResidualTest{}
	series := lsq.NewMatrix(d.length, d.regressors+1)
	return func(rng *rand.Rand, out []float64) {
		for _, x := range series {
			drawNoise(rng, x)
			floats.CumSum(x, x)
		}
		tester.run(series, found)
		out[0] = found.Statistic
	}
}

// residualTester runs a residual test on one sample after another, and allocates nothing.
type residualTester struct {
	relation
	regression      *augmented
	basis           *lsq.Sweeper
	plain, shifted  []float64 // the residuals without and with a break
	statistic, path []float64
}

func (d relation) newTester(ctx context.Context) *residualTester {
	return &residualTester{
		relation:   d,
		regression: newAugmented(ctx, d.adf, d.length),
		basis:      lsq.NewSweeper(d.length, d.columns()),
		plain:      make([]float64, d.length),
		shifted:    make([]float64, d.length),
		statistic:  make([]float64, 1),
	}
}

// run tests the first series on the others, and fills in all of out but its p-value and critical values.
func (t *residualTester) run(series [][]float64, out *ResidualTest) {
	t.basis.Keep(0)
	t.basis.Add(t.regression.ones, 0)
	if t.trend {
		t.basis.Add(t.regression.time, 0)
	}
	for _, x := range series[1:] {
		t.basis.Add(x, 0)
	}
	copy(t.plain, series[0])
	t.basis.Sweep(t.plain)
	if t.shift == NoShift {
		out.Statistic, out.Lags = t.test(t.plain)
		return
	}
	unbroken := t.basis.Columns()
	first, last := TrimmedRange(t.length)
	t.path = t.path[:0]
	for b := first; b <= last && (t.length <= breakEffort.longest || t.regression.ctx.Err() == nil); b++ {
		statistic, _ := t.testAt(b, unbroken)
		t.path = append(t.path, statistic)
	}
	out.Path = t.path
	out.Statistic, out.Break = least(t.path, first)
	_, out.Lags = t.testAt(out.Break, unbroken)
}

// testAt lets the relation shift after b values. The unbroken columns start with the constant.
func (t *residualTester) testAt(b int, unbroken [][]float64) (statistic float64, lags int) {
	t.basis.Keep(len(unbroken))
	if t.shift == LevelShift {
		unbroken = unbroken[:1]
	}
	for _, column := range unbroken {
		t.basis.Add(column, b)
	}
	copy(t.shifted, t.plain)
	t.basis.Sweep(t.shifted)
	if vanishes(t.shifted, t.plain) {
		return math.NaN(), 0
	}
	return t.test(t.shifted)
}

func (t *residualTester) test(residuals []float64) (statistic float64, lags int) {
	t.regression.load(residuals, residuals)
	lags = t.regression.test(t.statistic)
	return t.statistic[0], lags
}

// PhillipsOuliaris tests the null of no cointegration by Z(alpha) of the residuals of the
// first series on the others, of which there may be 1 to 5 (Phillips and Ouliaris 1990). Its
// truncation lag is a hundredth of the rows if short, and else a thirtieth. P comes from their table.
func PhillipsOuliaris(
	ctx context.Context, x []ardl.Series, intercept, short bool,
) (t Test, lags int, err error) {
	if len(x) < 2 || len(x) > 1+len(ouliarisDemeaned) {
		return t, 0, fmt.Errorf("the test has critical values for 2 to 6 series, not %d; egranger() takes more",
			len(x))
	}
	rows := len(x[0].Values) - 1
	if rows < len(x)+2 {
		return t, 0, fmt.Errorf("%d rows are too few for %d series", rows+1, len(x))
	}
	table := ouliarisStandard
	fixed := [][]float64(nil)
	if intercept {
		table = ouliarisDemeaned
		fixed = deterministic(rows+1, false)
	}
	lags = rows / 30
	if short {
		lags = rows / 100
	}
	e, err := cointegrating(ctx, x[0], x[1:], fixed)
	if err != nil {
		return t, 0, err
	}
	fit, u, err := regress(ctx, [][]float64{e[:rows]}, e[1:])
	if err != nil {
		return t, 0, err
	}
	n := float64(rows)
	correction := n * n * (longrun.Variance(ctx, u, lags) - fit.RSS/n) / (2 * kernel.Dot(e[:rows], e))
	return lookUp(n*(fit.Coef[0]-1)-correction, table[len(x)-2], ouliarisTails), lags, ctx.Err()
}
