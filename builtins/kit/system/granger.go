package system

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// GrangerArgs are the parameters of granger after the model.
type GrangerArgs struct {
	From      args.Arg `arg:"from = NULL"`
	To        args.Arg `arg:"to = NULL"`
	Joint     bool     `arg:"joint = FALSE"`
	Vcov      args.Arg `arg:"vcov = 'ols'"`
	Method    string   `arg:"method = 'granger'" of:"granger toda-yamamoto" is:"caseless"`
	Lags      *int     `arg:"lags = NULL" min:"1"`
	MaxOrder  int      `arg:"dmax = 1" min:"0"`
	Bootstrap int      `arg:"bootstrap = 0" min:"0"`
}

// Sides gives the positions of the causes and of the effects among some variables. pick reads an argument.
func (a GrangerArgs) Sides(names []string, pick func(args.Arg) []int) (from, to []int) {
	from, to = pick(a.From), pick(a.To)
	switch {
	case a.Joint && !a.From.Given():
		panic(value.Errorf("a joint test needs from, the variables whose lags are tested"))
	case a.Joint && !a.To.Given():
		to = Others(from, len(names))
	case len(from) == 0 || len(to) == 0:
		panic(value.Errorf("from and to must each name a variable; leave one out to take them all"))
	case !slices.ContainsFunc(slices.Concat(from, to), func(v int) bool { return v != from[0] }):
		panic(value.Errorf("from and to are both %s; a test needs two different variables", names[from[0]]))
	}
	return from, to
}

// Others lists the variables, among k, that are not causes.
func Others(causes []int, k int) []int {
	others := value.Which(k, func(j int) bool { return !slices.Contains(causes, j) })
	if len(others) == 0 {
		panic(value.Errorf("every variable is a cause, so none is left to be predicted; name fewer"))
	}
	return others
}

// Causality is the result of granger, with a row for each test. That of a feVAR ends at P.
type Causality struct {
	From   []string  `field:"from"`
	To     []string  `field:"to"`
	F      []float64 `field:"statistic"`
	DF1    []int     `field:"df1"`
	DF2    []int     `field:"df2"`
	P      []float64 `field:"p.value"`
	Chisq  []float64 `field:"chisq,omit"`
	PChisq []float64 `field:"p.chisq,omit"`
	PBoot  []float64 `field:"p.boot,omit"`
	Lags   int       `field:"lags,attr,omit"`
}

// Class implements record.Record.
func (Causality) Class() []string { return []string{"data.frame"} }

// Add appends the F test that the past of some variables does not help to predict some others.
func (t *Causality) Add(from, to string, f float64, df1, df2 int, p float64) {
	t.From = append(t.From, from)
	t.To = append(t.To, to)
	t.F = append(t.F, f)
	t.DF1 = append(t.DF1, df1)
	t.DF2 = append(t.DF2, df2)
	t.P = append(t.P, p)
}

// Joined names some variables in one cell.
func Joined(names []string, variables []int) string {
	return strings.Join(numeric.Pick(names, variables), "+")
}

// Titled returns the data frame, which prints under the null hypothesis.
func (t Causality) Titled(c *eval.Call, about fit.About, cautions []string) value.Value {
	about.Facts = append([]string{"H0: the past of From does not help to predict To"}, about.Facts...)
	about.Heads = record.Name(
		[]string{"from", "to", "statistic", "df1", "df2", "p.value"},
		[]string{"From", "To", "F", "df1", "df2", "p-value"})
	if t.Chisq != nil {
		about.Decimals = 3
		about.Heads = record.Name(
			[]string{"from", "to", "chisq", "df1", "p.chisq", "statistic", "p.value"},
			[]string{"From", "To", "Chi-sq", "df", "p-value", "F", "p-value"})
	}
	if t.PBoot != nil {
		about.Heads.Add("p.boot", "Bootstrap p")
	}
	return fit.Titled(c, record.Encode(t), about, cautions...)
}
