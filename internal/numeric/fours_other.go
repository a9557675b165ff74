//go:build !amd64

package numeric

// With no assembly, the loops in Go take every number.

func expsInFours(_, _ []float64, _ *tables) int { return 0 }

func lnsInFours(_, _ []float64, _ *tables) int { return 0 }

func sumInFours(_ *laneSums, _, _ []float64, _, _ float64) int { return 0 }
