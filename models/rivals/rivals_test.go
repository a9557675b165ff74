package rivals_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/dma"
	"github.com/tsl-lang/tsl/models/rivals"
)

func simulate(n, regressors int) rivals.Race {
	random := rand.New(rand.NewPCG(1, 2))
	columns := make([][]float64, regressors+1)
	for j := range columns {
		for range n {
			columns[j] = append(columns[j], random.NormFloat64())
		}
	}
	return rivals.Race{Data: dma.Data{Y: columns[0], X: columns[1:]}}
}

// With no regressors, a rolling regression forecasts the mean of the window before.
func ExampleRace_Rolling() {
	f, err := rivals.Race{Data: dma.Data{Y: []float64{1, 3, 5, 9, 4}}}.Rolling(context.Background(), 2)
	fmt.Printf("%.0f %v\n", f.Values, err)
	// Output: [NaN NaN 2 4 7] <nil>
}

func TestCoresChangeNothing(t *testing.T) {
	race := simulate(40, 6)
	for _, method := range []rivals.Method{rivals.OLS, rivals.RecursiveOLS, rivals.RollingOLS, rivals.TVP} {
		var texts []string
		for _, workers := range []int{1, 5} {
			f, err := race.AverageModels(work.With(t.Context(), work.Settings{Workers: workers}),
				method, 15, rivals.Averaging{By: rivals.BIC})
			if err != nil {
				t.Fatal(err)
			}
			texts = append(texts, fmt.Sprint(*f))
		}
		if texts[0] != texts[1] {
			t.Errorf("method %d depends on the number of cores", method)
		}
	}
}

func BenchmarkRace(b *testing.B) {
	ctx := b.Context()
	race := simulate(322, 7)
	long := simulate(100000, 7)
	byAIC := rivals.Averaging{By: rivals.AIC}
	for _, job := range []struct {
		name string
		run  func() (*rivals.Forecast, error)
	}{
		{"rolling 100000 rows", func() (*rivals.Forecast, error) { return long.Rolling(ctx, 1000) }},
		{"128 rolling models", func() (*rivals.Forecast, error) {
			return race.AverageModels(ctx, rivals.RollingOLS, 32, byAIC)
		}},
		{"128 filters", func() (*rivals.Forecast, error) {
			return race.AverageModels(ctx, rivals.TVP, 32, byAIC)
		}},
		{"3 rolling filters", func() (*rivals.Forecast, error) {
			return race.AverageFilters(ctx, []int{36, 100, 150},
				rivals.Forgetting{V: 1, Alpha: 0.99, Lambda: 0.99})
		}},
	} {
		b.Run(job.name, func(b *testing.B) {
			for b.Loop() {
				if _, err := job.run(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
