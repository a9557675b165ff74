package arima

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func (s stored) print(c *eval.Call, full bool) {
	m := s.model
	c.Printf("%v\n\n", m.Spec)
	if k := len(m.Coef); k > 0 {
		covariance := s.Floats("var.coef", k*k)
		results.PrintTable(c, []string{"", "s.e."}, m.Names(), value.Map(value.Span(0, k), func(j int) []string {
			return []string{results.Rounded(m.Coef[j]), results.Rounded(math.Sqrt(covariance[j*k+j]))}
		})...)
		c.Print("\n")
	}
	c.Printf("sigma^2 %s", value.NumberText(m.Sigma2, 4, 0))
	for _, figure := range [][2]string{{"loglik", "log likelihood"}, {"aic", "AIC"}, {"aicc", "AICc"}, {"bic", "BIC"}} {
		if s.Get(figure[0]) != value.Null && !math.IsNaN(s.Floats(figure[0], 1)[0]) {
			c.Printf(", %s %s", figure[1], strings.TrimPrefix(fmt.Sprintf("%.2f", s.Floats(figure[0], 1)[0]), "+"))
		}
	}
	c.Print("\n")
	if full {
		c.Print("\n")
		regress.ReportPrinter(c).Print(s.accuracy())
	}
}

func printFit(c *eval.Call) value.Value {
	x := c.Arg("x")
	readFit(c, x).print(c, value.Inherits(x, "summary.Arima"))
	return c.Invisible(x)
}

// label writes the first time of a clock.
func (k clock) label() string {
	step := math.Round(k.start * k.frequency)
	year := math.Floor(step / k.frequency)
	switch within := int(step - year*k.frequency); {
	case within < 0 || within >= k.period():
	case k.frequency == 12:
		return fmt.Sprintf("%s %.0f", time.Month(within + 1).String()[:3], year)
	case k.frequency == 4:
		return fmt.Sprintf("%.0f Q%d", year, within+1)
	}
	return strconv.FormatFloat(numeric.Round(k.start, 4), 'f', -1, 64)
}

// table has a row for each step: the forecast, and the bounds of each level.
func (o outlook) table(h value.Host) value.Value {
	h.Reserve(len(o.mean), 8*(2*len(o.levels)+1))
	heads, cells := []string{"Point Forecast"}, slices.Clone(o.mean)
	for j, level := range o.levels {
		heads, cells = append(heads, "Lo "+results.Exact(level), "Hi "+results.Exact(level)), append(append(cells, o.lower[j]...), o.upper[j]...)
	}
	return value.Matrix(cells, len(o.mean), len(heads), value.MapSlowly(h, value.Span(0, len(o.mean)), func(t int) string { return o.clock.after(t).label() }), heads)
}

func printForecast(c *eval.Call) value.Value {
	x := c.Arg("x")
	o := readForecast(c, x)
	if value.Inherits(x, "summary.forecast") {
		o.fit.print(c, true)
		c.Print("\n")
	}
	text.NewPrinter(c.Thread).Print(o.table(c))
	return c.Invisible(x)
}
