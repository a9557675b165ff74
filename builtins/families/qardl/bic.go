package qardl

import (
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/qardl"
)

func largestOrders(c *eval.Call) qardl.Orders {
	return qardl.Orders{P: c.AtLeast("pmax", 1), Q: c.AtLeast("qmax", 1), Constant: c.Bool("constant")}
}

func orderLabels(order string, n int) []string {
	return value.Map(value.Numbered(n), func(i string) string { return order + "=" + i })
}

func gridValue(s *qardl.Selection, most qardl.Orders) value.Value {
	return value.Matrix(s.BIC, most.P, most.Q, orderLabels("p", most.P), orderLabels("q", most.Q))
}

func bicSelect(c *eval.Call) value.Value {
	rows, columns, _, names := sample.Columns(c, "X")
	d, most := qardl.Data{Y: c.Floats("y"), X: columns, Names: names}, largestOrders(c)
	if rows != len(d.Y) || rows == 0 {
		panic(value.Errorf("y has %d values and X has %d rows; give one row for each period", len(d.Y), rows))
	}
	s := value.Must(qardl.SelectOrders(c.Context(), d, most))
	return value.Record(value.F("p_opt", value.Int(s.P)), value.F("q_opt", value.Int(s.Q)), value.F("bic_grid", gridValue(s, most)), value.F("bic_min", value.Num(s.Min)))
}

func printGrid(c *eval.Call) value.Value {
	grid, number := value.Get(c.Arg("bic_result"), "bic_grid"), decimals(c)
	if !value.IsMatrix(grid) || !value.IsNumeric(grid) || grid.Len() == 0 {
		panic(c.Refuse("bic_result", "a result of qardl_bic_select(), or a qardl() fit that chose its lags"))
	}
	rows, cols := value.Shape(grid)
	cells := value.AsFloats(c, grid)
	best := max(slices.Index(cells, slices.Min(cells)), 0)
	t := document.New(orderLabels("q", cols)...)
	for i, label := range orderLabels("p", rows) {
		t.Add(append([]string{label}, value.Map(every(cells, i, rows), number)...)...)
	}
	t.Rows[best%rows].Cells[1+best/rows] += "*"
	t.Title = []string{"BIC of the quantile ARDL at the median"}
	t.Notes = []string{"", fmt.Sprintf("* lowest: p = %d, q = %d, BIC = %s", 1+best%rows, 1+best/rows, number(cells[best]))}
	results.Print(c, marked(t))
	return c.Invisible(c.Arg("bic_result"))
}
