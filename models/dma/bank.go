package dma

import (
	"github.com/tsl-lang/tsl/models/dma/internal/lanes"
)

// bank is a list of models with their priors, cut into blocks of eight. Each
// block runs on the union of its models' variables, so neighbours should be alike.
// The spare lanes of the last block repeat the last model.
type bank struct {
	models *Models
	priors *priors
}

func (b bank) blocks() int { return lanes.Blocks(b.models.Len()) }

// member is the position of the model in a lane of a block.
func (b bank) member(block, lane int) int { return min(block*lanes.Width+lane, b.models.Len()-1) }

// columns appends the variables of a block to dst.
func (b bank) columns(dst []int32, block int) []int32 {
	union := append(make(model, 0, 8), b.models.at(b.member(block, 0))...)
	for l := 1; l < lanes.Width; l++ {
		union.add(b.models.at(b.member(block, l)))
	}
	for j := range union.variables() {
		dst = append(dst, int32(j))
	}
	return dst
}

// stateSize is the length of the states of the blocks from to to.
func (b bank) stateSize(from, to int) (size int) {
	var columns []int32
	for block := from; block < to; block++ {
		columns = b.columns(columns[:0], block)
		size += lanes.StateSize(len(columns))
	}
	return size
}

// block is eight filters, and what is known about their lanes.
type block struct {
	lanes.Block
	has   []uint8     // for each column, bit l is set if lane l has it
	tally lanes.Lanes // for scores other than the density
}

// start makes the blocks from to to, in one run of memory, ready for the first period.
func (b bank) start(from, to int, v float64) []block {
	blocks := make([]block, to-from)
	state := make([]lanes.Lanes, b.stateSize(from, to))
	var (
		columns []int32
		has     []uint8
	)
	for i := range blocks {
		first := len(columns)
		columns = b.columns(columns, from+i)
		own := &blocks[i]
		size := lanes.StateSize(len(columns) - first)
		has = append(has, make([]uint8, len(columns)-first)...)
		own.Columns, own.has, own.State, state = columns[first:], has[first:], state[:size], state[size:]
		own.Start(v, func(c int) (variances lanes.Lanes) {
			for l := range variances {
				if at, j := b.member(from+i, l), int(own.Columns[c]); b.models.Has(at, j) {
					variances[l] = b.priors.variance(at, b.models.at(at), j)
					own.has[c] |= 1 << l
				}
			}
			return variances
		})
	}
	return blocks
}
