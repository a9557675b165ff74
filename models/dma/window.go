package dma

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/work"
)

// Window is the dynamic Occam's window of Onorante and Raftery (2016), European
// Economic Review 81. It averages a population of models that changes, and never
// lists them all. In each period the population is averaged afresh on the data so
// far. The models with p of at least Threshold times the largest survive, and are
// joined by all that differ from one of them in one regressor.
type Window struct {
	Threshold float64 // above 0, and at most 1
	Limit     int     // the most that survive, or 0
	// Expanded reports a period with the whole population (DMA-E). Otherwise the
	// models with w below Threshold times the largest are left out (DMA-R).
	Expanded bool
	// InSample leaves them out by p instead. That has seen the period's y, so the
	// result is no forecast.
	InSample bool
	// Each population after the first has the Forced models, and none of the
	// Forbidden. Each of its models has the variables of the one model in Always.
	Forced, Forbidden, Always *Models
	// Verbose reports each period, with its population's size, as a task of its own.
	Verbose bool
}

func (w *Window) check(regressors int) error {
	if w.Always != nil && w.Always.Len() != 1 {
		return errors.New("forced.variables must be one row of zeros and ones")
	}
	return cmp.Or(rule("DOW", w.Threshold, w.Threshold > 0 && w.Threshold <= 1, "from 0 to 1"),
		rule("DOW.limit.nmods", float64(w.Limit), w.Limit == 0 || w.Limit >= 2, "at least 2"),
		w.Forced.checkWidth("forced.models", regressors),
		w.Forbidden.checkWidth("forbidden.models", regressors),
		w.Always.checkWidth("forced.variables", regressors))
}

// windows fills a grid of fits under a Window.
func (p *problem) windows(ctx context.Context, fits [][]*Fit, alphas []float64, lambdas [][]float64) error {
	if len(alphas)*len(lambdas) == 1 {
		var err error
		fits[0][0], err = p.window(ctx, alphas[0], lambdas[0][0])
		return err
	}
	return work.Each(ctx, "Occam's windows", len(alphas)*len(lambdas), func(_, task int) (err error) {
		i, j := task/len(lambdas), task%len(lambdas)
		fits[i][j], err = p.window(work.Serial(ctx), alphas[i], lambdas[j][0])
		return err
	})
}

func (p *problem) window(ctx context.Context, alpha, lambda float64) (*Fit, error) {
	fit := p.newFit()
	filters := &cohorts{problem: p, clock: p.clock(lambda)}
	fit.Models = p.Models
	if fit.Models == nil {
		fit.Models = OneVariable(len(p.X))
	}
	var progress *work.Progress
	if !p.Window.Verbose {
		progress = work.NewProgress(ctx, "Occam's window", float64(p.n)*float64(p.n+1)/2)
	}
	defer func() { progress.Done() }()
	for t := range p.n {
		if p.Window.Verbose {
			progress.Done()
			progress = work.NewProgress(ctx, fmt.Sprintf("Occam's window: period %d of %d, %d models",
				t+1, p.n, fit.Models.Len()), float64(p.n))
		}
		fit.Counts = append(fit.Counts, fit.Models.Len())
		fit.Lambda[t] = lambda
		seats, err := filters.advance(ctx, fit.Models, t+1)
		if err != nil {
			return nil, err
		}
		w, logP, err := p.reweigh(ctx, alpha, fit.Models, seats, t+1)
		if err != nil {
			return nil, err
		}
		p.Window.report(fit, t, seats, w, logP)
		if t == p.n-1 {
			for _, s := range seats {
				fit.Scores = append(fit.Scores, p.lastScore(s.score(t), s.tally[s.lane]))
			}
		} else if fit.Models, err = p.Window.breed(ctx, fit.Models, logP, t); err != nil {
			return nil, err
		}
		progress.Add(float64(t + 1))
	}
	p.complete(fit)
	return fit, nil
}

