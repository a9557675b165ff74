package fevar

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/unitroot"
	"gonum.org/v1/gonum/mat"
)

var background = context.Background()

// simulate draws an unbalanced panel with correlated errors, one exogenous variable and a share of holes.
func simulate(seed uint64, units, periods, m int, holes float64) Data {
	random := rand.New(rand.NewPCG(seed, 0))
	d := Data{Endogenous: make([]Variable, m), Exogenous: []Variable{{Name: "x"}}}
	for u := range units {
		d.Units = append(d.Units, fmt.Sprint(u))
		y := make([]float64, m)
		effect := random.NormFloat64()
		for t := u%3 - 10; t < periods; t++ {
			x, shared := random.NormFloat64(), random.NormFloat64()
			for v := range y {
				y[v] = effect + 0.4*y[v] + 0.2*y[(v+1)%m] + 0.3*x + 0.5*shared + random.NormFloat64()
			}
			if t < u%3 {
				continue
			}
			d.Unit = append(d.Unit, u)
			d.Time = append(d.Time, float64(t))
			d.Exogenous[0].Values = append(d.Exogenous[0].Values, x)
			for v, value := range y {
				if random.Float64() < holes {
					value = math.NaN()
				}
				d.Endogenous[v].Name, d.Endogenous[v].Values = fmt.Sprint("y", v),
					append(d.Endogenous[v].Values, value)
			}
		}
	}
	return d
}

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func fit(d Data, o Options) *Model { return must(Fit(background, must(Prepare(background, d)), o)) }

func near(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if !slices.EqualFunc(got, want,
		func(a, b float64) bool { return math.Abs(a-b) <= tolerance*(1+math.Abs(b)) }) {
		t.Errorf("%s:\n got %v\nwant %v", what, got, want)
	}
}

// varied fits models whose equations differ in effects, terms and rows.
func varied(holes float64, each func(d Data, o Options, m *Model)) {
	for seed := range uint64(24) {
		d := simulate(seed, []int{5, 4, 1, 6}[seed%4], 24, 3, holes)
		d.Endogenous[1].Diff, d.Endogenous[2].Diff = int(seed/3%2), int(seed/6%3)
		o := Options{
			Lags:      2,
			Trend:     []Trend{NoTrend, GlobalTrend, UnitTrend}[seed%3],
			Restrict:  seed%5 < 2,
			Criterion: AIC,
			Bias:      NoCorrection,
			Tolerance: 1e-7,
			MaxRounds: 30,
		}
		each(d, o, fit(d, o))
	}
}

// dummyRow is a row of an equation's design, with the unit effects as columns.
func dummyRow(m *Model, e *Equation, w [][]float64, unit, r, steps int) []float64 {
	x := make([]float64, e.Size())
	if e.Effects != NoEffects {
		x[e.Effects.group(unit)] = 1
	}
	for j, term := range e.Terms {
		x[len(e.Constants)+j] = m.value(term, w, r, steps)
	}
	if e.Effects == UnitTrends {
		x[e.Size()-len(m.Units)+unit] = float64(steps)
	}
	return x
}

// solver returns (X'X)⁻¹X' for the design with dummies, over all rows of the panel.
func solver(m *Model, e *Equation) *mat.Dense {
	x := mat.NewDense(len(m.Time), e.Size(), nil)
	for u, rows := range m.byUnit(e.Rows) {
		for _, r := range rows {
			x.SetRow(r, dummyRow(m, e, m.W, u, r, r-m.Start[u]))
		}
	}
	var gram, out mat.Dense
	gram.Mul(x.T(), x)
	must(0, out.Solve(&gram, x.T()))
	return &out
}

