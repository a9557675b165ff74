package dma

import (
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
	if err := first(d.check(), factors("lambda", []float64{lambda}), f.check()); err != nil {
		return nil, err
	}
	if err := work.Reserve(ctx, resultBytes(d)+2*blockBytes(float64(len(d.X)+1))); err != nil {
		return nil, err
	}
	p := newProblem(d, Options{Filter: f})
	models := NewModels(1, len(d.X), func(_, j int) bool { return j > 0 || constant || len(d.X) == 0 })
	priors, err := p.newPriors(ctx, models, p.n)
	if err != nil {
		return nil, err
	}
	b, clock := bank{models, priors}.start(0, 1, f.V)[0], p.clock(lambda)
	k := len(b.Columns)
	path := &Path{Forecast: make([]float64, p.n), LogDensity: make([]float64, p.n), Coef: lsq.NewMatrix(p.n, k)}
	var r lanes.Runner
	scores := lanes.Rows{Data: make([]float64, tilePeriods*lanes.Width), Step: lanes.Width}
	for from := 0; from < p.n; from += tilePeriods {
		to := min(from+tilePeriods, p.n)
		r.Run(b.Block, clock, from, to, scores, true)
		if err := first(ctx.Err(), failure(b.Block, from, to, scores)); err != nil {
			return nil, err
		}
		for t := range to - from {
			path.Forecast[from+t], path.LogDensity[from+t] = r.Outcomes[t].Forecast[0], scores.At(t)[0]
			for i, coef := range path.Coef {
				coef[from+t] = r.Thetas[t*k+i][0]
			}
		}
	}
	return path, nil
}
