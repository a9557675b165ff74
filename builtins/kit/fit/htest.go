package fit

import (
	"math"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/diagnose"
)

// HTest is a test in the shape that R gives its own. A record with more fields embeds it.
type HTest struct {
	Statistic   record.Named[float64] `field:"statistic"`
	Parameter   record.Named[float64] `field:"parameter,omit"`
	P           *float64              `field:"p.value,omit"`
	Alternative string                `field:"alternative,omit"`
	Method      string                `field:"method"`
	Data        string                `field:"data.name,late"`
}

// Class implements record.Record.
func (HTest) Class() []string { return []string{"htest"} }

// Origin implements record.Record.
func (HTest) Origin() string { return "the result of a test" }

// NewHTest makes the result of an estimator's test. statistic is the name of its statistic.
func NewHTest(method, data, statistic string, t diagnose.Test) HTest {
	h := HTest{Method: method, Data: data, P: &t.P}
	h.Statistic.Add(statistic, t.Statistic)
	names := []string{"df"}
	if len(t.DF) > 1 {
		names = []string{"df1", "df2"}
	}
	for i, df := range t.DF {
		h.Parameter.Add(names[i], float64(df))
	}
	return h
}

// Tests implements Tested. Of several parameters it gives the first.
func (h HTest) Tests() []Test {
	return value.Map(h.Statistic.Values, func(statistic float64) Test {
		t := Test{
			Method:    strings.TrimSpace(h.Method),
			Statistic: statistic,
			P:         math.NaN(),
			Parameter: math.NaN(),
		}
		if h.P != nil {
			t.P = *h.P
		}
		if h.Parameter.Len() > 0 {
			t.Parameter = h.Parameter.Values[0]
		}
		return t
	})
}

// Levels names critical values at 10%, 5% and 1%.
func Levels(cv [3]float64) record.Named[float64] {
	return record.Name([]string{"10%", "5%", "1%"}, cv[:])
}
