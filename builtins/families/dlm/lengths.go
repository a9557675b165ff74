package dlm

import (
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dlm"
)

func searchLength(c *eval.Call) value.Value {
	in, trace := readInput(c, "x", "y"), c.Bool("trace")
	o := dlm.LengthOptions{Min: readOrder(c, "q.min", 0), Max: readOrder(c, "q.max", 0), NoIntercept: in.noIntercept, OwnRows: readOwnRows(c), Signed: c.Bool("signed"),
		By: dlm.Score(readChoice(c, "error.type", "MASE", "AIC", "BIC", "GMRAE", "MBRAE", "radj"))}
	if c.Opt("k.order") != nil {
		o.Degree = readOrder(c, "k.order", 0)
	}
	switch poly := readChoice(c, "model.type", "dlm", "poly") == "poly"; {
	case poly && o.Degree == 0:
		o.Degree = 2
	case !poly && o.Degree > 0:
		c.Warnf(`k.order has no effect without model.type = "poly"`)
		o.Degree = 0
	}
	if o.Min > o.Max {
		panic(value.Errorf("q.min is %d, but cannot exceed q.max, which is %d", o.Min, o.Max))
	} else if o.Degree > o.Max {
		panic(value.Errorf("k.order is %d, but cannot exceed q.max, which is %d", o.Degree, o.Max))
	}
	lengths := value.Must(dlm.RankLengths(c.Context(), in.Data, o))
	qs := value.Map(lengths, func(l dlm.Length) int { return l.Q })
	if longest := slices.Max(qs); longest < o.Max {
		c.Warnf("q.max is lowered to %d, as the series are too short for %d", longest, o.Max)
	}
	sampleNote.tell(c, c.Name())
	signedNote.tell(c, c.Name())
	if !trace {
		lengths, qs = lengths[:1], qs[:1]
	}
	first := value.Value(numbers(qs...))
	if o.Degree > 0 {
		first = value.New(value.Map(qs, func(q int) string { return fmt.Sprintf("%d - %d", q, o.Degree) }))
	}
	columns := []value.Value{first}
	for j := range 6 {
		columns = append(columns, value.New(value.Map(lengths, func(l dlm.Length) float64 {
			return numeric.Round([]float64{l.MASE, l.AIC, l.BIC, l.GMRAE, l.MBRAE, l.AdjRSquared}[j], 5)
		})))
	}
	columns = append(columns, value.New(value.Map(lengths, func(l dlm.Length) float64 { return l.LjungBox })))
	return value.Frame([]string{"q - k", "MASE", "AIC", "BIC", "GMRAE", "MBRAE", "R.Adj.Sq", "Ljung-Box"}, columns).
		With("row.names", value.Positions(value.Map(qs, func(q int) int { return q - o.Min })))
}
