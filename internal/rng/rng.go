// Package rng gives the random streams that R 4.2 has by default: the Mersenne
// Twister MT19937 (Matsumoto and Nishimura 1998), normal draws by inversion,
// and indices by rejection.
//
//	rng.go      the generator and single draws
//	sample.go   sampling from a finite set
package rng

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/tsl-lang/tsl/internal/dist"
)

const size, shift = 624, 397

// Stream is one generator. The zero Stream seeds itself from the system at its
// first draw. It is not safe for concurrent use; see Uint64.
type Stream struct {
	state  [size]uint32
	words  [size]uint32 // the state, tempered, with the next word last
	left   int          // words not yet used
	seeded bool
	// binomial keeps the chance of no success from the last such draw.
	binomial struct{ n, p, none float64 }
}

// New returns the stream that follows set.seed(seed).
func New(seed uint32) *Stream {
	s := new(Stream)
	s.Seed(seed)
	return s
}

// Seed restarts the stream as set.seed does.
func (s *Stream) Seed(seed uint32) {
	for i := -51; i < size; i++ {
		seed = 69069*seed + 1
		if i >= 0 {
			s.state[i] = seed
		}
	}
	s.left, s.seeded = 0, true
}

func (s *Stream) refill() {
	if !s.seeded {
		s.Seed(rand.Uint32())
	}
	state, words := &s.state, &s.words
	// The state is a ring. Three stretches spare a division for each word.
	for i := range size - shift {
		state[i] = twist(state[i], state[i+1], state[i+shift])
		words[size-1-i] = temper(state[i])
	}
	for i := size - shift; i < size-1; i++ {
		state[i] = twist(state[i], state[i+1], state[i+shift-size])
		words[size-1-i] = temper(state[i])
	}
	state[size-1] = twist(state[size-1], state[0], state[shift-1])
	words[0] = temper(state[size-1])
	s.left = size
}

func twist(word, next, ahead uint32) uint32 {
	y := word&0x80000000 | next&0x7fffffff
	return ahead ^ y>>1 ^ -(y&1)&0x9908b0df
}

func temper(y uint32) uint32 {
	y ^= y >> 11
	y ^= y << 7 & 0x9d2c5680
	y ^= y << 15 & 0xefc60000
	return y ^ y>>18
}

func (s *Stream) word() uint32 {
	if s.left == 0 {
		s.refill()
	}
	s.left--
	return s.words[s.left]
}

// Uint64 draws a seed for parallel work: give it to work.Stream with the number of each task.
func (s *Stream) Uint64() uint64 { return uint64(s.word())<<32 | uint64(s.word()) }

// Uniform draws from the open interval (0, 1).
func (s *Stream) Uniform() float64 { return uniformOf(s.word()) }

func uniformOf(word uint32) float64 {
	if word == 0 {
		return 0.5 / math.MaxUint32
	}
	return float64(word) * 0x1p-32
}

// Uniforms fills out with draws of Uniform.
func (s *Stream) Uniforms(out []float64) {
	for i := range out {
		out[i] = uniformOf(s.word())
	}
}

// fineUniform joins two words, so that a normal draw has more than 32 bits.
func fineUniform(high, low uint32) float64 { return (float64(high>>5) + uniformOf(low)) * 0x1p-27 }

// Normal draws from the standard normal, with two uniforms.
func (s *Stream) Normal() float64 { return dist.QNorm(fineUniform(s.word(), s.word()), dist.Lower) }

// Normals fills out with draws of Normal.
func (s *Stream) Normals(out []float64) {
	const few = 8
	if len(out) < few {
		for i := range out {
			out[i] = s.Normal()
		}
		return
	}
	for i := range out {
		out[i] = fineUniform(s.word(), s.word())
	}
	dist.QNorms(out)
}

// Index draws a whole number from 0 to m-1, for m >= 1.
func (s *Stream) Index(m int) int {
	width := bits.Len64(uint64(m - 1))
	for {
		var v uint64
		for range width/16 + 1 {
			v = v<<16 | uint64(s.word()>>16)
		}
		v &= 1<<width - 1
		if v < uint64(m) {
			return int(v)
		}
	}
}

// Binomial draws the number of successes in n trials by inversion. It equals
// R's draw while n min(p, 1-p) is below ExactBinomialMean.
func (s *Stream) Binomial(n, p float64) float64 {
	switch {
	case n == 0 || p == 0:
		return 0
	case p > 0.5:
		return n - s.Binomial(n, 1-p)
	case n*p >= ExactBinomialMean:
		return dist.QBinom(s.Uniform(), n, p, dist.Lower)
	}
	if s.binomial.n != n || s.binomial.p != p {
		s.binomial.n = n
		s.binomial.p = p
		s.binomial.none = math.Exp(n * math.Log1p(-p))
	}
	u := s.Uniform()
	mass := s.binomial.none
	k := 0.0
	for ; u >= mass && k < n && mass > 0; k++ {
		u -= mass
		mass = float64(mass * ((n - k) / (k + 1) * p / (1 - p)))
	}
	return k
}

// ExactBinomialMean is the mean from which R draws binomials another way.
const ExactBinomialMean = 30
