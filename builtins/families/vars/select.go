package vars

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/vars"
)

// criteria are in the order of vars.Criterion.
var criteria = []string{"AIC", "HQ", "SC", "FPE"}

// selection is the result of VARselect.
type selection struct {
	Best   record.Named[int] `field:"selection" len:"4"`
	Scores record.Matrix     `field:"criteria"`
	Sample string            `field:"sample,attr"`
	fit.Doubts
}

func (*selection) Class() []string { return []string{"VARselect"} }
func (*selection) Origin() string  { return "a result of VARselect()" }

// Open implements record.Opener.
func (s *selection) Open(r record.Reader) {
	r.Need(s.Scores.Rows == len(criteria) && slices.Min(s.Best.Values) >= 1 &&
		slices.Max(s.Best.Values) <= s.Scores.Cols, "criteria")
}

// termArgs are what VARselect and VAR share.
type termArgs struct {
	Type   string   `arg:"type = c('const', 'trend', 'both', 'none')"`
	Season *int     `arg:"season = NULL" min:"2"`
	Exogen args.Arg `arg:"exogen = NULL"`
}

func (a termArgs) spec(lags int) vars.Spec {
	return vars.Spec{Lags: lags, Terms: termsNamed[a.Type], Season: args.Or(a.Season, 0)}
}

type timeArg struct {
	Time args.Lazy `arg:"time = NULL"`
}

type selectArgs struct {
	Y       args.Arg `arg:"y"`
	MaxLags int      `arg:"lag.max = 10" min:"1"`
	termArgs
	timeArg
}

// search scores the orders up to that of spec.
func (in input) search(c *eval.Call, spec vars.Spec, remedy string) (*vars.Selection, fit.Doubts) {
	found := value.Must(vars.Select(c.Context(), in.Data, spec))
	longest := len(found.Scores)
	doubts := in.doubts(longest)
	if longest < spec.Lags {
		doubts.Caution("%d rows are too few for %d lags of these variables, so the search stopped at %d; %s",
			in.Rows(), spec.Lags, longest, remedy)
	}
	if found.N < 2*found.Width {
		doubts.Caution("order %d has %d coefficients in each equation, on %d observations, "+
			"which makes the criteria favour long orders; %s",
			longest, found.Width, found.N, remedy)
	}
	return found, doubts
}

func selectOrder(c *eval.Call, a selectArgs) value.Value {
	in := readInput(c, a.Y, a.Exogen)
	found, doubts := in.search(c, a.spec(a.MaxLags), lowerLagMax)
	names := value.Map(criteria, func(name string) string { return name + "(n)" })
	columns := value.Map(found.Scores, func(scores [4]float64) []float64 { return scores[:] })
	longest := in.Keep(a.spec(len(columns)))
	return fit.Return(c, &selection{
		Best:   record.Name(names, found.Best[:]),
		Scores: record.ByColumns(columns, names, value.Numbered(len(columns))),
		Sample: longest.Describe() + "; " + describeTerms(longest),
		Doubts: doubts,
	})
}

// Report implements fit.Reporter.
func (s *selection) Report(*eval.Call) *document.Document {
	t := document.New(append(slices.Clone(criteria), "Chosen by")...)
	for order := 1; order <= s.Scores.Cols; order++ {
		scores := s.Scores.Column(order - 1)
		var chosen []string
		for i, best := range s.Best.Values {
			if best == order {
				chosen = append(chosen, criteria[i])
			}
		}
		t.AddRow(strconv.Itoa(order),
			document.Fixed(scores[vars.AIC], 4), document.Fixed(scores[vars.HQ], 4),
			document.Fixed(scores[vars.SC], 4),
			document.Text(strconv.FormatFloat(scores[vars.FPE], 'e', 3, 64)),
			document.Text(strings.Join(chosen, ", ")))
	}
	return &document.Document{
		Title:  "Choice of the lag order",
		Facts:  []string{s.Sample},
		Tables: []*document.Table{t},
	}
}

// Chart implements fit.Charted.
func (s *selection) Chart(*eval.Call) *chart.Page {
	line := figure.Counted("order", numeric.Sequence(1, s.Scores.Cols))
	panel := line.Panel("Choice of the lag order", "criterion")
	for i, name := range criteria[:vars.FPE] {
		panel.Add(chart.Line{
			X:      line.Times,
			Y:      s.Scores.Row(i),
			Style:  chart.Series(i),
			Marked: true,
			Label:  name,
		})
	}
	return chart.NewPage(panel)
}

// lowerLagMax is the remedy for a search that is too wide, where the user has that argument.
const lowerLagMax = "give a lower lag.max"
