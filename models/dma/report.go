package dma

import (
	"context"

	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// report is the part of a sweep that belongs to one alpha.
type report struct {
	*Fit
	s       *sweep
	weights *weights
	google  *google
	rows    []float64 // the tile: log scores, and then weights
	choices []choice  // for each period, under Best or Median
	spare   []float64
}

// newFit makes a fit of zeros.
func (p *problem) newFit() *Fit {
	return &Fit{
		Inclusion: lsq.NewMatrix(p.n, p.vars),
		Coef:      lsq.NewMatrix(p.n, p.vars),
		Size:      make([]float64, p.n),
		Lambda:    make([]float64, p.n),
	}
}

// complete derives the forecasts and sizes of a fit from its coefficients and inclusions.
func (p *problem) complete(f *Fit) {
	f.Forecast = Predict(f.Coef, p.X, p.n)
	for _, column := range f.Inclusion {
		for t := range column {
			column[t] = min(column[t], 1) // rounding may have passed it
			f.Size[t] += column[t]
		}
	}
}

func (s *sweep) newReport(alpha float64) *report {
	r := &report{
		Fit:     s.newFit(),
		s:       s,
		rows:    make([]float64, min(s.n, tilePeriods)*s.rowLength),
		weights: s.newWeights(alpha, s.set.models, len(s.lambdas), s.step),
		google:  s.newGoogle(s.set.models, true),
	}
	r.Models, r.Scores, r.Forecasts = s.set.given, s.scores, s.forecasts
	if s.Report != Mean {
		r.Chosen = make([]float64, s.n)
	} else if s.KeepSeries {
		r.Weights = make([]float64, s.n*r.Models.Len())
	}
	return r
}

// of returns the weights of the models under the l-th lambda, from a row.
func (r *report) of(row []float64, l int) []float64 { return row[l*r.s.step:][:len(r.s.set.order)] }

// weigh turns the scores of a tile into weights, and reports what needs only those.
func (r *report) weigh(ctx context.Context, periods tile) error {
	s := r.s
	for t := periods.from; t < periods.to; t++ {
		row := r.rows[(t-periods.from)*s.rowLength:]
		if err := r.weights.next(ctx, row, s.Omega, r.google.shares(t, len(s.lambdas))); err != nil {
			return err
		}
		for l := range s.lambdas {
			clear(row[l*s.step+len(s.set.order) : (l+1)*s.step]) // the spare lanes
		}
		switch s.Report {
		case Mean:
			r.Lambda[t] = r.meanLambda(row)
		case Best:
			r.choose(t, row, r.best(row))
		case Median:
			r.choose(t, row, r.median(row))
		}
	}
	if r.Weights != nil {
		r.keepWeights(periods)
	}
	return nil
}

func (r *report) meanLambda(row []float64) float64 {
	mean := r.s.lambdas[0]
	for l := 1; l < len(r.s.lambdas); l++ {
		sum := 0.0
		for _, w := range r.of(row, l) {
			sum += w
		}
		mean += sum * (r.s.lambdas[l] - r.s.lambdas[0])
	}
	return mean
}

func (r *report) keepWeights(periods tile) {
	s := r.s
	for l := range s.lambdas {
		for i, position := range s.set.order {
			column := r.Weights[position*s.n+periods.from:][:periods.len()]
			rows := r.rows[l*s.step+i:]
			if l == 0 {
				clear(column) // a write, so that a fresh page faults once and not twice
			}
			for t := range column {
				column[t] += rows[t*s.rowLength]
			}
		}
	}
}

// collect adds up the chunks' sums over a tile, in a fixed order. r has the a-th alpha.
func (r *report) collect(a int, periods tile) {
	for c := 0; c < len(r.s.chunks) && periods.len() > 0; c++ {
		for j := range r.s.vars {
			for t, m := range r.s.chunks[c].totals[(a*r.s.vars+j)*tilePeriods:][:periods.len()] {
				r.Coef[j][periods.from+t] += m.coef
				r.Inclusion[j][periods.from+t] += m.share
			}
		}
	}
}
