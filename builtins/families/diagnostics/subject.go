package diagnostics

import (
	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/diagnose"
)

// subject is an argument that is a fit under test.
type subject struct {
	*diagnose.Regression
	design *fit.Design
	name   string // as it was written
	arg    args.Arg
}

// Read implements args.Custom.
func (s *subject) Read(a args.Arg) {
	if a.Call.Declares("formula") && a.Call.Has("formula") {
		if a.Has() {
			panic(value.Errorf("formula is another name for fit; give one, and name the other arguments"))
		}
		a.Name = "formula"
	}
	s.arg = a
	if a.Value().Kind() == value.KindLanguage && a.Call.Declares("data") {
		s.design = record.Decode[regress.Linear](a.Call, regress.FitFormula(a.Call, a.Name).Value(a.Call)).
			Design(a.Call)
	} else {
		s.design = fit.As[fit.Regression](a,
			"one equation fitted by least squares, such as a fit from ardl() or lm()").Design(a.Call)
	}
	s.Regression = value.Must(diagnose.New(a.Call.Context(), s.design.Columns, s.design.Y))
	s.name = a.Text()
}

type fitArg struct {
	Fit subject `arg:"fit"`
}

// dataArg lets a test take a formula in place of its fit.
type dataArg struct {
	Data    args.Arg `arg:"data = NULL"`
	Formula args.Arg `arg:"formula = NULL"` // lmtest's name for fit
}

// htest makes the result of a test of the subject.
func (s subject) htest(method, statistic string, t diagnose.Test) value.Value {
	return record.Encode(fit.NewHTest(method, s.name, statistic, t))
}

// exactByDefault says whether the Durbin-Watson p-value is exact unless the user chooses.
func (s subject) exactByDefault() bool { return len(s.design.Y) < 100 }

// when gives the periods of some observations, or nil.
func (s subject) when(h value.Host, observations []int) value.Value {
	if s.design.When == nil {
		return nil
	}
	return value.TakeRows(h, s.design.When, observations)
}
