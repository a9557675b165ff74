package dlm

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dlm"
)

// orderSearch is the result of ardlBoundOrders.
type orderSearch struct {
	P      record.Frame `field:"p"`
	Q      int          `field:"q,double"`
	First  *value.List  `field:"Stat.table"` // all candidates, or those of the first stage
	Score  float64      `field:"min.Stat"`
	Second *value.List  `field:"Stat.p,omit"`
	About  struct {
		Title     string `field:"title"`
		Criterion string `field:"ic"`
		Search    string `field:"search"`
	} `field:"about"`
	Best *record.Frame `field:"best,omit"` // only in a summary
	fit.Doubts
}

func (*orderSearch) Class() []string { return []string{"ardlBoundOrders"} }
func (*orderSearch) Origin() string  { return "a result of ardlBoundOrders()" }

// Open implements record.Opener.
func (s *orderSearch) Open(r record.Reader) { r.Need(s.P.Rows() == 1, "p") }

// scores reads a table of candidates that has at least so many columns.
func (s *orderSearch) scores(c *eval.Call, table *value.List, field string, least int) record.Frame {
	frame := record.Field[record.Frame](c, table, s.Origin(), field)
	if frame.Len() < least {
		panic(record.Damaged(s.Origin(), field))
	}
	return frame
}

func firstRow(frame record.Frame) []int {
	return value.Map(frame.Values, func(column []float64) int { return int(column[0]) })
}

// boundOrders turns the lags of differences into the orders that ardlBound takes.
func boundOrders(q int, p []int) []int {
	return value.Map(append([]int{q}, p...), func(lags int) int { return lags + 1 })
}

// searchArgs are shared by ardlBoundOrders and ardlBound.
type searchArgs struct {
	Criterion dlm.Score `arg:"ic = 'AIC'" of:"AIC BIC MASE GMRAE" is:"caseless"`
	MaxP      float64   `arg:"max.p = 15"`
	MaxQ      float64   `arg:"max.q = 15"`
}

func (a searchArgs) searchOptions(rows rowsArg) dlm.OrderOptions {
	return dlm.OrderOptions{
		By:      a.Criterion,
		MaxP:    whole("max.p", a.MaxP, 1),
		MaxQ:    whole("max.q", a.MaxQ, 1),
		OwnRows: rows.own(),
	}
}

// runSearch also returns a line that tells how the search went.
func runSearch(c *eval.Call, in input, o dlm.OrderOptions) (*dlm.Orders, string) {
	found := value.Must(dlm.SearchOrders(c.Context(), in.Data, o))
	var lowered []string
	if found.MaxP < o.MaxP {
		lowered = append(lowered, fmt.Sprintf("max.p is lowered to %d", found.MaxP))
	}
	if found.MaxQ < o.MaxQ {
		lowered = append(lowered, fmt.Sprintf("max.q is lowered to %d", found.MaxQ))
	}
	if lowered != nil {
		c.Warnf("%s, as the series are too short for more", results.Listed(lowered))
	}
	way := "in two stages"
	rows := "all on " + in.span([]int{found.First, found.Last})
	if o.Full {
		way = "by a full search"
	}
	if o.OwnRows {
		rows = "each on its own rows"
	}
	models := results.Counted(len(found.Common.Scores)+len(found.Grid.Scores), "model")
	return found, fmt.Sprintf("Orders chosen by %s %s: %s, %s", o.By, way, models, rows)
}

type ordersArgs struct {
	levelsArgs
	searchArgs
	Full bool `arg:"FullSearch = FALSE"`
	rowsArg
	Least int `arg:"min.order = 0"`
	timeArg
}

func searchOrders(c *eval.Call, a ordersArgs) value.Value {
	in := a.read(c)
	if a.Least != 0 && a.Least != 1 {
		panic(c.Refuse("min.order", "0 or 1"))
	}
	o := a.searchOptions(a.rowsArg)
	o.Full, o.Min = a.Full, a.Least
	found, account := runSearch(c, in, o)
	ordersNote.tell(c, c.Name())

	s := &orderSearch{
		P:      oneRow(in.regressors(), found.P),
		Q:      found.Q,
		Score:  found.Score,
		Doubts: in.searchDoubts(),
	}
	s.About.Title = in.describe()
	s.About.Criterion = string(o.By)
	s.About.Search = account
	if o.Full {
		s.First = gridFrame(c, found, value.Span(0, len(found.Grid.Scores)),
			append(in.regressors(), "q", string(o.By)))
	} else {
		ranked := ascending(c, found.Grid.Scores)
		s.First = commonFrame(found)
		s.Second = gridFrame(c, found, ranked, append(in.regressors(), "Stat")).With("row.names",
			value.Positions(ranked))
	}
	return fit.Return(c, s)
}

func ascending(h value.Host, scores []float64) []int {
	return value.Order(h, false, value.SortKey{X: value.New(scores)})
}

