// Package breaks finds and tests changes, at unknown dates, in all the
// coefficients of a regression. A break is the number of rows before the change.
//
//	breaks.go     the regression, and the fit of its segments
//	partition.go  the best breaks for each number of them (Bai and Perron 2003)
//	interval.go   intervals for their dates (Bai 1997)
//	fstats.go     F statistics for one break, and their simulated distributions
package breaks

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Regression is y and the columns x, in time order and complete. A column that is
// collinear within a segment drops out there.
type Regression struct {
	X [][]float64
	Y []float64
}

func (r Regression) check() error {
	if len(r.X) == 0 {
		return errors.New("the regression has no coefficient that could change; write y ~ 1 for the mean")
	}
	for _, column := range append(slices.Clone(r.X), r.Y) {
		if len(column) != len(r.Y) || numeric.FirstNotFinite(column) >= 0 {
			return errors.New("the columns of the regression must be equally long, " +
				"with no missing or infinite value")
		}
	}
	return nil
}

// centred returns the regression with its residuals for y. That changes no segment's
// residuals, and keeps more of their digits.
func (r Regression) centred(ctx context.Context) (Regression, error) {
	if err := r.check(); err != nil {
		return r, err
	}
	fit, err := lsq.Regress(ctx, r.X, r.Y, nil)
	if err != nil {
		return r, err
	}
	if fit.RSS <= 1e-26*kernel.Dot(r.Y, r.Y) {
		return r, errors.New("the regression fits exactly, so there is no break to find")
	}
	return Regression{r.X, fit.Residuals(r.X, r.Y)}, nil
}

// Segment is the fit between two breaks.
type Segment struct {
	From, To  int       // its rows are From to To - 1
	Coef      []float64 // NaN for a column that drops out
	Residuals []float64
	RSS       float64
}

// Segments fits each regime between some ascending breaks.
func (r Regression) Segments(ctx context.Context, breaks []int) ([]Segment, error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	var segments []Segment
	from := 0
	for _, to := range append(slices.Clone(breaks), len(r.Y)) {
		if to <= from || to > len(r.Y) {
			return nil, fmt.Errorf("the breaks must ascend within the %d rows", len(r.Y))
		}
		x := lsq.Rows(r.X, from, to)
		y := r.Y[from:to]
		fit, err := lsq.Regress(ctx, x, y, nil)
		if err != nil {
			return nil, err
		}
		s := Segment{from, to, slices.Repeat([]float64{math.NaN()}, len(x)), fit.Residuals(x, y), fit.RSS}
		for i, j := range fit.Kept {
			s.Coef[j] = fit.Coef[i]
		}
		segments = append(segments, s)
		from = to
	}
	return segments, nil
}

// LogLik is the Gaussian log likelihood of so many breaks in k coefficients on n rows. Its
// parameters are each regime's coefficients, the dates and one variance.
func LogLik(rss float64, n, k, breaks int) (logLik float64, parameters int) {
	return -lsq.Deviance(rss, n) / 2, (k + 1) * (breaks + 1)
}
