package diagnose

import (
	"errors"
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
)

// excess returns e² over its mean, less 1, and a basis of X with an intercept.
func (r *Regression) excess() ([]float64, basis, error) {
	z := make([]float64, r.n())
	for i, e := range r.e {
		z[i] = e*e*float64(r.n())/r.rss - 1
	}
	q := r.withIntercept()
	switch {
	case len(q) < 2:
		return nil, nil, errors.New("the model has no regressor that the variance could depend on")
	case length(z) < 1e-10:
		return nil, nil, errors.New("the squared residuals are all the same, so there is nothing to test")
	}
	return z, q, nil
}

// BreuschPagan regresses e² on X and an intercept. The statistic is n R² if
// studentized (Koenker 1981), and otherwise the explained sum of squares over
// 2 (e'e/n)² (Breusch and Pagan 1979), which assumes normal errors.
func (r *Regression) BreuschPagan(studentize bool) (Test, error) {
	z, basis, err := r.excess()
	if err != nil {
		return Test{}, err
	}
	explained, variance := 0.0, 2.0
	for _, q := range basis {
		explained += math.Pow(kernel.Dot(q, z), 2)
	}
	if studentize {
		variance = kernel.Dot(z, z) / float64(len(z))
	}
	return chiSquared(explained/variance, len(basis)-1), nil
}

// BreuschPaganOn is BreuschPagan for a variance that may depend on other columns than X.
func (r *Regression) BreuschPaganOn(columns [][]float64, studentize bool) (Test, error) {
	other := &Regression{e: r.e, rss: r.rss}
	for _, column := range columns {
		if len(column) != r.n() {
			return Test{}, errors.New("each column needs a value for each observation")
		}
		other.basis = other.basis.with(column)
	}
	return other.BreuschPagan(studentize)
}
