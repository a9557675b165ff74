package panel

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// Sample describes the rows that a test has used.
type Sample struct {
	Units, Rows int
	Dropped     []Drop
	Broken      []string // the units that have a gap, and gave only their longest stretch
}

// Dependence tests that the units are not correlated, by the
// correlations of each pair over 3 or more common periods.
type Dependence struct {
	Pairs        int
	CD           float64 // Pesaran (2004); normal
	LM           float64 // Breusch and Pagan (1980); chi-squared with a degree of freedom for each pair
	ScaledLM     float64 // normal
	MeanAbsolute float64 // of the correlations
}

// dated is the values of one unit in rising periods.
type dated struct {
	periods []int
	values  []float64
}

// CrossDependence tests the variable Y.
func CrossDependence(ctx context.Context, d Data) (Dependence, Sample, error) {
	byUnit, err := d.rowsByUnit()
	if err != nil {
		return Dependence{}, Sample{}, err
	}
	var s Sample
	var units []dated
	for u, rows := range byUnit {
		rows = slices.DeleteFunc(rows, func(row int) bool { return math.IsNaN(d.Y.Values[row]) })
		switch values := numeric.Pick(d.Y.Values, rows); {
		case len(rows) < 3:
			s.Dropped = append(s.Dropped, Drop{d.Units[u], tooShort})
		case slices.Min(values) == slices.Max(values):
			s.Dropped = append(s.Dropped, Drop{d.Units[u], collinear})
		default:
			units = append(units, dated{numeric.Pick(d.Period, rows), values})
			s.Units++
			s.Rows += len(rows)
		}
	}
	if err := checkLeft(s.Units, s.Dropped); err != nil {
		return Dependence{}, s, err
	}
	test, err := correlate(ctx, units, true)
	if err == nil && test.Pairs == 0 {
		err = fmt.Errorf("no two units have %s in 3 common periods; check the argument time", d.Y.Name)
	}
	return test, s, err
}

// correlate groups the units that have the same periods. CD needs only the sums of their
// standardised values, so that its cost is linear in the units unless eachPair asks for the rest.
func correlate(ctx context.Context, units []dated, eachPair bool) (Dependence, error) {
	units = slices.Clone(units)
	slices.SortStableFunc(units, func(a, b dated) int { return slices.Compare(a.periods, b.periods) })
	var groups [][]dated
	for i, u := range units {
		if i == 0 || !slices.Equal(u.periods, units[i-1].periods) {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], u)
	}
	var test Dependence
	for g, first := range groups {
		for h, second := range groups[g:] {
			if err := test.addPairs(ctx, first, second, h == 0, eachPair); err != nil {
				return test, err
			}
		}
	}
	pairs := float64(test.Pairs)
	test.CD /= math.Sqrt(pairs)
	if eachPair {
		test.ScaledLM = (test.LM - pairs) / math.Sqrt(2*pairs)
		test.MeanAbsolute /= pairs
	}
	return test, nil
}

func (test *Dependence) addPairs(ctx context.Context, first, second []dated, same, eachPair bool) error {
	var inFirst, inSecond []int
	for i, period := range first[0].periods {
		if j, shared := slices.BinarySearch(second[0].periods, period); shared {
			inFirst = append(inFirst, i)
			inSecond = append(inSecond, j)
		}
	}
	if len(inFirst) < 3 {
		return nil
	}
	a, sumA := standardised(first, inFirst)
	b, sumB := standardised(second, inSecond)
	common := float64(len(inFirst))
	total := floats.Dot(sumA, sumB)
	pairs := len(a) * len(b)
	if same {
		total, pairs = (total-float64(len(a)))/2, (pairs-len(a))/2
	}
	test.CD += math.Sqrt(common) * total
	test.Pairs += pairs
	for i := 0; eachPair && i < len(a) && ctx.Err() == nil; i++ {
		others := b
		if same {
			others = b[:i]
		}
		for _, other := range others {
			r := floats.Dot(a[i], other)
			test.LM += common * r * r
			test.MeanAbsolute += math.Abs(r)
		}
	}
	return ctx.Err()
}

