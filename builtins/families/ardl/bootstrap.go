package ardl

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/random"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// bootstrapTest is the field boot of a bounds test.
type bootstrapTest struct {
	Statistic record.Named[float64] `field:"statistic" len:"3"`
	Critical  record.Matrix         `field:"cv"`
	P         record.Named[float64] `field:"p.value" len:"3"`
	Decision  record.Named[string]  `field:"decision"`
	Resamples int                   `field:"resamples"`
}

// Open implements record.Opener.
func (b *bootstrapTest) Open(r record.Reader) { r.Need(b.Critical.Is(3, b.Decision.Len()), "cv") }

// resamples reads the argument bootstrap.
type resamples int

// Read implements args.Custom.
func (r *resamples) Read(a args.Arg) {
	if a.Value().Kind() == value.KindLogical && a.Bool() {
		panic(a.Refuse("the number of resamples, such as 1999"))
	}
	*r = resamples(a.Call.AtLeast(a.Name, 0))
}

// seed takes one from the user's stream, unless there are no resamples.
func (r resamples) seed(c *eval.Call) uint64 {
	if r == 0 {
		return 0
	}
	return random.Stream(c.Thread).Uint64()
}

func newBootstrapTest(draws *ardl.Bootstrap, percents []float64) *bootstrapTest {
	b := &bootstrapTest{
		Statistic: record.Name(threeNames, three(draws.Statistic)),
		P:         record.Name(threeNames, three(draws.P)),
		Resamples: draws.Resamples,
	}
	var critical [][]float64
	for _, percent := range percents {
		critical = append(critical, three(draws.Critical(percent/100)))
		b.Decision.Add(results.Percent(percent/100), string(draws.Decision(percent/100)))
	}
	b.Critical = record.ByColumns(critical, threeNames, b.Decision.Names)
	return b
}

func (b *bootstrapTest) table() *document.Table {
	t := document.New(slices.Concat([]string{"Statistic"}, b.Decision.Names, []string{"p-value"})...).Widen(8)
	t.Title = []string{"Bootstrap test (McNown, Sam and Goh 2018), " + results.Counted(b.Resamples, "resample")}
	for row, name := range threeNames {
		cells := []document.Cell{document.Fixed(b.Statistic.Values[row], 3)}
		for _, critical := range b.Critical.Row(row) {
			cells = append(cells, document.Fixed(critical, 3))
		}
		t.AddRow(name, append(cells, document.P(b.P.Values[row], document.PDecimals))...)
	}
	t.Notes = []string{
		decisionLine("Bootstrap", b.Decision),
		"Rejection needs all three; Fx tests the levels of the regressors alone.",
	}
	return t
}
