package vars

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/ardl"
)

// Data holds the series, with a row for each of some consecutive periods.
type Data struct{ Y, Exog []ardl.Series }

// Rows is the length of the series.
func (d Data) Rows() int { return len(d.Y[0].Values) }

// Variables lists the names of Y.
func (d Data) Variables() []string {
	names := make([]string, len(d.Y))
	for j, y := range d.Y {
		names[j] = y.Name
	}
	return names
}

func valuesOf(all []ardl.Series) [][]float64 {
	columns := make([][]float64, len(all))
	for j, s := range all {
		columns[j] = s.Values
	}
	return columns
}

// Slice shares the rows from..to-1.
func (d Data) Slice(from, to int) Data {
	cut := func(all []ardl.Series) (out []ardl.Series) {
		for _, s := range all {
			out = append(out, ardl.Series{Name: s.Name, Values: s.Values[from:to:to]})
		}
		return out
	}
	return Data{cut(d.Y), cut(d.Exog)}
}

// MissingError reports a missing value inside the sample. Row counts from 0.
type MissingError struct {
	Name string
	Row  int
}

func (e *MissingError) Error() string {
	return fmt.Sprintf("%s is missing in row %d, inside the sample; "+
		"fill it in, or use the rows on one side of it",
		e.Name, e.Row+1)
}

func (d Data) checkSeries() error {
	if len(d.Y) == 0 {
		return errors.New("there are no series")
	}
	seen := map[string]bool{}
	for _, s := range slices.Concat(d.Y, d.Exog) {
		if err := s.Check(d.Y[0]); err != nil {
			return err
		}
		if seen[s.Name] {
			return fmt.Errorf("two series are named %s; rename one, or leave it out", s.Name)
		}
		seen[s.Name] = true
	}
	return nil
}

// checkRows refuses a missing value in the rows from..to-1. Exog is not used in the first skip of them.
func (d Data) checkRows(from, to, skip int) error {
	for j, s := range slices.Concat(d.Y, d.Exog) {
		start := from
		if j >= len(d.Y) {
			start = min(from+skip, to)
		}
		if at := slices.IndexFunc(s.Values[start:to], math.IsNaN); at >= 0 {
			return &MissingError{s.Name, start + at}
		}
	}
	return nil
}

// Trim drops the incomplete rows at either end, and returns the first row that it keeps.
func (d Data) Trim() (trimmed Data, first int, err error) {
	if err := d.checkSeries(); err != nil {
		return d, 0, err
	}
	end := d.Rows()
	for first < end && d.checkRows(first, first+1, 0) != nil {
		first++
	}
	for first < end && d.checkRows(end-1, end, 0) != nil {
		end--
	}
	if first == end {
		return d, 0, errors.New("no row has a value for every series; leave out the series that has fewest")
	}
	return d.Slice(first, end), first, d.checkRows(first, end, 0)
}

// Terms says which deterministic terms there are.
type Terms struct{ Constant, Trend bool }

func (t Terms) count() (n int) {
	for _, has := range []bool{t.Constant, t.Trend} {
		if has {
			n++
		}
	}
	return n
}

// Spec is a model to fit.
type Spec struct {
	Lags int // the order in levels
	Terms
	// Season, if not 0, adds a centred dummy for each of so many
	// seasons but the last. The first row is season 1.
	Season int
	ByN    bool // Sigma divides by N

	// Rank, if not 0, makes it an error-correction model with so many relations.
	Rank    int
	Inside  Terms // those within the relations
	TwoStep bool  // β comes from a regression in levels, not from maximum likelihood
}

// width is the number of coefficients that each equation estimates.
func (s Spec) width(d Data) int {
	others := s.count() + max(s.Season-1, 0) + len(d.Exog)
	if s.Rank > 0 {
		return s.Rank + (s.Lags-1)*len(d.Y) + others
	}
	return s.Lags*len(d.Y) + others
}

// fits reports whether the residuals have room for a covariance of full rank.
func (s Spec) fits(d Data) bool {
	return s.Lags < d.Rows() && s.Season <= d.Rows() && d.Rows()-s.Lags-s.width(d) >= len(d.Y)
}

