// Package models_test holds what is promised of all the estimators alike.
package models_test

import (
	"context"
	"math"
	"reflect"
	"testing"

	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/arima"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/fevar"
	"github.com/tsl-lang/tsl/models/markov"
	"github.com/tsl-lang/tsl/models/ols"
	"github.com/tsl-lang/tsl/models/qardl"
)

func TestUnfittedModelsGiveErrors(t *testing.T) {
	plausible := map[reflect.Type]any{
		reflect.TypeFor[context.Context](): t.Context(),
		reflect.TypeFor[int]():             1,
		reflect.TypeFor[float64]():         0.9,
		reflect.TypeFor[ardl.Form]():       ardl.Levels,
		reflect.TypeFor[bounds.Case]():     bounds.Intercept,
		reflect.TypeFor[[]float64]():       []float64{1},
	}
	for _, model := range []any{
		&ardl.Model{}, &arima.Model{}, &fevar.Model{}, &markov.Model{}, &ols.Model{}, &qardl.Model{},
	} {
		for method, call := range reflect.ValueOf(model).Methods() {
			var args []reflect.Value
			for in := range call.Type().Ins() {
				if v, ok := plausible[in]; ok {
					args = append(args, reflect.ValueOf(v))
				} else {
					args = append(args, reflect.Zero(in))
				}
			}
			func() {
				defer func() {
					if p := recover(); p != nil {
						t.Errorf("%T.%s panics: %v", model, method.Name, p)
					}
				}()
				for _, result := range call.Call(args) {
					if result.Type() == reflect.TypeFor[error]() && result.IsNil() {
						t.Errorf("%T.%s gives no error", model, method.Name)
					}
				}
			}()
		}
	}
}

func TestBadLevelsAndFormsGiveNoAnswer(t *testing.T) {
	for _, level := range []float64{0, 1, 5, -1, math.NaN()} {
		if got := bounds.Decide(bounds.Values{}, level) + new(ardl.Bootstrap).Decision(level); got != "" {
			t.Errorf("level %v decides %q", level, got)
		}
	}
	y := []float64{1, 3, 2, 5, 4, 7, 5, 9, 8, 8, 12, 10, 14, 11, 17, 15, 16, 20, 17, 22, 25, 21, 27, 24}
	x := make([]float64, len(y))
	for i := range x {
		x[i] = float64(i * i % 11)
	}
	m, err := ardl.Fit(t.Context(), ardl.Data{
		Y: ardl.Series{Name: "y", Values: y},
		X: []ardl.Series{{Name: "x", Values: x}},
	}, ardl.Options{})
	if err != nil {
		t.Fatal(err)
	}
	_, err = m.InForm(t.Context(), "EC", nil)
	if r2, _ := m.RSquared("EC"); err == nil || m.Response("EC") != nil ||
		m.Fitted("EC") != nil || !math.IsNaN(r2) {
		t.Error("the unknown form EC has an answer")
	}
}
