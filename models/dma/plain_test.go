package dma

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// This file is the definition of Average as it stands on paper: one filter at a
// time, with powers and densities, and no care for speed.

type filtered struct {
	theta           []float64 // by variable
	forecast, score float64
}

// plainPrior is the diagonal of the first E, for the columns z of the variables vars.
func plainPrior(y []float64, z [][]float64, vars []int, w float64) []float64 {
	prior := make([]float64, len(z))
	regressors := len(slices.DeleteFunc(slices.Clone(vars), func(j int) bool { return j == 0 }))
	for i, j := range vars {
		switch {
		case w > 0:
			prior[i] = w
		case len(y) == 1 && j == 0:
			prior[i] = y[0] * y[0]
		case len(y) == 1:
		case j == 0:
			prior[i] = math.Pow(must(lsq.Solve(context.Background(), z, y)).Coef[0], 2) + stat.Variance(y, nil)
		case slices.Min(z[i]) == slices.Max(z[i]):
			prior[i] = stat.Variance(y, nil) / (0.001 / math.Pow(2, float64(regressors)))
		default:
			prior[i] = stat.Variance(y, nil) / stat.Variance(z[i], nil)
		}
	}
	return prior
}

func plainFilter(d Data, n int, m model, lambda, tiny float64, o Options) (path []filtered) {
	vars := slices.Collect(m.variables())
	y := d.Y[:n]
	var columns [][]float64
	for _, j := range vars {
		if j == 0 {
			columns = append(columns, slices.Repeat([]float64{1}, n))
		} else {
			columns = append(columns, d.X[j-1][:n])
		}
	}
	k, v := len(vars), o.V
	theta := make([]float64, k)
	z := make([]float64, k)
	g := make([]float64, k)
	cov := lsq.NewMatrix(k, k)
	for i, w := range plainPrior(y, columns, vars, o.W) {
		cov[i][i] = w
	}
	var squares, direction, sign float64
	for t := range y {
		now := filtered{theta: make([]float64, len(d.X)+1)}
		for i := range z {
			z[i], now.theta[vars[i]] = columns[i][t], theta[i]
		}
		for i := range g {
			floats.Scale(1/lambda, cov[i])
			g[i] = floats.Dot(cov[i], z)
		}
		f := floats.Dot(z, theta)
		q := floats.Dot(z, g)
		count := float64(t + 1)
		e, s := y[t]-f, v+q
		for i := range g {
			theta[i] += g[i] * e / s
			for j := range g {
				cov[i][j] -= g[i] * g[j] / s
			}
		}
		if next := ((count-1)*v + e*e - q) / count; o.EWMA {
			v = o.Kappa*v + (1-o.Kappa)*e*e
		} else if next > 0 {
			v = next
		}
		squares += e * e
		if t > 0 && cmp.Compare(f, y[t-1]) == cmp.Compare(y[t], y[t-1]) {
			direction++
		}
		if cmp.Compare(f, 0) == cmp.Compare(y[t], 0) {
			sign++
		}
		now.forecast = f
		now.score = []float64{math.Exp(-e*e/(2*s)) / math.Sqrt(2*math.Pi*s), 1 / cmp.Or(squares/count, tiny),
			cmp.Or(direction/(count-1), tiny), cmp.Or(sign/count, tiny)}[o.Score]
		if t == 0 && o.Score == DirectionHits {
			now.score = 1
		}
		path = append(path, now)
	}
	return path
}

type period struct {
	coef, inclusion, scores []float64
	forecast, lambda        float64
}

func toShares(x []float64) { floats.Scale(1/floats.Sum(x), x) }

func plainAverage(d Data, n int, alpha float64, lambdas []float64, o Options) (out []period) {
	k, m, l := o.Models.Len(), len(d.X), float64(len(lambdas))
	tiny := 0.001 / math.Pow(2, float64(m+1))
	c := 0.001 / (l * math.Pow(2, float64(m)))
	if o.SmallC != nil {
		c = *o.SmallC
	}
	var (
		paths [][]filtered
		p     []float64
	)
	for _, lambda := range lambdas {
		for i := range k {
			size := float64(o.Models.at(i).size())
			paths = append(paths, plainFilter(d, n, o.Models.at(i), lambda, tiny, o))
			p = append(p, math.Pow(o.Prior, size)*math.Pow(1-o.Prior, float64(m+1)-size))
		}
	}
	for t := range n {
		toShares(p)
		w := make([]float64, len(p))
		for i := range w {
			w[i] = math.Pow(p[i], alpha) + c
		}
		toShares(w)
		for i, g := range plainGoogle(o, len(d.Y)-t, tiny) {
			for ; i < len(w); i += k {
				w[i] = o.Omega*w[i] + (1-o.Omega)*g/l
			}
		}
		report := func(w []float64) period {
			r := period{coef: make([]float64, m+1), inclusion: make([]float64, m+1)}
			for i, path := range paths {
				floats.AddScaled(r.coef, w[i], path[t].theta)
				for j := range o.Models.at(i % k).variables() {
					r.inclusion[j] += w[i]
				}
				r.forecast += w[i] * path[t].forecast
				r.lambda += w[i] * lambdas[i/k]
				r.scores = append(r.scores, path[t].score)
			}
			return r
		}
		r := report(w)
		if o.Report != Mean {
			only := make([]float64, len(w))
			only[plainChoice(o, w, r.inclusion)] = 1
			r = report(only)
		}
		floats.MulTo(p, w, r.scores)
		out = append(out, r)
	}
	return out
}

// plainGoogle is G of the period that lies back rows from the end, or nil.
func plainGoogle(o Options, back int, tiny float64) (g []float64) {
	if o.Google == nil || back > len(o.Google[0]) {
		return nil
	}
	for i := range o.Models.Len() {
		products := map[bool]float64{true: 1, false: 1}
		for j, column := range o.Google {
			x := column[len(column)-back]
			products[o.Models.Has(i, j+1)] *= map[bool]float64{true: x, false: 1 - x}[o.Models.Has(i, j+1)]
		}
		g = append(g, cmp.Or(products[true], tiny)*cmp.Or(products[false], tiny))
	}
	toShares(g)
	return g
}

func plainChoice(o Options, w, inclusion []float64) int {
	if o.Report == Best {
		return slices.IndexFunc(w, func(x float64) bool { return x >= slices.Max(w)*(1-1e-12) })
	}
	median := NewModels(1, len(inclusion)-1, func(_, j int) bool { return inclusion[j] >= 0.5-1e-12 })
	return slices.IndexFunc(positions(len(w)), func(i int) bool {
		return slices.Equal(o.Models.at(i), median.at(0))
	})
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
