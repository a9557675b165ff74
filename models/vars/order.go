package vars

import (
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Criterion is a way to choose the order.
type Criterion int

// The criteria: Akaike's, Hannan and Quinn's, Schwarz's, and the final prediction error.
const (
	AIC Criterion = iota
	HQ
	SC
	FPE
)

// Selection scores the orders from 1, all on the rows of the longest.
type Selection struct {
	Scores [][4]float64 // [order-1][Criterion]
	Best   [4]int       // the first minimum of each
	N      int          // the observations
	Width  int          // the regressors of the longest order
}

// Select scores the orders up to spec.Lags, or as many as leave the residuals a covariance of full rank.
// With S = U'U/n and k regressors, a score is log det S + c K k/n, where c is 2, 2 log log n or log n;
// FPE is ((n + k)/(n - k))^K det S (Lütkepohl 2005, section 4.3). It takes a single series too.
func Select(ctx context.Context, data Data, spec Spec) (*Selection, error) {
	if err := data.checkSeries(); err != nil {
		return nil, err
	}
	spec.Rank = 0
	spec.Lags = min(spec.Lags, data.Rows())
	for spec.Lags > 1 && !spec.fits(data) {
		spec.Lags--
	}
	if err := spec.check(ctx, data); err != nil {
		return nil, err
	}
	// With the lags last, each order is a leading block of one triangle.
	y := valuesOf(data.Y)
	variables := data.Variables()
	names, terms := spec.levelTerms(data.Exog, spec.Lags, data.Rows())
	x := slices.Concat(terms, lagged(y, spec.Lags, spec.Lags))
	r, err := factor(ctx, x, append(names, lagNames(variables, spec.Lags)...),
		lsq.Rows(y, spec.Lags, data.Rows()),
		variables)
	if err != nil {
		return nil, err
	}
	s := &Selection{N: data.Rows() - spec.Lags, Width: len(x)}
	n, count := float64(s.N), float64(len(y))
	least := [4]float64{math.Inf(1), math.Inf(1), math.Inf(1), math.Inf(1)}
	for order := 1; order <= spec.Lags; order++ {
		width := len(terms) + order*len(y)
		root, err := lsq.Compress(ctx, lsq.Rows(r[len(x):], width, len(r)), nil)
		if err != nil {
			return nil, err
		}
		k := float64(width)
		fit := logDet(root) - count*math.Log(n)
		size := count * k / n
		scores := [4]float64{
			AIC: fit + 2*size,
			HQ:  fit + 2*math.Log(math.Log(n))*size,
			SC:  fit + math.Log(n)*size,
			FPE: fit + count*math.Log((n+k)/(n-k)),
		}
		for criterion, score := range scores {
			if score < least[criterion] {
				least[criterion], s.Best[criterion] = score, order
			}
		}
		scores[FPE] = math.Exp(scores[FPE]) // it is compared in logs, where it cannot underflow
		s.Scores = append(s.Scores, scores)
	}
	return s, nil
}
