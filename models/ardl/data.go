package ardl

import (
	"fmt"
	"math"
	"slices"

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
	Own    []OwnTerm     // those of X and Exog that are made of the model's own lags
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
	return d.checkOwn()
}

// Check returns an error unless s is as long as first, has a value, and has no infinite one.
func (s Series) Check(first Series) error {
	if len(s.Values) != len(first.Values) {
		return fmt.Errorf("%s has %d values, but %s has %d; all series must be equally long",
			s.Name, len(s.Values), first.Name, len(first.Values))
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
