package tsl_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"testing/fstest"

	"github.com/tsl-lang/tsl"
)

func ExampleInterpreter_Call() {
	v, err := tsl.New(tsl.Options{}).Call(context.Background(), "median", []float64{1, 2, 9})
	fmt.Println(v, err)
	// Output: [1] 2 <nil>
}

func ExampleNamed() {
	v, err := tsl.New(tsl.Options{}).Call(context.Background(), "round", 3.14159, tsl.Named("digits", 2))
	fmt.Println(v, err)
	// Output: [1] 3.14 <nil>
}

func ExampleInterpreter_SetJSON() {
	in := tsl.New(tsl.Options{})
	if err := in.SetJSON("d", []byte(`[{"y": 3, "x": 1}, {"y": null, "x": 2}]`)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Eval(context.Background(), `d$y`))
	// Output: [1]  3 NA <nil>
}

func ExampleValue_JSON() {
	ctx := context.Background()
	v, err := tsl.New(tsl.Options{}).Eval(ctx, `list(n = 1, table = rbind(x = c(estimate = 2, se = 0.5)))`)
	if err != nil {
		log.Fatal(err)
	}
	text, err := v.JSON(ctx)
	fmt.Println(string(text), err)
	// Output: {"n":[1],"table":[{"_row":"x","estimate":2,"se":0.5}]} <nil>
}

func ExampleValue_Decode_rowNames() {
	v, err := tsl.New(tsl.Options{}).Eval(context.Background(), `rbind(const = c(estimate = 1), x = 2)`)
	if err != nil {
		log.Fatal(err)
	}
	var rows []struct {
		Term     string  `tsl:",row"`
		Estimate float64 `tsl:"estimate"`
	}
	err = v.Decode(&rows)
	fmt.Println(rows, err)
	// Output: [{const 1} {x 2}] <nil>
}

func ExampleWarning() {
	in := tsl.New(tsl.Options{Warning: func(w tsl.Warning) { fmt.Println(w.Line, w.Column, w.Message) }})
	if _, err := in.Eval(context.Background(), "x <- 1\nwarning('too short')"); err != nil {
		log.Fatal(err)
	}
	// Output: 2 1 too short
}

func ExampleOptions_allow() {
	in := tsl.New(tsl.Options{Allow: func(name string) bool { return name == "sqrt" }})
	_, err := in.Eval(context.Background(), `sqrt(4) + Sys.time()`)
	fmt.Println(err)
	// Output: <eval>:1:11: no function "Sys.time"; the host does not allow it
}

func ExampleOptions_fS() {
	in := tsl.New(tsl.Options{FS: fstest.MapFS{"gdp.csv": {Data: []byte("gdp\n100\n103\n")}}})
	fmt.Println(in.Eval(context.Background(), `diff(read.csv("gdp.csv")$gdp)`))
	// Output: [1] 3 <nil>
}

func ExampleOptions_maxWrite() {
	dir, err := os.MkdirTemp("", "tsl")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	in := tsl.New(tsl.Options{Dir: dir, MaxWrite: 1000})
	_, err = in.Eval(context.Background(), `write.csv(data.frame(x = 1:1000), "x.csv")`)
	fmt.Println(errors.Is(err, tsl.ErrLimit))
	// Output: true
}
