// Package johansen finds the cointegrating rank of K series, and fits their vector
// error-correction model, by the reduced-rank regression of Johansen (1995):
//
//	Z0 = Y(t) - Y(t-1) = α β'Z1 + C'Z2 + error
//
// Z1 holds Y(t-1) and any restricted deterministic term. Z2 holds the lagged
// changes, the exogenous columns and the unrestricted terms.
//
// Analyze factors (Z2, Z1, Z0) once. From its result come the rank tests (rank.go,
// critical.go) and the model at any rank (vec.go), or at full rank
// (unrestricted.go). limits.go has asymptotic p-values.
package johansen

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/timegrid"
)

// Trend says which deterministic terms the model has.
type Trend string

// The five cases. A restricted term lies within the cointegrating relations.
const (
	None               Trend = "none"
	RestrictedConstant Trend = "rconstant"
	Constant           Trend = "constant"
	RestrictedTrend    Trend = "rtrend" // and an unrestricted constant
	Linear             Trend = "trend"  // both unrestricted
)

// Data holds the series, with a row for each period. NaN is missing.
type Data struct {
	Y, Exog []ardl.Series
	Subset  []bool // the rows that may be in the sample; nil for all
	// Grid orders the rows. The sample may not skip a period.
	Grid timegrid.Grid
	// Season, if not 0, is the length of a cycle, for centred seasonal dummies after Exog.
	Season int
	// KeepMeans leaves a seasonal dummy of zeros and ones in Exog as it is. Otherwise
	// with RestrictedConstant it loses its mean over one cycle, which would free the constant.
	KeepMeans bool
}

// Analysis is the reduced-rank regression, for every rank at once.
type Analysis struct {
	Variables   []string
	Trend       Trend
	Sample      []int     // the rows used, from 0
	Eigenvalues []float64 // the K squared canonical correlations, largest first
	Centres     []float64 // what was taken from each column of Exog
	Slow        []string  // those that move like a trend or a step, which the critical values ignore

	lags         int
	sample       design.Sample
	series       [][]float64 // in time order
	z2, z1, z0   block
	unrestricted int           // how many of the last columns of z2 are deterministic
	vectors      linalg.Matrix // the eigenvectors
	logDet       float64       // of R0'R0 / n
}

// block is a set of columns, and the same columns of the joint triangle.
type block struct {
	names       []string
	long, short [][]float64
}

func (b *block) add(name string, col []float64) {
	b.names = append(b.names, name)
	b.long = append(b.long, col)
}

// Analyze takes the order of the VAR in levels, and its deterministic terms. The
// sample is the rows in the subset that have all their terms, and may have no gap.
//
// With R0 and R1 the residuals of Z0 and Z1 on Z2, and thin QR factors Q0 T0 and
// Q1 T1, the eigenvalues are the squared singular values of Q1'Q0, and the
// eigenvectors T1⁻¹ times its left singular vectors.
func Analyze(ctx context.Context, data Data, lags int, trend Trend) (*Analysis, error) {
	if _, known := critical[trend]; !known {
		return nil, fmt.Errorf("unknown trend %q; use none, rconstant, constant, rtrend or trend", trend)
	}
	sample, err := data.sample(lags)
	if err != nil {
		return nil, err
	}
	a := &Analysis{Trend: trend, Sample: sample.Rows(), lags: lags, sample: sample}
	if err := a.layOut(ctx, data, sample, lags); err != nil {
		return nil, err
	}
	r, err := lsq.Compress(ctx, slices.Concat(a.z2.long, a.z1.long, a.z0.long), nil)
	if err != nil {
		return nil, err
	}
	if err := lsq.CheckRank(ctx, r, slices.Concat(a.z2.names, a.z1.names, a.z0.names)); err != nil {
		var collinear *lsq.CollinearError
		seasons := a.z2.names[len(data.Y)*(lags-1)+len(data.Exog):][:max(data.Season-1, 0)]
		if errors.As(err, &collinear) && slices.Contains(seasons, collinear.Column) {
			return nil, design.SeasonError(collinear.Column)
		}
		return nil, err
	}
	k2, k1 := len(a.z2.names), len(a.z1.names)
	a.z2.short, a.z1.short, a.z0.short = r[:k2], r[k2:k2+k1], r[k2+k1:]
	if err := a.correlate(ctx); err != nil {
		return nil, err
	}
	return a, nil
}

