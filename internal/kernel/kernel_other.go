//go:build !amd64

package kernel

func dot(x, y []float64) float64      { return dotGo(x, y) }
func axpy(a float64, x, y []float64)  { axpyGo(a, x, y) }
func addDot(dst *Lanes, x, y []Lanes) { addDotGo(dst, x, y) }

func packedRankOne(dst, src []float64, a float64, x []float64) { packedRankOneGo(dst, src, a, x) }

// With useAVX2 false, nothing calls the rest.
const useAVX2 = false

func applyAVX2(Op, *float64, *float64, *float64, int, int, int)      {}
func compareAVX2(Relation, *int8, *float64, *float64, int, int, int) {}
func widenAVX2(*float64, *int32, int, float64)                       {}
func polynomialAVX2(*float64, *float64, int, *[8]float64)            {}
func rootsAVX2(*float64, *float64, int) bool                         { return false }
func combineAVX2(*float64, *float64, *float64, int, int)             {}
