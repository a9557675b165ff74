package qardl

import (
	"fmt"

	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/quantreg"
	"github.com/tsl-lang/tsl/models/timegrid"
)

// Orders is the shape of a model.
type Orders struct {
	P, Q     int // lags of y; terms of each x, from lag 0
	Constant bool
}

// Lead is the number of first periods that only supply lags.
func (o Orders) Lead() int { return max(o.P, o.Q) }

// first is the column of the first lag of y.
func (o Orders) first() int {
	if o.Constant {
		return 1
	}
	return 0
}

// Width is the number of coefficients with k covariates.
func (o Orders) Width(k int) int { return o.first() + o.P + o.Q*k }

// Names names the columns: (Intercept), y_lag1 and so on, then lag by lag x1_lag0, x2_lag0, x1_lag1.
func (o Orders) Names(d Data) (names []string) {
	if o.Constant {
		names = append(names, design.InterceptName)
	}
	for lag := 1; lag <= o.P; lag++ {
		names = append(names, fmt.Sprintf("y_lag%d", lag))
	}
	for i := range o.Q * len(d.X) {
		names = append(names, fmt.Sprintf("%s_lag%d", d.name(i%len(d.X)), i/len(d.X)))
	}
	return names
}

// sample selects the periods after the lead in which no lag is missing.
func (o Orders) sample(d Data) design.Sample {
	needs := []design.Need{{Series: d.Y, Order: o.P}}
	for _, x := range d.X {
		needs = append(needs, design.Need{Series: x, Order: o.Q - 1})
	}
	s := design.Select(timegrid.Grid{}, len(d.Y), nil, needs...)
	for s.Len() > 0 && s.Positions[0] < o.Lead() {
		s.Positions = s.Positions[1:]
	}
	return s
}

// periodsFrom is the sample of all periods from lo up to n.
func periodsFrom(lo, n int) design.Sample { return design.Sample{Positions: design.Span(lo, n-1)} }

func (o Orders) columns(d Data, s design.Sample) [][]float64 {
	z := make([][]float64, 0, o.Width(len(d.X))+1)
	if o.Constant {
		z = append(z, s.Intercept())
	}
	for lag := 1; lag <= o.P; lag++ {
		z = append(z, s.Lag(d.Y, lag))
	}
	for i := range o.Q * len(d.X) {
		z = append(z, s.Lag(d.X[i%len(d.X)], i/len(d.X)))
	}
	return z
}

// Predict returns, for each vector of coefficients, the quantile of y in every
// period of d after the lead, from observed lags. A missing regressor gives NaN.
func (o Orders) Predict(d Data, coefs [][]float64) ([][]float64, error) {
	if err := d.check(); err != nil {
		return nil, err
	}
	if len(d.Y) <= o.Lead() {
		return nil, fmt.Errorf("newdata has %d rows, but its first %d only supply lags; "+
			"put the periods before them on top", len(d.Y), o.Lead())
	}
	z := o.columns(d, periodsFrom(o.Lead(), len(d.Y)))
	out := lsq.NewMatrix(len(d.Y)-o.Lead(), len(coefs))
	for i, b := range coefs {
		if len(b) != len(z) {
			return nil, fmt.Errorf("there are %d coefficients for %d columns", len(b), len(z))
		}
		quantreg.Predict(out[i], z, b)
	}
	return out, nil
}
