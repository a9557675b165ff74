package dist

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
)

func agrees(got, want, tol float64) bool {
	return got == want || math.Abs(got-want) <= tol*math.Abs(want)+1e-305
}

// Each line of the table is family, tail, x, two parameters and R 4.2.2's log probability.
// For F(40, 10000) above 50, where R's pf loses accuracy, it is the equivalent sum of dbinom terms.
func TestTailsAndQuantilesEqualR(t *testing.T) {
	type function = func(x, a, b float64, tail Tail) float64
	one := func(f func(x, a float64, tail Tail) float64) function {
		return func(x, a, _ float64, tail Tail) float64 { return f(x, a, tail) }
	}
	none := func(f func(x float64, tail Tail) float64) function {
		return func(x, _, _ float64, tail Tail) float64 { return f(x, tail) }
	}
	families := map[string][2]function{"norm": {none(PNorm), none(QNorm)}, "t": {one(PT), one(QT)},
		"chisq": {one(PChisq), one(QChisq)}, "f": {PF, QF}, "binom": {PBinom, QBinom}}
	table, err := os.ReadFile("testdata/log_tails.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(table)) {
		var family, side string
		var x, a, b, want float64
		if _, err := fmt.Sscan(line, &family, &side, &x, &a, &b, &want); err != nil {
			t.Fatal(err)
		}
		tail := Lower
		if side == "upper" {
			tail = Upper
		}
		p, q := families[family][0], families[family][1]
		if got := p(x, a, b, tail|Log); !agrees(got, want, 1e-11) {
			t.Errorf("log probability %v for %s", got, line)
		}
		if got := p(x, a, b, tail); !agrees(got, math.Exp(want), 1e-11) {
			t.Errorf("probability %v for %s", got, line)
		}
		if got := q(want, a, b, tail|Log); want < -1e-300 && !agrees(got, x, 1e-10) {
			t.Errorf("quantile %v for %s", got, line)
		}
	}
}

func TestDensitiesAreSlopes(t *testing.T) {
	const x, h = 1.3, 1e-5
	for name, pair := range map[string][2]float64{
		"norm":  {DNorm(x, false), PNorm(x+h, Lower) - PNorm(x-h, Lower)},
		"t":     {DT(x, 4.5, false), PT(x+h, 4.5, Lower) - PT(x-h, 4.5, Lower)},
		"chisq": {DChisq(x, 3, false), PChisq(x+h, 3, Lower) - PChisq(x-h, 3, Lower)},
		"f":     {DF(x, 3, 40, false), PF(x+h, 3, 40, Lower) - PF(x-h, 3, 40, Lower)},
		"binom": {DBinom(3, 10, 0.5, false), 120.0 / 1024 * 2 * h},
	} {
		if !agrees(pair[0], pair[1]/(2*h), 1e-8) {
			t.Errorf("%s: density %v, slope %v", name, pair[0], pair[1]/(2*h))
		}
	}
}

func TestEdges(t *testing.T) {
	inf := math.Inf(1)
	for i, pair := range [][2]float64{{QNorm(0, Lower), -inf}, {QT(1, 3, Lower), inf}, {QT(0.5, 3, Lower), 0},
		{PT(0, 3, Lower), 0.5}, {PT(-inf, 3, Lower), 0}, {PF(inf, 2, 3, Upper), 0},
		{PF(0.5, inf, inf, Lower), 0},
		{QChisq(0, 2, Lower), 0}, {QChisq(1, 2, Lower), inf},
		{QF(1, 2, 3, Upper), 0}, {QBinom(1, 9, 0.2, Lower), 9}} {
		if pair[0] != pair[1] {
			t.Errorf("edge %d: got %v, want %v", i, pair[0], pair[1])
		}
	}
	for i, x := range []float64{
		QNorm(2, Lower), PT(1, -1, Lower), QF(-1, 2, 3, Lower), PBinom(1, 2.5, 0.5, Lower),
	} {
		if !math.IsNaN(x) {
			t.Errorf("impossible call %d gives %v", i, x)
		}
	}
}
