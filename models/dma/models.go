package dma

import (
	"encoding/binary"
	"fmt"
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/tsl-lang/tsl/models/internal/design"
)

// model has bit j set if it has variable j. Variable 0 is the constant.
type model []uint64

func (m model) has(j int) bool { return m[j/64]>>(j%64)&1 != 0 }
func (m model) flip(j int)     { m[j/64] ^= 1 << (j % 64) }

func (m model) add(other model) {
	for i, word := range other {
		m[i] |= word
	}
}

func (m model) size() (n int) {
	for _, word := range m {
		n += bits.OnesCount64(word)
	}
	return n
}

// variables yields those of m in ascending order.
func (m model) variables() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range m {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// key is m as a key of a map.
func (m model) key() string {
	b := make([]byte, 0, 64)
	for _, word := range m {
		b = binary.LittleEndian.AppendUint64(b, word)
	}
	return string(b)
}

// compare orders models as binary numbers.
func (m model) compare(other model) int {
	for i := len(m) - 1; i >= 0; i-- {
		if m[i] < other[i] {
			return -1
		} else if m[i] > other[i] {
			return 1
		}
	}
	return 0
}

// Models is a list of models. Each says which variables it has: 0 is the
// constant, and 1 to m are the regressors.
type Models struct {
	vars, words int
	bits        []uint64
}

// NewModels lists count models of so many regressors; model i has variable j if has(i, j).
func NewModels(count, regressors int, has func(i, j int) bool) *Models {
	s := &Models{vars: regressors + 1, words: regressors/64 + 1}
	s.bits = make([]uint64, count*s.words)
	for i := range count {
		for j := range s.vars {
			if has(i, j) {
				s.at(i).flip(j)
			}
		}
	}
	return s
}

// AllModels lists the 2^regressors models with a constant. Model i has regressor
// j if bit j-1 of i is set.
func AllModels(regressors int) *Models {
	s := &Models{vars: regressors + 1, words: 1, bits: make([]uint64, 1<<regressors)}
	for i := range s.bits {
		s.bits[i] = uint64(2*i + 1)
	}
	return s
}

// OneVariable lists the constant alone, and then the constant with each regressor.
func OneVariable(regressors int) *Models {
	return NewModels(regressors+1, regressors, func(i, j int) bool { return j == 0 || j == i })
}

// Len is the number of models.
func (s *Models) Len() int { return len(s.bits) / s.words }

// Variables is the number of regressors, plus one.
func (s *Models) Variables() int { return s.vars }

// Has reports whether model i has variable j.
func (s *Models) Has(i, j int) bool { return s.at(i).has(j) }

func (s *Models) at(i int) model { return s.bits[i*s.words : (i+1)*s.words] }

// Pick lists the models at some positions.
func (s *Models) Pick(positions []int) *Models {
	out := &Models{vars: s.vars, words: s.words, bits: make([]uint64, 0, len(positions)*s.words)}
	for _, i := range positions {
		out.bits = append(out.bits, s.at(i)...)
	}
	return out
}

// order returns the positions that sort the models, so that neighbours share
// most of their variables.
func (s *Models) order() []int {
	order := positions(s.Len())
	slices.SortStableFunc(order, func(a, b int) int { return s.at(a).compare(s.at(b)) })
	return order
}

func positions(n int) []int { return design.Span(0, n-1) }

// complete reports whether distinct models are AllModels, in any order.
func (s *Models) complete() bool {
	return float64(s.Len()) == math.Ldexp(1, s.vars-1) &&
		!slices.ContainsFunc(s.bits, func(m uint64) bool { return m&1 == 0 })
}

func (s *Models) checkWidth(name string, regressors int) error {
	if s != nil && s.vars != regressors+1 {
		return fmt.Errorf("%s must have %d columns, for the constant and each column of x, not %d",
			name, regressors+1, s.vars)
	}
	return nil
}

// Check fails unless s can be averaged over so many regressors: it has a model,
// none is empty, and none is repeated. The error calls it by name.
func (s *Models) Check(name string, regressors int) error {
	if err := s.checkWidth(name, regressors); err != nil {
		return err
	}
	if s.Len() == 0 {
		return fmt.Errorf("%s has no rows; give it one for each model", name)
	}
	order := s.order()
	if s.at(order[0]).size() == 0 {
		return fmt.Errorf("row %d of %s is all zeros; a model needs the constant or a regressor",
			order[0]+1, name)
	}
	for i, row := range order[1:] {
		if s.at(row).compare(s.at(order[i])) == 0 {
			return fmt.Errorf("row %d of %s repeats row %d, and would count twice; drop it with unique()",
				row+1, name, order[i]+1)
		}
	}
	return nil
}
