package ardl

import (
	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
)

// boundsTest is the result of ectest.
type boundsTest struct {
	F          float64     `field:"F"`
	T          float64     `field:"t"`
	Case       bounds.Case `field:"case"`
	Regressors int         `field:"k"`
	N          int         `field:"n"`
	ShortRun   int         `field:"sr"`
	DF         []int       `field:"df" len:"2"`
	levels.Verdict
	Wald     record.Named[float64] `field:"wald" len:"3"`
	Method   ardl.Method           `field:"method"`
	Reps     int                   `field:"reps,omit"`
	Refitted bool                  `field:"refitted"`
	Fit      *levels.Fit           `field:"fit"`
	Boot     *bootstrapTest        `field:"boot,omit"`
	Adjusted *adjustedTest         `field:"adjusted,omit"`
	Sound    record.Named[string]  `field:"verdict,late"`
	Grounds  *grounds              `field:"grounds,omit"` // nil in a result from a release that gave no verdict
	fit.Doubts
}

func (*boundsTest) Class() []string { return []string{"ectest"} }
func (*boundsTest) Origin() string  { return "a result of ectest()" }

// Open implements record.Opener.
func (t *boundsTest) Open(r record.Reader) {
	t.Check(r)
	r.Need(t.Case.Check() == nil, "case")
	levels := t.Decision.Len()
	r.Need(t.Grounds == nil || t.Sound.Len() == levels && len(t.Grounds.Doubts) == levels, "verdict")
	r.Need(t.Adjusted == nil || t.Grounds != nil && t.Adjusted.Critical.Is(3, 2*levels) &&
		t.Adjusted.P.Is(3, 2), "adjusted")
}

// Tests implements fit.Tested.
func (t *boundsTest) Tests() []fit.Test {
	tests := t.Verdict.Tests(t.F, t.T)
	tests[0].Parameter = float64(t.DF[0])
	return tests
}

type ectestArgs struct {
	fitArg
	Case       args.Arg  `arg:"case = fit$case"`
	Percents   percents  `arg:"siglevels = c(10, 5, 1)"`
	Asymptotic bool      `arg:"asymptotic = FALSE"`
	Exact      bool      `arg:"exact = FALSE"`
	Reps       int       `arg:"reps = 100000" min:"1"`
	Bootstrap  resamples `arg:"bootstrap = 0"`
	Adjust     adjust    `arg:"adjust = NA"`
}

// percents reads levels of significance.
type percents []float64

// Read implements args.Custom.
func (p *percents) Read(a args.Arg) {
	*p = a.Floats()
	if len(*p) == 0 {
		panic(a.Refuse("one or more percentages"))
	}
	for _, percent := range *p {
		if !(percent >= 100*bounds.MinLevel && percent <= 100*bounds.MaxLevel) {
			panic(value.Errorf("%s holds %s, but must be percentages from 0.1 to 50; write 5 for 5%%",
				a.Name, value.NumberText(percent, 7, 0)))
		}
	}
}

func (a ectestArgs) options() ardl.TestOptions {
	opts := ardl.TestOptions{Reps: a.Reps}
	switch {
	case a.Asymptotic && a.Exact, a.Bootstrap > 0 && (a.Asymptotic || a.Exact):
		panic(value.Errorf("asymptotic, exact and bootstrap exclude each other; choose one"))
	case a.Asymptotic:
		opts.Method = ardl.Asymptotic
	case a.Exact:
		opts.Method = ardl.Simulation
	}
	return opts
}

func ectest(c *eval.Call, a ectestArgs) value.Value {
	f := a.Fit.Fit
	if a.Case.Given() {
		other := value.Must(f.Model.WithCase(c.Context(), bounds.Case(a.Case.Int())))
		f = f.Restated(c, other, f.Form)
	}
	m := f.Model
	verdict := value.Must(m.Verdict(c.Context(), ardl.VerdictOptions{
		TestOptions: a.options(),
		Adjust:      ardl.Adjust(a.Adjust),
		Resamples:   int(a.Bootstrap),
		Seed:        a.Bootstrap.seed(c),
	}))
	test := verdict.Published
	wald := test.LongRun
	result := &boundsTest{
		F:          test.F,
		T:          test.T,
		Case:       m.Case,
		Regressors: m.LevelRegressors(),
		N:          m.N(),
		ShortRun:   test.ShortRun,
		DF:         []int{test.Restrictions, m.DF},
		Verdict:    levels.NewVerdict(c, test.Null, test.P, a.Percents),
		Wald: record.Name([]string{"statistic", "df", "p.value"},
			[]float64{wald.Statistic, float64(wald.DF), wald.P}),
		Method:   test.Method,
		Refitted: m.Case.Terms() != a.Fit.Case.Terms(),
		Fit:      f,
		Doubts:   f.Doubts,
	}
	if test.Method == ardl.Simulation {
		result.Reps = a.Reps
	}
	result.setVerdict(verdict, a.Percents)
	var own fit.Doubts
	own.DoubtStability(c, m.Phi(), "")
	if verdict.Basis == ardl.OnLargest {
		own.Caution("%s", result.skipped())
	}
	if f.Dropped != nil {
		own.Caution("the regressors were chosen on these data, so the test rejects too often: " +
			"among six unrelated random walks, " +
			"in about one trial of five at 5%%. Test regressors that were fixed beforehand")
	}
	own.Warn(c)
	result.Add(own.Cautions...)
	return record.Encode(result)
}
