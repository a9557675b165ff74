package ardl

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
)

// adjust reads the argument of that name.
type adjust ardl.Adjust

// Read implements args.Custom.
func (a *adjust) Read(arg args.Arg) {
	const want = "NA, TRUE, FALSE, or a whole number of draws from 99"
	v := arg.Value()
	if !value.IsNumeric(v) || v.Len() != 1 {
		panic(arg.Refuse(want))
	}
	switch x := arg.Floats()[0]; {
	case math.IsNaN(x):
		*a = adjust(ardl.AdjustAuto)
	case v.Kind() == value.KindLogical && x == 1:
		*a = adjust(ardl.AdjustAlways)
	case v.Kind() == value.KindLogical:
		*a = adjust(ardl.AdjustNever)
	case x >= ardl.LeastDraws && x <= math.MaxInt32 && x == math.Trunc(x):
		*a = adjust(x)
	default:
		panic(arg.Refuse(want))
	}
}

// adjustedTest is the field adjusted of a bounds test.
type adjustedTest struct {
	Orders    record.Named[int]     `field:"lags"`
	Statistic record.Named[float64] `field:"statistic" len:"3"`
	Draws     int                   `field:"draws"`
	Critical  record.Matrix         `field:"cv"`
	P         record.Matrix         `field:"p.value"`
}

func newAdjustedTest(a *ardl.Adjusted, variables []string, percents []float64) *adjustedTest {
	var critical [][]float64
	for _, percent := range percents {
		both := a.Critical(percent / 100)
		critical = append(critical, three(both[0]), three(both[1]))
	}
	return &adjustedTest{
		Orders:    record.Name(variables, a.Orders),
		Statistic: record.Name(threeNames, three(a.Statistic)),
		Draws:     a.Draws,
		Critical:  record.ByColumns(critical, threeNames, levels.BoundHeads(percents)),
		P:         record.ByColumns([][]float64{three(a.P[0]), three(a.P[1])}, threeNames, levels.BoundNames),
	}
}

var threeNames = []string{"F", "t", "Fx"}

func three(x ardl.Triple) []float64 { return []float64{x.F, x.T, x.Fx} }

// grounds are what the verdict rests on.
type grounds struct {
	Basis  ardl.Basis `field:"basis"`
	Causes string     `field:"causes"` // why the published bounds are unsound, in words; or empty
	Doubts []string   `field:"doubts"` // an ardl.Doubt for each level
}

// setVerdict fills in all that goes beyond the published test.
func (t *boundsTest) setVerdict(v *ardl.Verdict, percents []float64) {
	t.Grounds = &grounds{Basis: v.Basis, Causes: causesInWords(v.Causes)}
	for i, percent := range percents {
		decision, doubt := v.At(percent / 100)
		t.Sound.Add(t.Decision.Names[i], string(decision))
		t.Grounds.Doubts = append(t.Grounds.Doubts, string(doubt))
	}
	if v.Adjusted != nil {
		t.Adjusted = newAdjustedTest(v.Adjusted, t.Fit.Orders.Names, percents)
	}
	if v.Bootstrap != nil {
		t.Boot = newBootstrapTest(v.Bootstrap, percents)
	}
}

func causesInWords(c ardl.Causes) string {
	var words []string
	if c.Search {
		words = append(words, "the lag search")
	}
	if c.Split {
		words = append(words, "the partial sums")
	}
	if len(c.Slow) > 0 {
		words = append(words, "the slow movement of "+strings.Join(c.Slow, ", "))
	}
	if words == nil {
		return ""
	}
	return results.Listed(words)
}

// skipped is the caution for a verdict that needs draws and has none.
func (t *boundsTest) skipped() string {
	if t.Fit.Model.Searched() {
		return fmt.Sprintf("the bounds were not adjusted for %s, so the verdict is that of the largest "+
			"candidate, "+
			"which has less power; %s", t.Grounds.Causes, t.Fit.AdjustAdvice())
	}
	return fmt.Sprintf("the bounds were not adjusted for %s, so the verdict finds a relationship too often; %s",
		t.Grounds.Causes, t.Fit.AdjustAdvice())
}

