package fit

import (
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Doubts is embedded last in a record, and holds what makes the result doubtful.
// A sound result has no cautions.
type Doubts struct {
	Cautions []string `field:"cautions,late"`
}

// Caution adds one. It says what is wrong, how much that matters, and what to do.
func (d *Doubts) Caution(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(d.Cautions, text) {
		d.Cautions = append(slices.Clip(d.Cautions), text)
	}
}

// Add adds those that are written already.
func (d *Doubts) Add(cautions ...string) {
	for _, text := range cautions {
		d.Caution("%s", text)
	}
}

// Warn raises each caution as a warning.
func (d Doubts) Warn(c *eval.Call) {
	for _, caution := range d.Cautions {
		c.Warnf("%s", caution)
	}
}

// Return encodes a new result, and raises its cautions as warnings.
func Return[R record.Record](c *eval.Call, r R) value.Value {
	result := record.Encode(r)
	Doubts{CautionsOf(result)}.Warn(c)
	return result
}

// CautionsOf returns the cautions of a result, or of the fit behind a summary.
// A data frame, a matrix or a list of parts keeps them in an attribute.
func CautionsOf(x value.Value) []string {
	places := []value.Value{value.GetAttr(x, "cautions")}
	if !value.IsFrame(x) {
		places = append(places, value.Get(x, "cautions"), value.Get(value.Get(x, "fit"), "cautions"))
	}
	for _, place := range places {
		if texts, ok := place.(*value.Character); ok {
			return texts.Data
		}
	}
	return nil
}

// Attach keeps the cautions, if there are any, in an attribute of a result that has no room for the field.
func (d Doubts) Attach(result value.Value) value.Value {
	if len(d.Cautions) == 0 {
		return result
	}
	return value.WithAttr(result, "cautions", value.Strs(d.Cautions...))
}
