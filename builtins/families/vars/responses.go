package vars

import (
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/system"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/builtins/library/random"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/vars"
)

// tables hold a matrix for each of some variables, with a row for each step.
type tables = record.Named[record.Matrix]

// areAlike reports whether there are tables, each with the shape and the column names of the first of like.
func areAlike(all, like tables) bool {
	return all.Len() > 0 && all.Len() == like.Len() &&
		!slices.ContainsFunc(all.Values, func(m record.Matrix) bool {
			return m.Rows == 0 || m.Cols == 0 || !m.Is(like.Values[0].Rows, like.Values[0].Cols) ||
				len(m.ColNames) != m.Cols
		})
}

// responses is the result of irf.
type responses struct {
	Curves     tables   `field:"irf"`
	Lower      *tables  `field:"Lower,null"`
	Upper      *tables  `field:"Upper,null"`
	Response   []string `field:"response"`
	Impulse    []string `field:"impulse"`
	Orthogonal bool     `field:"ortho"`
	Cumulative bool     `field:"cumulative"`
	Runs       int      `field:"runs"`
	Level      float64  `field:"ci"`
	Boot       bool     `field:"boot"`
	fit.Doubts
}

func (*responses) Class() []string { return []string{"varirf"} }
func (*responses) Origin() string  { return "a result of irf()" }

// Open implements record.Opener.
func (s *responses) Open(r record.Reader) {
	r.Need(areAlike(s.Curves, s.Curves), "irf")
	r.Need(!s.Boot || s.Lower != nil && areAlike(*s.Lower, s.Curves), "Lower")
	r.Need(!s.Boot || s.Upper != nil && areAlike(*s.Upper, s.Curves), "Upper")
}

type irfArgs struct {
	systemArg
	Impulse    args.Arg `arg:"impulse = NULL"`
	Response   args.Arg `arg:"response = NULL"`
	Steps      int      `arg:"n.ahead = 10" min:"0"`
	Orthogonal bool     `arg:"ortho = TRUE"`
	Cumulative bool     `arg:"cumulative = FALSE"`
	Boot       bool     `arg:"boot = TRUE"`
	Level      float64  `arg:"ci = 0.95" is:"level"`
	Runs       int      `arg:"runs = 100" min:"1"`
	Seed       args.Arg `arg:"seed = NULL"`
}

func irf(c *eval.Call, a irfArgs) value.Value {
	m, names := a.Fit, a.Fit.Variables()
	from, to := pick(a.Impulse, names), pick(a.Response, names)
	byImpulse := func(r vars.Responses) (all tables) {
		for _, shock := range from {
			paths := value.Map(to, func(y int) []float64 { return r.Path(shock, y) })
			all.Add(names[shock], record.ByColumns(paths, nil, numeric.Pick(names, to)))
		}
		return all
	}
	o := vars.Impulse{Steps: a.Steps, Cumulative: a.Cumulative, Orthogonal: a.Orthogonal}
	s := &responses{
		Curves:   byImpulse(value.Must(m.Responses(c.Context(), o))),
		Response: numeric.Pick(names, to), Impulse: numeric.Pick(names, from),
		Orthogonal: a.Orthogonal, Cumulative: a.Cumulative, Runs: a.Runs, Level: a.Level, Boot: a.Boot,
		Doubts: m.doubts,
	}
	if a.Boot {
		if a.Seed.Given() {
			c.Invoke("set.seed", a.Seed.Value())
		}
		lower, upper, err := m.Bands(c.Context(), o, a.Runs, a.Level, random.Stream(c.Thread).Index)
		value.Check(err)
		s.Lower, s.Upper = new(byImpulse(lower)), new(byImpulse(upper))
	}
	return record.Encode(s)
}

func (s *responses) title() string {
	kind, shocks := "Responses", " to unit shocks"
	if s.Cumulative {
		kind = "Cumulative responses"
	}
	if s.Orthogonal {
		shocks = " to orthogonal shocks of one standard deviation"
	}
	return kind + shocks
}

