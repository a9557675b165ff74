package coint

import (
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func plotRanks(c *eval.Call) value.Value {
	r := results.Read(c, c.Arg("x"), aRankTest)
	k := len(r.Strings("variables"))
	column := func(name string) []float64 { return r.Part("table").Floats(name, k+1)[:k] }
	panel := func(title, field string) *chart.Panel {
		return figure.Counted("rank under H0", nil).Panel(title, "").Add(chart.Line{X: column("rank"), Y: column(field), Marked: true, Label: "statistic"}, chart.Extent{Y: []float64{0}},
			chart.Line{X: column("rank"), Y: column(field + "5"), Style: figure.Reference, Label: "5% value"})
	}
	return graphics.Draw(c, &chart.Page{Panels: []*chart.Panel{panel("Trace test", "trace"), panel("Maximum-eigenvalue test", "max")}, Cols: 2})
}

func plotRelations(c *eval.Call) value.Value {
	r := results.Read(c, c.Arg("x"), aVec)
	rows, names := r.Floats("sample", results.AnyLength), value.ColNames(r.Get("ect"))
	if len(names) == 0 {
		panic(r.Damaged("ect"))
	}
	ect := r.Floats("ect", len(rows)*len(names))
	panels := make([]*chart.Panel, len(names))
	for j, name := range names {
		panels[j] = figure.Counted("row", rows).Residuals("Cointegrating relation "+name, "", ect[j*len(rows):][:len(rows)])
	}
	return graphics.Draw(c, chart.Stack(panels...))
}
