package fevar

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/random"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
)

const irfClass = "IRF.feVAR"

func responseBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name: "IRF", Params: "model, n.ahead = 10, nboot = 100, level = 0.95, quiet = FALSE, cumulative = FALSE, orthogonal = FALSE, order = NULL", Fn: irf,
		Doc: "Gives the impulse responses of a `feVAR`, with bands from `nboot` draws of a residual bootstrap. They are those of the transformed variables, so `cumulative = TRUE` undoes one difference. " +
			"A shock is one unit of one variable; with `orthogonal` it is one standard deviation, from the Cholesky factor of `Sigma` with the variables of `order` first. `set.seed` fixes the bands.",
		Value:   "Arrays [step, from, to]: `irf` and, if `nboot` is not 0, the lower and upper bounds `irf_sx` and `irf_dx`.",
		Example: exampleFit + "r <- IRF(m, n.ahead = 5, orthogonal = TRUE, order = \"value\")\nr$irf[, \"value\", \"invest\"]",
	}, printer(irfClass, "", printResponses), {
		Name: "fevd", Params: "model, n.ahead = 10, order = NULL",
		Doc:     "Splits the variance of a `feVAR`'s forecast errors among orthogonal shocks, with the variables of `order` first in the Cholesky factor.",
		Value:   "An array [horizon, from, to] of shares that add to 1 over from.",
		Example: exampleFit + `fevd(m, n.ahead = 4)[, , "invest"]`,
		Fn: func(c *eval.Call) value.Value {
			m := modelArg(c)
			return m.array(c, value.Must(m.Decomposition(c.Context(), count(c, "n.ahead", 1, math.MaxInt32), m.order(c))), 1)
		},
	}, {
		Name: "granger", Params: "model, from = NULL, to = NULL, joint = FALSE", Fn: granger,
		Doc: "Tests that the lags of `from` do not enter the equations `to` of a `feVAR`. There is an F test for each pair of different variables, " +
			"or with `joint` one for all, in which `to` is by default every variable outside `from`.",
		Value:   "A data frame: `from`, `to`, `statistic`, `df1`, `df2`, `p.value`.",
		Example: exampleFit + "granger(m)",
	}}
}

func (m *model) order(c *eval.Call) []int { return pick(c, "order", "endogenous variable", m.names) }

// array lays responses out as [step, from, to], with the steps numbered from first.
func (m *model) array(h value.Host, r fevar.Responses, first int) value.Value {
	steps := r.Len()
	out := value.Make[float64](h, len(r.Data))
	for i := range out.Data {
		out.Data[i] = r.At(i%steps, i/steps%m.M, i/steps/m.M)
	}
	out.SetAttr("dim", value.Ints(steps, m.M, m.M))
	value.SetDimNames(out, value.MapSlowly(h, value.Span(first, first+steps), strconv.Itoa), m.names, m.names)
	return out
}

func irf(c *eval.Call) value.Value {
	m, ctx := modelArg(c), contextOf(c)
	o := fevar.Impulse{Steps: count(c, "n.ahead", 1, math.MaxInt32), Cumulative: c.Bool("cumulative"), Orthogonal: c.Bool("orthogonal"), Order: m.order(c)}
	if c.Opt("order") != nil && !o.Orthogonal {
		c.Warnf("order has no effect without orthogonal = TRUE")
	}
	draws, level := count(c, "nboot", 0, math.MaxInt32), share(c, "level", 0.95)
	fields := []value.Field{value.F("irf", m.array(c, value.Must(m.Responses(ctx, o)), 0))}
	if draws > 0 {
		lower, upper, err := m.Bands(ctx, o, draws, level, random.Stream(c.Thread).Uint64())
		value.Check(err)
		fields = append(fields, value.F("irf_sx", m.array(c, lower, 0)), value.F("irf_dx", m.array(c, upper, 0)))
	}
	out := value.Record(fields...).Classed(irfClass).With("state", value.Record(
		value.F("cumulative", value.Flag(o.Cumulative)), value.F("orthogonal", value.Flag(o.Orthogonal)), value.F("nboot", value.Int(draws))))
	if draws > 0 {
		out.SetAttr("level", value.Num(level))
	}
	return out
}

// responses is a result of IRF, read back.
type responses struct {
	names         []string
	steps         int         // with the impact
	curves        [][]float64 // by from + to * len(names)
	lower, upper  [][]float64 // or nil
	kind, summary string
}

// percent writes the attribute level of a result.
func percent(h value.Host, x value.Value) string {
	r := results.Read(h, value.Record(value.F("level", value.GetAttr(x, "level"))), "a result with intervals")
	return value.NumberText(100*r.Float("level"), 6, 0) + "%"
}

func readResponses(h value.Host, x value.Value) responses {
	fields, state := open(h, x, irfClass, "a result of IRF()")
	dim := value.Dim(fields.Get("irf"))
	if len(dim) != 3 || dim[0] < 2 || dim[1] < 1 || dim[1] != dim[2] || len(value.DimNames(fields.Get("irf"), 1)) != dim[1] {
		panic(fields.Damaged("irf"))
	}
	read := func(name string) [][]float64 { return chunks(fields.Floats(name, dim[0]*dim[1]*dim[2]), dim[1]*dim[2]) }
	r := responses{names: value.DimNames(fields.Get("irf"), 1), steps: dim[0], curves: read("irf"), kind: "Responses", summary: "No bands"}
	if state.Float("cumulative") == 1 {
		r.kind = "Cumulative responses"
	}
	if state.Float("orthogonal") == 1 {
		r.kind += " to orthogonal shocks of one standard deviation"
	} else {
		r.kind += " to unit shocks"
	}
	if fields.Has("irf_sx") {
		r.lower, r.upper = read("irf_sx"), read("irf_dx")
		r.summary = percent(h, x) + " bands from " + results.Counted(state.Int("nboot"), "bootstrap draw")
	}
	return r
}

func printResponses(c *eval.Call, x value.Value) {
	r := readResponses(c, x)
	c.Printf("Impulse responses: %d variables, steps 0 to %d\n%s\n%s\nSee plot(), or $irf[step, from, to]\n", len(r.names), r.steps-1, r.kind, r.summary)
}

func granger(c *eval.Call) value.Value {
	m, joint := modelArg(c), c.Bool("joint")
	from, to := pick(c, "from", "endogenous variable", m.names), pick(c, "to", "endogenous variable", m.names)
	if joint && c.Opt("from") == nil {
		panic(value.Errorf("a joint test needs from, the variables whose lags are tested"))
	}
	if joint && c.Opt("to") == nil {
		to = slices.DeleteFunc(to, func(y int) bool { return slices.Contains(from, y) })
	}
	tests := value.Must(m.Granger(c.Context(), from, to, joint))
	if len(tests) == 0 {
		panic(value.Errorf("from and to are both %s; a test needs two different variables", m.names[from[0]]))
	}
	var sources, targets []string
	var f, p []float64
	var df1, df2 []int
	for _, t := range tests {
		sources, targets = append(sources, strings.Join(results.Pick(m.names, t.From), "+")), append(targets, strings.Join(results.Pick(m.names, t.To), "+"))
		f, p, df1, df2 = append(f, t.F), append(p, t.P), append(df1, t.DF1), append(df2, t.DF2)
	}
	return value.Frame([]string{"from", "to", "statistic", "df1", "df2", "p.value"},
		[]value.Value{value.New(sources), value.New(targets), results.Vector(f), value.Ints(df1...), value.Ints(df2...), results.Vector(p)})
}