// reweigh runs the weights of a population through the first n periods, and
// returns the w of the last, and its log p up to a constant.
func (p *problem) reweigh(
	ctx context.Context, alpha float64, models *Models, seats []seat, n int,
) (w, logP []float64, err error) {
	k := len(seats)
	weights := p.newWeights(alpha, models, 1, k)
	google := p.newGoogle(models, false)
	// Scores lie by model. They are turned round a few periods at a time.
	const together = 8
	rows := make([]float64, together*k)
	for from := 0; from < n; from += together {
		count := min(together, n-from)
		for i, s := range seats {
			for t := range count {
				rows[t*k+i] = s.score(from + t)
			}
		}
		for t := range count {
			w = rows[t*k : (t+1)*k]
			if err := weights.next(ctx, w, p.Omega, google.shares(from+t, 1)); err != nil {
				return nil, nil, err
			}
		}
	}
	return w, weights.a, nil
}

// survivors lists the models whose p is within the threshold of the largest.
func (w *Window) survivors(logP []float64) []int {
	least := slices.Max(logP) + math.Log(w.Threshold) - tie
	return slices.DeleteFunc(positions(len(logP)), func(i int) bool { return logP[i] < least })
}

func (w *Window) report(fit *Fit, t int, seats []seat, weights, logP []float64) {
	kept := positions(len(seats))
	switch {
	case w.Expanded:
	case w.InSample:
		kept = w.survivors(logP)
	default:
		least := w.Threshold * slices.Max(weights) * (1 - tie)
		kept = slices.DeleteFunc(kept, func(i int) bool { return weights[i] < least })
	}
	sum := 0.0
	for _, i := range kept {
		weights[i] = max(weights[i], math.SmallestNonzeroFloat64)
		sum += weights[i]
	}
	for _, i := range kept {
		s, share := seats[i], weights[i]/sum
		for k, j := range s.Columns {
			if s.has[k]>>s.lane&1 != 0 {
				fit.Coef[j][t] += share * s.Theta(k)[s.lane]
				fit.Inclusion[j][t] += share
			}
		}
	}
}

// breed builds the population that follows period t.
func (w *Window) breed(ctx context.Context, models *Models, logP []float64, t int) (*Models, error) {
	kept := w.survivors(logP)
	if w.Limit > 0 && len(kept) > w.Limit {
		slices.SortStableFunc(kept, func(a, b int) int { return cmp.Compare(logP[b], logP[a]) })
		kept = kept[:w.Limit]
	}
	count := float64(len(kept)) * float64(models.vars)
	if err := reservePopulation(ctx, count, t+2, count*float64(96+16*models.words)); err != nil {
		return nil, err
	}
	next := models.Pick(nil)
	m := make(model, models.words)
	barred := map[string]bool{m.key(): true}
	for i := 0; w.Forbidden != nil && i < w.Forbidden.Len(); i++ {
		barred[w.Forbidden.at(i).key()] = true
	}
	// admit adds a model, with regressor j switched unless j is 0.
	admit := func(parent model, j int) {
		copy(m, parent)
		if j > 0 {
			m.flip(j)
		}
		if w.Always != nil {
			m.add(w.Always.at(0))
		}
		if key := m.key(); !barred[key] {
			barred[key], next.bits = true, append(next.bits, m...)
		}
	}
	for j := range models.vars {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, i := range kept {
			admit(models.at(i), j)
		}
	}
	for i := 0; w.Forced != nil && i < w.Forced.Len(); i++ {
		admit(w.Forced.at(i), 0)
	}
	if next.Len() == 0 {
		return nil, fmt.Errorf("no model is left for period %d; shorten forbidden.models, or add forced.models",
			t+2)
	}
	return next, nil
}

func reservePopulation(ctx context.Context, count float64, period int, bytes float64) error {
	if err := work.Reserve(ctx, bytes); err != nil {
		return fmt.Errorf("the population grows to %.0f models in period %d: %w. "+
			"Set DOW.limit.nmods, or raise DOW", count, period, err)
	}
	return nil
}
