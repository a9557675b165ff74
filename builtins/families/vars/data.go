package vars

import (
	"errors"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/kit/system"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/vars"
)

// input is the series of a call, in time order and without the incomplete rows at their ends.
type input struct {
	system.Series
	source *sample.Source
}

// readInput reads the variables y, and perhaps exogenous series, which are paired with them by position.
func readInput(c *eval.Call, y args.Arg, exogen ...args.Arg) input {
	var frame value.Value
	if value.IsFrame(y.Value()) {
		frame = y.Value()
	}
	source := sample.OpenOn(c, frame)
	rows, _ := value.Shape(y.Value())
	source.Take(rows, append([]args.Arg{y}, exogen...)...)
	variables := sample.System(y, "y", source.TimeUses)
	var exog []ardl.Series
	for _, a := range exogen {
		if !a.Given() {
			continue
		}
		if own, _ := value.Shape(a.Value()); own != rows {
			panic(value.Errorf("%s has %d rows, but %s has %d; give one for each", a.Name, own, y.Name, rows))
		}
		exog = sample.System(a, "exo", source.TimeUses)
	}

	all := system.InOrder(variables, exog, source.Grid, source.Dated(nil).Clock)
	trimmed, first, err := all.Trim()
	if missing := (*vars.MissingError)(nil); errors.As(err, &missing) {
		missing.Row = source.Grid.Row(missing.Row)
	}
	value.Check(err)
	return input{all.Slice(first, first+trimmed.Rows()), source}
}

// doubts has the cautions of a fit with so many lags.
func (in input) doubts(lags int) (d fit.Doubts) {
	d.Add(in.source.Cautions(value.Map(value.Span(in.First+lags, in.First+in.Rows()), in.source.Grid.Row),
		lags)...)
	return d
}

var termsNamed = map[string]vars.Terms{
	"none":  {},
	"const": {Constant: true},
	"trend": {Trend: true},
	"both":  {Constant: true, Trend: true},
}

// describeTerms lists what a model has besides its lags.
func describeTerms(s *system.Stored) string {
	var words []string
	add := func(has bool, word string) {
		if has {
			words = append(words, word)
		}
	}
	add(s.Constant, "constant")
	add(s.Trend, "trend")
	add(s.InsideConstant, "restricted constant")
	add(s.InsideTrend, "restricted trend")
	add(s.Season > 0, results.Counted(s.Season, "season"))
	if s.Exog != nil {
		words = append(words, "exogenous "+strings.Join(s.Exog.ColNames, ", "))
	}
	add(words == nil, "no constant")
	return strings.Join(words, ", ")
}

func heading(title string, s *system.Stored) (string, []string) {
	return title + ": " + strings.Join(s.Y.ColNames, ", "), []string{s.Describe() + "; " + describeTerms(s)}
}

// subject is an argument that is any fitted system.
type subject struct {
	*vars.Model
	stored *system.Stored
	name   string // as it was written
	doubts fit.Doubts
}

const wantedSystem = "a fit from VAR(), vec(), VECM() or vec2var()"

// Read implements args.Custom.
func (s *subject) Read(a args.Arg) {
	if value.Inherits(a.Value(), "feVAR") {
		panic(a.Refuse(wantedSystem + "; for a feVAR use IRF() or autocorTest()"))
	}
	s.stored = fit.As[system.Fit](a, wantedSystem).Levels()
	s.Model = s.stored.Model(a.Call)
	s.name = a.Text()
	s.doubts.Add(fit.CautionsOf(a.Value())...)
}

// pick reads an argument that picks variables by name or position, in the model's order. The default is all.
func pick(a args.Arg, names []string) []int {
	if !a.Given() {
		return value.Span(0, len(names))
	}
	var positions []int
	if value.IsNumeric(a.Value()) {
		positions = value.Map(a.Call.Ints(a.Name), func(number int) int { return number - 1 })
	} else {
		positions = value.Map(a.Strings(), func(name string) int { return sample.Find(a.Name, name, names) })
	}
	slices.Sort(positions)
	if len(positions) == 0 || positions[0] < 0 || positions[len(positions)-1] >= len(names) {
		panic(a.Refuse("names or positions among " + strings.Join(names, ", ")))
	}
	return slices.Compact(positions)
}

// timeline places some rows of a system, which may lie beyond its end.
func timeline(c *eval.Call, s *system.Stored, rows []int) figure.Timeline {
	if s.Clock == nil {
		return figure.Counted("row", value.Map(rows, func(row int) float64 {
			return float64(s.First + row + 1)
		}))
	}
	at, last := s.Clock.At, s.Y.Rows-1
	step := (at[last] - at[0]) / float64(last)
	if next := s.Dated().Following(last, 1); next != nil {
		step = next[0] - at[last]
	}
	return figure.Along(c, s.Clock.Kind.Value(value.Map(rows, func(row int) float64 {
		return at[min(row, last)] + step*float64(max(row-last, 0))
	})))
}

// fitChart draws each variable with its fitted levels, beside its residuals.
func fitChart(c *eval.Call, s *system.Stored) *chart.Page {
	m := s.Model(c)
	line := timeline(c, s, s.Sample())
	page := &chart.Page{Cols: 2, SharedX: true}
	for j, fitted := range m.Fitted() {
		name := m.Y[j].Name
		page.Panels = append(page.Panels,
			line.Fit(name, "", m.Y[j].Values[m.Lags:], fitted, "fitted"),
			line.Residuals("Residuals of "+name, "", m.Residuals[j]))
	}
	return page
}