func (t *boundsTest) adjustedTable() *document.Table {
	a := t.Adjusted
	rows := len(threeNames)
	if t.Regressors == 0 {
		rows--
	}
	table := levels.BoundsTable(t.Decision.Names, threeNames[:rows], a.Statistic.Values, a.Critical, a.P)
	cause := t.Grounds.Causes
	switch {
	case cause != "":
	case t.Fit.Model.Searched():
		cause = "the lag search"
	default:
		cause = "this design"
	}
	table.Title = []string{
		fmt.Sprintf("Adjusted for %s: lags %s; %d draws", cause,
			results.JoinInts(a.Orders.Values, ", "), a.Draws),
	}
	if t.Regressors > 0 {
		table.Notes = []string{"Fx tests the levels of the regressors alone, and must pass its I(0) bound."}
	}
	return table
}

// byStrictness lists the places of the levels, from the lowest level to the highest.
func (t *boundsTest) byStrictness() []int {
	percent := func(i int) float64 {
		x, _ := value.ParseNumber(strings.TrimSuffix(t.Sound.Names[i], "%"))
		return x
	}
	return slices.SortedStableFunc(slices.Values(value.Span(0, t.Sound.Len())), func(a, b int) int {
		return int(math.Copysign(1, percent(a)-percent(b)))
	})
}

// conclusion ends the report: why the verdict differs from the
// published rule, if it does, and then the verdict.
func (t *boundsTest) conclusion() []string {
	order := t.byStrictness()
	var lines []string
	for _, i := range slices.Backward(order) {
		if published, sound := t.Decision.Values[i], t.Sound.Values[i]; published != sound {
			lines = append(lines, fmt.Sprintf("At %s the verdict is %q where the published rule has %q: %s.",
				t.Sound.Names[i], sound, published, t.difference(i)))
			break
		}
	}
	for _, i := range order {
		if t.Sound.Values[i] == string(bounds.Rejection) {
			return append(lines, fmt.Sprintf("Evidence of a level relationship at %s.", t.Sound.Names[i]))
		}
	}
	widest := order[len(order)-1]
	if t.Sound.Values[widest] == string(bounds.NoRejection) {
		return append(lines, fmt.Sprintf("No evidence of a level relationship at %s.", t.Sound.Names[widest]))
	}
	if reason := t.doubt(widest); reason != "" { // which the line before would only repeat
		return []string{fmt.Sprintf("The test is inconclusive at %s: %s.", t.Sound.Names[widest], reason)}
	}
	return append(lines,
		fmt.Sprintf("The test is inconclusive at %s: F or t lies between its bounds, so the answer "+
			"depends on whether the regressors are I(0) or I(1).", t.Sound.Names[widest]))
}

// doubt words what withheld a rejection at level number i, or is empty.
func (t *boundsTest) doubt(i int) string {
	switch ardl.Doubt(t.Grounds.Doubts[i]) {
	case ardl.Unstable:
		return "F and t reject, but the fit is unstable, so it has no long run"
	case ardl.Stationary:
		return fmt.Sprintf("F and t reject, but the levels of the regressors add nothing, so %s may be "+
			"stationary by itself", t.Fit.Response())
	}
	return ""
}

// difference says why the two rules differ at level number i.
func (t *boundsTest) difference(i int) string {
	switch g := t.Grounds; {
	case t.doubt(i) != "":
		return t.doubt(i)
	case g.Basis == ardl.OnBootstrap:
		return "the bootstrap needs F, t and Fx to reject, and has no inconclusive zone"
	case g.Basis == ardl.OnLargest:
		return "without adjusted bounds the verdict tests the largest candidate, which no search has picked"
	case t.Adjusted != nil && !slices.Equal(t.Adjusted.Orders.Values, t.Fit.Orders.Values):
		return "the published bounds ignore the lag search, and the search left a regressor with no lag, " +
			"which makes series that only change together look tied"
	case g.Causes != "":
		return "the published bounds ignore " + g.Causes
	}
	return "the verdict uses bounds that were simulated for this design"
}
