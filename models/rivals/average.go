package rivals

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/dma"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// parts is the most partial sums of an average. It is fixed, so that no result depends on the number of cores.
const parts = 16

// Averaging holds the settings of AverageModels.
type Averaging struct {
	Models *dma.Models // nil is dma.AllModels
	By     Criterion   // or Equal
	// Google and Omega are as in dma.Options. A row of weights takes the mean of the
	// probabilities over the training rows, its own window, or for TVP its own period.
	Google [][]float64
	Omega  float64
}

// ensemble is the members of an average. Each is made twice, for its criteria and
// then for the sums, so that only the weights take memory in proportion to their number.
type ensemble struct {
	count, batch         int // batch members are made together
	periods, rows, width int
	tested               bool // whether they have p-values
	members              func(ctx context.Context, from, to int, tests bool) ([]*Forecast, error)
}

// each visits the members. Those of one part are visited in order, on one goroutine.
func (e ensemble) each(ctx context.Context, tests bool, visit func(part, i int, member *Forecast)) error {
	batches := (e.count + e.batch - 1) / e.batch
	progress := work.NewProgress(ctx, fmt.Sprintf("fitting %d models", e.count), float64(batches))
	defer progress.Done()
	return work.Each(ctx, "", min(parts, batches), func(_, part int) error {
		for from := part * e.batch; from < e.count; from += parts * e.batch {
			members, err := e.members(work.Serial(ctx), from, min(from+e.batch, e.count), tests)
			if err = cmp.Or(ctx.Err(), err); err != nil {
				return err
			}
			for i, member := range members {
				visit(part, from+i, member)
			}
			progress.Add(1)
		}
		return nil
	})
}

// weights takes a single row from the members' criteria, and otherwise each row from those of the row before.
func (e ensemble) weights(ctx context.Context, by Criterion) ([][]float64, error) {
	weights := lsq.NewMatrix(e.rows, e.count)
	if by < Equal || by >= criteria {
		return nil, errors.New("unknown criterion")
	} else if by != Equal {
		if err := e.each(ctx, false, func(_, i int, member *Forecast) {
			copy(weights[i][min(1, e.rows-1):], member.Criteria[by])
		}); err != nil {
			return nil, err
		}
	}
	return weights, weighRows(ctx, weights, by)
}

func (e ensemble) zero() *Forecast {
	f := &Forecast{Values: make([]float64, e.periods), Coef: lsq.NewMatrix(e.rows, e.width)}
	if e.tested {
		f.P = lsq.NewMatrix(e.rows, e.width)
	}
	return f
}

func (e ensemble) sum(ctx context.Context, weights [][]float64) (*Forecast, error) {
	var sums [parts]*Forecast
	err := e.each(ctx, true, func(part, i int, member *Forecast) {
		if sums[part] == nil {
			sums[part] = e.zero()
		}
		sums[part].add(member, weights[i])
	})
	total := e.zero()
	for _, part := range sums {
		if part != nil {
			total.add(part, []float64{1})
		}
	}
	total.Weights = weights
	return total, err
}

// workColumns is the memory of the partial sums and of the members in the making, in columns.
func (r Race) workColumns(ctx context.Context, members float64) float64 {
	return float64(2*len(r.X)+8) * (min(parts, members) + min(8*float64(work.Workers(ctx)), members))
}