func TestSweepEqualsDummies(t *testing.T) {
	varied(0, func(_ Data, _ Options, m *Model) {
		for y := range m.Equations {
			e := &m.Equations[y]
			w := mat.NewVecDense(len(m.Time), nil)
			for _, r := range e.Rows {
				w.SetVec(r, m.W[y][r])
			}
			var b mat.VecDense
			var v mat.Dense
			s := solver(m, e)
			b.MulVec(s, w)
			v.Mul(s, s.T())
			v.Scale(e.Variance(), &v)
			near(t, "coefficients", e.Coefficients(), b.RawVector().Data, 1e-9)
			near(t, "covariance", slices.Concat(must(e.Covariance(t.Context()))...), v.RawMatrix().Data, 1e-9)
			for i, se := range e.StdErrors() {
				near(t, "standard error", []float64{se * se}, []float64{v.At(i, i)}, 1e-9)
			}
		}
	})
}

func TestForecastVarianceEqualsDummies(t *testing.T) {
	const horizon = 3
	varied(0, func(_ Data, _ Options, m *Model) {
		unit, p := len(m.Units)-1, m.newPath(horizon)
		p.run(unit, len(m.Time)-1, horizon, nil)
		for y, got := range must(m.Forecast(background, []int{unit}, horizon, nil, 0.9)) {
			psi := must(m.Responses(background, Impulse{Steps: horizon - 1}))
			for range m.Vars[y].Diff {
				psi.accumulate()
			}
			variance := 0.0
			weights := make([]mat.VecDense, m.M)
			for i := range m.Equations {
				e := &m.Equations[i]
				g := mat.NewVecDense(e.Size(), nil)
				for s := range horizon {
					g.AddScaledVec(g, psi.At(horizon-1-s, i, y),
						mat.NewVecDense(e.Size(), dummyRow(m, e, p.w, unit, p.back+s, p.steps+s)))
				}
				weights[i].MulVec(solver(m, e).T(), g)
			}
			for i := range m.M {
				for l := range m.M {
					variance += m.Sigma[i][l] * mat.Dot(&weights[i], &weights[l])
					for s := range horizon {
						variance += m.Sigma[i][l] * psi.At(s, i, y) * psi.At(s, l, y)
					}
				}
			}
			half := dist.QT(0.95, float64(m.Equations[y].DF()), dist.Lower) * math.Sqrt(variance)
			near(t, "half width", []float64{got.Upper[horizon-1] - got.Centre[horizon-1]},
				[]float64{half}, 1e-9)
		}
	})
}

func TestJointGrangerEqualsDummies(t *testing.T) {
	varied(0, func(_ Data, _ Options, m *Model) {
		var b []float64
		var rows []mat.Vector
		var owners []int
		for _, y := range []int{0, 2} {
			e := &m.Equations[y]
			for j, term := range e.Terms {
				if term.Var == 1 {
					b = append(b, e.Slopes[j])
					rows = append(rows, solver(m, e).RowView(len(e.Constants)+j))
					owners = append(owners, y)
				}
			}
		}
		got := must(m.Granger(background, []int{1}, []int{0, 2}, true))[0]
		if len(b) == 0 {
			if present(got.F) {
				t.Errorf("F = %v with no lag to test", got.F)
			}
			return
		}
		v := mat.NewDense(len(b), len(b), nil)
		vector := mat.NewVecDense(len(b), b)
		v.Apply(func(i, j int, _ float64) float64 {
			return m.Sigma[owners[i]][owners[j]] * mat.Dot(rows[i], rows[j])
		}, v)
		must(0, v.Inverse(v))
		near(t, "F", []float64{got.F}, []float64{mat.Inner(vector, v, vector) / float64(len(b))}, 1e-9)
	})
}

func TestShufflingChangesNothing(t *testing.T) {
	varied(0.03, func(d Data, o Options, m *Model) {
		order := rand.New(rand.NewPCG(3, 4)).Perm(len(d.Time))
		units := slices.Clone(d.Unit)
		for i, r := range order {
			d.Unit[i] = units[r]
		}
		d.Time = gather(d.Time, order)
		d.Exogenous[0].Values = gather(d.Exogenous[0].Values, order)
		for v := range d.Endogenous {
			d.Endogenous[v].Values = gather(d.Endogenous[v].Values, order)
		}
		again := fit(d, o)
		for y := range m.Equations {
			near(t, "coefficients", again.Equations[y].Coefficients(), m.Equations[y].Coefficients(), 0)
		}
		near(t, "log likelihood", []float64{again.LogLik}, []float64{m.LogLik}, 0)
	})
}

