package dlm

import (
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dlm"
)

type lengthArgs struct {
	seriesArgs
	Least  float64   `arg:"q.min = 1"`
	Most   float64   `arg:"q.max = 10"`
	Degree *float64  `arg:"k.order = NULL"`
	Model  string    `arg:"model.type = 'dlm'" of:"dlm poly" is:"caseless"`
	By     dlm.Score `arg:"error.type = 'MASE'" of:"MASE AIC BIC GMRAE MBRAE radj" is:"caseless"`
	Trace  bool      `arg:"trace = FALSE"`
	Type   args.Arg  `arg:"type"` // has no effect, as in dLagM
	rowsArg
	Signed bool `arg:"signed = FALSE"`
	timeArg
}

func (a lengthArgs) options(c *eval.Call) dlm.LengthOptions {
	o := dlm.LengthOptions{
		Min:     whole("q.min", a.Least, 0),
		Max:     whole("q.max", a.Most, 0),
		OwnRows: a.own(),
		Signed:  a.Signed,
		By:      a.By,
	}
	o.Degree = whole("k.order", args.Or(a.Degree, 0), 0)
	switch poly := a.Model == "poly"; {
	case poly && o.Degree == 0:
		o.Degree = 2
	case !poly && o.Degree > 0:
		c.Warnf(`k.order has no effect without model.type = "poly"`)
		o.Degree = 0
	}
	if o.Min > o.Max {
		panic(value.Errorf("q.min is %d, but cannot exceed q.max, which is %d", o.Min, o.Max))
	}
	if o.Degree > o.Max {
		panic(value.Errorf("k.order is %d, but cannot exceed q.max, which is %d", o.Degree, o.Max))
	}
	return o
}

func searchLength(c *eval.Call, a lengthArgs) value.Value {
	in := a.read(c, sample.OpenUnbroken, "x", "y")
	o := a.options(c)
	o.NoIntercept = in.noIntercept
	lengths := value.Must(dlm.RankLengths(c.Context(), in.Data, o))
	if longest := slices.MaxFunc(lengths, func(a, b dlm.Length) int { return a.Q - b.Q }).Q; longest < o.Max {
		c.Warnf("q.max is lowered to %d, as the series are too short for %d", longest, o.Max)
	}
	doubts := in.searchDoubts()
	doubts.Warn(c)
	sampleNote.tell(c, c.Name())
	signedNote.tell(c, c.Name())
	if !a.Trace {
		lengths = lengths[:1]
	}

	var label value.Value = value.New(value.Map(lengths, func(l dlm.Length) float64 { return float64(l.Q) }))
	if o.Degree > 0 {
		label = value.New(value.Map(lengths, func(l dlm.Length) string {
			return fmt.Sprintf("%d - %d", l.Q, o.Degree)
		}))
	}
	rows := value.Map(lengths, func(l dlm.Length) []float64 {
		scores := []float64{l.MASE, l.AIC, l.BIC, l.GMRAE, l.MBRAE, l.AdjRSquared}
		return append(value.Map(scores, func(score float64) float64 {
			return numeric.Round(score, 5)
		}), l.LjungBox)
	})
	columns := []value.Value{label}
	for _, column := range record.ByRows(rows, nil, nil).Columns() {
		columns = append(columns, value.New(column))
	}
	frame := value.Frame([]string{
		"q - k", "MASE", "AIC", "BIC", "GMRAE", "MBRAE", "R.Adj.Sq", "Ljung-Box",
	}, columns)
	return doubts.Attach(frame.With("row.names",
		value.Positions(value.Map(lengths, func(l dlm.Length) int { return l.Q - o.Min }))))
}
