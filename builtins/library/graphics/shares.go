package graphics

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/value"
)

// Shares are those of some shocks in the variance of forecast errors.
type Shares struct {
	Variables, Shocks []string
	Values            [][][]float64 // [variable][shock][horizon]
}

// SharesOf recognises what fevd gives for a feVAR. That is a plain array [horizon, shock, variable],
// with the same names for shocks and variables, which sums to 1 over the shocks.
func SharesOf(h value.Host, x value.Value) (s Shares, ok bool) {
	names, named := value.GetAttr(x, "dimnames").(*value.List)
	cells, isDouble := x.(*value.Double)
	if !named || !isDouble || names.Len() != 3 || cells.Len() == 0 {
		return s, false
	}
	s.Shocks = value.AsStrings(h, names.Data[1])
	s.Variables = value.AsStrings(h, names.Data[2])
	k := len(s.Shocks)
	if k == 0 || !slices.Equal(s.Shocks, s.Variables) || cells.Len()%(k*k) != 0 {
		return s, false
	}
	horizons := cells.Len() / (k * k)
	for variable := range slices.Chunk(cells.Data, horizons*k) {
		byShock := slices.Collect(slices.Chunk(variable, horizons))
		for horizon := range horizons {
			sum := 0.0
			for _, shares := range byShock {
				sum += shares[horizon]
			}
			if !(math.Abs(sum-1) < 1e-6) {
				return s, false
			}
		}
		s.Values = append(s.Values, byShock)
	}
	return s, true
}

// Page stacks the shares at each horizon, with a panel for each variable.
func (s Shares) Page() *chart.Page {
	CheckPanels(len(s.Variables))
	page := &chart.Page{SharedX: true}
	shocks := value.Map(s.Shocks, func(name string) string { return "shock to " + name })
	for i, name := range s.Variables {
		page.Panels = append(page.Panels,
			chart.NewSharesPanel("Variance of "+name, "horizon", "share", shocks, s.Values[i]))
	}
	return page
}
