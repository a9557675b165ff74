package lanes

import (
	"math"
	"slices"
)

// The places in a block's state. After them come g and theta for each column,
// and then the lower triangle of P by rows.
const (
	stateV     = iota
	stateGain  // scale / S of the last period
	stateMove  // the same times its error
	stateFault // NaN once S has not been positive and finite
	stateHead
)

// Block is eight filters on the same columns. A lane that lacks a column has
// prior variance 0 there, which keeps that coefficient exactly 0.
//
// The update of a period is applied at the start of the next, in the sweep over
// P that the next needs anyway:
//
//	P -= gain g g'    theta += move g    g = P z    f = z'theta
//	S = V + scale z'g    gain = scale / S    move = gain (y - f)
//
// So after a period, theta is still the one that made its forecast.
type Block struct {
	Columns []int32 // at least one
	State   []Lanes // StateSize(len(Columns)) of them
}

// StateSize is the length of the state of a block with k columns.
func StateSize(k int) int { return stateHead + 2*k + k*(k+1)/2 }

// Start sets the first V, and the prior variance of the i-th column, in a state of zeros.
func (b Block) Start(v float64, variance func(i int) Lanes) {
	for l := range Width {
		b.State[stateV][l] = v
	}
	for i := range b.Columns {
		b.triangle()[i*(i+3)/2] = variance(i)
	}
}

func (b Block) triangle() []Lanes { return b.State[stateHead+2*len(b.Columns):] }

// Theta is the coefficient of the i-th column that made the latest forecast.
func (b Block) Theta(i int) *Lanes { return &b.State[stateHead+2*i+1] }

// Failed reports whether, in a run with scores, some S was not positive and
// finite. The scores of that lane are NaN from then on.
func (b Block) Failed() bool { return slices.ContainsFunc(b.State[stateFault][:], math.IsNaN) }

// Rows is a table with a row for each period of a run. The lanes of a block are
// the first Width numbers of each.
type Rows struct {
	Data []float64
	Step int // from one row to the next
}

// At returns the lanes of row t.
func (r Rows) At(t int) *Lanes { return (*Lanes)(r.Data[t*r.Step:]) }

// first cuts r to n rows, and so checks that the assembly may use them.
func (r Rows) first(n int) Rows { return Rows{r.Data[:(n-1)*r.Step+Width], r.Step} }

// Outcome is what a period gives.
type Outcome struct {
	Forecast         Lanes
	variance, misfit Lanes // S, or 0 if it is negative; e² / S
}

// Runner runs blocks, and holds what the latest run gave. Each goroutine needs its own.
type Runner struct {
	Outcomes []Outcome // for each period
	Thetas   []Lanes   // for each period and column, if traced

	scratch, spare []Lanes
}

// Copy returns a block that can run without changing b. It is valid until the next Copy.
func (r *Runner) Copy(b Block) Block {
	r.spare = append(r.spare[:0], b.State...)
	return Block{b.Columns, r.spare}
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// Run takes b, which has seen the periods before from, through those before to.
// It writes the log densities to scores, unless that is empty.
func (r *Runner) Run(b Block, c *Clock, from, to int, scores Rows, trace bool) {
	k, thetaStep := len(b.Columns), 0
	if trace {
		thetaStep = k
	}
	r.Outcomes = resize(r.Outcomes, to-from)
	r.scratch = resize(r.scratch, stateHead+2*k)
	r.Thetas = resize(r.Thetas, k+(to-from)*thetaStep)
	b.State = b.State[:StateSize(k)]
	for t := from; t < to; {
		if t > 0 && t%c.span == 0 {
			b.fold(c.periods[t-1].scale)
		}
		end := min(to, t+c.span-t%c.span)
		s := stretch{
			Block:     b,
			scratch:   r.scratch,
			z:         c.z[t*c.width : end*c.width],
			zStep:     c.width,
			periods:   c.periods[t:end],
			outcomes:  r.Outcomes[t-from:],
			thetas:    r.Thetas[(t-from)*thetaStep:],
			thetaStep: thetaStep,
		}
		step(&s)
		t = end
	}
	if scores.Data != nil {
		density(scores.first(to-from), r.Outcomes, &b.State[stateFault])
	}
}

// fold multiplies P, with its pending update, by scale.
func (b Block) fold(scale float64) {
	for _, part := range [][]Lanes{b.triangle(), b.State[stateGain : stateGain+1]} {
		for i := range part {
			for l := range Width {
				part[i][l] *= scale
			}
		}
	}
}

// stretch is a run of periods with no fold.
type stretch struct {
	Block
	scratch          []Lanes
	z                []float64
	periods          []period
	outcomes         []Outcome
	thetas           []Lanes
	zStep, thetaStep int
}
