package arima

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/internal/optim"
)

// estimator works on a problem that has no units: the least-squares residuals of
// the differenced data with mean square 1, and an orthonormal basis of the
// regressors. Its parameters are the ARMA coefficients, and the departures from
// least squares on that basis.
type estimator struct {
	*filter
	y               []float64
	residuals, w    []float64
	scale           float64 // of the residuals; 0 for a perfect fit
	beta            []float64
	basis, jacobian [][]float64
	at              []float64 // the parameters, once estimated
}

func newEstimator(ctx context.Context, y []float64, s Spec) (*estimator, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := s.Check(y); err != nil {
		return nil, err
	}
	names := s.Names()
	if k := float64(len(names)); work.Reserve(ctx, 8*(float64(len(y))*float64(2*len(s.X)+12)+4*k*k)) != nil {
		return nil, work.Limitf("%v needs more memory than the limit allows", s)
	}
	w := s.difference(y)
	x := s.design(0, len(y), s.X)
	for j := range x {
		x[j] = s.difference(x[j])
	}
	fit, err := lsq.Regress(ctx, x, w, nil)
	if err != nil {
		return nil, err
	}
	if len(fit.Aliased) > 0 {
		return nil, fmt.Errorf("the regressor %q is collinear with those before it, or 0, "+
			"after any differencing; drop it from xreg", names[s.armaCount()+fit.Aliased[0]])
	}
	n := len(w)
	e := &estimator{
		filter:    newFilter(ctx, s, n),
		y:         y,
		residuals: fit.Residuals(x, w),
		w:         w,
		beta:      fit.Coef,
		at:        make([]float64, len(names)),
	}
	if e.basis, e.jacobian, err = fit.Basis(ctx, x, n, math.Sqrt(float64(n))); err != nil {
		return nil, err
	}
	switch e.scale = math.Sqrt(fit.RSS / float64(n)); {
	case e.scale <= rounding(y) && s.armaCount() > 0:
		return nil, fmt.Errorf("the series is constant once differences and regressors are taken out, "+
			"so %v has nothing to fit; set p and q to 0", s)
	case e.scale <= rounding(y):
		e.scale = 0
	case s.Method == CSS && n <= e.p:
		return nil,
			fmt.Errorf(`method "CSS" needs more than %d values after differencing, and there are %d; use "ML"`,
				e.p, n)
	}
	for t := range e.residuals {
		e.residuals[t] /= e.scale
	}
	return e, nil
}

// load hands parameters to the filter, and returns w.
func (e *estimator) load(x []float64) []float64 {
	parts, departures := e.spec.parts(x)
	e.set(parts)
	copy(e.w, e.residuals)
	for j, b := range departures {
		kernel.Axpy(-b, e.basis[j], e.w)
	}
	return e.w
}

// cssLoss and mlLoss are minus the log likelihood over N, but for a constant.
func (e *estimator) cssLoss(x []float64) float64 { return math.Log(e.conditional(e.load(x))) / 2 }

func (e *estimator) mlLoss(x []float64) float64 {
	meanSquare, meanLog := e.exact(e.load(x), false)
	return (math.Log(meanSquare) + meanLog) / 2
}

// maximise moves x, whose autoregressions must be stationary, to a maximum of the
// exact likelihood. They stay so because the search sees them as partial
// autocorrelations tanh(u). The moving averages are free, so that an optimum on
// the unit circle is an ordinary point, and are inverted afterwards.
func (e *estimator) maximise(x []float64) (loss float64, converged bool, err error) {
	u := slices.Clone(x)
	free, _ := e.spec.parts(u)
	parts, _ := e.spec.parts(x)
	for _, ar := range [][]float64{free[0], free[2]} {
		toPartials(ar)
		for k := range ar {
			ar[k] = math.Atanh(ar[k])
		}
	}
	objective := func(u []float64) float64 {
		copy(x, u)
		for _, ar := range [...][]float64{parts[0], parts[2]} {
			for k := range ar {
				ar[k] = math.Tanh(ar[k])
				extend(ar, k)
			}
		}
		return e.mlLoss(x)
	}
	for range 3 {
		loss, converged, err = optim.Minimize(e.ctx, objective, u)
		if plain, seasonal := invert(e.ctx, free[1]), invert(e.ctx, free[3]); err != nil ||
			!plain && !seasonal {
			break
		}
	}
	objective(u)
	return loss, converged, err
}

// search sets the parameters.
func (e *estimator) search() (converged bool, err error) {
	if e.spec.Method != ML && len(e.w) > e.p {
		if _, converged, err = optim.Minimize(e.ctx, e.cssLoss, e.at); err != nil || e.spec.Method == CSS {
			return converged, err
		}
	}
	parts, _ := e.spec.parts(e.at)
	for i, part := range parts {
		if !rootsBeyond(part, float64(2*(i%2)-1), 1) {
			clear(part)
		}
	}
	_, converged, err = e.maximise(e.at)
	return converged, err
}

func (e *estimator) estimate() (*Model, error) {
	n, arma := len(e.w), e.spec.armaCount()
	m := &Model{Spec: e.spec, Y: e.y, N: n, Residuals: make([]float64, len(e.y)), Converged: true}
	if e.scale == 0 {
		m.Coef, m.LogLik = e.beta, math.Inf(1)
		return m, nil
	}
	var err error
	if m.Converged, err = e.search(); err != nil {
		return nil, err
	}
	var meanSquare, meanLog float64
	if e.spec.Method == CSS {
		meanSquare = e.conditional(e.load(e.at))
	} else {
		meanSquare, meanLog = e.exact(e.load(e.at), true)
	}
	m.Sigma2 = meanSquare * e.scale * e.scale
	m.LogLik = -float64(n) * (math.Log(2*math.Pi*m.Sigma2) + 1 + meanLog) / 2
	if err := e.ctx.Err(); err != nil {
		return nil, err
	}
	if math.IsNaN(m.LogLik - m.LogLik) {
		return nil, fmt.Errorf("the likelihood of %v is not finite on this series; "+
			"difference it once more, or take lower orders", e.spec)
	}
	kernel.Axpy(e.scale, e.errors, m.Residuals[e.spec.lost():])
	m.Coef = slices.Clone(e.at)
	for i, row := range e.jacobian {
		m.Coef[arma+i] = e.beta[i] + e.scale*kernel.Dot(row, e.at[arma:])
	}
	return m, nil
}

func (e *estimator) addCovariance(m *Model) error {
	k, arma, loss := len(e.at), e.spec.armaCount(), e.mlLoss
	if e.scale == 0 {
		m.Covariance = lsq.NewMatrix(k, k)
		return nil
	}
	if e.spec.Method == CSS {
		loss = e.cssLoss
	}
	inverse, definite := optim.InverseHessian(e.ctx, loss, e.at)
	m.negativeVariance = inverse == nil
	if inverse == nil {
		return e.ctx.Err()
	}
	jacobian := lsq.NewMatrix(k, k)
	root := math.Sqrt(float64(m.N))
	for i, row := range jacobian {
		if i < arma {
			row[i] = 1 / root
		} else {
			kernel.Axpy(e.scale/root, e.jacobian[i-arma], row[arma:])
		}
	}
	covariance, err := lsq.Transform(e.ctx, jacobian, inverse)
	if err != nil {
		return err
	}
	for i, row := range covariance {
		m.negativeVariance = m.negativeVariance || row[i] < 0
	}
	if definite {
		m.Covariance = covariance
	}
	return e.ctx.Err()
}
