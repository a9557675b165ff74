package dlm

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/dlm"
)

// Eigenvalues implements fit.Autoregressive.
func (f *lagFit) Eigenvalues(c *eval.Call) ([][]complex128, []string) {
	if f.Equation == nil {
		panic(value.Errorf("a regression of ardlBound() is in differences; give roots() the whole result"))
	}
	return fit.EigenvaluesOf(c, f.Equation.OnY)
}

// Eigenvalues implements fit.Autoregressive.
func (t *boundsTest) Eigenvalues(c *eval.Call) ([][]complex128, []string) {
	return fit.EigenvaluesOf(c, t.phi())
}

// phi gives the coefficients of y in levels. The lagged changes of y are the last columns of the full model.
func (t *boundsTest) phi() []float64 {
	coef := t.full.Coef
	var changes []float64
	for j := coef.Len() - 1; j > slices.Max(t.About.Levels); j-- {
		text, isChange := strings.CutPrefix(coef.Names[j], dlm.ChangeName(t.Orders.Names[0])+".")
		lag, err := strconv.Atoi(text)
		if !isChange || err != nil || lag < 1 || lag > math.MaxInt16 {
			break
		}
		changes = append(changes, make([]float64, max(lag-len(changes), 0))...)
		changes[lag-1] = coef.Values[j]
	}
	return ardl.PhiOfChanges(coef.Values[t.About.Levels[0]], changes)
}

func (t *boundsTest) footing() levels.Footing { return levels.FootingOf(t.phi(), t.T) }

// addCautions doubts an unstable fit, and the bounds where they are known to reject too often.
func (t *boundsTest) addCautions(c *eval.Call, rows int) {
	t.DoubtStability(c, t.phi(), "")
	model := t.Orders.Names[0] + " ~ " + strings.Join(t.Orders.Names[1:], " + ")
	if t.About.Search != "" && rows < 300 {
		t.Caution("the bounds ignore that the orders were searched, so on %d rows this test finds a "+
			"relationship too "+
			"often; ectest(ardl(%s, data, case = %d)) allows for the search", rows, model, t.About.Case)
	}
	if t.About.HAC {
		lags := fmt.Sprintf(", lags = c(%s)", results.JoinInts(firstRow(t.Orders), ", "))
		if t.About.Search != "" {
			lags = ""
		}
		t.Caution("the bounds do not hold for HAC statistics, and at 50 rows find a false relationship "+
			"25%% of the "+
			"time; use enough lags, and ectest(ardl(%s, data%s, case = %d))", model, lags, t.About.Case)
	}
}
