package dma

import (
	"math"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/dma/internal/lanes"
)

// score runs b through the periods from to to, and writes its log scores. tally
// carries its squared errors or its hits from one run to the next.
func (p *problem) score(
	r *lanes.Runner, b lanes.Block, c *lanes.Clock, from, to int, scores lanes.Rows, tally *lanes.Lanes,
) error {
	r.Run(b, c, from, to, scores, false)
	if err := failure(b, from, to, scores); err != nil {
		return err
	}
	for t := from; t < to && p.Score != Density; t++ {
		var values, zeros lanes.Lanes
		for l, f := range &r.Outcomes[t-from].Forecast {
			tally[l] += p.outcome(t, f)
			values[l] = p.value(t, tally[l])
		}
		lanes.Log(scores.At(t - from)[:], zeros[:], values[:], 1, 0)
	}
	return nil
}

// failure finds the period, if any, in which a run of b with these scores broke down.
func failure(b lanes.Block, from, to int, scores lanes.Rows) error {
	for t := from; t < to && b.Failed(); t++ {
		if math.IsNaN(lanes.Total(scores.At(t - from))) {
			return &VarianceError{t + 1}
		}
	}
	return nil
}

// outcome is what the forecast f of period t adds to a tally.
func (p *problem) outcome(t int, f float64) float64 {
	base := 0.0
	switch {
	case p.Score == InverseMSE:
		return (p.Y[t] - f) * (p.Y[t] - f)
	case p.Score == DirectionHits && t == 0:
		return 0
	case p.Score == DirectionHits:
		base = p.Y[t-1]
	}
	if numeric.Sign(f-base) == numeric.Sign(p.Y[t]-base) {
		return 1
	}
	return 0
}

// value is the score of a tally that includes period t.
func (p *problem) value(t int, tally float64) float64 {
	count := t + 1
	if p.Score == DirectionHits {
		count--
		if count == 0 {
			return 1
		}
	}
	mean := min(max(tally/float64(count), leastWeight), 1/leastWeight)
	if tally == 0 {
		mean = p.tiny
	}
	if p.Score == InverseMSE {
		return 1 / mean
	}
	return mean
}

// lastScore is the score of the last period, from its logarithm or the tally.
func (p *problem) lastScore(log, tally float64) float64 {
	if p.Score == Density {
		return math.Exp(log)
	}
	return p.value(p.n-1, tally)
}
