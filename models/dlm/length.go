package dlm

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/diagnose"
	"github.com/tsl-lang/tsl/models/inference"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Score is a measure by which a search ranks models.
type Score string

// The scores. AIC and BIC count the error variance as a parameter.
const (
	AIC         Score = "AIC"
	BIC         Score = "BIC"
	MASE        Score = "MASE"
	GMRAE       Score = "GMRAE"
	MBRAE       Score = "MBRAE" // for lag lengths only
	AdjRSquared Score = "radj"  // likewise; the highest wins
)

// criterion is AIC or BIC of a regression with k coefficients on n rows.
func criterion(score Score, rss float64, n, k int) float64 {
	if score == BIC {
		return lsq.Deviance(rss, n) + lsq.BIC(k+1, n)
	}
	return lsq.Deviance(rss, n) + lsq.AIC(k+1, n)
}

// LengthOptions specify a search for the lag length of a finite model.
type LengthOptions struct {
	Min, Max    int
	Degree      int // of polynomial lags, and then the least length; 0 for free weights
	NoIntercept bool
	By          Score
	// OwnRows starts each model as early as its lags allow. AIC and BIC then
	// compare different numbers of rows, and the choice depends on the units of y.
	OwnRows bool
	Signed  bool // as in Measure
}

// Length is one lag length with its scores.
type Length struct {
	Q int
	Accuracy
	AIC, BIC, AdjRSquared float64
	LjungBox              float64 // the p-value at lag 1
}

// RankLengths fits lags 0 to q of every regressor for each q, and returns the
// lengths best first. If the longest model cannot be fitted, Max falls until
// there are two rows for each coefficient. The data may lack values only at their ends.
func RankLengths(ctx context.Context, d Data, o LengthOptions) ([]Length, error) {
	d, _, err := d.trimmed()
	if err != nil {
		return nil, err
	}
	key := map[Score]func(Length) float64{
		AIC:         func(l Length) float64 { return l.AIC },
		BIC:         func(l Length) float64 { return l.BIC },
		MASE:        func(l Length) float64 { return l.MASE },
		GMRAE:       func(l Length) float64 { return l.GMRAE },
		MBRAE:       func(l Length) float64 { return l.MBRAE },
		AdjRSquared: func(l Length) float64 { return -l.AdjRSquared },
	}[o.By]
	first := max(o.Min, o.Degree)
	n := d.len()
	switch {
	case key == nil:
		return nil, fmt.Errorf("unknown score %q", o.By)
	case o.Min < 0 || o.Degree < 0 || first > o.Max:
		return nil, fmt.Errorf("the lag lengths would run from %d to %d, but must ascend from 0 or more",
			first, o.Max)
	}
	size := func(q int) int {
		if o.NoIntercept {
			return len(d.X) * (cmp.Or(o.Degree, q) + 1)
		}
		return len(d.X)*(cmp.Or(o.Degree, q)+1) + 1
	}
	if n-o.Max <= size(o.Max) {
		for o.Max = max(min(o.Max, n), first); o.Max > first && n-o.Max < 2*size(o.Max); {
			o.Max--
		}
	}
	if err := enoughRows(n-o.Max, size(o.Max)); err != nil {
		return nil, err
	}
	if y := d.Y.Values[o.Max:]; slices.Min(y) == slices.Max(y) {
		return nil, fmt.Errorf("%s is constant, so its lag lengths cannot be ranked", d.Y.Name)
	}
	fit := func(ctx context.Context, q int, s design.Sample) (*Regression, error) {
		return almonRegression(ctx, d, s, AlmonOptions{
			Length:      q,
			Degree:      o.Degree,
			NoIntercept: o.NoIntercept,
			Prefix:      len(d.X) > 1,
		})
	}
	if o.Degree == 0 {
		if fit, err = freeFitter(ctx, d, o); err != nil {
			return nil, err
		}
	}
	lengths := make([]Length, o.Max-first+1)
	rows := design.Span(0, n-1)
	err = work.Each(ctx, "searching lags", len(lengths), func(_, i int) error {
		q, start := first+i, o.Max
		if o.OwnRows {
			start = q
		}
		r, err := fit(work.Serial(ctx), q, design.Sample{Positions: rows[start:]})
		if err == nil {
			lengths[i], err = scoreLength(ctx, q, r, o.Signed)
		}
		return err
	})
	slices.SortStableFunc(lengths, func(a, b Length) int { return upwards(key(a), key(b)) })
	return lengths, err
}

// freeFitter factors the longest model once, and returns a function that finds
// the residuals of a shorter one from that factor.
func freeFitter(
	ctx context.Context, d Data, o LengthOptions,
) (func(context.Context, int, design.Sample) (*Regression, error), error) {
	columns := func(q int, s design.Sample) (*Regression, error) {
		r, err := newRegression(ctx, s, d.Y.Values, !o.NoIntercept, len(d.X)*(q+1))
		for lag := 0; err == nil && lag <= q; lag++ { // lag by lag, so that a shorter model is a prefix
			for _, x := range d.X {
				r.addLags(s, x, []int{lag})
			}
		}
		return r, err
	}
	longest, err := columns(o.Max, design.Sample{Positions: design.Span(o.Max, d.len()-1)})
	if err != nil {
		return nil, err
	}
	triangle, err := compress(ctx, longest)
	return func(ctx context.Context, q int, s design.Sample) (*Regression, error) {
		r, err := columns(q, s)
		if err != nil {
			return nil, err
		}
		earlier := s.Len() - len(longest.Y)
		short := make([][]float64, len(r.Columns))
		for j, column := range r.Columns {
			short[j] = slices.Concat(triangle[j], column[:earlier])
		}
		fit, err := lsq.Regress(ctx, short, slices.Concat(triangle[len(triangle)-1], r.Y[:earlier]), nil)
		if err != nil {
			return nil, err
		}
		r.Residuals = fit.Residuals(r.Columns, r.Y)
		return r, fit.FullRank(r.Names)
	}, err
}

// compress returns short columns that stand for those of the largest candidate
// of a search, and last for its response. It refuses collinear ones.
func compress(ctx context.Context, r *Regression) ([][]float64, error) {
	k := len(r.Columns)
	triangle, err := lsq.Compress(ctx, append(r.Columns[:k:k], r.Y), nil)
	if err != nil {
		return nil, err
	}
	return triangle, lsq.CheckRank(ctx, triangle[:k], r.Names)
}

func scoreLength(ctx context.Context, q int, r *Regression, signed bool) (Length, error) {
	n, k := len(r.Y), len(r.Columns)
	accuracy, err := Measure(r.Y, r.Residuals, signed)
	if err != nil {
		return Length{}, err
	}
	_, serial, err := diagnose.Portmanteau(ctx, r.Residuals, 1, 0)
	if err != nil {
		return Length{}, fmt.Errorf("the residuals at lag length %d cannot be tested: %w", q, err)
	}
	g := inference.GoodnessOf(r.Fitted(), r.Residuals, nil, k, n-k, r.Intercept)
	return Length{
		q, accuracy, criterion(AIC, g.RSS, n, k), criterion(BIC, g.RSS, n, k), g.AdjRSquared, serial.P,
	}, nil
}
