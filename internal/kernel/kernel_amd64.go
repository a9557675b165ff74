package kernel

import "golang.org/x/sys/cpu"

// useAVX2 is read by the assembly, which jumps to the Go twin without it.
var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func dot(x, y []float64) float64

//go:noescape
func axpy(a float64, x, y []float64)

//go:noescape
func addDot(dst *Lanes, x, y []Lanes)

//go:noescape
func packedRankOne(dst, src []float64, a float64, x []float64)
