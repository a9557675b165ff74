package dlm

import (
	"fmt"

	levels "github.com/tsl-lang/tsl/builtins/families/ardl"
	"github.com/tsl-lang/tsl/builtins/families/diagnostics"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/dlm"
)

const aBoundsTest = "a result of ardlBound()"

func bound(c *eval.Call) value.Value {
	in, quiet, withECM, withStability := readLevels(c), c.Bool("quiet"), c.Bool("ECM"), c.Bool("stability")
	o := dlm.BoundOptions{Case: bounds.Case(c.Int("case")), HAC: c.Bool("HAC")}
	value.Check(o.Case.Check())
	orders, account := readBoundOrders(c, in)
	response, changes := dlm.ChangeName(in.Y.Name), value.Map(in.regressors(), dlm.ChangeName)
	ofX, ofY := removalParts(c)
	o.Y = without(c, response, in.lagsTo("p", 1, orders[0]-1), numbersIn(c, "remove$q", ofY))
	for j, gone := range byRegressor(c, "remove$p", ofX, changes) {
		o.X = append(o.X, without(c, changes[j], in.lagsTo("p", 0, orders[j+1]-1), gone))
	}
	b := value.Must(dlm.TestBounds(c.Context(), in.Data, o))

	asFit := func(title string, r *dlm.Regression) value.Value {
		model, design := linear(c, r, response)
		return in.wrap(c, "ardlDlm", title+" of the bounds test of "+in.describe(), response, r.Rows, model, value.F("designMatrix", design))
	}
	full := asFit("Full model", b.Full)
	bg, lb, bp, sp := diagnostics.ResidualTests(c, value.Get(full, "model"), "ARDL.model")
	cv, p, decision := levels.Verdict(c, b.Bounds, b.P, []float64{10, 5, 1})
	about := value.Record(
		value.F("title", value.Str(fmt.Sprintf("ARDL bounds test of %s: orders %s; %s", in.describe(), results.JoinInts(orders, ", "), results.RowSpan(rowsOf(results.Read(c, full, aFit).Part("about")))))),
		value.F("case", value.Int(int(o.Case))), value.F("search", account), value.F("HAC", value.Flag(o.HAC)), value.F("simulated", value.Flag(b.Simulated)),
		value.F("levels", value.Positions(b.Levels)), value.F("vcov", results.Covariance(b.Full.Names, b.Cov)))
	fields := []value.Field{
		value.F("model", value.Record(value.F("modelNull", asFit("Null model", b.Null)), value.F("modelFull", full))), value.F("ARDL.model", value.Get(full, "model")),
		value.F("F.stat", value.Num(b.F)), value.F("t.stat", value.Num(b.T)), value.F("cv", cv), value.F("p.value", p), value.F("decision", decision),
		value.F("p", ordersFrame(append([]string{in.Y.Name}, in.regressors()...), orders)), value.F("k", value.Int(len(in.X))), value.F("long.run", levels.CoefTable(b.LongRun)),
		value.F("bg", bg), value.F("lb", lb), value.F("bp", bp), value.F("sp", sp), value.F("call", c.Language()), value.F("about", about),
	}
	if withECM {
		correction, _ := linear(c, b.Correction, response)
		fields = append(fields, value.F("ECM", correctionFields(b, correction)))
		if withStability {
			fields = append(fields, stabilityFields(diagnostics.StabilityTests(c, correction, "EC.model", value.Positions(b.Correction.Rows)), in.dated)...)
		}
	}
	result := value.Record(fields...).Classed(boundClass)
	if quiet {
		return result
	}
	r := results.Read(c, result, aBoundsTest)
	if report(c, r); len(pathsOf(r)) > 0 {
		graphics.Show(c.Thread, stabilityPage(c, r))
	}
	return c.Invisible(result)
}

// readBoundOrders returns the order of y and of each regressor, and how they were found if by a search.
func readBoundOrders(c *eval.Call, in input) (orders []int, account value.Value) {
	search, count := readSearch(c), len(in.X)+1
	if c.Bool("autoOrder") || c.Opt("p") == nil {
		found, line := runSearch(c, in, search)
		sampleNote.tell(c, c.Name())
		return boundOrders(found.Q, found.P), value.Str(line)
	}
	p := numbersIn(c, "p", c.Arg("p"))
	if len(p) != 1 && len(p) != count {
		panic(value.Errorf("p has %d values, but must have 1, or %d: the order of %s, then that of each regressor", len(p), count, in.Y.Name))
	}
	return value.Map(value.Recycled(len(p), count), func(i int) int { return whole("p", p[i], 1) }), nil
}

func correctionFields(b *dlm.Bound, model value.Value) value.Value {
	ec, last, own := b.Series[len(b.Series)-1].Values, b.Full.Rows[len(b.Full.Rows)-1], 0
	if b.Correction.Intercept {
		own = 1
	}
	return value.Record(value.F("EC.t", value.New(ec)), value.F("EC.model", model),
		value.F("EC.beta", value.Num(b.Correction.Coef[own]).Named(b.Correction.Names[own])), value.F("EC.data", frameOf(b.Series, value.Span(last+1-len(ec), last+1))))
}

// stabilityFields makes the fields reset and stability, and charts, which keeps the tests whole for the report and the plot.
func stabilityFields(s diagnostics.Stability, dated value.Value) []value.Field {
	part := func(test value.Value, name string) value.Value {
		if test == nil {
			return nil
		}
		return value.Get(test, name)
	}
	return []value.Field{
		value.F("reset", s.Reset),
		value.F("stability", value.Record(value.F("recresid", s.Recursive), value.F("cusum", part(s.Cusum, "process")), value.F("cusumsq", part(s.Squares, "process")),
			value.F("mosum", part(s.Mosum, "process")), value.F("cusumsq.limit", part(s.Squares, "bound")))),
		value.F("charts", value.Record(value.F("dated", dated),
			value.F("paths", value.Record(value.F("CUSUM", s.Cusum), value.F("CUSUM of squares", s.Squares), value.F("MOSUM", s.Mosum))))),
	}
}

// pathsOf returns the named tests of stability that a result has.
func pathsOf(test results.Reader) []value.Field {
	if !test.Has("charts") {
		return nil
	}
	return value.Fields(test.Part("charts").List("paths"))
}
