package dma

import (
	"cmp"
	"context"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/dma/internal/lanes"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Path is the course of one filter, with an entry or a row for each period.
type Path struct {
	Forecast   []float64
	Coef       [][]float64 // those that made the forecast: the constant, if any, and the regressors
	LogDensity []float64   // of y, given the periods before
}

// TVP fits a regression whose coefficients drift, by a Kalman filter with the
// forgetting factor lambda. From theta = 0 and a diagonal E (see Filter), with z
// the regressors of period t, behind a 1 if constant is set or there are none:
//
//	R = E / lambda    e = y - z'theta    g = R z    q = z'g    S = V + q
//	theta += g e / S    E = R - g g' / S
//
// The forecast z'theta has a normal density with variance S. Then V becomes
// ((t-1) V + e² - q) / t if that is positive, or under EWMA kappa V + (1-kappa) e².
func TVP(ctx context.Context, d Data, lambda float64, constant bool, f Filter) (*Path, error) {
	paths, err := TVPs(ctx, d, fullModel(d, constant), lambda, f)
	if err != nil {
		return nil, err
	}
	return paths[0], nil
}

func fullModel(d Data, constant bool) *Models {
	return NewModels(1, len(d.X), func(_, j int) bool { return j > 0 || constant || len(d.X) == 0 })
}

// TVPs is TVP for each of some models, eight at a time. Each path has the
// coefficients of its own model's variables.
func TVPs(ctx context.Context, d Data, models *Models, lambda float64, f Filter) ([]*Path, error) {
	if err := cmp.Or(d.Check(), factors("lambda", []float64{lambda}),
		f.check(), models.Check("models", len(d.X))); err != nil {
		return nil, err
	}
	if err := work.Reserve(ctx,
		resultBytes(d)*float64(models.Len())+2*blockBytes(float64(len(d.X)+1))); err != nil {
		return nil, err
	}
	p := newProblem(d, Options{Filter: f})
	priors, err := p.newPriors(ctx, models, p.n)
	if err != nil {
		return nil, err
	}
	paths := make([]*Path, models.Len())
	clock := p.clock(lambda)
	for i := range paths {
		paths[i] = newPath(p.n, models.at(i).size())
	}
	var r lanes.Runner
	for i := range lanes.Blocks(len(paths)) {
		b := bank{models, priors}.start(i, i+1, f.V)[0]
		own := paths[i*lanes.Width : min((i+1)*lanes.Width, len(paths))]
		err := b.trace(ctx, &r, clock, p.n, func(t, row int, scores *lanes.Lanes) {
			for l, path := range own {
				path.record(t, &r, b, row, l, scores)
			}
		})
		if err != nil {
			return nil, err
		}
	}
	return paths, nil
}

func newPath(n, k int) *Path {
	return &Path{Forecast: make([]float64, n), LogDensity: make([]float64, n), Coef: lsq.NewMatrix(n, k)}
}

// trace runs b through n periods. visit gets each, with its row in the runner.
func (b block) trace(
	ctx context.Context, r *lanes.Runner, clock *lanes.Clock, n int,
	visit func(t, row int, scores *lanes.Lanes),
) error {
	scores := lanes.Rows{Data: make([]float64, tilePeriods*lanes.Width), Step: lanes.Width}
	for from, step := 0, tileLength(len(b.Columns)); from < n; from += step {
		to := min(from+step, n)
		r.Run(b.Block, clock, from, to, scores, true)
		if err := cmp.Or(ctx.Err(), failure(b.Block, from, to, scores)); err != nil {
			return err
		}
		for row := range to - from {
			visit(from+row, row, scores.At(row))
		}
	}
	return nil
}

// record sets period t from a row and a lane of the latest run of b.
func (path *Path) record(t int, r *lanes.Runner, b block, row, lane int, scores *lanes.Lanes) {
	path.Forecast[t], path.LogDensity[t] = r.Outcomes[row].Forecast[lane], scores[lane]
	own := 0
	for i, has := range b.has[:len(b.Columns)] {
		if has>>lane&1 != 0 {
			path.Coef[own][t] = r.Thetas[row*len(b.Columns)+i][lane]
			own++
		}
	}
}
