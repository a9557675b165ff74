package diagnostics

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/diagnose"
)

const (
	cusumClass   = "sbcusum"
	squaresClass = "sbcusumsq"
	mosumClass   = "sbmosum"
)

func recresid(c *eval.Call) value.Value { return fitArg(c).recursive(c) }

func (s *subject) recursive(c *eval.Call) value.Value {
	w, _, err := s.Recursive(c.Context())
	return value.Nums(value.Must(w, err)...)
}

func sbcusum(c *eval.Call) value.Value   { return fitArg(c).cusum(c, c.Bool("ols")) }
func sbcusumsq(c *eval.Call) value.Value { return fitArg(c).squares(c) }
func sbmosum(c *eval.Call) value.Value   { return fitArg(c).mosum(c, c.Float("h"), c.Bool("ols")) }

func (s *subject) cusum(c *eval.Call, ols bool) value.Value {
	return s.pathTest(c, cusumClass, residualKind(ols)+" CUSUM test", value.Must(s.Cusum(c.Context(), ols)))
}

func (s *subject) squares(c *eval.Call) value.Value {
	return s.pathTest(c, squaresClass, "CUSUM of squares test", value.Must(s.CusumOfSquares(c.Context())))
}

func (s *subject) mosum(c *eval.Call, h float64, ols bool) value.Value {
	return s.pathTest(c, mosumClass, residualKind(ols)+" MOSUM test", value.Must(s.Mosum(c.Context(), h, ols)))
}

func residualKind(ols bool) string {
	if ols {
		return "OLS-based"
	}
	return "Recursive"
}

func (s *subject) pathTest(h value.Host, class, method string, p *diagnose.Path) value.Value {
	test := htest(method, s.name, "S", diagnose.Test{Statistic: p.Statistic, P: p.P},
		value.F("cv", results.Levels(p.Critical)), value.F("process", value.Nums(p.Process...)),
		value.F("bound", value.Nums(p.Bound...)), value.F("time", value.TakeRows(h, s.times(), p.Rows)))
	fields := slices.DeleteFunc(value.Fields(test), func(f value.Field) bool { return f.Name == "p.value" && math.IsNaN(p.P) })
	return value.Record(fields...).Classed(class, "htest")
}

func sbknown(c *eval.Call) value.Value {
	s := fitArg(c)
	starts, labels := s.readBreaks(c)
	names, columns := s.readBreakvars(c)
	wald, f, err := s.KnownBreaks(c.Context(), starts, columns)
	if collinear := (*diagnose.BreakError)(nil); errors.As(err, &collinear) {
		panic(value.Errorf("the break at %s leaves the added column of %s collinear with the others; "+
			"each regime needs enough rows in which it varies, so move the break or name fewer breakvars", labels[collinear.Break], names[collinear.Column]))
	}
	value.Check(err)
	method := "Wald test for a structural break at "
	if len(labels) > 1 {
		method = "Wald test for structural breaks at "
	}
	return htest(method+strings.Join(labels, ", "), s.name, "chi2", wald, value.F("F", value.Num(f.Statistic)), value.F("F.p.value", value.Num(f.P)))
}

// readBreaks returns the first observation of each new regime, and the breaks as text.
func (s *subject) readBreaks(c *eval.Call) (starts []int, labels []string) {
	time, given := s.times(), c.Arg("breaks")
	dated := value.Inherits(time, "Date")
	if dated && given.Kind() == value.KindCharacter {
		given = value.Dates(value.ParseDates(c.Strings("breaks"))...)
	}
	switch {
	case dated && !value.Inherits(given, "Date"):
		panic(c.Refuse("breaks", `dates, as the fit's time is, such as as.Date("1983-01-01")`))
	case !dated && (value.Inherits(given, "Date") || !value.IsNumeric(given)):
		panic(c.Refuse("breaks", "numbers, as the fit has no dates: values of its time, or else row numbers"))
	case given.Len() == 0:
		panic(c.Refuse("breaks", "one or more times"))
	}
	times := value.AsFloats(c, time)
	if !slices.IsSorted(times) {
		panic(value.Errorf("the rows of fit are not in the order of the data; sort its subset and fit again"))
	}
	for i, at := range value.AsFloats(c, given) {
		// A fractional time such as 1983 + 1/12 may be off by rounding.
		start, _ := slices.BinarySearch(times, at-1e-12*math.Abs(at))
		starts, labels = append(starts, start), append(labels, sample.TimeText(c, given, i))
		if start == 0 || start == len(times) {
			panic(value.Errorf("breaks holds %s, but a break must lie inside the sample, which runs from %s to %s",
				labels[i], sample.TimeText(c, time, 0), sample.TimeText(c, time, len(times)-1)))
		}
	}
	return starts, labels
}

func (s *subject) readBreakvars(c *eval.Call) (names []string, columns [][]float64) {
	if c.Opt("breakvars") == nil {
		return s.names, s.design
	}
	known, all := s.terms()
	for _, name := range c.Strings("breakvars") {
		column := all[sample.Find("breakvars", name, known)]
		if slices.ContainsFunc(column, math.IsNaN) {
			panic(value.Errorf("breakvars names %s, which needs a period before the sample that the data lack; start the sample later", name))
		}
		names, columns = append(names, name), append(columns, column)
	}
	return names, columns
}
