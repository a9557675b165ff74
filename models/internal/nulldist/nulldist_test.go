package nulldist

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/tsl-lang/tsl/internal/work"
)

// normals draws one normal number for each mean. Draws above Limit are degenerate.
type normals struct {
	means []float64
	limit float64
}

func (d normals) Sampler(context.Context) Sampler {
	return func(rng *rand.Rand, out []float64) {
		for s, mean := range d.means {
			out[s] = mean + rng.NormFloat64()
			if out[s] > d.limit {
				out[s] = math.NaN()
			}
		}
	}
}

func TestDrawsFollowTheDesign(t *testing.T) {
	for _, mean := range []float64{0, 3, 0} {
		draws, err := Of(t.Context(), normals{[]float64{mean}, 100}, Plan{Draws: 20000, Statistics: 1})
		if err != nil {
			t.Fatal(err)
		}
		upper := draws[0].Upper(mean + 1.645)
		lower := draws[0].Lower(mean - 1.645)
		if math.Abs(upper-0.05) > 0.006 || math.Abs(lower-0.05) > 0.006 ||
			math.Abs(draws[0].Quantile(0.5)-mean) > 0.04 {
			t.Errorf("mean %v: tails %v and %v, median %v", mean, upper, lower, draws[0].Quantile(0.5))
		}
	}
}

func TestTiesCountAsExtreme(t *testing.T) {
	s := Sorted{1, 2, 2, 3}
	if s.Lower(2) != 0.8 || s.Upper(2) != 0.8 || s.Upper(4) != 0.2 || !math.IsNaN(s.Lower(math.NaN())) {
		t.Error(s.Lower(2), s.Upper(2), s.Upper(4))
	}
}

func TestCoresAndCacheDoNotMatter(t *testing.T) {
	design := normals{[]float64{1, 2}, 3}
	plan := Plan{Draws: 1001, Statistics: 2}
	want, err := Run(work.With(t.Context(), work.Settings{Workers: 1}), design, plan, fixedSeed)
	if err != nil {
		t.Fatal(err)
	}
	for range 2 {
		got, err := Of(work.With(t.Context(), work.Settings{Workers: 5}), design, plan)
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Fatal("the draws differ", err)
		}
	}
	_, err = Of(work.With(t.Context(), work.Settings{MaxMemory: 100}), design, plan)
	if !errors.Is(err, work.ErrLimit) {
		t.Errorf("a cached design escaped the memory limit: %v", err)
	}
}

func TestRefusals(t *testing.T) {
	plan := Plan{Draws: 99, Statistics: 1}
	if _, err := Of(t.Context(), normals{[]float64{0}, -100}, plan); !errors.Is(err, ErrDegenerate) {
		t.Errorf("degenerate samples gave %v", err)
	}
	if _, err := Of(t.Context(), &normals{[]float64{0}, 100}, plan); err == nil {
		t.Error("a pointer served as a key")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Of(ctx, normals{[]float64{7}, 100}, plan); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled simulation gave %v", err)
	}
	if _, err := Of(t.Context(), normals{[]float64{7}, 100}, plan); err != nil {
		t.Errorf("the design stayed unusable: %v", err)
	}
}

func TestCacheSimulatesOnceAndForgetsTheOldest(t *testing.T) {
	c := &cache{mostDesigns: 2, mostNumbers: 10}
	var runs atomic.Int64
	get := func(name byte, size int) {
		_, err := c.get(t.Context(), key{name}, func() ([]Sorted, error) {
			runs.Add(1)
			return []Sorted{make(Sorted, size)}, nil
		})
		if err != nil {
			t.Error(err)
		}
	}
	var group sync.WaitGroup
	for range 8 {
		group.Add(1)
		go func() {
			defer group.Done()
			get('a', 1)
		}()
	}
	group.Wait()
	steps := []struct {
		name       byte
		size, runs int
	}{{'a', 1, 1}, {'b', 1, 2}, {'a', 1, 2}, {'c', 1, 3}, {'a', 1, 3}, {'b', 1, 4}, {'d', 10, 5}, {'b', 1, 6}}
	for i, step := range steps {
		get(step.name, step.size)
		if runs.Load() != int64(step.runs) {
			t.Fatalf("step %d: %d simulations, want %d", i, runs.Load(), step.runs)
		}
	}
}
