package levels

import (
	"math"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// Footing says how far the tests of a long run can be trusted. A long-run coefficient is
// a ratio with the adjustment below it, so its t test fails when that may be 0.
type Footing int

// The footings.
const (
	Sound    Footing = iota
	Weak             // the t of the adjustment is above -2: no stars
	Unstable         // there is no long run: no p-values
)

// FootingOf judges an autoregression with the coefficients phi, and the t value of its adjustment.
func FootingOf(phi []float64, adjustmentT float64) Footing {
	switch {
	case !ardl.Stable(phi):
		return Unstable
	case adjustmentT > -2:
		return Weak
	}
	return Sound
}

// Footing judges the fit.
func (f *Fit) Footing() Footing {
	if f.Model.Order(0) == 0 {
		return FootingOf(f.Model.Phi(), math.Inf(-1))
	}
	return FootingOf(f.Model.Phi(), f.Model.AdjustmentT())
}

// Apply takes from a long-run coefficient what the footing does not bear.
func (footing Footing) Apply(term *fit.Term) {
	term.Unstarred = footing != Sound
	if footing == Unstable {
		term.P = value.NAReal
	}
}

// Block applies the footing to all the terms of a block, and returns it.
func (footing Footing) Block(b fit.Block) fit.Block {
	for i := range b.Terms {
		footing.Apply(&b.Terms[i])
	}
	return b
}

// Notes say why a report has no stars on its long run, if it has none.
func (footing Footing) Notes() []string {
	switch footing {
	case Weak:
		return []string{
			"The long run has no stars: the t of the adjustment is above -2, so there may be no long run.",
		}
	case Unstable:
		return []string{"The long run has no p-values: the fit is unstable, so there is no long run."}
	}
	return nil
}

// Facts are Notes for the foot of a table.
func (footing Footing) Facts() []fit.Fact {
	if footing == Sound {
		return nil
	}
	why := map[Footing]string{Weak: "adjustment t above -2", Unstable: "unstable fit"}
	return []fit.Fact{fit.Words("Long run not starred", why[footing])}
}

// IntervalAdvice points to the bootstrap where the delta method's intervals are too narrow.
func (f *Fit) IntervalAdvice() []string {
	if f.Footing() == Unstable || !f.Model.Searched() && f.N >= 100 {
		return nil
	}
	return []string{"After a search or on a short sample the long-run errors are too small; " +
		"longrun(fit, bootstrap = 999) gives better limits."}
}