// Report implements fit.Reporter.
func (s *responses) Report(*eval.Call) *document.Document {
	doc := &document.Document{Title: s.title()}
	if s.Boot {
		doc.Facts = []string{
			results.Percent(s.Level) + " bands from " + results.Counted(s.Runs, "bootstrap run"),
		}
	}
	for i, shock := range s.Curves.Names {
		doc.Add(tabulate("Shock to "+shock+":", s.Curves.Values[i], 0))
		if s.Boot {
			doc.Add(tabulate("Lower band:", s.Lower.Values[i], 0))
			doc.Add(tabulate("Upper band:", s.Upper.Values[i], 0))
		}
	}
	return doc
}

// ForPaper implements fit.Published: the bands stand beside their responses.
func (s *responses) ForPaper(c *eval.Call) *document.Document {
	doc := s.Report(c)
	doc.Tables = nil
	for i, shock := range s.Curves.Names {
		doc.Add(system.ResponseTable(shock, s.Curves.Values[i].ColNames, func(j int) [][]float64 {
			paths := [][]float64{s.Curves.Values[i].Column(j)}
			if s.Boot {
				paths = append(paths, s.Lower.Values[i].Column(j), s.Upper.Values[i].Column(j))
			}
			return paths
		}))
	}
	return doc
}

// tabulate numbers the steps from first.
func tabulate(title string, m record.Matrix, first int) *document.Table {
	t := document.New(m.ColNames...)
	t.Title = []string{title}
	for i := range m.Rows {
		t.AddRow(strconv.Itoa(first+i), value.Map(m.Row(i), func(x float64) document.Cell {
			return document.Number(x, 5)
		})...)
	}
	return t
}

// Chart implements fit.Charted. It has a row of panels for each shock.
func (s *responses) Chart(*eval.Call) *chart.Page {
	first := s.Curves.Values[0]
	graphics.CheckPanels(s.Curves.Len() * first.Cols)
	page := &chart.Page{SharedX: true}
	if s.Curves.Len() > 1 && first.Cols > 1 {
		page.Cols = first.Cols
	}
	for i, curves := range s.Curves.Values {
		for j, response := range curves.ColNames {
			var band []chart.Band
			if s.Boot {
				band = append(band,
					figure.Band(nil, s.Lower.Values[i].Column(j), s.Upper.Values[i].Column(j), s.Level))
			}
			page.Panels = append(page.Panels,
				figure.Response(s.Curves.Names[i], response, curves.Column(j), band...))
		}
	}
	return page
}

// shares is the result of fevd: a list with a matrix for each variable.
type shares struct{ byVariable tables }

func (*shares) Class() []string { return []string{"varfevd"} }
func (*shares) Origin() string  { return "a result of fevd()" }

// Open implements record.Opener.
func (s *shares) Open(r record.Reader) {
	s.byVariable = record.Field[tables](r.Call, r.List, s.Origin(), "shares")
	r.Need(areAlike(s.byVariable, s.byVariable), "shares")
}

type fevdArgs struct {
	Fit   subject  `arg:"model"`
	Steps int      `arg:"n.ahead = 10" min:"1"`
	Order args.Arg `arg:"order = NULL"`
}

func fevd(c *eval.Call, a fevdArgs) value.Value {
	if a.Order.Given() {
		panic(value.Errorf("order is only for a feVAR; the shocks are in the order of the variables, " +
			"so fit the model with them in another"))
	}
	names := a.Fit.Variables()
	found := value.Must(a.Fit.Decomposition(c.Context(), a.Steps))
	var all tables
	for y, name := range names {
		paths := make([][]float64, len(names))
		for shock := range paths {
			paths[shock] = found.Path(shock, y)
		}
		all.Add(name, record.ByColumns(paths, nil, names))
	}
	return a.Fit.doubts.Attach(record.Encode(all).(*value.List).Classed("varfevd"))
}

// Report implements fit.Reporter.
func (s *shares) Report(*eval.Call) *document.Document {
	doc := &document.Document{Title: "Shares of orthogonal shocks in the variance of the forecast errors"}
	for i, name := range s.byVariable.Names {
		doc.Add(tabulate("Variance of "+name+", by horizon:", s.byVariable.Values[i], 1))
	}
	return doc
}

// Chart implements fit.Charted.
func (s *shares) Chart(*eval.Call) *chart.Page {
	all := s.byVariable.Values
	values := value.Map(all, record.Matrix.Columns)
	return graphics.Shares{Variables: s.byVariable.Names, Shocks: all[0].ColNames, Values: values}.Page()
}
