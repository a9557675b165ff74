package fit

import (
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/models/ols"
)

// Solution is the stored form of what least squares found. With it a method
// rebuilds its model, and need not fit it again.
type Solution struct {
	Kept    []int         `field:"kept,rows"`
	Coef    []float64     `field:"coefficients"`
	Factor  record.Matrix `field:"factor"`
	Effects []float64     `field:"effects"`
	RSS     float64       `field:"rss"`
}

// Keep makes the stored form of a solution.
func Keep(s ols.Solution) *Solution {
	return &Solution{s.Kept, s.Coef, record.ByColumns(s.Factor, nil, nil), s.Effects, s.RSS}
}

// Get undoes Keep.
func (s *Solution) Get() ols.Solution {
	return ols.Solution{Kept: s.Kept, Coef: s.Coef, Factor: s.Factor.Columns(), Effects: s.Effects, RSS: s.RSS}
}
