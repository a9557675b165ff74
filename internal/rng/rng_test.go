package rng

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestStreamEqualsR(t *testing.T) {
	if got := New(1).word(); got != 1140351025 {
		t.Errorf("first output after set.seed(1) is %d", got)
	}
	s := New(42)
	got := fmt.Sprintf("%v | %v | %v | %v %v %v | %.17g",
		s.Sample(10, 10, false, func() {}), s.Sample(1e8, 2, false, func() {}),
		s.Weighted([]float64{.1, .4, .2, .3}, 3, false, func() {}),
		s.Binomial(20, .7), s.Binomial(20, .7), s.Binomial(20, .7), s.Normal())
	const want = "0 4 9 7 1 3 5 8 6 2 | 86947863 40705555 | 3 1 0 | 16 9 11 | -1.3888607011123393" // R 4.2.2
	got = strings.NewReplacer("[", "", "]", "").Replace(got)
	if got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestZeroStreamsDiffer(t *testing.T) {
	var a, b Stream
	if a.Uint64() == b.Uint64() {
		t.Error("two unseeded streams agree")
	}
}

func TestManyNormalsAreTheSingleOnes(t *testing.T) {
	many, single := New(1), New(1)
	for n := range 200 {
		draws := make([]float64, n)
		many.Normals(draws)
		for _, got := range draws {
			if want := single.Normal(); got != want {
				t.Fatalf("%d at once: got %v, want %v", n, got, want)
			}
		}
	}
}

func TestFewDrawsStartAPermutation(t *testing.T) {
	for seed := range uint32(2000) {
		few := New(seed).Sample(65, 8, false, func() {})
		all := New(seed).Sample(65, 65, false, func() {})
		if !slices.Equal(few, all[:8]) {
			t.Fatalf("seed %d: %v does not start %v", seed, few, all)
		}
	}
}
