package format

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tsl-lang/tsl/lang/value"
)

// The texts are those of R's format(x, digits = digits).
func TestNumbersAsInR(t *testing.T) {
	for _, test := range []struct {
		xs     []float64
		digits int
		want   []string
	}{
		{[]float64{1, 10.5, -100}, 7, []string{"   1.0", "  10.5", "-100.0"}},
		{[]float64{math.Pi}, 3, []string{"3.14"}},
		{[]float64{1e5}, 7, []string{"1e+05"}},
		{[]float64{123456}, 3, []string{"123456"}},
		{[]float64{1e-10, 1}, 7, []string{"1e-10", "1e+00"}},
		{[]float64{value.NAReal, math.NaN(), math.Inf(-1), 0.5}, 7, []string{"  NA", " NaN", "-Inf", " 0.5"}},
	} {
		if got := Numbers(test.xs, test.digits, 0); !slices.Equal(got, test.want) {
			t.Errorf("%v gives %q, want %q", test.xs, got, test.want)
		}
	}
}

func TestNumbersShareAWidthAndKeepTheirDigits(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		xs := make([]float64, 3)
		digits := 1 + random.IntN(14)
		for i := range xs {
			xs[i] = random.NormFloat64() * math.Pow(10, float64(random.IntN(20)-10))
		}
		texts := Numbers(xs, digits, 0)
		for i, text := range texts {
			read, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
			if err != nil || len(text) != len(texts[0]) ||
				math.Abs(read/xs[i]-1) > 0.51*math.Pow(10, float64(1-digits)) {
				t.Fatalf("%v at %d digits gives %q", xs, digits, texts)
			}
		}
	}
}

func TestWidthCountsColumns(t *testing.T) {
	for text, want := range map[string]int{"gdp": 3, "日本": 4, "e\u0301": 1} {
		if got := Width(text); got != want {
			t.Errorf("%q is %d wide, want %d", text, got, want)
		}
	}
}
