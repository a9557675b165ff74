package tests

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/tsl-lang/tsl"
	"gonum.org/v1/gonum/mat"
)

func mustEval(t testing.TB, in *tsl.Interpreter, src string) tsl.Value {
	t.Helper()
	v, err := in.Eval(context.Background(), src)
	if err != nil {
		t.Fatalf("%s: %v", src, err)
	}
	return v
}

type observation struct {
	Date  time.Time `tsl:"date"`
	Y     float64   `tsl:"y"`
	Count *int
	Skip  string `tsl:"-"`
}

func TestConversionsGoBothWays(t *testing.T) {
	day := time.Date(1974, 1, 31, 0, 0, 0, 0, time.UTC)
	three := 3
	for _, test := range []struct {
		in   any
		same string
	}{
		{2.5, `2.5`}, {7, `7L`}, {int64(1) << 40, `2^40`}, {true, `TRUE`},
		{"é", `"é"`}, {day, `as.Date("1974-01-31")`},
		{[]float64{1, 2}, `c(1, 2)`}, {[]*int{&three, nil}, `c(3L, NA)`}, {[]string{}, `character()`},
		{map[string]float64{"b": 2, "a": 1}, `c(a = 1, b = 2)`},
		{map[string][]int{"p": {1, 2}}, `list(p = 1:2)`},
		{[]any{1.0, "a", nil}, `list(1, "a", NULL)`},
		{observation{day, 1, &three, ""}, `list(date = as.Date("1974-01-31"), y = 1, Count = 3L)`},
		{[]observation{{day, 1, nil, ""}, {day, 2, &three, ""}},
			`data.frame(date = as.Date("1974-01-31"), y = c(1, 2), Count = c(NA, 3L))`},
		{mat.NewDense(2, 3, []float64{1, 2, 3, 4, 5, 6}), `rbind(c(1, 2, 3), c(4, 5, 6))`},
	} {
		in := tsl.New(tsl.Options{})
		if err := in.Set("x", test.in); err != nil {
			t.Fatal(err)
		}
		if got := mustEval(t, in, `identical(x, `+test.same+`)`).String(); got != "[1] TRUE" {
			t.Errorf("Set(%#v) is not %s", test.in, test.same)
		}
		back := reflect.New(reflect.TypeOf(test.in))
		if err := mustEval(t, in, test.same).Decode(back.Interface()); err != nil ||
			!reflect.DeepEqual(back.Elem().Interface(), test.in) {
			t.Errorf("%s decodes to %#v: %v", test.same, back.Elem(), err)
		}
	}
}

func TestDecodeRefusesLoss(t *testing.T) {
	in := tsl.New(tsl.Options{})
	for src, dst := range map[string]any{
		`2.5`:             new(int),
		`NA`:              new(bool),
		`NA_character_`:   new(string),
		`300`:             new(uint8),
		`-1`:              new(uint),
		`1:2`:             new(float64),
		`"1"`:             new(float64),
		`1`:               new(string),
		`2`:               new(bool),
		`1e300`:           new(float32),
		`c(a = 1, a = 2)`: new(map[string]int),
		`c(1, 2)`:         new(map[string]int),
		`list(Y = 1)`:     new(observation),
		`sum`:             new(any),
		`1:3`:             new([2]int),
		`3`:               new(time.Time),
		`4`:               4,
		`factor("a")`:     new(int),
	} {
		if err := mustEval(t, in, src).Decode(dst); err == nil {
			t.Errorf("%s decodes into a %T", src, dst)
		}
	}
	var x float64
	if err := mustEval(t, in, `NA`).Decode(&x); err != nil || !math.IsNaN(x) {
		t.Errorf("NA gives %v, %v", x, err)
	}
}

func TestSetRefusesWhatHasNoForm(t *testing.T) {
	type loop struct{ Next *loop }
	cycle := &loop{}
	cycle.Next = cycle
	for _, v := range []any{
		make(chan int), map[int]int{1: 1}, uint64(1) << 60, "\xff", cycle, []*observation{nil},
	} {
		if err := tsl.New(tsl.Options{}).Set("x", v); err == nil || strings.Contains(err.Error(), "internal") {
			t.Errorf("Set(%T): %v", v, err)
		}
	}
}

func TestJSON(t *testing.T) {
	in := tsl.New(tsl.Options{})
	for src, want := range map[string]string{
		`c(1.5, NA, NaN, Inf)`:                                 `[1.5,null,null,null]`,
		`list(z = TRUE, a = NULL, f = y ~ x)`:                  `{"z":true,"a":null,"f":"y ~ x"}`,
		`data.frame(d = as.Date("2000-01-02"), f = factor(7))`: `[{"d":"2000-01-02","f":"7"}]`,
		`matrix(1:4, 2)`:                                       `[[1,3],[2,4]]`,
		`c(a = 1, a = 2)`:                                      `[1,2]`,
		`numeric()`:                                            `[]`,
	} {
		if got, err := json.Marshal(mustEval(t, in, src)); err != nil || string(got) != want {
			t.Errorf("%s gives %s, %v; want %s", src, got, err, want)
		}
	}
}

func TestValuesAreCopies(t *testing.T) {
	in := tsl.New(tsl.Options{})
	source := []float64{1, 2}
	if err := in.Set("x", source); err != nil {
		t.Fatal(err)
	}
	source[0] = 9
	mustEval(t, in, `x[2] <- 3`)
	before, _ := in.Get("x")
	mustEval(t, in, `x[2] <- 4`)
	if before.String() != "[1] 1 3" {
		t.Errorf("the value changed to %s", before)
	}
	if _, found := in.Get("pi"); found {
		t.Error("Get finds a builtin")
	}
}

func TestRegister(t *testing.T) {
	in := tsl.New(tsl.Options{})
	err := errors.Join(
		in.Register("total", func(_ context.Context, scale *float64, xs ...float64) (sum float64) {
			for _, x := range xs {
				sum += x
			}
			if scale != nil {
				sum *= *scale
			}
			return sum
		}, "scale"),
		in.Register("fail", func() error { return io.EOF }),
		in.Register("crash", func() { panic("boom") }))
	if err != nil {
		t.Fatal(err)
	}
	if got := mustEval(t, in, `rm(list = ls()); c(total(2, 1, 2), total(, 1, 2))`).String(); got != "[1] 6 3" {
		t.Errorf("got %s", got)
	}
	if _, err := in.Eval(context.Background(), `fail()`); !errors.Is(err, io.EOF) {
		t.Errorf("got %v", err)
	}
	if got := mustEval(t, in, `tryCatch(crash(), error = conditionMessage)`).String(); !strings.Contains(got,
		"boom") {
		t.Errorf("got %s", got)
	}
	for _, fn := range []any{nil, 1, func() (int, int) { return 0, 0 }} {
		if in.Register("f", fn) == nil {
			t.Errorf("registered a %T", fn)
		}
	}
	if in.Register("f", math.Abs, "a", "b") == nil || in.Register("f", math.Max, "a", "a") == nil {
		t.Error("registered wrong parameter names")
	}
}
