package subset

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

func TestBackwardAgreesWithEveryCandidate(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	const rows = 40
	column := func() []float64 {
		x := make([]float64, rows)
		for i := range x {
			x[i] = rng.NormFloat64()
		}
		return x
	}
	for range 30 {
		p := Problem{Fixed: [][]float64{column()}, Y: column(), N: rows, Penalty: lsq.AIC}
		for range 5 {
			var group [][]float64
			for range rng.IntN(4) {
				group = append(group, column())
				floats.AddScaled(p.Y, float64(rng.IntN(2))*rng.Float64(), group[len(group)-1])
			}
			p.Groups = append(p.Groups, group)
		}
		p.Groups = append(p.Groups, [][]float64{column()})

		var all []float64
		err := Each(work.Serial(t.Context()), p, func(v *Visit) error {
			all = append(all, lsq.Deviance(v.RSS, rows)+lsq.AIC(v.K, rows))
			return nil
		})
		best, bestErr := BestBackward(t.Context(), p, 5)
		if err != nil || bestErr != nil {
			t.Fatal(err, bestErr)
		}
		slices.Sort(all)
		for i, c := range best {
			if math.Abs(c.Value-all[i]) > 1e-8 {
				t.Fatalf("candidate %d scores %v, but the full list has %v there", i+1, c.Value, all[i])
			}
		}
	}
}
