package ardl

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// explainCollinear words the error for a seasonal dummy, and for a
// regressor such as the year. It passes any other on.
func (m *Model) explainCollinear(err error) error {
	var collinear *lsq.CollinearError
	if !errors.As(err, &collinear) {
		return err
	}
	seasons := m.Names[m.firstExog():][len(m.exog):m.exogColumns()]
	if slices.Contains(seasons, collinear.Column) {
		return design.SeasonError(collinear.Column)
	}
	for j, x := range m.Data.X {
		if collinear.Column == design.LagName(x.Name, 1) && isTrend(m.series[j+1]) {
			return fmt.Errorf("column %q is collinear with the columns before it, "+
				"since %s moves by the same step "+
				"in every period; leave it out of the formula, and for a trend give case = 4 or 5",
				collinear.Column, x.Name)
		}
	}
	return err
}

// isTrend reports whether x changes, and always by the same amount.
func isTrend(x []float64) bool {
	if len(x) < 3 {
		return false
	}
	steps := numeric.Changes(x)
	for _, step := range steps {
		if !(math.Abs(step-steps[0]) < 1e-8*math.Abs(steps[0])) {
			return false
		}
	}
	return true
}
