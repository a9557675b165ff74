// Package lanes runs eight Kalman filters at once, one in each vector lane, and
// has the exp and log that their weights need.
//
//	lanes.go      the choice of instruction set; check.go tries it before use
//	block.go      eight filters on the union of their columns
//	clock.go      what all filters of one forgetting factor share in a period
//	rows.go       exp and log over rows; weighted sums
//	portable.go   the kernels in Go
//	gen/          the generator of kernels_amd64.s, for AVX2 and AVX-512
//
// The three sets of kernels use one layout, and agree up to rounding.
package lanes

//go:generate go run -C gen . -out ../kernels_amd64.s

import "github.com/tsl-lang/tsl/internal/kernel"

// Width is the number of filters in a block.
const Width = kernel.Width

// Lanes is one number for each filter of a block.
type Lanes = kernel.Lanes

// The sizes in bytes of a number and of a Lanes.
const (
	floatSize = 8
	lanesSize = Width * floatSize
)

type instructionSet int

const (
	portable instructionSet = iota
	avx2
	avx512
)

var offered = map[string]instructionSet{"avx2": avx2, "avx512": avx512}

// path is the set in use. It is settled by the first NewClock.
var path = offered[kernel.Name()]

// Blocks is the number of blocks that n filters fill.
func Blocks(n int) int { return (n + Width - 1) / Width }
