package ardl

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/random"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

var bootNames = []string{"F", "t", "Fx"}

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

func bootstrap(c *eval.Call, f *levels.Fit, resamples int, percents []float64) *bootstrapTest {
	if c.Arg("bootstrap").Kind() == value.KindLogical {
		panic(c.Refuse("bootstrap", "the number of resamples, such as 1999"))
	}
	if len(f.Asym) > 0 {
		panic(value.Errorf("the bootstrap cannot imitate the partial sums of a fit with asym; use the bounds, or exact = TRUE"))
	}
	draws := value.Must(f.Model.Bootstrap(c.Context(), resamples, random.Stream(c.Thread).Uint64()))
	three := func(x ardl.Triple) []float64 { return []float64{x.F, x.T, x.Fx} }
	b := &bootstrapTest{
		Statistic: record.Name(bootNames, three(draws.Statistic)),
		P:         record.Name(bootNames, three(draws.P)),
		Resamples: resamples,
	}
	var critical [][]float64
	for _, percent := range percents {
		critical = append(critical, three(draws.Critical(percent/100)))
		b.Decision.Add(results.Percent(percent/100), string(draws.Decision(percent/100)))
	}
	b.Critical = record.ByColumns(critical, bootNames, b.Decision.Names)
	return b
}

func (b *bootstrapTest) table() *document.Table {
	t := document.New(slices.Concat([]string{"Statistic"}, b.Decision.Names, []string{"p-value"})...).Widen(8)
	t.Title = []string{"Bootstrap test (McNown, Sam and Goh 2018), " + results.Counted(b.Resamples, "resample")}
	for row, name := range bootNames {
		cells := []document.Cell{document.Fixed(b.Statistic.Values[row], 3)}
		for _, critical := range b.Critical.Row(row) {
			cells = append(cells, document.Fixed(critical, 3))
		}
		t.AddRow(name, append(cells, document.P(b.P.Values[row], document.PDecimals))...)
	}
	t.Notes = append(decisionLines(b.Decision), "Rejection needs all three; Fx tests the levels of the regressors alone.")
	return t
}
