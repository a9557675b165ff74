package dlm

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dlm"
)

const (
	someOrders = "a result of ardlBoundOrders()"
	bestShown  = 10
)

// readSearch reads the arguments that ardlBoundOrders and ardlBound share.
func readSearch(c *eval.Call) dlm.OrderOptions {
	return dlm.OrderOptions{By: dlm.Score(readChoice(c, "ic", "AIC", "BIC", "MASE", "GMRAE")),
		MaxP: readOrder(c, "max.p", 1), MaxQ: readOrder(c, "max.q", 1), OwnRows: readOwnRows(c)}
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
		c.Warnf("%s, as the series are too short for more", strings.Join(lowered, " and "))
	}
	way, rows := "in two stages", "all on "+results.RowSpan([]int{found.First + 1, found.Last + 1})
	if o.Full {
		way = "by a full search"
	}
	if o.OwnRows {
		rows = "each on its own rows"
	}
	return found, fmt.Sprintf("Orders chosen by %s %s: %s, %s", o.By, way, results.Counted(len(found.Common.Scores)+len(found.Grid.Scores), "model"), rows)
}

func searchOrders(c *eval.Call) value.Value {
	in, o := readLevels(c), readSearch(c)
	if o.Full, o.Min = c.Bool("FullSearch"), c.Int("min.order"); o.Min != 0 && o.Min != 1 {
		panic(c.Refuse("min.order", "0 or 1"))
	}
	found, account := runSearch(c, in, o)
	ordersNote.tell(c, c.Name())
	// gridFrame lists candidates with their first orders, and their scores in the last column.
	gridFrame := func(candidates []int, names ...string) *value.List {
		c.Reserve(len(candidates), 8*len(names))
		columns := value.Map(value.Span(0, len(names)-1), func(v int) value.Value {
			return value.New(value.MapSlowly(c, candidates, func(i int) int32 { return int32(found.Grid.Order(i, v)) }))
		})
		return value.Frame(names, append(columns, value.New(found.Grid.Scores).Gather(candidates)))
	}
	var table, second value.Value
	if o.Full {
		table = gridFrame(value.Span(0, len(found.Grid.Scores)), append(in.regressors(), "q", string(o.By))...)
	} else {
		label := func(letter string, last int) []string {
			return value.Map(value.Span(1, last+1), func(i int) string { return letter + " = " + strconv.Itoa(i) })
		}
		table = value.Frame(label("q", found.MaxQ), value.Map(value.Span(0, found.MaxQ), func(q int) value.Value {
			return value.New(value.Map(value.Span(0, found.MaxP), func(p int) float64 { return found.Common.Scores[p*found.MaxQ+q] }))
		})).With("row.names", value.New(label("p", found.MaxP)))
		ranked := value.Order(c, false, value.SortKey{X: value.New(found.Grid.Scores)})
		second = gridFrame(ranked, append(in.regressors(), "Stat")...).With("row.names", value.Positions(ranked))
	}
	about := value.Record(value.F("title", value.Str(in.describe())), value.F("ic", value.Str(string(o.By))), value.F("search", value.Str(account)))
	return value.Record(value.F("p", ordersFrame(in.regressors(), found.P)), value.F("q", number(found.Q)), value.F("Stat.table", table),
		value.F("min.Stat", value.Num(found.Score)), value.F("Stat.p", second), value.F("about", about)).Classed(ordersClass)
}

func ordersFrame(names []string, orders []int) value.Value {
	return value.Frame(names, value.Map(orders, number))
}

// ordersIn reads the field p, a one-row data frame.
func ordersIn(r results.Reader) []int { return value.Map(value.Names(r.List("p")), r.Part("p").Int) }

// columnsOf reads a field that is a data frame of numbers, with at least so many columns.
func columnsOf(h value.Host, r results.Reader, field string, least int) [][]float64 {
	frame := r.List(field)
	if !value.IsFrame(frame) || frame.Len() < least ||
		slices.ContainsFunc(frame.Data, func(v value.Value) bool { return !value.IsNumeric(v) || v.Len() != value.FrameRows(frame) }) {
		panic(r.Damaged(field))
	}
	return value.Map(frame.Data, func(v value.Value) []float64 { return value.AsFloats(h, v) })
}

func summaryOrders(c *eval.Call) value.Value {
	r, field := results.Read(c, c.Arg("object"), someOrders), "Stat.p"
	if !r.Has(field) {
		field = "Stat.table"
	}
	columns, names := columnsOf(c, r, field, 2), slices.Clone(value.Names(r.Get(field)))
	last := len(columns) - 1
	ranked := value.Order(c, false, value.SortKey{X: value.New(columns[last])})
	ranked = ranked[:min(len(ranked), bestShown)]
	best := value.Map(columns, func(x []float64) value.Value { return value.New(x).Gather(ranked) })
	if len(names) != len(columns) {
		panic(r.Damaged(field))
	} else if field == "Stat.p" {
		best = slices.Insert(best, last, value.Value(numbers(slices.Repeat([]int{r.Int("q")}, len(ranked))...)))
		names = append(names[:last], "q", r.Part("about").String("ic"))
	}
	return value.AssignDollar(c, c.Arg("object"), "best", value.Frame(names, best), 0)
}

func printOrders(c *eval.Call) value.Value {
	p, r := text.PrinterFor(c), results.Read(c, c.Arg("x"), someOrders)
	about, orders := r.Part("about"), ordersIn(r)
	named := value.Map(value.Span(0, len(orders)), func(j int) string { return fmt.Sprintf("%s %d", value.Names(r.Get("p"))[j], orders[j]) })
	p.Printf("Lags of the differences for the bounds test of %s\n%s\n\n", about.String("title"), about.String("search"))
	p.Printf("p: %s\nq: %d\n%s: %s\n\n", strings.Join(named, ", "), r.Int("q"), about.String("ic"), regress.Short(p, r.Float("min.Stat")))
	p.Printf("For ardlBound: p = c(%s)\n", results.JoinInts(boundOrders(r.Int("q"), orders), ", "))
	if best := r.Get("best"); best != value.Null {
		p.Printf("\nThe best models:\n")
		text.Print(c.Thread, best, p.Digits)
	}
	return c.Invisible(c.Arg("x"))
}

// boundOrders turns the lags of differences into the orders that ardlBound takes.
func boundOrders(q int, p []int) []int {
	return value.Map(append([]int{q}, p...), func(lags int) int { return lags + 1 })
}
