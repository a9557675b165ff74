package chart

// share is one part of stacked bars.
type share struct {
	Boxes
	depth float64 // from 1 for the lowest part to 0 for the highest, for its shade without colours
}

// NewSharesPanel stacks the parts of a whole in a bar at each of 1, 2, 3 and so on.
// shares has the heights of each part, from the lowest.
func NewSharesPanel(title, xLabel, yLabel string, parts []string, shares [][]float64) *Panel {
	const halfWidth, colors = 0.42, 7
	p := NewPanel(title, xLabel, yLabel)
	p.X.Kind = Whole
	p.Y.Min, p.Y.Max, p.Y.Tight = 0, 1, true
	n := len(shares[0])
	left := make([]float64, n)
	right := make([]float64, n)
	base := make([]float64, n)
	for i := range n {
		left[i], right[i] = float64(i+1)-halfWidth, float64(i+1)+halfWidth
	}
	p.X.Min, p.X.Max, p.X.Tight = 0.5, float64(n)+0.5, true
	for j, part := range parts {
		top := make([]float64, n)
		for i := range top {
			top[i] = base[i] + shares[j][i]
		}
		fill := Series(j).Color
		if rounds := j / colors; rounds > 0 { // the palette has run out
			fill = wash(fill, 1/float64(1+2*rounds))
		}
		bars := Boxes{X0: left, X1: right, Y0: base, Y1: top, Fills: []Color{fill}, Label: part}
		p.Add(share{bars, 1 - float64(j)/float64(max(len(parts)-1, 1))})
		base = top
	}
	return p
}
