package ardl

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

const multipliersClass = "ardl_multipliers"

// steps are the first columns of a table of responses: steps 0 to h for each term.
type steps struct {
	Term []string `field:"term"`
	Step []int    `field:"h" len:"term"`
	DF   *int     `field:"df,attr,omit"`
	Y    string   `field:"response,attr,omit"`
}

func newSteps(c *eval.Call, f *levels.Fit, terms []string, h int) steps {
	c.Reserve((h+1)*len(terms), 64)
	s := steps{DF: new(f.Model.DF), Y: f.Response()}
	for _, term := range terms {
		s.Term = append(s.Term, slices.Repeat([]string{term}, h+1)...)
		s.Step = append(s.Step, value.Span(0, h+1)...)
	}
	return s
}

// response is the rows of one term.
type response struct {
	term, y string
	rows    []int
	steps   []float64
	t       float64 // the quantile of a 95% band
}

func (s steps) byTerm(c *eval.Call) []response {
	df := fit.Normal
	if s.DF != nil {
		df = float64(*s.DF)
	}
	groups, firsts := value.Groups(c, value.New(s.Term))
	graphics.CheckPanels(len(firsts))
	all := value.Map(firsts, func(row int) response {
		return response{term: s.Term[row], y: s.Y, t: dist.QT(0.025, df, dist.Upper)}
	})
	for row, i := range groups {
		all[i].rows = append(all[i].rows, row)
		all[i].steps = append(all[i].steps, float64(s.Step[row]))
	}
	return all
}

// panel starts a panel with the 95% band about a column.
func (r response) panel(title string, centre, se []float64, label string) *chart.Panel {
	low, high := figure.Limits(numeric.Pick(centre, r.rows), numeric.Pick(se, r.rows), r.t)
	band := chart.Band{X: r.steps, Low: low, High: high, Color: chart.Tint(chart.Gray, 0.25), Label: label}
	const longestLabel = 24 // that fits beside a small panel
	panel := figure.Counted("periods", nil).Panel(title, r.y)
	if len(r.y) > longestLabel {
		panel.Y.Label = "response"
	}
	return panel.Zero().Add(band)
}

func (r response) line(column []float64, style chart.Style, label string) chart.Line {
	return chart.Line{X: r.steps, Y: numeric.Pick(column, r.rows), Style: style, Label: label}
}

// frameArgs are those of the plot of a data frame of results.
type frameArgs struct {
	X     args.Arg `arg:"x"`
	Style args.Arg `arg:"..."`
}

// lacks reports whether the frame has lost a column, and is then no more than a data frame.
func (a frameArgs) lacks(columns ...string) bool {
	return slices.ContainsFunc(columns, func(name string) bool {
		return value.Get(a.X.Value(), name).Len() == 0
	})
}

// multiplierRows is the result of multipliers.
type multiplierRows struct {
	steps
	Delay     []float64             `field:"delay" len:"term"`
	DelaySE   []float64             `field:"delay_se" len:"term"`
	Interim   []float64             `field:"interim" len:"term"`
	InterimSE []float64             `field:"interim_se" len:"term"`
	LongRun   record.Named[float64] `field:"longrun,attr,omit"`
}

func (multiplierRows) Class() []string { return []string{multipliersClass, "data.frame"} }
func (multiplierRows) Origin() string  { return "a table of multipliers" }

type multipliersArgs struct {
	Fit    args.Arg `arg:"fit = NULL"`
	H      args.Arg `arg:"h = 10"`
	Vcov   args.Arg `arg:"vcov_matrix = NULL"`
	SE     bool     `arg:"se = FALSE"`
	Type   args.Arg `arg:"type = NULL"`
	Object args.Arg `arg:"object = NULL"`
}

// multipliers has tsl's meaning, or that of the R package ARDL if
// it is given a type or one of that package's fits.
func multipliers(c *eval.Call, a multipliersArgs) value.Value {
	if a.Fit.Given() == a.Object.Given() {
		panic(value.Errorf("give one fit, as the first argument"))
	}
	given := a.Fit
	if a.Object.Given() {
		given = a.Object
	}
	var model levels.Arg
	model.Read(given)
	object := given.Value()
	kind := a.Type.Opt()
	call := c.Operation()
	namesH := call == nil || slices.ContainsFunc(call.Args, func(arg ast.Arg) bool { return arg.Name == "h" })
	switch packaged := value.Get(object, "ardl") != value.Null; {
	case kind != nil && a.H.Has():
		panic(value.Errorf("give h for tsl's table of multipliers, or type for that of the package ARDL, " +
			"but not both"))
	case a.H.Has() && (a.H.Value().Kind() == value.KindCharacter || packaged && !namesH):
		kind = a.H.Value()
	case kind == nil && packaged && !a.H.Has():
		kind = value.Str("lr")
	}
	if kind != nil {
		return c.Invoke(".package_multipliers", object, kind, a.Vcov.Value(), value.Flag(a.SE))
	}
	if a.Vcov.Given() || c.Has("se") {
		panic(value.Errorf("vcov_matrix and se go with type; " +
			"with h the table always has the errors of the fit's covariance"))
	}
	return responses(c, model.Fit, c.AtLeast("h", 0))
}

func responses(c *eval.Call, f *levels.Fit, h int) value.Value {
	m, names := f.Model, f.Regressors()
	rows := multiplierRows{steps: newSteps(c, f, names, h)}
	for _, one := range value.Must(m.Multipliers(c.Context(), h)) {
		rows.Delay = append(rows.Delay, one.Delay...)
		rows.DelaySE = append(rows.DelaySE, one.DelaySE...)
		rows.Interim = append(rows.Interim, one.Interim...)
		rows.InterimSE = append(rows.InterimSE, one.InterimSE...)
	}
	rows.LongRun = record.Name(names, value.Must(m.LongRun(c.Context())).Coef[:len(names)])
	about := fit.About{
		Title: "Multipliers: the response of " + f.Response() + " after h periods",
		Notes: []string{"delay: to a rise of 1 for one period; interim: to a lasting rise of 1."},
	}
	return fit.Titled(c, record.Encode(rows), about, f.Cautions...)
}

func plotMultipliers(c *eval.Call, a frameArgs) value.Value {
	if a.lacks("term", "h", "delay", "delay_se", "interim", "interim_se") {
		return c.NextMethod()
	}
	rows := record.Decode[multiplierRows](c, a.X.Value())
	page := &chart.Page{Cols: 2, SharedX: true}
	for _, r := range rows.byTerm(c) {
		delay := r.panel("One-period rise in "+r.term, rows.Delay, rows.DelaySE, "95% band")
		delay.Add(r.line(rows.Delay, chart.Series(0), "response"))
		interim := r.panel("Lasting rise in "+r.term, rows.Interim, rows.InterimSE, "95% band")
		if level, found := rows.LongRun.Get(r.term); found {
			interim.Add(chart.HLine{Y: level, Style: figure.Reference, Label: "long run"})
		}
		interim.Add(r.line(rows.Interim, chart.Series(0), "response"))
		page.Panels = append(page.Panels, delay, interim)
	}
	return graphics.Draw(c, page)
}
