package fevar

import (
	"context"
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Bias is a correction of the bias that unit effects give to least squares (Nickell 1981).
type Bias string

// The corrections. They apply to the equations that are Biased.
const (
	DhaeneJochmans Bias = "dj"  // analytical; Dhaene and Jochmans (2016)
	Jackknife      Bias = "hpj" // from half-panels
	NoCorrection   Bias = "none"
)

// Biased reports whether an equation has unit effects and a lag.
func (e *Equation) Biased() bool {
	return e.Effects >= UnitEffects && slices.ContainsFunc(e.Terms, func(t Term) bool { return t.Lag > 0 })
}

func (m *Model) correct(ctx context.Context, bias Bias, views []view, gaps *holes) (err error) {
	var biased []int
	for y, e := range m.Equations {
		if e.Biased() {
			biased = append(biased, y)
		}
	}
	var shifts [][]float64
	switch {
	case biased == nil:
	case bias == DhaeneJochmans:
		shifts, err = m.analytical(ctx, biased, views, gaps)
	case bias == Jackknife:
		shifts, err = m.jackknife(ctx, biased, gaps)
	}
	for i, shift := range shifts {
		e, v := &m.Equations[biased[i]], views[biased[i]]
		b := make([]float64, v.k)
		for j, at := range v.at {
			b[at] = e.Slopes[j] + shift[j]
		}
		e.settle(v, b)
		m.Bias = bias
	}
	return err
}

// analytical returns c N (Z'Z)⁻¹ s for each equation y, where c counts a unit's
// effects, and s has M[v, y] at the lags of v, for M = (I - ΣB')⁻¹ S.
func (m *Model) analytical(
	ctx context.Context, biased []int, views []view, gaps *holes,
) (shifts [][]float64, err error) {
	roots, err := m.roots(ctx)
	if err != nil {
		return nil, err
	}
	if roots[0] >= 1 {
		m.warnf("the bias correction is skipped, because least squares is not stable (largest root %.4f)",
			roots[0])
		return nil, nil
	}
	lagged := lsq.NewMatrix(m.M, m.M)
	for _, b := range m.B() {
		for from := range b {
			kernel.Axpy(-1, b[from], lagged[from])
		}
	}
	for v := range lagged {
		lagged[v][v]++
	}
	covariance, err := m.errorCovariance(ctx, gaps)
	if err != nil {
		return nil, err
	}
	longRun, err := linalg.Solve(ctx, linalg.FromColumns(lagged), linalg.FromColumns(covariance), 0)
	if err != nil {
		return nil, err
	}
	for _, y := range biased {
		v := views[y]
		constants, trends := v.effects.Counts(len(m.Units))
		s := make([]float64, v.k)
		for j, t := range v.terms[:v.k] {
			if t.Lag > 0 {
				s[j] = float64(constants+trends) * longRun.Column(y)[t.Var]
			}
		}
		shifts = append(shifts, v.own(v.expected.solve(v.expected.whiten(make([]float64, v.k), s))))
	}
	return shifts, nil
}

// jackknife returns b less the weighted mean of the slopes of four half-panels:
// the early and the late half of each unit, with an odd row in either.
func (m *Model) jackknife(ctx context.Context, biased []int, gaps *holes) (shifts [][]float64, err error) {
	for _, y := range biased {
		shifts = append(shifts, slices.Clone(m.Equations[y].Slopes))
	}
	for half := range 4 {
		parts := make([]Equation, len(biased))
		for i, y := range biased {
			parts[i] = m.Equations[y]
			parts[i].Rows = nil
			for _, rows := range m.byUnit(m.Equations[y].Rows) {
				cut := (len(rows) + half/2) / 2
				kept := rows[:cut]
				if half%2 == 1 {
					kept = rows[cut:]
				}
				parts[i].Rows = append(parts[i].Rows, kept...)
			}
		}
		views, err := m.views(ctx, parts, gaps)
		if err != nil {
			return nil, fmt.Errorf("in a half-panel of the jackknife, %w", err)
		}
		for i, v := range views {
			weight := float64(len(v.rows)) / float64(2*len(m.Equations[biased[i]].Rows))
			kernel.Axpy(-weight, v.own(v.expected.solve(v.expected.r[v.response])), shifts[i])
		}
	}
	return shifts, nil
}
