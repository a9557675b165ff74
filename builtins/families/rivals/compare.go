package rivals

import (
	"cmp"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/onestep"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/compare"
)

// series reads a vector, or a matrix of one row or column. Missing values stay.
type series []float64

// Read implements args.Custom.
func (s *series) Read(a args.Arg) {
	t := onestep.ReadTable(a)
	if t.Rows != 1 && len(t.Columns) != 1 {
		panic(value.Errorf("%s must be one series, but it has %d rows and %d columns; pick one",
			a.Name, t.Rows, len(t.Columns)))
	}
	*s = slices.Concat(t.Columns...)
}

type hitArgs struct {
	Y        series `arg:"y"`
	Forecast series `arg:"y.hat"`
	Changes  *bool  `arg:"d = FALSE"`
}

func hitRatio(_ *eval.Call, a hitArgs) value.Value {
	if len(a.Y) != len(a.Forecast) {
		panic(value.Errorf("y has %d periods and y.hat has %d; cut both to the same periods",
			len(a.Y), len(a.Forecast)))
	}
	ratio := compare.HitRatio(a.Y, a.Forecast, args.Or(a.Changes, false))
	if math.IsNaN(ratio) {
		panic(value.Errorf("y has %s, too few to score a direction", results.Counted(len(a.Y), "period")))
	}
	return value.Num(ratio)
}

type comparisonArgs struct {
	Y         series        `arg:"y"`
	Forecasts onestep.Table `arg:"f"`
}

func dieboldMariano(label string, variant compare.Variant) func(*eval.Call, comparisonArgs) value.Value {
	return func(c *eval.Call, a comparisonArgs) value.Value {
		f := record.ByColumns(a.Forecasts.Columns, a.Forecasts.RowNames, nil)
		switch {
		case f.Rows < 2 || f.Cols == 1 && len(a.Y) > 1:
			panic(value.Errorf("f needs at least two rows, a forecast and its rival; join them with rbind()"))
		case f.Cols != len(a.Y):
			panic(value.Errorf("each row of f must be a forecast of the %d periods of y, "+
				"but f has %d columns; "+
				"join the forecasts with rbind()", len(a.Y), f.Cols))
		}
		var rows [][]float64
		var doubts fit.Doubts
		for i := 1; i < f.Rows; i++ {
			c.Poll()
			test, err := compare.DieboldMariano(a.Y, f.Row(0), f.Row(i), variant)
			if err != nil {
				panic(value.Errorf("rows 1 and %d of f: %v", i+1, err))
			}
			if test.FellBack {
				doubts.Caution("rows 1 and %d of f: the long-run variance is not positive, "+
					"so no autocovariances are used", i+1)
			}
			rows = append(rows, []float64{test.Statistic, test.Different, test.Greater, test.Less})
		}
		doubts.Warn(c)

		first := "the first forecast"
		names := []string(nil)
		if f.RowNames != nil {
			first = cmp.Or(f.RowNames[0], first)
			names = f.RowNames[1:]
		}
		heads := []string{
			label + " stat.", label + " p-val. different", label + " p-val. greater", label + " p-val. less",
		}
		about := fit.About{
			Title: "Diebold-Mariano tests against " + first,
			Notes: []string{
				"greater is small when the rival is more accurate, and less when " + first + " is.",
			},
		}
		return fit.Titled(c, record.ByRows(rows, names, heads).Value(), about, doubts.Cautions...)
	}
}
