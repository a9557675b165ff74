package quantreg

import (
	"context"
	"errors"
	"fmt"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Bootstrap fits reps samples of the rows, drawn with replacement; a singular one
// is drawn again. It returns the draws of each coefficient and their covariance,
// which depend on seed and not on the number of cores.
func (p *Problem) Bootstrap(
	ctx context.Context, f *Fit, reps int, seed uint64,
) (draws, cov [][]float64, err error) {
	n, m := len(p.y), len(p.z)
	if reps < 2 {
		return nil, nil, fmt.Errorf("the bootstrap needs at least 2 replications, not %d", reps)
	}
	if err := work.Reserve(ctx,
		16*float64(reps)*float64(m)+8*float64(work.Workers(ctx))*float64(n)*float64(2*m+8)); err != nil {
		return nil, nil, err
	}
	draws = lsq.NewMatrix(reps, m)
	inner := work.Serial(ctx)
	err = work.Each(ctx, "bootstrap", reps, func(_, r int) error {
		random := work.Stream(seed, r)
		rows := make([]int, n)
		for range 1000 {
			for i := range rows {
				rows[i] = random.IntN(n)
			}
			all := append(p.z[:m:m], p.y)
			for j := range all {
				if err := ctx.Err(); err != nil {
					return err
				}
				all[j] = takeRows(nil, all[j:j+1], rows)[0]
			}
			resample, err := New(inner, all[:m], all[m], nil)
			if singular := (*CollinearError)(nil); errors.As(err, &singular) {
				continue
			} else if err != nil {
				return err
			}
			fit, err := resample.Fit(inner, f.Tau)
			for j := 0; err == nil && j < m; j++ {
				draws[j][r] = fit.Coef[j]
			}
			return err
		}
		return errors.New("1000 bootstrap samples in a row were singular; " +
			"drop the dummies that mark very few rows, or use another se")
	})
	if err != nil {
		return nil, nil, err
	}
	centred := lsq.NewMatrix(reps, m)
	for j, col := range draws {
		mean := numeric.Mean(col)
		for r, b := range col {
			centred[j][r] = b - mean
		}
	}
	cov, err = lsq.Products(ctx, centred, 1/float64(reps-1))
	return draws, cov, err
}
