package arima

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func plotFit(c *eval.Call) value.Value {
	s := readFit(c, c.Arg("x"))
	l := figure.Along(c, s.clock.ts(value.New(s.model.Y)))
	if index := value.GetAttr(c.Arg("x"), "time"); index != nil && index.Len() == len(l.Times) {
		l = figure.Along(c, index)
	}
	return graphics.DrawViews(c, []int{1, 2},
		graphics.Single(func() *chart.Panel { return l.Fit(s.model.String(), "", s.model.Y, s.model.Fitted(), "fitted") }),
		graphics.Single(func() *chart.Panel { return l.Residuals("Residuals", "", s.model.Residuals) }))
}

func plotForecast(c *eval.Call) value.Value {
	o := readForecast(c, c.Arg("x"))
	y := o.fit.model.Y
	l := figure.Along(c, o.fit.clock.ts(value.New(slices.Concat(y, o.mean))))
	ahead := l.Times[len(y):]
	l.Times = l.Times[:len(y)]
	var bands []chart.Band
	for j, level := range slices.Backward(o.levels) {
		c.Reserve(len(ahead)+16, 16)
		bands = append(bands, chart.Band{Low: o.lower[j], High: o.upper[j], Label: results.Exact(level) + "%",
			Color: chart.Tint(chart.Blue, 0.35-0.2*float64(j+1)/float64(len(o.levels)))})
	}
	return graphics.DrawViews(c, []int{1}, graphics.Single(func() *chart.Panel {
		return l.Forecast("Forecasts from "+o.String("method"), "", y, ahead, o.mean, bands...)
	}))
}