// gridFrame lists candidates with their first orders, and their scores in the last column.
func gridFrame(c *eval.Call, found *dlm.Orders, candidates []int, names []string) *value.List {
	c.Reserve(len(candidates), 8*len(names))
	var columns []value.Value
	for v := range len(names) - 1 {
		columns = append(columns, value.New(value.MapSlowly(c, candidates, func(i int) int32 {
			return int32(found.Grid.Order(i, v))
		})))
	}
	return value.Frame(names, append(columns, value.New(found.Grid.Scores).Gather(candidates)))
}

// commonFrame has the scores of the first stage: a row for each p, and a column for each q.
func commonFrame(found *dlm.Orders) *value.List {
	labels := func(letter string, last int) []string {
		return value.Map(value.Numbered(last), func(order string) string { return letter + " = " + order })
	}
	scores := record.ByRows(slices.Collect(slices.Chunk(found.Common.Scores, found.MaxQ)), nil, nil)
	frame := record.Frame{
		Named:    record.Name(labels("q", found.MaxQ), scores.Columns()),
		RowNames: value.New(labels("p", found.MaxP)),
	}
	return record.Encode(frame).(*value.List)
}

type searchArg struct {
	Search *orderSearch `arg:"object"`
}

// summaryOrders adds the ten best candidates.
func summaryOrders(c *eval.Call, a searchArg) value.Value {
	s := a.Search
	all := s.scores(c, cmp.Or(s.Second, s.First), "Stat.table", 2)
	last := all.Len() - 1
	ranked := ascending(c, all.Values[last])[:min(all.Rows(), 10)]
	s.Best = &record.Frame{}
	for j, name := range all.Names {
		if j == last && s.Second != nil {
			s.Best.Add("q", slices.Repeat([]float64{float64(s.Q)}, len(ranked)))
			name = s.About.Criterion
		}
		s.Best.Add(name, numeric.Pick(all.Values[j], ranked))
	}
	return record.Overlay(c.Arg("object"), s)
}

// Report implements fit.Reporter.
func (s *orderSearch) Report(c *eval.Call) *document.Document {
	orders := firstRow(s.P)
	named := make([]string, len(orders))
	for j := range named {
		named[j] = fmt.Sprintf("%s %d", s.P.Names[j], orders[j])
	}
	doc := &document.Document{Title: "Lags of the differences for the bounds test of " + s.About.Title}
	doc.Facts = []string{
		s.About.Search, "",
		"p: " + strings.Join(named, ", "),
		fmt.Sprintf("q: %d", s.Q),
		s.About.Criterion + ": " + value.NumberText(s.Score, 7, 0), "",
		"For ardlBound: p = c(" + results.JoinInts(boundOrders(s.Q, orders), ", ") + ")",
	}
	if s.Best != nil {
		best := fit.Tabulate(c, record.Encode(s.Best), 4, document.PDecimals)
		best.Title = []string{"The best models:"}
		best.Spaced = true
		doc.Add(best)
	}
	return doc
}

// commonLines returns the scores by q of the models with one p for all regressors, by that p.
func (s *orderSearch) commonLines(c *eval.Call) map[float64]chart.Line {
	lines := map[float64]chart.Line{}
	add := func(p, q, score float64) {
		lines[p] = chart.Line{X: append(lines[p].X, q), Y: append(lines[p].Y, score)}
	}
	if s.Second != nil {
		for q, column := range s.scores(c, s.First, "Stat.table", 1).Values {
			for p, score := range column {
				add(float64(p+1), float64(q+1), score)
			}
		}
		return lines
	}
	columns := s.scores(c, s.First, "Stat.table", 3).Values
	k := len(columns) - 2
	for i, p := range columns[0] {
		if p >= 0 && !slices.ContainsFunc(columns[:k], func(other []float64) bool { return other[i] != p }) {
			add(p, columns[k][i], columns[k+1][i])
		}
	}
	return lines
}

// Chart implements fit.Charted.
func (s *orderSearch) Chart(c *eval.Call) *chart.Page {
	panel := chart.NewPanel("Orders for "+s.About.Title, "q", s.About.Criterion)
	panel.X.Kind = chart.Whole
	lines := s.commonLines(c)
	for i, p := range slices.Sorted(maps.Keys(lines)) {
		panel.Add(chart.Line{
			X:      lines[p].X,
			Y:      lines[p].Y,
			Style:  chart.Series(i),
			Marked: true,
			Label:  fmt.Sprintf("p = %.0f", p),
		})
	}
	return chart.NewPage(panel.Add(chart.Points{
		X: []float64{float64(s.Q)}, Y: []float64{s.Score},
		Label:   "chosen: p = " + results.JoinInts(firstRow(s.P), ", "),
		Symbols: []chart.Symbol{{Marker: chart.FilledDiamond, Color: chart.Black, Size: 1.6}},
	}))
}
