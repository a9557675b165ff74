package arima

import (
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/value"
)

// clock is the time of a ts. Any other series counts its periods from 1.
type clock struct{ start, frequency float64 }

func clockOf(v value.Value) clock {
	if tsp, ok := value.GetAttr(v, "tsp").(*value.Double); ok && tsp.Len() == 3 && tsp.Data[2] > 0 &&
		!math.IsNaN(0*(tsp.Data[0]+tsp.Data[2])) {
		return clock{tsp.Data[0], tsp.Data[2]}
	}
	return clock{1, 1}
}

func (k clock) period() int { return int(min(max(1, math.Round(k.frequency)), math.MaxInt32)) }

// after is the clock that starts n periods later.
func (k clock) after(n int) clock { return clock{k.start + float64(n)/k.frequency, k.frequency} }

// ts puts a vector or a matrix on the clock.
func (k clock) ts(v *value.Double) value.Value {
	rows, cols := value.Shape(v)
	class := value.Strs("ts")
	if value.IsMatrix(v) && cols > 1 {
		class = value.Strs("mts", "ts", "matrix")
	}
	return v.With("tsp", value.Nums(k.start, k.after(rows-1).start, k.frequency)).With("class", class)
}

// label writes the first time of a clock.
func (k clock) label() string {
	step := math.Round(k.start * k.frequency)
	year := math.Floor(step / k.frequency)
	switch within := int(step - year*k.frequency); {
	case within < 0 || within >= k.period():
	case k.frequency == 12:
		return fmt.Sprintf("%s %.0f", time.Month(within + 1).String()[:3], year)
	case k.frequency == 4:
		return fmt.Sprintf("%.0f Q%d", year, within+1)
	}
	return strconv.FormatFloat(numeric.Round(k.start, 4), 'f', -1, 64)
}
