package dlm

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/models/ardl"
)

// Series is a named variable.
type Series = ardl.Series

// Data holds a response and one or more regressors. Nothing changes them.
type Data struct {
	Y Series
	X []Series
}

// all lists y, then the regressors.
func (d Data) all() []Series { return append([]Series{d.Y}, d.X...) }

func (d Data) len() int { return len(d.Y.Values) }

func (d Data) check() error {
	if len(d.X) == 0 {
		return errors.New("the model needs at least one regressor")
	}
	for _, s := range d.all() {
		if err := s.Check(d.Y); err != nil {
			return err
		}
	}
	return nil
}

// trimmed cuts off the incomplete rows at both ends, and tells how many went
// from the start. A gap inside is an error.
func (d Data) trimmed() (Data, int, error) {
	if err := d.check(); err != nil {
		return d, 0, err
	}
	all := d.all()
	from := 0
	to := d.len()
	lacking := func(row int) int {
		return slices.IndexFunc(all, func(s Series) bool { return math.IsNaN(s.Values[row]) })
	}
	for from < to && lacking(from) >= 0 {
		from++
	}
	for from < to && lacking(to-1) >= 0 {
		to--
	}
	for i, s := range all {
		all[i].Values = s.Values[from:to]
		if gap := slices.IndexFunc(all[i].Values, math.IsNaN); gap >= 0 {
			return d, 0, fmt.Errorf("%s is missing in row %d, inside the sample; "+
				"fill the gap, or use the rows on one side of it", s.Name, from+gap+1)
		}
	}
	return Data{all[0], all[1:]}, from, nil
}
