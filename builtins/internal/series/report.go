package series

import (
	"math"
	"strconv"

	"github.com/tsl-lang/tsl/lang/value"
)

// Levels names critical values at 10%, 5% and 1%.
func Levels(cv [3]float64) value.Value { return value.Nums(cv[:]...).Named("10%", "5%", "1%") }

// OrNA turns the NaN with which an estimator marks a missing number into NA.
func OrNA(x float64) float64 {
	if math.IsNaN(x) {
		return value.NAReal
	}
	return x
}

// Counted writes "1 lag" or "2 lags".
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
