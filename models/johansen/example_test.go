package johansen_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"testing"

	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/johansen"
)

// sharedTrend makes k series: the i-th is one random walk over i, plus noise.
func sharedTrend(k, n int) (data johansen.Data) {
	for i := range k {
		data.Y = append(data.Y, ardl.Series{Name: fmt.Sprint("y", i+1), Values: make([]float64, n)})
	}
	random := rand.New(rand.NewPCG(1, 2))
	walk := 0.0
	for t := range n {
		walk += random.NormFloat64()
		for i, y := range data.Y {
			y.Values[t] = walk/float64(i+1) + 0.2*random.NormFloat64()
		}
	}
	return data
}

func Example() {
	a, err := johansen.Analyze(context.Background(), sharedTrend(2, 500), 2, johansen.RestrictedConstant)
	if err != nil {
		log.Fatal(err)
	}
	chosen, _ := a.Select()
	m, err := a.Fit(context.Background(), chosen.Trace1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("rank %d, relation %.1f\n", chosen.Trace1, m.Beta[0][:2])
	// Output: rank 1, relation [1.0 -2.0]
}

func BenchmarkFit(b *testing.B) {
	data := sharedTrend(6, 100000)
	for b.Loop() {
		a, err := johansen.Analyze(context.Background(), data, 4, johansen.Constant)
		if err == nil {
			_, err = a.Fit(context.Background(), 5)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}