func (d Data) sample(lags int) (s design.Sample, err error) {
	if len(d.Y) < 2 {
		return s, fmt.Errorf("cointegration needs at least 2 variables, not %d; for one series use dfuller()",
			len(d.Y))
	}
	rows := len(d.Y[0].Values)
	if lags < 1 || lags >= rows {
		return s, fmt.Errorf("lags is %d, but must be at least 1 and below the %d rows", lags, rows)
	}
	if d.Subset != nil && len(d.Subset) != rows {
		return s, fmt.Errorf("the subset must have one entry for each of the %d rows", rows)
	}
	if err := design.CheckSeason(d.Season, rows); err != nil {
		return s, err
	}
	if !d.Grid.Fits(rows) {
		return s, fmt.Errorf("the grid must have one period for each of the %d rows", rows)
	}
	all := slices.Concat(d.Y, d.Exog)
	needs := make([]design.Need, len(all))
	for j, x := range all {
		if err := x.Check(d.Y[0]); err != nil {
			return s, err
		}
		needs[j].Series = d.Grid.Sort(x.Values)
		if j < len(d.Y) {
			needs[j].Order = lags
		}
	}
	s = design.Select(d.Grid, rows, d.Subset, needs...)
	for i := 1; i < s.Len(); i++ {
		if before := s.Positions[i-1]; d.Grid.Period(s.Positions[i]) != d.Grid.Period(before)+1 {
			row := d.Grid.Row(before + 1)
			cause := "subset leaves it out"
			if d.Grid.Period(before+1) != d.Grid.Period(before)+1 {
				cause = "the period before it has no row"
			}
			if j := slices.IndexFunc(all,
				func(x ardl.Series) bool { return math.IsNaN(x.Values[row]) }); j >= 0 {
				cause = all[j].Name + " is missing there"
			}
			return s, fmt.Errorf("the sample may have no gap, but has one at row %d: %s; "+
				"use subset to keep one unbroken stretch", row+1, cause)
		}
	}
	return s, nil
}

func (a *Analysis) layOut(ctx context.Context, data Data, s design.Sample, lags int) error {
	terms := map[Trend]int{RestrictedConstant: 1, Constant: 1, RestrictedTrend: 2, Linear: 2}[a.Trend]
	columns := len(data.Y)*(lags+1) + len(data.Exog) + max(data.Season-1, 0) + terms
	if s.Len() < columns {
		return fmt.Errorf("%d observations are too few: %d variables with %d lags need %d; "+
			"use fewer lags or more data", s.Len(), len(data.Y), lags, columns)
	}
	if err := work.Reserve(ctx, 8*float64(columns)*float64(s.Len()+4*columns)); err != nil {
		return err
	}
	for _, y := range data.Y {
		if err := ctx.Err(); err != nil {
			return err
		}
		y.Values = data.Grid.Sort(y.Values)
		a.series = append(a.series, y.Values)
		a.Variables = append(a.Variables, y.Name)
		a.z0.add("d."+y.Name, s.Change(y.Values, 0))
		a.z1.add(y.Name, s.Lag(y.Values, 1))
		for lag := 1; lag < lags && ctx.Err() == nil; lag++ {
			a.z2.add(design.LagName("d."+y.Name, lag), s.Change(y.Values, lag))
		}
	}
	a.addExog(data, s)
	before := len(a.z2.names)
	switch a.Trend {
	case RestrictedConstant:
		a.z1.add(design.InterceptName, s.Intercept())
	case RestrictedTrend:
		a.z1.add(design.TrendName, s.Trend())
	case Linear:
		a.z2.add(design.TrendName, s.Trend())
	}
	if a.Trend != None && a.Trend != RestrictedConstant {
		a.z2.add(design.InterceptName, s.Intercept())
	}
	a.unrestricted = len(a.z2.names) - before
	return ctx.Err()
}

// addExog adds the exogenous columns and the seasonal dummies.
func (a *Analysis) addExog(data Data, s design.Sample) {
	for _, z := range data.Exog {
		sorted := data.Grid.Sort(z.Values)
		centre := 0.0
		if a.Trend == RestrictedConstant && !data.KeepMeans {
			centre = design.CycleMean(data.Grid, sorted)
		}
		column := design.Less(s.Lag(sorted, 0), centre)
		a.z2.add(z.Name, column)
		a.Centres = append(a.Centres, centre)
		if design.Slow(column) {
			a.Slow = append(a.Slow, z.Name)
		}
	}
	for j := 1; j < data.Season; j++ {
		a.z2.add(design.SeasonName(j), design.SeasonDummy(s.Trend(), j, data.Season))
	}
}

// t1 is the triangle of R1.
func (a *Analysis) t1() [][]float64 {
	return lsq.Rows(a.z1.short, len(a.z2.names), len(a.z2.names)+len(a.z1.names))
}

func (a *Analysis) correlate(ctx context.Context) error {
	k2, k1, k := len(a.z2.names), len(a.z1.names), len(a.z0.names)
	r0 := lsq.Rows(a.z0.short, k2, k2+k1+k)
	t0, err := lsq.Compress(ctx, r0, nil)
	if err != nil {
		return err
	}
	// In the joint triangle Q1 is the first k1 axes, so Q1'Q0 is the top of R0 T0⁻¹.
	transposed, err := linalg.SolveTriangular(ctx, linalg.FromColumns(t0),
		linalg.FromColumns(lsq.Rows(r0, 0, k1)).T(), true, true)
	if err != nil {
		return err
	}
	d, u, _, err := linalg.SVD(ctx, transposed.T(), true)
	if err != nil {
		return err
	}
	for i, v := range d {
		a.Eigenvalues = append(a.Eigenvalues, v*v)
		a.logDet += 2*math.Log(math.Abs(t0[i][i])) - math.Log(float64(a.N()))
	}
	if !(d[0] < 1) {
		return errors.New("a combination of the changes is fitted exactly; drop a variable or use fewer lags")
	}
	a.vectors, err = linalg.SolveTriangular(ctx, linalg.FromColumns(a.t1()), u, true, false)
	return err
}

// N is the number of observations.
func (a *Analysis) N() int { return len(a.Sample) }
