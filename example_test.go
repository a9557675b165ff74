package tsl_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/tsl-lang/tsl"
)

func Example() {
	in := tsl.New(tsl.Options{})
	v, err := in.Eval(context.Background(), `
		data(denmark)
		ectest(ardl(LRM ~ LRY + IBO + IDE, denmark, lags = c(3, 1, 3, 2)), case = 2)`)
	if err != nil {
		log.Fatal(err)
	}
	var test struct {
		F float64 `tsl:"F"`
	}
	if err := v.Decode(&test); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("F = %.4f\n", test.F) // as in Natsiopoulos and Tzeremes (2022)
	// Output: F = 5.1168
}

func ExampleInterpreter_Set() {
	type row struct {
		Y float64 `tsl:"y"`
		X float64 `tsl:"x"`
	}
	in := tsl.New(tsl.Options{})
	if err := in.Set("d", []row{{3, 1}, {5, 2}, {7, 3}}); err != nil {
		log.Fatal(err)
	}
	v, _ := in.Eval(context.Background(), `round(coef(lm(y ~ x, d)), 6)`)
	text, _ := json.Marshal(v)
	fmt.Println(string(text))
	// Output: {"(Intercept)":1,"x":2}
}

func ExampleInterpreter_Register() {
	in := tsl.New(tsl.Options{Stdout: os.Stdout})
	if err := in.Register("repeated", strings.Repeat, "text", "times"); err != nil {
		log.Fatal(err)
	}
	if err := in.Run(context.Background(), "demo", strings.NewReader(`repeated(times = 2, "ab")`)); err != nil {
		log.Fatal(err)
	}
	// Output: [1] "abab"
}

func ExampleCompile() {
	program, err := tsl.Compile("double.tsl", `2 * x`)
	if err != nil {
		log.Fatal(err)
	}
	for _, x := range []float64{1, 21} {
		in := tsl.New(tsl.Options{})
		_ = in.Set("x", x)
		v, _ := in.Exec(context.Background(), program)
		fmt.Println(v)
	}
	// Output:
	// [1] 2
	// [1] 42
}

func ExampleError() {
	_, err := tsl.New(tsl.Options{MaxSteps: 1000}).Eval(context.Background(), `repeat {}`)
	var failure *tsl.Error
	fmt.Println(errors.Is(err, tsl.ErrLimit), errors.As(err, &failure) && failure.Line == 1)
	// Output: true true
}
