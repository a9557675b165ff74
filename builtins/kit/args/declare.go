package args

import (
	"reflect"
	"strings"
	"sync"

	"github.com/tsl-lang/tsl/lang/eval"
)

// A declaration ties a builtin to the struct of its parameters.
type declaration struct {
	builtin *eval.Builtin
	fields  reflect.Type

	// Hundreds of builtins are declared at each start, and few are called, so params waits for the first call.
	once   sync.Once
	params []param
}

func declare(name string, fields reflect.Type) *declaration {
	b := &eval.Builtin{Name: name}
	var room [32]string
	usage := describe(b, fields, room[:0])
	b.Params = strings.ReplaceAll(strings.Join(usage, ", "), "'", `"`)
	return &declaration{builtin: b, fields: fields}
}

// describe appends the parameters of a struct to usage, and notes in b their choices and whether one is lazy.
func describe(b *eval.Builtin, fields reflect.Type, usage []string) []string {
	for i := range fields.NumField() {
		f := fields.Field(i)
		declared, tagged := f.Tag.Lookup("arg")
		if !tagged {
			if f.Anonymous {
				usage = describe(b, f.Type, usage)
			}
			continue
		}
		usage = append(usage, declared)
		if choices, ok := f.Tag.Lookup("of"); ok {
			if b.Choices == nil {
				b.Choices = map[string][]string{}
			}
			name, _, _ := strings.Cut(declared, " = ")
			b.Choices[name] = strings.Fields(choices)
		}
		if f.Type == reflect.TypeFor[Lazy]() {
			b.Lazy = true
		}
	}
	return usage
}

// read fills the struct of parameters from the arguments of a call.
func (d *declaration) read(c *eval.Call, into reflect.Value) {
	d.once.Do(d.findParams)
	for _, p := range d.params {
		p.read(Arg{c, p.name}, into.FieldByIndex(p.field.Index))
	}
}

func (d *declaration) findParams() {
	for _, f := range reflect.VisibleFields(d.fields) {
		if declared, tagged := f.Tag.Lookup("arg"); tagged {
			name, fallback, _ := strings.Cut(declared, " = ")
			d.params = append(d.params, param{name, fallback, f})
		}
	}
}
