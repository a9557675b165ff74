package work

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
)

func TestEachDoesNotDependOnWorkers(t *testing.T) {
	draws := func(workers int) []float64 {
		out := make([]float64, 100)
		ctx := With(t.Context(), Settings{Workers: workers})
		if err := Each(ctx, "", len(out), func(_, i int) error {
			out[i] = Stream(7, i).NormFloat64()
			return nil
		}); err != nil {
			t.Fatal(err)
		}
		return out
	}
	if one := draws(1); !slices.Equal(one, draws(5)) || one[0] == one[1] {
		t.Error("streams must differ by task and agree across worker counts")
	}
}

func TestEachReturnsTheFirstError(t *testing.T) {
	err := Each(With(t.Context(), Settings{Workers: 4}), "", 100, func(_, i int) error {
		if i >= 10 {
			return fmt.Errorf("task %d", i)
		}
		return nil
	})
	if err == nil || err.Error() != "task 10" {
		t.Errorf("got %v", err)
	}
}

func TestEachSurvivesPanicAndStopsOnCancel(t *testing.T) {
	if err := Each(t.Context(), "", 4, func(int, int) error { panic("boom") }); !errors.Is(err, ErrPanic) {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	err := Each(ctx, "", 1<<30, func(int, int) error { cancel(); return nil })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestProgressRisesToOne(t *testing.T) {
	var shares []float64
	ctx := With(t.Context(), Settings{Progress: func(_ string, s float64) { shares = append(shares, s) }})
	if err := Each(ctx, "task", 50, func(int, int) error { return nil }); err != nil {
		t.Fatal(err)
	}
	if !slices.IsSorted(shares) || shares[0] != 0 || shares[len(shares)-1] != 1 {
		t.Errorf("got %v", shares)
	}
}

func TestReserve(t *testing.T) {
	ctx := With(t.Context(), Settings{MaxMemory: 1 << 20})
	if Reserve(ctx, 1000) != nil || !errors.Is(Reserve(ctx, 1e7), ErrLimit) {
		t.Error("only the allocation above the limit must be refused")
	}
}
