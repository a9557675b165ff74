package sample

import (
	"cmp"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Newdata is an argument with new values of the variables of a fit.
type Newdata struct {
	*value.List // its named columns
	Name        string
	Rows        int
	given       value.Value
}

// ReadNewdata reads a data frame, a list, a series or a matrix with named columns.
func ReadNewdata(a args.Arg) *Newdata { return NewdataOf(a.Call, a.Name, a.Value()) }

// NewdataOf is ReadNewdata for a value, which messages call by a name.
func NewdataOf(c *eval.Call, name string, v value.Value) *Newdata {
	n := &Newdata{Name: name, given: v}
	if value.IsMatrix(v) && !calendar.IsSeries(v) && value.ColNames(v) != nil {
		v = c.Invoke("as.data.frame", v)
	}
	n.List = cmp.Or(formula.Data(c.Thread, v), value.Record())
	for _, column := range n.Data {
		rows, _ := value.Shape(column)
		n.Rows = max(n.Rows, rows)
	}
	return n
}

// Timed is new data of which only the times are needed.
func Timed(a args.Arg) *Newdata {
	n := &Newdata{Name: a.Name, given: a.Value()}
	n.Rows, _ = value.Shape(n.given)
	return n
}

// As gives the new data with one column only, under a name.
func (n Newdata) As(name string, column value.Value) *Newdata {
	n.List = value.Record(value.F(name, column))
	return &n
}

// Column finds a column by its name, or by that of a term with its backticks. It is nil if there is none.
func (n *Newdata) Column(name string) value.Value {
	at := slices.IndexFunc(value.Names(n.List), func(column string) bool {
		return column == name || ast.QuoteName(column) == name
	})
	if at < 0 {
		return nil
	}
	return n.Data[at]
}

// times reads the times of the rows in the terms of a clock. It is nil if either has none.
func (n *Newdata) times(h value.Host, k *Clock) []float64 {
	if k == nil || !k.Ordered {
		return nil
	}
	times := calendar.OfSeries(h, n.given)
	if times == nil && n.List != nil && value.IsFrame(n.List) {
		times = calendar.FindLike(h, n.List, k.Kind)
	}
	if n.List != nil && len(k.Columns) == 1 && (times == nil || k.Kind == calendar.Numbers) {
		if column := n.Column(k.Columns[0]); column != nil {
			times = calendar.Read(h, column, k.Kind)
		}
	}
	if times == nil || len(times.At) != n.Rows {
		return nil
	}
	return times.As(k.Kind)
}

// Times gives the time of each new row, or nil if the rows cannot be matched to a fit by time.
// It warns if that is because a time repeats or is missing.
func (d Dated) Times(c *eval.Call, n *Newdata) []float64 {
	at := n.times(c, d.Clock)
	if at == nil {
		return nil
	}
	times := calendar.Times{At: at}
	if _, repeat := times.Order(nil); repeat != nil || times.Missing() {
		c.Warnf("a time in %s repeats or is missing, so its rows are taken as they stand, "+
			"as a scenario for the next periods", n.Name)
		return nil
	}
	return at
}

// Sorted gives the columns of new data in time order, if they and the fit have time. It warns of a gap.
func (d Dated) Sorted(c *eval.Call, n *Newdata) *value.List {
	at := d.Times(c, n)
	if at == nil || !value.IsFrame(n.List) {
		return n.List
	}
	order, _ := (&calendar.Times{At: at}).Order(nil)
	stride := d.Clock.times().Stride()
	for i := 1; i < len(order); i++ {
		if from, to := at[order[i-1]], at[order[i]]; to-from > stride {
			c.Warnf("%s skips from %s to %s, and its rows are taken as consecutive",
				n.Name, d.Clock.Kind.Label(from), d.Clock.Kind.Label(to))
			break
		}
	}
	return value.TakeRows(c, n.List, order).(*value.List)
}

// Step is one period after a sample, with its row in the new data or else in the fit's own. The other is -1.
type Step struct {
	New, Own int
	At       float64 // its time, if the plan is ByTime
}

// Plan says where the values come from in each period after a sample. Those from the new data are reported.
type Plan struct {
	Steps  []Step
	ByTime bool
}

// Scenario takes h rows as they stand.
func Scenario(h int) Plan {
	steps := make([]Step, h)
	for row := range steps {
		steps[row] = Step{New: row, Own: -1}
	}
	return Plan{Steps: steps}
}

// Reported lists the steps that have a new row.
func (p Plan) Reported() []int {
	return value.Which(len(p.Steps), func(s int) bool { return p.Steps[s].New >= 0 })
}

// Ahead plans a forecast from the row last, of h periods or with h = 0 of all that the new data has.
func (d Dated) Ahead(c *eval.Call, n *Newdata, last, h int) Plan {
	if at := d.Times(c, n); at != nil {
		if plan := d.Match(c, n.Name, at, last, h); plan.ByTime {
			return plan
		}
		c.Warnf("%s has no time after %s, where the sample ends, so its rows are taken as a scenario for the "+
			"next periods",
			n.Name, d.Clock.Kind.Label(d.Clock.At[last]))
	}
	c.Reserve(h, 24)
	return Scenario(cmp.Or(h, n.Rows))
}

// Match plans the periods from the row last to the h-th of the times at that follow it, or with h = 0 to the
// latest. Periods between them come from the fit's own data. The plan is not ByTime if no time follows.
func (d Dated) Match(h value.Host, param string, at []float64, last, horizon int) Plan {
	k := d.Clock
	end := k.At[last]
	later := func(times []float64) []int {
		rows := value.Which(len(times), func(row int) bool {
			return times[row] > end && !calendar.Same(times[row], end)
		})
		slices.SortFunc(rows, func(a, b int) int { return cmp.Compare(times[a], times[b]) })
		return rows
	}
	fresh, own := later(at), later(k.At)
	if len(fresh) == 0 {
		return Plan{}
	}
	if horizon > len(fresh) {
		panic(value.Errorf("%s has %s after the sample, which ends in %s, but %d are asked for; "+
			"add rows, or lower the horizon",
			param, results.Counted(len(fresh), "row"), k.Kind.Label(end), horizon))
	}
	plan := Plan{ByTime: true}
	for _, row := range fresh[:cmp.Or(horizon, len(fresh))] {
		for ; len(own) > 0 && k.At[own[0]] < at[row]+1e-6; own = own[1:] {
			if !calendar.Same(k.At[own[0]], at[row]) {
				plan.Steps = append(plan.Steps, Step{-1, own[0], k.At[own[0]]})
			}
		}
		plan.Steps = append(plan.Steps, Step{row, -1, at[row]})
	}
	h.Reserve(len(plan.Steps), 24)
	k.checkSteps(param, end, plan.Steps)
	return plan
}

// checkSteps refuses steps that skip a period after the time end. Trading days may.
func (k *Clock) checkSteps(param string, end float64, steps []Step) {
	if k.times().Trading() {
		return
	}
	length := k.times().Step()
	for s, step := range steps {
		if next := end + float64(s+1)*length; math.Abs(step.At-next) > 0.001*length {
			panic(value.Errorf("the forecast needs the period %s, as the sample ends in %s, "+
				"but %s goes on with %s; "+
				"add the rows between, or drop its time to take its rows as the next periods",
				k.Kind.Label(next), k.Kind.Label(end), param, k.Kind.Label(step.At)))
		}
	}
}

// Reported gives the times of the reported steps of a plan from the row last, or nil if they are unknown.
func (d Dated) Reported(p Plan, last int) []float64 {
	if !p.ByTime {
		return d.Following(last, len(p.Steps))
	}
	return value.Map(p.Reported(), func(s int) float64 { return p.Steps[s].At })
}

// RowNames labels the rows of a forecast at some times. It is nil without times, and for days.
func (d Dated) RowNames(at []float64) value.Value {
	if at == nil || d.Clock.Kind == calendar.Days {
		return nil
	}
	return value.New(value.Map(at, d.Clock.Kind.Label))
}