func (s Spec) check(ctx context.Context, d Data) error {
	if err := d.checkSeries(); err != nil {
		return err
	}
	switch {
	case s.Lags < 1:
		return fmt.Errorf("the order is %d, but must be at least 1", s.Lags)
	case s.Season < 0 || s.Season == 1:
		return fmt.Errorf("season is %d, but must be the number of seasons in a year, such as 4", s.Season)
	case s.Rank < 0 || s.Rank > 0 && s.Rank >= len(d.Y):
		return fmt.Errorf("the rank is %d, but with %d variables it must be from 1 to %d",
			s.Rank, len(d.Y), len(d.Y)-1)
	case !s.fits(d):
		return fmt.Errorf("%d rows are too few for %d variables at order %d, which need %.0f; "+
			"use fewer lags or variables, or more data",
			d.Rows(), len(d.Y), s.Lags, float64(s.Lags)+float64(s.width(d)+len(d.Y)))
	}
	if err := d.checkRows(0, d.Rows(), s.Lags); err != nil {
		return err
	}
	columns := float64(s.width(d) + 4*len(d.Y))
	return work.Reserve(ctx, 8*columns*(float64(d.Rows())+3*columns))
}

// inLevels gives the deterministic terms of the model in levels, and the rows that its trend does not count.
func (s Spec) inLevels() (terms Terms, uncounted int) {
	if s.Rank == 0 {
		return s.Terms, 0
	}
	terms = Terms{s.Constant || s.Inside.Constant, s.Trend || s.Inside.Trend}
	if !s.Trend {
		return terms, s.uncountedInside()
	}
	// Two trends that count from different rows differ by a constant.
	terms.Constant = terms.Constant || s.Inside.Trend && s.TwoStep
	return terms, s.Lags
}

// uncountedInside is the number of rows that a trend within the relations does not count.
func (s Spec) uncountedInside() int {
	if s.TwoStep {
		return 0
	}
	return s.Lags
}

// levelTerms builds d for the rows from..to-1, which may lie beyond the sample if exog reaches there.
func (s Spec) levelTerms(exog []ardl.Series, from, to int) (names []string, columns [][]float64) {
	terms, uncounted := s.inLevels()
	names, columns = terms.build(from, to, uncounted)
	moreNames, more := s.extras(exog, from, to)
	return append(names, moreNames...), append(columns, more...)
}

func (t Terms) build(from, to, uncounted int) (names []string, columns [][]float64) {
	if t.Constant {
		names = append(names, "const")
		columns = append(columns, column(from, to, func(int) float64 { return 1 }))
	}
	if t.Trend {
		names = append(names, "trend")
		columns = append(columns, column(from, to, func(row int) float64 {
			return float64(row + 1 - uncounted)
		}))
	}
	return names, columns
}

// extras are the seasonal dummies and the exogenous series.
func (s Spec) extras(exog []ardl.Series, from, to int) (names []string, columns [][]float64) {
	for season := range s.Season - 1 {
		names = append(names, fmt.Sprint("sd", season+1))
		columns = append(columns, column(from, to, func(row int) float64 {
			if row%s.Season == season {
				return 1 - 1/float64(s.Season)
			}
			return -1 / float64(s.Season)
		}))
	}
	for _, x := range exog {
		names = append(names, x.Name)
		columns = append(columns, x.Values[from:to])
	}
	return names, columns
}

func column(from, to int, at func(row int) float64) []float64 {
	values := make([]float64, to-from)
	for i := range values {
		values[i] = at(from + i)
	}
	return values
}

// lagged shares lag 1 of every series, then lag 2 and so on, for the rows from first on.
func lagged(y [][]float64, lags, first int) (columns [][]float64) {
	for lag := 1; lag <= lags; lag++ {
		for _, values := range y {
			columns = append(columns, values[first-lag:len(values)-lag])
		}
	}
	return columns
}

func lagNames(variables []string, lags int) (names []string) {
	for lag := 1; lag <= lags; lag++ {
		for _, name := range variables {
			names = append(names, fmt.Sprint(name, ".l", lag))
		}
	}
	return names
}
