package ardl

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/timegrid"
)

// Series is a named variable, with a value for each row. NaN is missing.
type Series struct {
	Name   string
	Values []float64
}

// Data holds the series of a model. The model keeps them and never changes them.
type Data struct {
	Y      Series
	X      []Series      // the regressors, which enter with lags
	Exog   []Series      // columns that enter as they are
	Grid   timegrid.Grid // the zero value takes the rows as consecutive periods
	Subset []bool        // the rows that may be in the sample; nil for all
}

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

func (c Criterion) penalty() lsq.Penalty {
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
}

// complete fills in the defaults and checks the options.
func (o Options) complete(variables int) (Options, error) {
	if o.Lags == nil {
		o.Lags = slices.Repeat([]Lags{UpTo(DefaultMaxLag)}, variables)
	}
	o.Case, o.Criterion = cmp.Or(o.Case, bounds.Intercept), cmp.Or(o.Criterion, BIC)
	o.Top, o.MaxCandidates = cmp.Or(o.Top, DefaultTop), cmp.Or(o.MaxCandidates, DefaultMaxCandidates)
	switch {
	case len(o.Lags) != variables:
		return o, fmt.Errorf("there are %d lag orders for %d variables; give one for y and one for each regressor", len(o.Lags), variables)
	case o.Criterion.penalty() == nil:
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
		return nil, fmt.Errorf("lag %d of %s leaves no observations, as the data have %d rows; use fewer lags", l.Order, s.Name, len(s.Values))
	case l.Search && len(l.Omit) > 0:
		return nil, fmt.Errorf("cannot remove lags of %s while its order is searched; fix its order", s.Name)
	case l.Search && l.Order < lowest(v):
		return nil, fmt.Errorf("maxlags for %s is 0, but its order is searched from 1; fix the order at 0 for a model without its lags", s.Name)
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

// variables lists y and the regressors.
func (d Data) variables() []Series { return append([]Series{d.Y}, d.X...) }

func (d Data) check() error {
	n := len(d.Y.Values)
	for _, s := range append(d.variables(), d.Exog...) {
		if err := s.Check(d.Y); err != nil {
			return err
		}
	}
	if !d.Grid.Fits(n) || d.Subset != nil && len(d.Subset) != n {
		return fmt.Errorf("the times and the subset must have one entry for each of the %d rows", n)
	}
	return nil
}

// Check returns an error unless s is as long as first, has a value, and has no infinite one.
func (s Series) Check(first Series) error {
	if len(s.Values) != len(first.Values) {
		return fmt.Errorf("%s has %d values, but %s has %d; all series must be equally long", s.Name, len(s.Values), first.Name, len(first.Values))
	}
	if row := slices.IndexFunc(s.Values, func(v float64) bool { return math.IsInf(v, 0) }); row >= 0 {
		return infinite(s, row)
	}
	if !slices.ContainsFunc(s.Values, func(v float64) bool { return !math.IsNaN(v) }) {
		return fmt.Errorf("%s has no values that are not missing", s.Name)
	}
	return nil
}

func infinite(s Series, row int) error {
	return fmt.Errorf("%s is infinite in row %d; correct the value or mark it as missing", s.Name, row+1)
}
