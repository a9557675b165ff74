package ardl

import (
	"fmt"
	"slices"
)

// AsymmetryIn says where the rises and the falls of a regressor may differ in their effects.
type AsymmetryIn string

// The choices. With the last two, both partial sums share one lag order of at least 1.
const (
	InBoth  AsymmetryIn = "both"  // no restriction; also the zero value
	InLong  AsymmetryIn = "long"  // their short-run coefficients in form EC1 are equal, lag by lag
	InShort AsymmetryIn = "short" // their long-run coefficients are equal
)

// Split marks two neighbouring regressors as the PartialSums of one series.
type Split struct {
	Rises int // the index in Data.X of the rises; the falls follow
	In    AsymmetryIn
}

func (s Split) tied() bool { return s.In == InLong || s.In == InShort }

// tied reports whether the model restricts the coefficients of a pair of partial sums.
func (m *Model) tied() bool { return slices.ContainsFunc(m.Splits, Split.tied) }

// tie returns the restriction on the pair whose rises are variable v, or InBoth.
func (m *Model) tie(v int) AsymmetryIn {
	for _, s := range m.Splits {
		if s.Rises+1 == v && s.tied() {
			return s.In
		}
	}
	return InBoth
}

// shareLags checks the splits, and returns the lags with one order for each tied pair.
func shareLags(data Data, lags []Lags, splits []Split) ([]Lags, error) {
	lags = slices.Clone(lags)
	free := 0 // the first regressor that is in no pair yet
	for _, s := range splits {
		if s.Rises < free || s.Rises+1 >= len(data.X) {
			return nil, fmt.Errorf("the splits must mark separate pairs among the %d regressors, in order",
				len(data.X))
		}
		free = s.Rises + 2
		if s.In == "" || s.In == InBoth {
			continue
		}
		if !s.tied() {
			return nil, fmt.Errorf("asym_in is %q, but must be both, long or short", s.In)
		}
		pair := lags[s.Rises+1:][:2]
		shared, problem := sharedLags(pair[0], pair[1])
		if problem != "" {
			return nil, fmt.Errorf("with asym_in = %q, %s and %s share one lag order of at least 1, but %s",
				s.In, data.X[s.Rises].Name, data.X[s.Rises+1].Name, problem)
		}
		pair[0], pair[1] = shared, shared
	}
	return lags, nil
}

func sharedLags(a, b Lags) (shared Lags, problem string) {
	switch {
	case len(a.Omit)+len(b.Omit) > 0:
		return shared, "some of their lags are removed; leave them out of remove"
	case a.Search && b.Search:
		shared = UpTo(min(a.Order, b.Order))
	case a.Search:
		shared = b
	case b.Search || a.Order == b.Order:
		shared = a
	default:
		return shared, fmt.Sprintf("their orders are %d and %d; make them equal", a.Order, b.Order)
	}
	if shared.Order == 0 {
		return shared, "it is 0; raise it in lags or maxlags"
	}
	return shared, ""
}

// LevelRegressors counts the regressors of the level relationship, in which a
// pair with one long-run coefficient counts once.
func (m *Model) LevelRegressors() int {
	k := len(m.Data.X)
	for _, s := range m.Splits {
		if s.In == InShort {
			k--
		}
	}
	return k
}