// Least squares is the exact M step when the equations have the same regressors, as with equal differences.
func TestLikelihoodNeverFallsDuringEM(t *testing.T) {
	varied(0.1, func(d Data, o Options, _ *Model) {
		d.Endogenous[0].Diff, d.Endogenous[1].Diff = d.Endogenous[2].Diff, d.Endogenous[2].Diff
		m := fit(d, o)
		path := m.EM.LogLik
		if !o.Restrict {
			path = append(path, m.LogLik)
		}
		for i := 1; i < len(path); i++ {
			if !(path[i] > path[i-1]-1e-8) {
				t.Errorf("the log likelihood fell from %v to %v in round %d", path[i-1], path[i], i+1)
			}
		}
		if err := m.Check(); err != nil {
			t.Error(err)
		}
	})
}

func TestBandsDoNotDependOnCores(t *testing.T) {
	m := fit(simulate(1, 5, 20, 3, 0), Options{Lags: 2, Restrict: true})
	var bands [][]float64
	for _, workers := range []int{1, 5} {
		lower, upper, err := m.Bands(work.With(background, work.Settings{Workers: workers}),
			Impulse{Steps: 3, Orthogonal: true}, 99, 0.9, 7)
		bands = append(bands, must(slices.Concat(lower.Data, upper.Data), err))
	}
	near(t, "bands", bands[0], bands[1], 0)
}

func TestStatisticsEqualThoseOfOneSeries(t *testing.T) {
	x := simulate(2, 1, 60, 1, 0).Endogenous[0].Values
	tester := newTester(t.Context(), shape{len(x), 4, true})
	tester.load(x)
	for lag := range 5 {
		want := []float64{
			must(unitroot.ADF(background, x, lag)).Statistic,
			must(unitroot.KPSS(background, x, true, lag)).Statistic,
		}
		near(t, "ADF and KPSS", []float64{tester.adf(lag), tester.kpss(lag)}, want, 1e-10)
	}
}

func TestFutureDates(t *testing.T) {
	day := func(text string) float64 { return float64(must(time.Parse(time.DateOnly, text)).Unix() / 86400) }
	for _, c := range [][3]string{
		{"2023-11-30", "2023-12-31", "2024-02-29"}, {"2023-07-01", "2023-10-01", "2024-04-01"},
		{"2023-01-30", "2023-03-30", "2023-07-26"}, {"2024-01-01", "2024-01-08", "2024-01-22"},
	} {
		if got := stepOf([]float64{day(c[0]), day(c[1])}, true).After(day(c[1]), 2); got != day(c[2]) {
			t.Errorf("two steps after %v is %v", c[:2], date(got))
		}
	}
}

func TestCancellation(t *testing.T) {
	panel := must(Prepare(background, simulate(1, 5, 20, 3, 0.05)))
	ctx, cancel := context.WithCancel(background)
	cancel()
	if _, err := Fit(ctx, panel, Options{Lags: 1}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkFit(b *testing.B) {
	for _, units := range []int{500, 5000, 50000} {
		b.Run(fmt.Sprint(units, "units"), func(b *testing.B) {
			d := simulate(1, units, 40, 4, 0)
			for b.Loop() {
				fit(d, Options{Lags: 2})
			}
		})
	}
}

func BenchmarkRestrict(b *testing.B) {
	d := simulate(1, 1, 810, 15, 0)
	for b.Loop() {
		fit(d, Options{Lags: 3, Restrict: true})
	}
}

func BenchmarkEM(b *testing.B) {
	d := simulate(1, 500, 40, 4, 0.05)
	for b.Loop() {
		fit(d, Options{Lags: 2, Tolerance: 1e-4})
	}
}

func BenchmarkBands(b *testing.B) {
	m := fit(simulate(1, 28, 17, 12, 0), Options{Lags: 1})
	for b.Loop() {
		if _, _, err := m.Bands(background, Impulse{Steps: 10}, 2000, 0.95, 1); err != nil {
			b.Fatal(err)
		}
	}
}