// standardised gives the values of each unit at some positions with mean
// 0 and norm 1, and their sum. A constant one is left out.
func standardised(units []dated, positions []int) (all [][]float64, sum []float64) {
	sum = make([]float64, len(positions))
	for _, u := range units {
		x := numeric.Pick(u.values, positions)
		if slices.Min(x) == slices.Max(x) {
			continue
		}
		floats.Scale(1/floats.Norm(centre(x), 2), x)
		floats.Add(sum, x)
		all = append(all, x)
	}
	return all, sum
}

// Homogeneity holds the two normal statistics of Pesaran and Yamagata (2008).
type Homogeneity struct{ Delta, Adjusted float64 }

// SlopeHomogeneity tests that the slopes of y on the regressors are the same in all units.
func SlopeHomogeneity(ctx context.Context, d Data) (Homogeneity, Sample, error) {
	units, s, err := centredUnits(ctx, d)
	if err != nil {
		return Homogeneity{}, s, err
	}
	k := len(d.X)
	pooled := func() (*lsq.Fit, error) {
		stacked := make([][]float64, k+1)
		for _, columns := range units {
			for j, column := range columns {
				stacked[j] = append(stacked[j], column...)
			}
		}
		return lsq.Solve(ctx, stacked[:k], stacked[k])
	}
	within, err := pooled()
	if err != nil {
		return Homogeneity{}, s, err
	}
	for _, columns := range units {
		residuals := within.Residuals(columns[:k], columns[k])
		spread := math.Sqrt(floats.Dot(residuals, residuals) / float64(len(residuals)-1))
		for _, column := range columns {
			floats.Scale(1/spread, column)
		}
	}
	weighted, err := pooled()
	if err != nil {
		return Homogeneity{}, s, err
	}
	// |X (b_i - b)|² is what a unit's own slopes take off its sum of squares.
	distance := weighted.RSS
	for _, columns := range units {
		own, err := lsq.Regress(ctx, columns[:k], columns[k], nil)
		if err != nil {
			return Homogeneity{}, s, err
		}
		distance -= own.RSS
	}
	n, periods := float64(s.Units), float64(s.Rows)/float64(s.Units)
	delta := math.Sqrt(n) * (distance/n - float64(k)) / math.Sqrt(2*float64(k))
	return Homogeneity{delta, delta * math.Sqrt(periods/(periods-float64(k)-2))}, s, nil
}

// centredUnits gives the regressors and then y of each unit on its complete rows, less their means.
func centredUnits(ctx context.Context, d Data) (units [][][]float64, s Sample, err error) {
	byUnit, err := d.rowsByUnit()
	if err = cmp.Or(err, needRegressor(d)); err != nil {
		return nil, s, err
	}
	for u, rows := range byUnit {
		rows = slices.DeleteFunc(rows, func(row int) bool { return !d.complete(row) })
		if len(rows) < len(d.X)+3 {
			s.Dropped = append(s.Dropped, Drop{d.Units[u], tooShort})
			continue
		}
		columns := [][]float64{numeric.Ones(len(rows))}
		for _, x := range append(slices.Clone(d.X), d.Y) {
			columns = append(columns, numeric.Pick(x.Values, rows))
		}
		fit, err := lsq.Regress(ctx, columns, columns[0], nil)
		if err != nil {
			return nil, s, err
		}
		if len(fit.Aliased) > 0 {
			s.Dropped = append(s.Dropped, Drop{d.Units[u], collinear})
			continue
		}
		for _, column := range columns[1:] {
			centre(column)
		}
		units = append(units, columns[1:])
		s.Units++
		s.Rows += len(rows)
	}
	return units, s, checkLeft(s.Units, s.Dropped)
}
