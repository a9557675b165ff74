package unitroot

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/ardl"
	"gonum.org/v1/gonum/floats"
)

// leastLength is the shortest series that Survey and EngleGranger take.
const leastLength = 15

// LagChoice says how a test gets its lags. The zero value searches up to defaultMaxLags by BIC.
type LagChoice struct {
	Fixed     *int // the lags, in place of a search
	Most      *int // the most that a search tries
	Criterion ardl.Criterion
}

// defaultMaxLags is the whole part of min(T / 10, 12 (T / 100)^(1/4)) for a series of length T.
func defaultMaxLags(length int) int { return min(length/10, TruncationLag(length, false)) }

// procedure sets the lags of a method for a series of some length.
func (c LagChoice) procedure(method Method, length int) Procedure {
	p := Procedure{Method: method}
	switch {
	case c.Fixed != nil:
		p.Lags = *c.Fixed
	case method == MethodPP:
		p.Lags = TruncationLag(length-1, true)
	case method == MethodKPSS:
		p.Lags = TruncationLag(length, true)
	case c.Most != nil:
		p.Lags, p.Search, p.Criterion = *c.Most, true, c.Criterion
	default:
		p.Lags = defaultMaxLags(length)
		p.Search = true
		p.Criterion = c.Criterion
	}
	return p
}

// SurveyOptions say which tests to run.
type SurveyOptions struct {
	Methods     []Method
	Trend       bool // in the levels; differences have only a constant
	Differences int  // the most times to difference, from 0 to 2
	Lags        LagChoice
	Break       BreakIn // for MethodZA
}

// Finding is one test of one form of a series. Statistic and P are NaN if that leaves nothing to test.
type Finding struct {
	Procedure    Procedure
	Differences  int
	Statistic, P float64
	Lags         int
	Break        int // the index in the series itself of the last value of the old regime, or -1
}

// Stationary reports whether the test votes so at 5%.
func (f Finding) Stationary() bool {
	if f.Procedure.Method == MethodKPSS {
		return f.P > 0.05
	}
	return f.P <= 0.05
}

// Survey runs some tests on a complete series and on its differences, with simulated
// p-values. The findings are by form, and then by method.
func Survey(ctx context.Context, x ardl.Series, o SurveyOptions) ([]Finding, error) {
	if err := checkComplete(x); err != nil {
		return nil, err
	}
	switch {
	case len(x.Values) < leastLength:
		return nil, fmt.Errorf("%s has %d values, but the tests need at least %d",
			x.Name, len(x.Values), leastLength)
	case o.Differences < 0 || o.Differences > 2 || len(o.Methods) == 0:
		return nil, errors.New("a survey needs a test, and from 0 to 2 differences")
	}
	scaled := floats.ScaleTo(make([]float64, len(x.Values)), 1/unitOf(x.Values), x.Values)
	straight := vanishes(newLine(len(scaled)).detrend(slices.Clone(scaled), scaled, Trend), scaled)
	var findings []Finding
	for differences := range o.Differences + 1 {
		for _, method := range o.Methods {
			p := o.Lags.procedure(method, len(x.Values))
			p.Break = o.Break
			if o.Trend && differences == 0 {
				p.Terms = Trend
			}
			f := Finding{
				Procedure:   p,
				Differences: differences,
				Statistic:   math.NaN(),
				P:           math.NaN(),
				Break:       -1,
			}
			if !straight {
				if err := f.fill(ctx, x); err != nil && !errors.Is(err, errExact) {
					return nil, err
				}
			}
			findings = append(findings, f)
		}
		x = ardl.Series{Name: "the change in " + x.Name, Values: numeric.Changes(x.Values)}
	}
	return findings, nil
}

func (f *Finding) fill(ctx context.Context, x ardl.Series) error {
	found, err := f.Procedure.Run(ctx, x)
	if err != nil {
		return err
	}
	ps, err := f.Procedure.PValues(ctx, len(x.Values), found.Statistics)
	if err != nil {
		return err
	}
	f.Statistic, f.P, f.Lags = found.Statistics[0], ps[0], found.Lags
	if found.Break > 0 {
		f.Break = found.Break - 1 + f.Differences
	}
	return nil
}

// Order is a conclusion about the order of integration.
type Order string

// A conclusion is the first of these that holds.
const (
	Integrated0 Order = "I(0)"          // all tests vote stationary in levels
	Possibly2   Order = "possibly I(2)" // fewer than half do in first differences
	Integrated1 Order = "I(1)"          // fewer than half do in levels, and more than half in first differences
	Unclear     Order = "unclear"
)

// Votes counts the tests that find a series stationary after so many differences. Of is
// the number of tests of that form, or 0 if one of them had nothing to test.
func Votes(findings []Finding, differences int) (stationary, of int) {
	for _, f := range findings {
		switch {
		case f.Differences != differences:
			continue
		case math.IsNaN(f.P):
			return 0, 0
		case f.Stationary():
			stationary++
		}
		of++
	}
	return stationary, of
}

// Conclude counts the votes of a Survey.
func Conclude(findings []Finding) Order {
	inLevels, levels := Votes(findings, 0)
	inChanges, changes := Votes(findings, 1)
	switch {
	case levels > 0 && inLevels == levels:
		return Integrated0
	case 2*inChanges < changes:
		return Possibly2
	case 2*inLevels < levels && 2*inChanges > changes:
		return Integrated1
	}
	return Unclear
}
