package breaks

import (
	"math"
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/breaks"
)

type datesArgs struct {
	Result *partitioned `arg:"obj"`
	Format bool         `arg:"format.times = FALSE"`
	countArg
}

func breakdates(c *eval.Call, a datesArgs) value.Value {
	return a.Result.datesOf(c, a.Result.with(a.Count).places(), a.Format)
}

func (s subject) datesOf(h value.Host, observations []float64, formatted bool) value.Value {
	if formatted {
		return value.Strs(value.Map(observations, func(at float64) string { return s.format(h, at) })...)
	}
	return s.stampsAt(h, observations)
}

type factorArgs struct {
	chosenArgs
	Labels []string `arg:"labels = NULL"`
}

func breakfactor(_ *eval.Call, a factorArgs) value.Value {
	ends := a.Result.with(a.Count).Breaks
	labels := a.Labels
	if len(labels) == 0 {
		labels = value.Map(value.Numbered(len(ends)+1), func(i string) string { return "segment" + i })
	}
	if len(labels) != len(ends)+1 || len(slices.Compact(slices.Sorted(slices.Values(labels)))) != len(labels) {
		panic(value.Errorf("labels must have a different name for each of the %d segments", len(ends)+1))
	}
	codes := []int32{}
	for observation := 1; observation <= a.Result.N; observation++ {
		earlier, _ := slices.BinarySearch(ends, observation)
		codes = append(codes, int32(earlier+1))
	}
	return value.Factor(codes, labels)
}

type objectArgs struct {
	Result *partitioned `arg:"object"`
	countArg
}

func (a objectArgs) segments(c *eval.Call) []breaks.Segment {
	return value.Must(a.Result.regression().Segments(c.Context(), a.Result.with(a.Count).Breaks))
}

func coef(c *eval.Call, a objectArgs) value.Value {
	var rows [][]float64
	var names []string
	for _, s := range a.segments(c) {
		rows = append(rows, s.Coef)
		names = append(names, a.Result.format(c, float64(s.From+1))+" - "+a.Result.format(c, float64(s.To)))
	}
	return results.ByRows(rows, names, a.Result.X.ColNames)
}

func (a objectArgs) residuals(c *eval.Call) []float64 {
	return slices.Concat(value.Map(a.segments(c), func(s breaks.Segment) []float64 { return s.Residuals })...)
}

func residuals(c *eval.Call, a objectArgs) value.Value { return a.Result.series(c, a.residuals(c), 1) }

func fitted(c *eval.Call, a objectArgs) value.Value {
	return a.Result.series(c, numeric.Minus(a.Result.Y, a.residuals(c)), 1)
}

func (p *partitioned) logLik(one partition) (logLik float64, parameters int) {
	return breaks.LogLik(one.RSS, p.N, p.K, len(one.Breaks))
}

func logLik(_ *eval.Call, a objectArgs) value.Value {
	logLik, parameters := a.Result.logLik(a.Result.with(a.Count))
	return fit.LogLik(logLik, parameters, a.Result.N)
}

type aicArgs struct {
	Result  *partitioned `arg:"object"`
	Counts  []int        `arg:"breaks = NULL"`
	Penalty float64      `arg:"k = 2"`
}

// allAIC gives the criterion for each number of breaks.
func allAIC(c *eval.Call, a aicArgs) value.Value {
	if len(a.Counts) == 0 {
		a.Counts = value.Span(0, len(a.Result.Partitions))
	}
	var criteria record.Named[float64]
	for _, count := range a.Counts {
		if count < 0 {
			panic(c.Refuse("breaks", "whole numbers from 0"))
		}
		logLik, parameters := a.Result.logLik(a.Result.with(&count))
		criteria.Add(strconv.Itoa(count), -2*logLik+a.Penalty*float64(parameters))
	}
	return record.Encode(criteria)
}

// intervals is the result of confint.
type intervals struct {
	Limits record.Matrix `field:"confint"` // the lower limit, the break and the upper limit
	Level  float64       `field:"level"`
	subject
	fit.Doubts
}

func (*intervals) Class() []string { return []string{"confint.breakpoints"} }
func (*intervals) Origin() string  { return "a result of confint() for breakpoints" }

// Open implements record.Opener.
func (v *intervals) Open(r record.Reader) {
	v.check(r)
	r.Need(v.Limits.Cols == 3 && v.Limits.Rows > 0, "confint")
}

type confintArgs struct {
	Result *partitioned `arg:"object"`
	Parm   *int         `arg:"parm = NULL" min:"1"`
	Level  float64      `arg:"level = 0.95" is:"level"`
	countArg
}

func confint(c *eval.Call, a confintArgs) value.Value {
	if a.Parm != nil && a.Count != nil {
		panic(value.Errorf("parm is another name for breaks; give only one"))
	}
	if a.Parm != nil {
		a.Count = a.Parm
	}
	p, at := a.Result, a.Result.with(a.Count).Breaks
	if len(at) == 0 {
		panic(value.Errorf(`this result of class "breakpoints" has no break to give an interval for; ` +
			`ask for some with breaks`))
	}
	v := &intervals{Level: a.Level, subject: p.subject}
	var rows [][]float64
	for i, limits := range value.Must(p.regression().Intervals(c.Context(), at, a.Level)) {
		rows = append(rows, []float64{limits.Lower, float64(at[i]), limits.Upper})
		if math.IsNaN(limits.Lower) {
			v.Caution("break %d has no interval, as the variances on its two sides are too unlike; raise level",
				i+1)
		} else if limits.Lower < 1 || limits.Upper > float64(p.N) {
			v.Caution("the interval of break %d reaches outside the sample, so the data hardly date it", i+1)
		}
	}
	percent := func(share float64) string { return value.NumberText(100*share, 7, 0) + " %" }
	heads := []string{percent((1 - a.Level) / 2), "breakpoints", percent((1 + a.Level) / 2)}
	v.Limits = record.ByRows(rows, value.Numbered(len(rows)), heads)
	return fit.Return(c, v)
}

type intervalDatesArgs struct {
	Result *intervals `arg:"obj"`
	Format bool       `arg:"format.times = FALSE"`
}

// intervalDates gives a matrix, or for dates, which a matrix cannot hold, a data frame.
func intervalDates(c *eval.Call, a intervalDatesArgs) value.Value {
	m := a.Result.Limits
	all := a.Result.datesOf(c, m.Data, a.Format)
	if value.HasElementClass(all) {
		return value.Frame(m.ColNames, value.Map(m.Columns(), func(at []float64) value.Value {
			return a.Result.stampsAt(c, at)
		}))
	}
	value.SetMatrix(all.(value.Vector), m.Rows, m.Cols, m.RowNames, m.ColNames)
	return all
}
