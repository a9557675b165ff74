package qardl

import (
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/qardl"
)

// largestArgs bound a search.
type largestArgs struct {
	MaxP int `arg:"pmax = 7" min:"1"`
	MaxQ int `arg:"qmax = 7" min:"1"`
}

func orderLabels(order string, n int) []string {
	return value.Map(value.Numbered(n), func(i string) string { return order + "=" + i })
}

// search scores all orders, and gives the scores with a row for each p.
func (a largestArgs) search(c *eval.Call, d qardl.Data, constant bool) (*qardl.Selection, record.Matrix) {
	best := value.Must(qardl.SelectOrders(c.Context(), d,
		qardl.Orders{P: a.MaxP, Q: a.MaxQ, Constant: constant}))
	return best, record.Matrix{
		Data:     best.BIC,
		Rows:     a.MaxP,
		Cols:     a.MaxQ,
		RowNames: orderLabels("p", a.MaxP),
		ColNames: orderLabels("q", a.MaxQ),
	}
}

// selection is the result of qardl_bic_select.
type selection struct {
	P      int           `field:"p_opt"`
	Q      int           `field:"q_opt"`
	Grid   record.Matrix `field:"bic_grid"`
	Lowest float64       `field:"bic_min"`
}

type selectArgs struct {
	Y []float64 `arg:"y"`
	X args.Arg  `arg:"X"`
	largestArgs
	Constant bool `arg:"constant = TRUE"`
}

func bicSelect(c *eval.Call, a selectArgs) value.Value {
	rows, columns, _, names := sample.Columns(a.X)
	if rows != len(a.Y) || rows == 0 {
		panic(value.Errorf("y has %d values and X has %d rows; give one row for each period", len(a.Y), rows))
	}
	best, grid := a.search(c, qardl.Data{Y: a.Y, X: columns, Names: names}, a.Constant)
	return record.Encode(selection{best.P, best.Q, grid, best.Min})
}

type gridArgs struct {
	Result   args.Arg `arg:"bic_result"`
	Decimals int      `arg:"digits = 3" min:"0" max:"20"`
}

func printGrid(c *eval.Call, a gridArgs) value.Value {
	stored := value.Get(a.Result.Value(), "bic_grid")
	if !value.IsMatrix(stored) || !value.IsNumeric(stored) || stored.Len() == 0 {
		panic(a.Result.Refuse("a result of qardl_bic_select(), or a qardl() fit that chose its lags"))
	}
	grid := record.Field[record.Matrix](c, stored, "a result of qardl_bic_select()", "bic_grid")
	t := document.New(orderLabels("q", grid.Cols)...).Mark()
	for i, label := range orderLabels("p", grid.Rows) {
		t.AddRow(label, numbers(a.Decimals, grid.Row(i)...)...)
	}
	best := max(slices.Index(grid.Data, slices.Min(grid.Data)), 0)
	p, q := 1+best%grid.Rows, 1+best/grid.Rows
	lowest := &t.Rows[p-1].Cells[q]
	lowest.Marks = "*"
	fit.Print(c, &document.Document{
		Title:  "BIC of the quantile ARDL at the median",
		Tables: []*document.Table{t},
		Notes:  []string{fmt.Sprintf("* lowest: p = %d, q = %d, BIC = %s", p, q, lowest.Text)},
	})
	return c.Invisible(a.Result.Value())
}