// AverageModels averages OLS, RecursiveOLS, RollingOLS or TVP over models, which
// settle the constant themselves. A filter with k coefficients has, with
// D = -2 log density(t), the criteria D + 2 k and D + k log t.
func (r Race) AverageModels(ctx context.Context, method Method, window int, a Averaging) (*Forecast, error) {
	n := len(r.Y)
	count := math.Ldexp(1, len(r.X))
	if a.Models != nil {
		count = float64(a.Models.Len())
		if err := a.Models.Check("mods.incl", len(r.X)); err != nil {
			return nil, err
		}
	}
	if err := cmp.Or(r.check(ctx, 0, window), dma.CheckGoogle(a.Google, a.Omega, len(r.X))); err != nil {
		return nil, err
	}
	if count*float64(n) > math.MaxInt32 {
		return nil, fmt.Errorf("%.4g models are too many to average; list fewer in mods.incl", count)
	} else if err := r.check(ctx, 2*count+r.workColumns(ctx, count)); err != nil {
		return nil, fmt.Errorf("%.0f models are too many: %w; list fewer in mods.incl", count, err)
	}
	if a.Models == nil {
		a.Models = dma.AllModels(len(r.X))
	}
	e := ensemble{count: a.Models.Len(), batch: 1, periods: n, rows: n, width: len(r.X) + 1, tested: true}
	span := window
	end := func(row int) int { return row }
	model := func(i int) design { return r.design(func(j int) bool { return a.Models.Has(i, j) }) }
	switch method {
	case OLS:
		rows, all := r.training()
		e.rows = 1
		span = rows
		end = func(int) int { return rows - 1 }
		e.members = func(ctx context.Context, i, _ int, _ bool) ([]*Forecast, error) {
			return one(r.once(ctx, model(i), rows, all))
		}
	case RecursiveOLS, RollingOLS:
		if method == RecursiveOLS {
			span = n
		}
		e.members = func(ctx context.Context, i, _ int, tests bool) ([]*Forecast, error) {
			return one(r.rolling(ctx, model(i), span, tests))
		}
	case TVP:
		e.batch, e.tested, span = 8, false, 1
		e.members = func(ctx context.Context, from, to int, _ bool) (members []*Forecast, err error) {
			paths, err := dma.TVPs(ctx, r.Data, dma.NewModels(to-from, len(r.X), func(i, j int) bool {
				return a.Models.Has(from+i, j)
			}), lambda, filter)
			for i, path := range paths {
				members = append(members, fromPath(path, model(from+i)))
				members[i].Criteria = filterCriteria(r.Y, path)
			}
			return members, err
		}
	default:
		return nil, fmt.Errorf("method %d cannot be averaged", method)
	}
	weights, err := e.weights(ctx, a.By)
	if err != nil {
		return nil, err
	}
	if err := a.addGoogle(ctx, weights, n, span, end); err != nil {
		return nil, err
	}
	f, err := e.sum(ctx, weights)
	for j := 0; j < e.width && ctx.Err() == nil; j++ {
		f.Inclusion = append(f.Inclusion, combination(weights, func(i int) float64 {
			if a.Models.Has(i, j) {
				return 1
			}
			return 0
		}))
	}
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	f.Size = combination(f.Inclusion, func(int) float64 { return 1 })
	return f, nil
}

func one(f *Forecast, err error) ([]*Forecast, error) { return []*Forecast{f}, err }

// overWindows starts an average of a member for each window. It keeps so many columns for each.
func (r Race) overWindows(ctx context.Context, windows []int, columns int) (ensemble, error) {
	count := float64(len(windows))
	if count == 0 {
		return ensemble{}, errors.New("there is no window to average over")
	}
	return ensemble{count: len(windows), batch: 1, periods: len(r.Y), rows: len(r.Y), width: len(r.X) + 1},
		r.check(ctx, count*float64(columns)+r.workColumns(ctx, count), windows...)
}

func (e ensemble) sumWindows(ctx context.Context, windows []int, weights [][]float64) (*Forecast, error) {
	f, err := e.sum(ctx, weights)
	f.Size = combination(weights, func(i int) float64 { return float64(windows[i]) })
	return f, err
}

// AverageWindows averages Rolling over windows. Under Equal the weights are in
// proportion to window^power; otherwise power must be 0.
func (r Race) AverageWindows(
	ctx context.Context, windows []int, by Criterion, power float64,
) (*Forecast, error) {
	e, err := r.overWindows(ctx, windows, 2)
	if err != nil {
		return nil, err
	} else if !(math.Abs(power) < 1e300) || power != 0 && by != Equal {
		return nil, errors.New("the power of the windows must be finite, and cannot be joined with a criterion")
	}
	e.tested = true
	e.members = func(ctx context.Context, i, _ int, tests bool) ([]*Forecast, error) {
		return one(r.rolling(ctx, r.fullDesign(), windows[i], tests))
	}
	weights, err := e.weights(ctx, by)
	if err == nil && power != 0 {
		for i, window := range windows {
			weights[i] = filled(-2*power*math.Log(float64(window)), e.rows)
		}
		err = weighRows(ctx, weights, AIC)
	}
	if err != nil {
		return nil, err
	}
	return e.sumWindows(ctx, windows, weights)
}

// Forgetting holds the settings of AverageFilters; see dma.Average.
type Forgetting struct{ V, Alpha, Lambda, SmallC float64 }

// AverageFilters averages dma.RollingTVP over windows, by the weights of dma.Weigh on the densities.
func (r Race) AverageFilters(ctx context.Context, windows []int, o Forgetting) (*Forecast, error) {
	e, err := r.overWindows(ctx, windows, len(r.X)+5)
	if err != nil {
		return nil, err
	}
	members := make([]*Forecast, len(windows))
	scores := make([][]float64, len(windows))
	err = work.Each(ctx, "filtering windows", len(windows), func(_, i int) error {
		path, err := dma.RollingTVP(work.Serial(ctx), r.Data, windows[i], o.Lambda, r.HasConstant(), o.V)
		if err == nil {
			members[i], scores[i] = fromPath(path, r.fullDesign()), path.LogDensity
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	weights, err := dma.Weigh(ctx, scores, o.Alpha, o.SmallC)
	if err != nil {
		return nil, err
	}
	e.members = func(_ context.Context, from, to int, _ bool) ([]*Forecast, error) {
		return members[from:to], nil
	}
	return e.sumWindows(ctx, windows, weights)
}
