package chart

import (
	"math"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestKernedTextIsAsWideAsMeasured(t *testing.T) {
	l := label{text: "AVAVAVAVA", size: 10}
	r := newRaster(t.Context(), 100, 20, 72, White)
	r.SetColor(Black)
	r.FillString(l.face(), vg.Point{Y: 5}, l.text)
	right := 0
	for i := 0; i < len(r.image.Pix); i += 4 {
		if r.image.Pix[i] < 200 {
			right = max(right, i%r.image.Stride/4+1)
		}
	}
	if math.Abs(float64(right)-l.width()) > 2 {
		t.Errorf("the ink ends at %d, but the text measures %.1f", right, l.width())
	}
}
