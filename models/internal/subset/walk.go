package subset

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// walker searches branches on one goroutine, and keeps the best that it meets.
type walker struct {
	*search
	rows    []int       // rows[g] is the size of the block on entering group g
	blocks  [][]float64 // a workspace for each group
	scratch []float64
	best    []entry
	// cutoff[k] is the largest RSS with which k columns can still be among the
	// best, so that most candidates are turned down without a logarithm.
	cutoff []float64
}

func packed(rows int) int { return rows * (rows + 1) / 2 }

func newWalker(s *search) *walker {
	w := &walker{
		search:  s,
		scratch: make([]float64, len(s.cross)),
		cutoff:  slices.Repeat([]float64{math.Inf(1)}, len(s.penalty)),
	}
	rows := len(s.columns)
	for _, size := range s.sizes {
		w.rows = append(w.rows, rows)
		w.blocks = append(w.blocks, make([]float64, packed(rows)))
		rows -= size
	}
	w.rows = append(w.rows, rows)
	return w
}

// run searches the branch in which the first groups have the counts of index.
func (w *walker) run(groups, index int) {
	block, k := w.cross, w.fixed
	for g, count := range w.counts(index, groups) {
		for c := range count {
			eliminate(w.blocks[g], block, w.rows[g]-1-c)
			block = w.blocks[g]
		}
		k += count
	}
	w.walk(groups, block, k, index)
}

// walk tries every count for group g and the later ones. It only reads block.
func (w *walker) walk(g int, block []float64, k, index int) {
	left := len(w.sizes) - g
	if left == 0 {
		w.offer(index, k, block[0])
		return
	}
	if left > 1 && w.leastRSS(block, w.rows[g]) > w.cutoff[k] {
		return
	}
	size := w.sizes[g]
	index *= size + 1
	for count := 0; count <= size; count++ {
		if count > 0 {
			eliminate(w.blocks[g], block, w.rows[g]-count)
			block = w.blocks[g]
		}
		if left > 1 {
			w.walk(g+1, block, k+count, index+count)
		} else if !(block[0] > w.cutoff[k+count]) {
			w.offer(index+count, k+count, block[0])
		}
	}
}

// leastRSS is the RSS with every column of the block.
func (w *walker) leastRSS(block []float64, rows int) float64 {
	for p := rows - 1; p > 0; p-- {
		eliminate(w.scratch, block, p)
		block = w.scratch
	}
	return block[0]
}

// eliminate takes column p out of the first p rows of src, and writes them to
// dst, which may be src.
func eliminate(dst, src []float64, p int) {
	pivot := src[packed(p):][:p+1]
	scale := 0.0 // a column lost to rounding adds nothing
	if pivot[p] > 0 {
		scale = -1 / pivot[p]
	}
	kernel.PackedRankOne(dst, src, scale, pivot[:p])
}

func (w *walker) offer(index, k int, rss float64) {
	if !(rss > w.crossFloor) {
		rss = w.crossFloor
	}
	w.best = append(w.best, entry{index: index, k: k, rss: rss, value: w.score(rss, k)})
	if len(w.best) < 2*w.keep {
		return
	}
	slices.SortFunc(w.best, compare)
	w.best = w.best[:w.keep]
	worst := w.best[w.keep-1].value
	for k, penalty := range w.penalty {
		// The margin is wider than any rounding, so no contender is turned down.
		w.cutoff[k] = math.Exp((worst-penalty-lsq.Deviance(1, w.n))/float64(w.n))*(1+1e-9) + w.crossFloor
	}
}
