package rivals

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/arima"
	"github.com/tsl-lang/tsl/models/dma"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/markov"
)

// The filters of a race have this forgetting factor, and V = 1.
const lambda = 0.99

var filter = dma.Filter{V: 1}

// Method is a single way to forecast.
type Method int

// The methods. The autoregressions use lags of y in place of the regressors.
const (
	Naive Method = iota // the last value
	OLS                 // on the training rows
	RecursiveOLS
	RollingOLS
	TVP // see dma.TVP
	AR1 // on the training rows
	AR2
	AutoARIMA // on the training rows, then 1, 2, ... steps from their end
	TVPAR1
	TVPAR2
	MarkovSwitching // estimated on the training rows, and filtered over all
)

// Run makes the forecast of a method. window serves RollingOLS alone. If ARIMA or
// Markov switching cannot be fitted, the result is all NaN, and has a warning.
func (r Race) Run(ctx context.Context, method Method, window int) (*Forecast, error) {
	if err := r.check(ctx, 0, window); err != nil {
		return nil, err
	}
	n := len(r.Y)
	rows, all := r.training()
	switch method {
	case Naive:
		return &Forecast{
			Values: append(missing(1), r.Y[:n-1]...),
			Coef:   matrixOf(math.NaN(), 1, len(r.X)+1),
		}, nil
	case OLS:
		return r.once(ctx, r.fullDesign(), rows, all)
	case RecursiveOLS:
		return r.Rolling(ctx, n)
	case RollingOLS:
		return r.Rolling(ctx, window)
	case TVP:
		return r.tvp(ctx)
	case AR1, AR2:
		lags := int(method-AR1) + 1
		return r.onLags(lags, func(l Race) (*Forecast, error) {
			return l.once(ctx, l.fullDesign(), rows-lags, all)
		})
	case TVPAR1, TVPAR2:
		lags := int(method-TVPAR1) + 1
		f, err := r.onLags(lags, func(l Race) (*Forecast, error) { return l.tvp(ctx) })
		for j := 0; err == nil && j <= lags; j++ {
			f.Coef[j] = append(missing(lags), f.Coef[j]...)
		}
		return f, err
	case AutoARIMA:
		f, err := r.arima(ctx)
		return r.orMissing(ctx, f, err, 1)
	case MarkovSwitching:
		f, err := r.markov(ctx)
		return r.orMissing(ctx, f, err, 2)
	}
	return nil, fmt.Errorf("unknown method %d", method)
}

// orMissing turns a failure that the data caused into a warning.
func (r Race) orMissing(ctx context.Context, f *Forecast, err error, fits int) (*Forecast, error) {
	if err == nil || ctx.Err() != nil || errors.Is(err, work.ErrLimit) || errors.Is(err, work.ErrPanic) {
		return f, err
	}
	none := matrixOf(math.NaN(), fits, len(r.X)+1)
	return &Forecast{
		Values:   missing(len(r.Y)),
		Coef:     none,
		P:        none,
		Warnings: []string{"no forecast: " + err.Error()},
	}, nil
}

// warn notes the doubts about an estimate.
func (f *Forecast) warn(converged, definite bool) {
	if !converged {
		f.Warnings = append(f.Warnings, "the search for the estimates did not converge")
	}
	if !definite {
		f.Warnings = append(f.Warnings, "the Hessian is not positive definite, so the p-values are NA")
	}
}

func (r Race) tvp(ctx context.Context) (*Forecast, error) {
	path, err := dma.TVP(ctx, r.Data, lambda, r.HasConstant(), filter)
	if err != nil {
		return nil, err
	}
	return fromPath(path, r.fullDesign()), nil
}

func fromPath(path *dma.Path, d design) *Forecast {
	f := &Forecast{Values: path.Forecast, Coef: slices.Repeat(lsq.NewMatrix(len(path.Forecast), 1), d.width)}
	for i, j := range d.variables {
		f.Coef[j] = path.Coef[i]
	}
	return f
}

// onLags runs a method on the periods that have so many lags, with these as the regressors.
func (r Race) onLags(lags int, method func(Race) (*Forecast, error)) (*Forecast, error) {
	n := len(r.Y)
	names := []string{"const"}
	if n <= lags {
		return nil, fmt.Errorf("%d periods are too few for an autoregression of order %d", n, lags)
	}
	lagged := Race{Data: dma.Data{Y: r.Y[lags:]}, NoConstant: !r.HasConstant()}
	for lag := 1; lag <= lags; lag++ {
		lagged.X = append(lagged.X, r.Y[lags-lag:n-lag])
		names = append(names, "ar"+strconv.Itoa(lag))
	}
	f, err := method(lagged)
	if err == nil {
		f.Values = append(missing(lags), f.Values...)
		f.Names = names
	}
	return f, err
}

func (r Race) arima(ctx context.Context) (*Forecast, error) {
	rows, all := r.training()
	search := arima.NewSearch(rows, 1)
	search.NoMean = !r.HasConstant()
	m, err := arima.Auto(ctx, r.Y[:rows], search)
	if err != nil {
		return nil, err
	}
	f := &Forecast{Values: m.Fitted(), Fitted: all, Names: []string{}}
	if rows < len(r.Y) {
		ahead, _, err := m.Forecast(ctx, len(r.Y)-rows, nil)
		f.Values = append(f.Values, ahead...)
		if err != nil {
			return nil, err
		}
	}
	for i, name := range m.Names() {
		p, at := math.NaN(), i
		if m.Covariance != nil {
			p = 2 * dist.PNorm(math.Abs(m.Coef[i])/math.Sqrt(m.Covariance[i][i]), dist.Upper)
		}
		if name == "intercept" {
			name, at = "const", 0
		}
		f.Names = slices.Insert(f.Names, at, name)
		f.Coef = slices.Insert(f.Coef, at, m.Coef[i:i+1])
		f.P = slices.Insert(f.P, at, []float64{p})
	}
	f.warn(m.Converged, m.Covariance != nil)
	return f, nil
}

func (r Race) markov(ctx context.Context) (*Forecast, error) {
	rows, all := r.training()
	d := r.fullDesign()
	m, err := markov.Fit(ctx, lsq.Rows(d.columns, 0, rows), r.Y[:rows])
	if err != nil {
		return nil, err
	}
	f := &Forecast{
		Values: m.Forecast(d.columns, r.Y),
		Fitted: all,
		Coef:   lsq.NewMatrix(2, d.width),
		P:      matrixOf(1, 2, d.width),
	}
	for regime, p := range m.PValues {
		if p == nil {
			p = missing(len(d.columns))
		}
		for i, j := range d.variables {
			f.Coef[j][regime], f.P[j][regime] = m.Coef[regime][i], p[i]
		}
	}
	f.warn(m.Converged, m.PValues[0] != nil)
	return f, nil
}
