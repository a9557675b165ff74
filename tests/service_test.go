package tests

import (
	"database/sql"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/tsl-lang/tsl"
)

func TestJSONShapeDependsOnTheTypeAlone(t *testing.T) {
	in := tsl.New(tsl.Options{})
	for src, want := range map[string]string{
		`1`:                                      `[1]`,
		`numeric()`:                              `[]`,
		`c(a = 1)`:                               `{"a":1}`,
		`c(a = 1)[0]`:                            `{}`,
		`NULL`:                                   `null`,
		`c(NA, Inf)`:                             `[null,null]`,
		`c(a = 1, a = 2, 3)`:                     `{"a":1,"a.1":2,"3":3}`,
		`list(n = 1L, l = list("a"))`:            `{"n":[1],"l":[["a"]]}`,
		`diag(1)`:                                `[[1]]`,
		`rbind(x = c(b = 1, se = 2))`:            `[{"_row":"x","b":1,"se":2}]`,
		`data.frame(f = factor("u"), ok = TRUE)`: `[{"f":"u","ok":true}]`,
		`data.frame(x = 1:2)[2, , drop = FALSE]`: `[{"_row":"2","x":2}]`,
		`ts(5, start = c(2000, 2), frequency = 4)`: `[{"_row":2000.25,"value":5}]`,
		`zoo(cbind(p = 1), as.Date("2001-02-03"))`: `[{"_row":"2001-02-03","p":1}]`,
	} {
		if got, err := mustEval(t, in, src).JSON(t.Context()); string(got) != want {
			t.Errorf("%s gives %s, %v; want %s", src, got, err, want)
		}
	}
}

func TestSetJSON(t *testing.T) {
	in := tsl.New(tsl.Options{})
	for text, want := range map[string]string{
		`[1, null]`:                         `c(1, NA)`,
		`["a", null]`:                       `c("a", NA)`,
		`null`:                              `NA`,
		`[]`:                                `logical()`,
		`[1, "a"]`:                          `list(1, "a")`,
		`[[1], [2]]`:                        `list(1, 2)`,
		`{"b": true, "a": [1, 2]}`:          `list(b = TRUE, a = c(1, 2))`,
		`[{"y": 1}, {"x": "a", "y": null}]`: `data.frame(y = c(1, NA), x = c(NA, "a"))`,
	} {
		if err := in.SetJSON("x", []byte(text)); err != nil ||
			mustEval(t, in, "identical(x, "+want+")").String() != "[1] TRUE" {
			t.Errorf("%s gives %v, %v", text, mustEval(t, in, "x"), err)
		}
	}
	for _, text := range []string{
		``, `[1,`, `1 2`, `{"a": 1, "a": 2}`, `9007199254740993`, `1e999`, `"\u0000"`, strings.Repeat("[", 1e5),
	} {
		if err := in.SetJSON("x", []byte(text)); err == nil || strings.Contains(err.Error(), "internal") {
			t.Errorf("%.20s gives %v", text, err)
		}
	}
}

func TestSetTakesNullTypesAndWarnsOfClocks(t *testing.T) {
	var warnings []tsl.Warning
	in := tsl.New(tsl.Options{Warning: func(w tsl.Warning) { warnings = append(warnings, w) }})
	type row struct {
		X sql.NullFloat64
		S sql.Null[string]
		T sql.NullTime
	}
	noon := time.Date(2001, 2, 3, 12, 0, 0, 0, time.UTC)
	full := row{
		sql.NullFloat64{Float64: 2, Valid: true}, sql.Null[string]{V: "a", Valid: true},
		sql.NullTime{Time: noon, Valid: true},
	}
	if err := errors.Join(in.Set("d", []row{full, {}}), in.Set("n", sql.NullInt64{})); err != nil {
		t.Fatal(err)
	}
	mustEval(t, in, `stopifnot(identical(n, NA_integer_),
		identical(d, data.frame(X = c(2, NA), S = c("a", NA), T = as.Date(c("2001-02-03", NA)))))`)
	if len(warnings) != 1 || !strings.Contains(warnings[0].Message, "time of day") {
		t.Errorf("got %v", warnings)
	}
}

func TestRowTagTakesTimes(t *testing.T) {
	var rows []struct {
		Day   time.Time `tsl:",row"`
		Label string    `tsl:",row"`
		Value float64   `tsl:"value"`
	}
	err := mustEval(t, tsl.New(tsl.Options{}), `zoo(7, as.yearqtr("2001 Q2"))`).Decode(&rows)
	if got := fmt.Sprint(rows); err != nil || got != "[{2001-04-01 00:00:00 +0000 UTC 2001 Q2 7}]" {
		t.Errorf("got %s, %v", got, err)
	}
	if err := mustEval(t, tsl.New(tsl.Options{}), `data.frame(value = 1)`).Decode(&rows); err == nil {
		t.Error("rows without names filled a field for them")
	}
}

