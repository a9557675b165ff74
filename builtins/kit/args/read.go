package args

import (
	"math"
	"reflect"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// param is one field of a struct of parameters.
type param struct {
	name, fallback string
	field          reflect.StructField
}

func (p param) read(a Arg, into reflect.Value) {
	if custom, ok := into.Addr().Interface().(Custom); ok {
		custom.Read(a)
		return
	}
	switch into.Kind() {
	case reflect.Pointer:
		target := reflect.New(into.Type().Elem())
		if result, ok := target.Interface().(record.Record); ok {
			ReadRecord(a, result)
			into.Set(target)
		} else if a.Opt() != nil {
			p.read(a, target.Elem())
			into.Set(target)
		}
	case reflect.Int:
		into.SetInt(int64(a.Call.Between(a.Name, p.limit("min", math.MinInt), p.limit("max", math.MaxInt))))
	case reflect.Float64:
		into.SetFloat(p.number(a))
	case reflect.Bool:
		into.SetBool(a.Bool())
	case reflect.String:
		into.SetString(p.text(a))
	default:
		into.Set(reflect.ValueOf(several(a, into.Type().Elem().Kind())))
	}
}

// ReadRecord decodes an argument that must be a result of r's class.
func ReadRecord(a Arg, r record.Record) {
	given := a.Value()
	if given.Kind() != value.KindList || !value.Inherits(given, r.Class()[0]) {
		panic(a.Refuse(r.Origin()))
	}
	record.Into(a.Call, given, r)
}

func (p param) limit(tag string, fallback int) int {
	if limit, err := strconv.Atoi(p.field.Tag.Get(tag)); err == nil {
		return limit
	}
	return fallback
}

func (p param) number(a Arg) float64 {
	if p.field.Tag.Get("is") == "level" {
		return a.Call.Level(a.Name)
	}
	return a.Float()
}

func (p param) text(a Arg) string {
	choices := strings.Fields(p.field.Tag.Get("of"))
	switch {
	case p.field.Tag.Get("is") == "caseless":
		return Caseless(a, choices...)
	case len(choices) > 0:
		return a.Call.Choice(a.Name, choices...)
	case strings.HasPrefix(p.fallback, "c("):
		return a.Call.Choice(a.Name)
	}
	return a.Call.String(a.Name)
}

// Caseless returns the choice that the first element of an argument names, in either case of letters.
func Caseless(a Arg, choices ...string) string {
	words, ok := a.Value().(*value.Character)
	if !ok || words.Len() == 0 || words.Data[0] == value.NAString {
		panic(a.Refuse(`one of "` + strings.Join(choices, `", "`) + `"`))
	}
	word := words.Data[0]
	for _, spelling := range []func(string) string{strings.Clone, strings.ToLower, strings.ToUpper} {
		for _, choice := range choices {
			if spelling(word) == spelling(choice) {
				return choice
			}
		}
	}
	lower := value.Map(choices, strings.ToLower)
	if i := value.UniquePrefix(strings.ToLower(word), lower); i >= 0 && word != "" {
		return choices[i]
	}
	return eval.Choose(a.Name, word, choices)
}

// several reads a slice. Its result is the operand of reflect.ValueOf.
func several(a Arg, kind reflect.Kind) any {
	switch kind {
	case reflect.Int:
		return a.Call.Ints(a.Name)
	case reflect.String:
		return a.Strings()
	}
	return a.Floats()
}
