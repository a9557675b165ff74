package graphics

import (
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Capture returns the pages that draw makes, which reach no file
// and no screen. The user's devices stay as they are.
func Capture(t *eval.Thread, draw func()) []*chart.Page {
	s := eval.State[devices](t)
	before := s.current
	d := &device{format: "pdf", par: map[string]value.Value{}, captured: []*chart.Page{}}
	s.current = d
	defer func() { s.current = before }()
	draw()
	d.finishPage(t)
	return d.captured
}