func TestAllowClosesEveryRoute(t *testing.T) {
	in := tsl.New(tsl.Options{Allow: func(name string) bool { return name != "sum" && name != "summary" }})
	for _, src := range []string{
		`sum(1)`, `f <- sum`, `base::sum(1)`, `do.call("sum", list(1))`,
		`get("sum")(1)`, `sapply(1, "sum")`, `match.fun("sum")`,
		`tapply(1, 1, "sum")`, `outer(1, 1, "sum")`, `Reduce("sum", 1:2)`,
		`Map("sum", 1)`, `sum.default(1)`, `summary.data.frame(1)`,
		`(function(x) UseMethod("sum"))(1)`, `with(list(), sum(1))`,
		`lm(as.formula("I(sum(1)) ~ 1"))`, `1 |> sum()`,
	} {
		if _, err := in.Eval(t.Context(), src); err == nil || !strings.Contains(err.Error(), `"sum`) {
			t.Errorf("%s gives %v", src, err)
		}
	}
	if _, err := in.Call(t.Context(), "sum", 1); err == nil {
		t.Error("Call reaches sum")
	}
	strict := tsl.New(tsl.Options{Allow: func(name string) bool { return name == "weighted.mean" }})
	mustEval(t, strict, `sum <- function(x) { for (i in 1:2) if (i %in% 2) return(x[i] * pi) }; `+
		`sum(1:2) + weighted.mean(1:2, 1:2)`)
}

func TestFSIsReadOnly(t *testing.T) {
	in := tsl.New(tsl.Options{FS: fstest.MapFS{"data/a.csv": {Data: []byte("x\n1\n")}}})
	mustEval(t, in, `data(a); setwd("data"); stopifnot(a$x == 1, read.csv("../data/a.csv")$x == 1, `+
		`list.files() == "a.csv")`)
	for _, src := range []string{
		`writeLines("", "b")`, `cat(1, file = "a.csv", append = TRUE)`, `tempdir()`, `readLines("none")`,
	} {
		if _, err := in.Eval(t.Context(), src); err == nil {
			t.Errorf("%s works", src)
		}
	}
}

func TestMaxWrite(t *testing.T) {
	for _, write := range []string{
		`writeLines(text, "a")`, `cat(text, file = "a", append = TRUE)`,
		`{ sink("a"); cat(text); sink() }`, `saveRDS(runif(100), "a")`,
	} {
		in := session(t, tsl.Options{MaxWrite: 5000})
		mustEval(t, in, `text <- strrep("a", 999);`+write)
		if _, err := in.Eval(t.Context(), `for (i in 1:20) try(`+write+`)`); !errors.Is(err, tsl.ErrLimit) {
			t.Errorf("%s gives %v", write, err)
		}
	}
}

func TestErrorsShowNoFlagAndNoOuterPath(t *testing.T) {
	dir := t.TempDir()
	in := tsl.New(tsl.Options{Dir: dir, MaxMemory: 1 << 20})
	for _, src := range []string{
		`numeric(1e6)`, `readLines("none")`, `readLines("../a")`, `png("../a.png")`, `writeLines("", "a/b")`,
		`f <- tempfile(); writeLines("x", f); readRDS(f)`,
	} {
		_, err := in.Eval(t.Context(), src)
		if err == nil || strings.Contains(err.Error(), "--") ||
			strings.Contains(err.Error(), filepath.Dir(dir)) {
			t.Errorf("%s gives %v", src, err)
		}
	}
}

func TestCompleteFormulasAndChoices(t *testing.T) {
	in := tsl.New(tsl.Options{})
	mustEval(t, in,
		`d <- data.frame(income = 1); other <- data.frame(index2 = 1); f <- function(ic = c("aic", "bic")) ic`)
	for text, want := range map[string][]string{
		`lm(y ~ x + L(in`:     {"income", "index2"},
		`lm(data = d, y ~ in`: {"income"},
		`f(ic = "`:            {"aic", "bic"},
		`ardl(y ~ x, ic = "b`: {"bic"},
	} {
		if _, got := in.Complete(text); !slices.Equal(got, want) {
			t.Errorf("%s completes to %q, want %q", text, got, want)
		}
	}
}
