package breaks

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/breaks"
)

// subject is a regression whose coefficients may change. Every result of the family embeds it.
type subject struct {
	N     int           `field:"nobs"`
	K     int           `field:"nreg"`
	Y     []float64     `field:"y"`
	X     record.Matrix `field:"X"`
	Model string        `field:"model"` // as it was written
	Dates dates         `field:"dates"`
}

// dates places the observations in time.
type dates struct {
	// Stamps are what breakdates gives: times, or without any the share of the sample so far.
	Stamps    value.Value `field:"stamps"`
	Frequency float64     `field:"frequency"` // of a ts, or 0
	Labels    []string    `field:"labels"`    // for a report
	When      value.Value `field:"when"`      // for a chart
}

func (s subject) check(r record.Reader) {
	d := s.Dates
	r.Need(s.N > 1 && len(s.Y) == s.N && s.X.Is(s.N, s.K) && len(s.X.ColNames) == s.K, "nobs, y or X")
	r.Need(d.Stamps.Len() == s.N && len(d.Labels) == s.N && d.When.Len() == s.N && d.Frequency >= 0, "dates")
}

func (s subject) regression() breaks.Regression { return breaks.Regression{X: s.X.Columns(), Y: s.Y} }

// readSubject reads a formula with the argument data, or a fit.
func readSubject(a args.Arg) (subject, fit.Doubts) {
	c := a.Call
	if kind := a.Value().Kind(); kind == value.KindLanguage || kind == value.KindCharacter {
		return subjectOfFormula(c, formula.Arg(c, a.Name))
	}
	design := fit.As[fit.Regression](a, "a formula, or a fit from lm() or ardl()").Design(c)
	if c.Given("data") && c.Opt("data") != nil {
		c.Warnf("data has no effect on a fit, which has its own")
	}
	s := newSubject(a.Text(), design.Y, design.Names, design.Columns)
	s.Dates = dates{Stamps: design.Times, When: design.Times}
	gapped := false
	if design.Times.Kind() == value.KindInteger { // rows, and no times
		rows := value.AsFloats(c, design.Times)
		gapped = slices.Max(rows)-slices.Min(rows) >= float64(s.N)
		s.Dates.Stamps = s.shares()
	}
	if dynamic, ok := fit.Of[fit.Dynamic](c, a.Value()); ok {
		m, _ := dynamic.ARDL(c)
		gapped = m.Gaps > 0
	}
	if gapped {
		panic(value.Errorf("the sample of %s has a gap, so its breaks would have no dates; "+
			"fit it on one unbroken stretch", a.Text()))
	}
	if design.When != nil {
		s.Dates.When = design.When
	}
	s.Dates.Labels = labelsOf(c, s.Dates.When)
	return s, fit.Doubts{}
}

func labelsOf(c *eval.Call, when value.Value) []string {
	if times := calendar.Read(c, when, ""); times != nil && when.Kind() != value.KindInteger {
		return value.Map(value.Span(0, when.Len()), times.Label)
	}
	return value.Map(value.AsFloats(c, when), func(row float64) string { return "row " + results.Exact(row) })
}

func subjectOfFormula(c *eval.Call, model *value.Language) (subject, fit.Doubts) {
	source := sample.OpenUnbroken(c)
	frame := source.Frame(model)
	values := frame.Response(c.Thread)
	y := ardl.Series{Name: ast.Deparse(frame.Terms.Variables[0]), Values: values}
	design := frame.Design(c.Thread)
	in := source.Stretch(nil, append([]ardl.Series{y}, sample.Named(design.Names, design.Columns)...)...)
	s := newSubject(ast.Deparse(model.Expr), in.Series[0].Values, design.Names, sample.Values(in.Series[1:]))
	s.Dates = dates{
		source.Stamps(in.Rows), source.Frequency(), value.Map(in.Rows, source.Label), source.Axis(in.Rows),
	}
	if s.Dates.Stamps.Kind() == value.KindInteger {
		s.Dates.Stamps = s.shares()
	}
	return s, fit.Doubts{Cautions: in.Cautions}
}

func newSubject(model string, y []float64, names []string, x [][]float64) subject {
	if len(x) == 0 {
		panic(value.Errorf("%s has no coefficient that could change; write y ~ 1 for the mean", model))
	}
	return subject{N: len(y), K: len(x), Y: y, X: record.ByColumns(x, nil, names), Model: model}
}

func (s subject) shares() value.Value {
	shares := []float64{}
	for t := 1; t <= s.N; t++ {
		shares = append(shares, float64(t)/float64(s.N))
	}
	return value.New(shares)
}

// series makes a ts whose first value stands at an observation, counted from 1. Unless the
// data were a ts, its times are shares of the sample.
func (s subject) series(h value.Host, values []float64, first int) value.Value {
	if f := s.Dates.Frequency; f > 0 {
		return timeSeries(values, value.AsFloats(h, s.Dates.Stamps)[0]+float64(first-1)/f, f)
	}
	return timeSeries(values, float64(first)/float64(s.N), float64(s.N))
}

func timeSeries(values []float64, start, frequency float64) value.Value {
	tsp := value.Nums(start, start+float64(len(values)-1)/frequency, frequency)
	return value.WithAttr(value.WithAttr(value.New(values), "tsp", tsp), "class", value.Strs("ts"))
}

// timeline places so many observations from the first, counted from 1, on a chart.
func (s subject) timeline(h value.Host, first, count int) figure.Timeline {
	line := figure.Along(h, s.Dates.When)
	line.Times = line.Times[first-1:][:count]
	return line
}

// stampsAt gives the dates of some observations, counted from 1. One outside the sample gives NA.
func (s subject) stampsAt(h value.Host, observations []float64) value.Value {
	return value.TakeRows(h, s.Dates.Stamps, value.Map(observations, s.place))
}

// place turns an observation, counted from 1, into an index, or -1.
func (s subject) place(observation float64) int {
	if observation >= 1 && observation <= float64(s.N) {
		return int(observation) - 1
	}
	return -1
}

// format writes the date of an observation: 1972(3) in a ts, and else its label.
func (s subject) format(h value.Host, observation float64) string {
	i := s.place(observation)
	f := s.Dates.Frequency
	if i < 0 {
		return value.NAString
	}
	if f <= 1 || f != math.Trunc(f) {
		return s.Dates.Labels[i]
	}
	periods := math.Round(value.AsFloats(h, s.Dates.Stamps)[i] * f)
	year := math.Floor(periods / f)
	return fmt.Sprintf("%.0f(%.0f)", year, periods-year*f+1)
}

// observation reads a place in the sample: a share of it below 1,
// the number of an observation, or a year and a period.
func (s subject) observation(a args.Arg) int {
	const want = "a share of the sample, the number of an observation, or for a ts c(year, period)"
	x := a.Floats()
	if len(x) == 0 || len(x) > 2 || len(x) == 2 && s.Dates.Frequency == 0 || !(x[0] > 0) {
		panic(a.Refuse(want))
	}
	at := x[0]
	switch {
	case len(x) == 2:
		start := value.AsFloats(a.Call, s.Dates.Stamps)[0]
		at = math.Round((x[0]-start)*s.Dates.Frequency + x[1])
	case at < 1:
		at = math.Floor(at * float64(s.N))
	}
	if at != math.Trunc(at) || at < 0 || at > float64(s.N) {
		panic(a.Refuse(want + ", within the " + strconv.Itoa(s.N) + " observations"))
	}
	return int(at)
}
