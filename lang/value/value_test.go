package value

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// host has no limit, and ignores warnings.
type host struct{}

func (host) Warnf(string, ...any) {}
func (host) Reserve(int, int)     {}
func (host) Spares() *Spares      { return nil }
func (host) Scipen() int          { return 0 }

// randomIndex is an index along n elements, in any form that stays within them.
func randomIndex(random *rand.Rand, n int) Value {
	picks := make([]int, random.IntN(4))
	for i := range picks {
		picks[i] = 1 + random.IntN(n)
	}
	switch random.IntN(6) {
	case 0:
		return nil
	case 1:
		return Num(-float64(1 + random.IntN(n)))
	case 2:
		return Range(host{}, float64(1+random.IntN(n)), float64(n))
	case 3:
		return Flags(Map(Span(0, n), func(int) bool { return random.IntN(2) == 0 })...)
	case 4:
		return Coerce(host{}, Ints(picks...), KindDouble)
	}
	return Ints(picks...)
}

// Gather and scatter must reach the cells that a loop over each index's positions does.
func TestIndexingReachesTheCellsOfItsPositions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		var dim []int
		var indices []Value
		want, size := []int{0}, 1
		for range 1 + random.IntN(4) {
			n := 1 + random.IntN(4)
			index := randomIndex(random, n)
			var cells []int
			for _, p := range Resolve(host{}, index, n, nil) {
				for _, inner := range want {
					cells = append(cells, inner+p*size)
				}
			}
			dim = append(dim, n)
			indices = append(indices, index)
			want = cells
			size *= n
		}
		x := Ints(Span(0, size)...).With("dim", Ints(dim...))
		if got := Subset(host{}, x, indices, DropFalse).(*Integer).Data; !slices.Equal(got,
			Ints(want...).Data) {
			t.Fatalf("%v of %v picks %v, want %v", indices, dim, got, want)
		}
		written := slices.Clone(x.Data)
		for k, cell := range want {
			written[cell] = int32(100 + k)
		}
		got := AssignSubset(host{}, x, indices, Ints(Span(100, 100+len(want))...), 0).(*Integer).Data
		if !slices.Equal(got, written) || !slices.Equal(x.Data, Ints(Span(0, size)...).Data) {
			t.Fatalf("%v of %v writes %v, want %v in a copy", indices, dim, got, written)
		}
	}
}

func TestWholeDivisionAgreesWithDoubles(t *testing.T) {
	for _, x := range []int32{-math.MaxInt32, -7, -6, 0, 5, math.MaxInt32} {
		for _, y := range []int32{-3, -1, 2, math.MaxInt32} {
			quotient := IntDiv.whole(x, y)
			remainder := Mod.whole(x, y)
			if quotient != int64(math.Floor(float64(x)/float64(y))) || quotient*int64(y)+remainder != int64(x) {
				t.Errorf("%d by %d gives %d and %d", x, y, quotient, remainder)
			}
		}
	}
}

func TestStackingIsJoiningTheTransposes(t *testing.T) {
	top := Ints(Span(0, 210)...)
	bottom := Nums(0.5, 1.5, 2.5)
	want := Concat(host{}, Transposed(host{}, top, 70, 3), bottom)
	if got := Transposed(host{}, Stacked(host{}, []Value{top, bottom}, 3),
		71, 3); !Identical(host{}, got, want) {
		t.Errorf("got %v", got)
	}
}

func TestMatchFindsTheFirstAtAnyLength(t *testing.T) {
	for _, n := range []int{3, 50} {
		table := Map(Span(0, 2*n), func(i int) string { return fmt.Sprint(i % n) })
		if got := Match(host{}, New(append(table[n:], "none")),
			New(table)); !slices.Equal(got, append(Span(0, n), -1)) {
			t.Errorf("got %v", got)
		}
	}
	if got := Match(host{}, Nums(NAReal, math.NaN()),
		Nums(math.NaN(), NAReal)); !slices.Equal(got, []int{1, 0}) {
		t.Errorf("NA and NaN match %v", got)
	}
}

func TestExpandedSizeCountsSharedPartsEachTime(t *testing.T) {
	var v Value = Num(1)
	for range 40 {
		v = New([]Value{v, v})
	}
	if size := ExpandedSize(v); size < 8<<40 {
		t.Errorf("2^40 doubles take %g bytes", size)
	}
}

func TestShapesAllocateNothing(t *testing.T) {
	m := Matrix(make([]float64, 6), 2, 3, nil, nil)
	allocations := testing.AllocsPerRun(10, func() {
		m.setAttrs(nil)
		SetMatrix(m, 3, 2, nil, nil)
		if Extents(m)[0] != 3 {
			t.Error("the shape is not set")
		}
	})
	if allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestPowersAndRemaindersHaveOneResultByEveryWay(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		x := math.Exp(3 * random.NormFloat64())
		exponents := make([]float64, 40)
		for i := range exponents {
			exponents[i] = 5 * random.NormFloat64()
			if i%2 == 0 {
				exponents[i] = math.Round(10 * exponents[i])
			}
		}
		all := make([]float64, len(exponents))
		powers(all, []float64{x}, exponents)
		for i, y := range exponents {
			if one := power(x, y); all[i] != one || y != math.Round(y) && one != math.Pow(x, y) {
				t.Fatalf("%v^%v is %v among many, %v alone and %v by math.Pow",
					x, y, all[i], one, math.Pow(x, y))
			}
			if got, want := remainder(y, x), math.Mod(y, x); got != want {
				t.Fatalf("the remainder of %v by %v is %v, want %v", y, x, got, want)
			}
		}
	}
}

func TestOrderIsStableAtEveryLength(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, n := range append(Span(0, 70), someKeys, someKeys+1) {
		xs := Map(Span(0, n), func(int) float64 { return float64(random.IntN(n) - n/2) })
		want := Span(0, n)
		slices.SortStableFunc(want, func(a, b int) int { return int(xs[a] - xs[b]) })
		if got := Order(host{}, false, SortKey{X: New(xs)}); !slices.Equal(got, want) {
			t.Fatalf("%v has the order %v", xs, got)
		}
		sorted := slices.Sorted(slices.Values(xs))
		SortFloats(host{}, xs)
		if !slices.Equal(xs, sorted) {
			t.Fatalf("got %v, want %v", xs, sorted)
		}
	}
}

func TestTruthTables(t *testing.T) {
	all := []Bool{False, True, NABool}
	for i, p := range all {
		for _, q := range all {
			for _, op := range []Op{And, Or} {
				x := slices.Repeat([]Bool{p, q, NABool}, 7)
				y := slices.Repeat([]Bool{q, p, p}, 7)
				for k, got := range Binary(host{}, op, New(x), New(y)).(*Logical).Data {
					if got != op.Logic(x[k], y[k]) {
						t.Errorf("%d %s %d is %d", x[k], op, y[k], got)
					}
				}
			}
		}
		if got := Not(host{}, Scalar(p)).(*Logical).Data[0]; got != []Bool{True, False, NABool}[i] {
			t.Errorf("!%d is %d", p, got)
		}
	}
}
