package diagnostics

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/diagnose"
)

type knownArgs struct {
	fitArg
	Breaks    args.Arg  `arg:"breaks"`
	Variables *[]string `arg:"breakvars = NULL"`
}

// breakTest is the result of sbknown. F is Chow's form of the statistic.
type breakTest struct {
	fit.HTest
	F  float64 `field:"F"`
	FP float64 `field:"F.p.value"`
}

func sbknown(c *eval.Call, a knownArgs) value.Value {
	s := a.Fit
	starts, labels := s.readBreaks(c, a.Breaks)
	names, columns := s.design.Names, s.design.Columns
	if a.Variables != nil {
		names, columns = *a.Variables, s.columnsOf(*a.Variables)
	}
	wald, f, err := s.KnownBreaks(c.Context(), starts, columns)
	if collinear := (*diagnose.BreakError)(nil); errors.As(err, &collinear) {
		panic(value.Errorf("the break at %s leaves the added column of %s collinear with the others; "+
			"each regime needs enough rows in which it varies, so move the break or name fewer breakvars",
			labels[collinear.Break], names[collinear.Column]))
	}
	value.Check(err)
	method := "Wald test for a structural break at "
	if len(labels) > 1 {
		method = "Wald test for structural breaks at "
	}
	return record.Encode(breakTest{
		fit.NewHTest(method+strings.Join(labels, ", "), s.name, "chi2", wald), f.Statistic, f.P,
	})
}

// readBreaks returns the first observation of each new regime, and the breaks as text.
func (s subject) readBreaks(c *eval.Call, breaks args.Arg) (starts []int, labels []string) {
	time := s.design.Times
	given := breaks.Value()
	dated := value.Inherits(time, "Date")
	if dated && given.Kind() == value.KindCharacter {
		given = value.Dates(value.ParseDates(breaks.Strings())...)
	}
	switch {
	case dated && !value.Inherits(given, "Date"):
		panic(breaks.Refuse(`dates, as the fit's time is, such as as.Date("1983-01-01")`))
	case !dated && (value.Inherits(given, "Date") || !value.IsNumeric(given)):
		panic(breaks.Refuse("numbers, as the fit has no dates: values of its time, or else row numbers"))
	case given.Len() == 0:
		panic(breaks.Refuse("one or more times"))
	}
	times := value.AsFloats(c, time)
	sorted := slices.IsSorted(times)
	if !sorted && s.design.When == nil {
		panic(value.Errorf("the rows of fit are not in the order of the data; sort its subset and fit again"))
	}
	for i, at := range value.AsFloats(c, given) {
		// A fractional time such as 1983 + 1/12 may be off by rounding.
		start, _ := slices.BinarySearch(times, at-1e-12*math.Abs(at))
		if !sorted { // the rows were put in time order, and keep their numbers
			start = max(slices.Index(times, at), 0)
		}
		starts = append(starts, start)
		labels = append(labels, sample.TimeText(c, given, i))
		if start == 0 || start == len(times) {
			panic(s.outside(c, labels[i]))
		}
	}
	return starts, labels
}

// outside is the error for a break that does not lie inside the sample.
func (s subject) outside(c *eval.Call, label string) *value.Error {
	time := s.design.Times
	first := sample.TimeText(c, time, 0)
	last := sample.TimeText(c, time, time.Len()-1)
	advice := ""
	if !value.Inherits(time, "Date") {
		advice = "; a break is a row number, unless the fit was given time, as in time = year"
	}
	return value.Errorf("breaks holds %s, but a break must lie inside the sample, which runs from %s to %s%s",
		label, first, last, advice)
}

// columnsOf returns the columns of some coefficients of the fit's form.
func (s subject) columnsOf(names []string) [][]float64 {
	known, all := s.design.Names, s.design.Columns
	if s.design.Shown != nil {
		known, all = s.design.Shown()
	}
	return value.Map(names, func(name string) []float64 {
		column := all[sample.Find("breakvars", name, known)]
		if slices.ContainsFunc(column, math.IsNaN) {
			panic(value.Errorf("breakvars names %s, which needs a period before the sample that the data "+
				"lack; start the sample later", name))
		}
		return column
	})
}
