package sample

import (
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// NumericColumns returns the columns of the data that hold plain numbers, but for those that time or unit use.
func (s *Source) NumericColumns() []ardl.Series {
	var variables []ardl.Series
	for _, column := range value.Fields(s.Data) {
		v := column.Value
		if !value.IsNumeric(v) || v.Kind() == value.KindLogical ||
			value.HasElementClass(v) || s.TimeUses(column.Name) {
			continue
		}
		if _, width := value.Shape(v); width != 1 {
			panic(value.Errorf("column %s of data has %d columns; give each as a column of its own",
				column.Name, width))
		}
		variables = append(variables, ardl.Series{
			Name:   column.Name,
			Values: formula.Numbers(s.call, column.Name, v),
		})
	}
	return variables
}

// Flags reads a logical argument that has one value for all variables, or one for each, in order or by name.
func Flags(a args.Arg, variables []string) []bool {
	given, ok := a.Value().(*value.Logical)
	if !ok || given.Len() != 1 && given.Len() != len(variables) || slices.Contains(given.Data, value.NABool) {
		panic(a.Refuse(fmt.Sprintf("TRUE or FALSE: one value, or one for each of the %d variables",
			len(variables))))
	}
	names := value.Names(given)
	flags := make([]bool, len(variables))
	for v, variable := range variables {
		at := v % given.Len()
		if names != nil {
			at = slices.Index(names, variable)
		}
		if at < 0 {
			panic(value.Errorf("%s has names, but none for %s; name every variable, or none", a.Name, variable))
		}
		flags[v] = given.Data[at] == value.True
	}
	return flags
}
