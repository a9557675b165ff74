package main

import (
	"slices"
	"testing"

	"github.com/tsl-lang/tsl/models/bounds/internal/null"
)

// With no regressors, the t statistic of case 3 is Dickey and Fuller's, whose 5%
// point at n = 100 is -2.89 (Fuller 1976, table 8.5.2).
func TestCellGivesTheDickeyFullerQuantile(t *testing.T) {
	cells := grid(10000)
	c := cells[slices.IndexFunc(cells, func(c *cell) bool { return c.k == 0 && c.n == 100 })]
	if err := c.simulate(t.Context()); err != nil {
		t.Fatal(err)
	}
	if got := c.quantiles[0][0][null.T(3)][5]; got < -2.92 || got > -2.86 {
		t.Errorf("the 5%% point is %v, want -2.89", got)
	}
}
