package kernel

// Each count n is a positive multiple of 4, but that of combineAVX2, which is at least 4.

//go:noescape
func applyAVX2(op Op, out, x, y *float64, n, stepX, stepY int)

//go:noescape
func compareAVX2(relation Relation, out *int8, x, y *float64, n, stepX, stepY int)

//go:noescape
func widenAVX2(out *float64, xs *int32, n int, missing float64)

//go:noescape
func rootsAVX2(out, xs *float64, n int) (negative bool)

//go:noescape
func combineAVX2(out, columns, weights *float64, n, count int)

//go:noescape
func polynomialAVX2(out, xs *float64, n int, coefficients *[8]float64)
