package ardl

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Lags says which lags of one variable enter the model.
type Lags struct {
	Order  int   // the highest lag, or the highest to try
	Search bool  // whether to choose the order
	Omit   []int // lags to leave out of a fixed order
}

// Fixed keeps the lags up to order, but for those to omit.
func Fixed(order int, omit ...int) Lags { return Lags{Order: order, Omit: omit} }

// UpTo searches the orders up to highest: from 1 for y, from 0 for a regressor.
func UpTo(highest int) Lags { return Lags{Order: highest, Search: true} }

// Criterion is an information criterion.
type Criterion string

// With D = n (log(2π RSS/n) + 1) and K coefficients:
const (
	AIC  Criterion = "aic"  // D + 2 K
	AICc Criterion = "aicc" // AIC + 2 K (K+1) / (n-K-1)
	BIC  Criterion = "bic"  // D + K log n
	HQ   Criterion = "hq"   // D + 2 K log(log n)
)

// Penalty returns what the criterion adds to D for k coefficients on n rows, or nil if it is unknown.
func (c Criterion) Penalty() func(k, n int) float64 {
	switch c {
	case AIC:
		return lsq.AIC
	case AICc:
		return lsq.AICc
	case BIC:
		return lsq.BIC
	case HQ:
		return lsq.HQ
	}
	return nil
}

// The values that zero Options stand for.
const (
	DefaultMaxLag        = 4
	DefaultTop           = 10
	DefaultMaxCandidates = 1e8
)

// Options specify a model. The zero value searches up to four lags by BIC, with
// an unrestricted intercept and the classical covariance.
type Options struct {
	Lags          []Lags // for y, then each regressor
	Case          bounds.Case
	Criterion     Criterion
	Covariance    Covariance
	Top           int     // how many of the best candidates to report
	MaxCandidates float64 // a larger search is refused
	Season        int     // the periods of a cycle, for centred seasonal dummies; 0 for none
	Splits        []Split // the pairs of partial sums among the regressors, in order
}

// complete fills in the defaults and checks the options.
func (o Options) complete(variables int) (Options, error) {
	if o.Lags == nil {
		o.Lags = slices.Repeat([]Lags{UpTo(DefaultMaxLag)}, variables)
	}
	o.Case = cmp.Or(o.Case, bounds.Intercept)
	o.Criterion = cmp.Or(o.Criterion, BIC)
	o.Top = cmp.Or(o.Top, DefaultTop)
	o.MaxCandidates = cmp.Or(o.MaxCandidates, DefaultMaxCandidates)
	switch {
	case len(o.Lags) != variables:
		return o, fmt.Errorf("there are %d lag orders for %d variables; "+
			"give one for y and one for each regressor", len(o.Lags), variables)
	case o.Criterion.Penalty() == nil:
		return o, fmt.Errorf("unknown criterion %q; use aic, aicc, bic or hq", o.Criterion)
	}
	return o, cmp.Or(o.Case.Check(), o.Covariance.check())
}

// lowest is the lowest lag of variable v, where y is variable 0.
func lowest(v int) int {
	if v == 0 {
		return 1
	}
	return 0
}

// kept lists the lags of variable v in the largest candidate.
func (l Lags) kept(v int, s Series) ([]int, error) {
	switch {
	case l.Order < 0:
		return nil, fmt.Errorf("the lag order of %s is %d, but cannot be negative", s.Name, l.Order)
	case l.Order >= len(s.Values):
		return nil, fmt.Errorf("lag %d of %s leaves no observations, as the data have %d rows; use fewer lags",
			l.Order, s.Name, len(s.Values))
	case l.Search && len(l.Omit) > 0:
		return nil, fmt.Errorf("cannot remove lags of %s while its order is searched; fix its order", s.Name)
	case l.Search && l.Order < lowest(v):
		return nil, fmt.Errorf("maxlags for %s is 0, but its order is searched from 1; "+
			"fix the order at 0 for a model without its lags", s.Name)
	}
	var lags []int
	for lag := lowest(v); lag <= l.Order; lag++ {
		if !slices.Contains(l.Omit, lag) {
			lags = append(lags, lag)
		}
	}
	if v > 0 && len(lags) == 0 {
		return nil, fmt.Errorf("cannot remove every lag of %s; take it out of the regressors instead", s.Name)
	}
	return lags, nil
}
