//go:build !amd64

package kernel

func dot(x, y []float64) float64      { return dotGo(x, y) }
func axpy(a float64, x, y []float64)  { axpyGo(a, x, y) }
func addDot(dst *Lanes, x, y []Lanes) { addDotGo(dst, x, y) }

func packedRankOne(dst, src []float64, a float64, x []float64) { packedRankOneGo(dst, src, a, x) }
