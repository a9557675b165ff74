package figure

import (
	"fmt"
	"testing"

	"github.com/tsl-lang/tsl/internal/formats/chart"
)

func TestFanStartsFromTheLastObservation(t *testing.T) {
	forecast := chart.Line{X: []float64{3}, Y: []float64{7}}
	band := chart.Band{Low: []float64{4}, High: []float64{9}}
	for want, past := range map[string]chart.Line{
		"[2 3] [6 4] [6 9] [6 7]": {X: []float64{1, 2}, Y: []float64{5, 6}},
		"[3] [4] [9] [7]":         {},
	} {
		layers := Fan(past, forecast, band)
		joined := layers[0].(chart.Band)
		if got := fmt.Sprint(joined.X, joined.Low, joined.High, layers[2].(chart.Line).Y); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestNoLineCrossesAGap(t *testing.T) {
	if got := fmt.Sprint(Timeline{Periods: []int{1, 2, 5}}.broken([]float64{7, 8, 9})); got != "[7 8 NaN 9]" {
		t.Error(got)
	}
}
