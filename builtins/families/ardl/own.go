package ardl

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// filter gives the weight of each lag.
type filter map[int]float64

// after is the filter that applies f to the result of inner.
func (f filter) after(inner filter) filter {
	product := filter{}
	for a, x := range f {
		for b, y := range inner {
			product[a+b] += x * y
		}
	}
	maps.DeleteFunc(product, func(_ int, weight float64) bool { return weight == 0 })
	return product
}

// underlying is a series that an own term may be built on: y, a regressor, or a partial sum.
type underlying struct {
	values    []float64
	variables []int // of the model; a split regressor counts for both its parts
}

// reading is one way to take a term as lags of a base.
type reading struct {
	underlying
	filter filter
}

// ownFinder finds the terms of a model that are made of lags of its own variables. The
// text of a term suggests its readings, and its values decide among them. So lag() may
// run either way, and a user's own L or d is never mistaken for the library's.
type ownFinder struct {
	source *sample.Source
	data   ardl.Data
	bases  map[string]underlying // by their text
}

// findOwn returns the own terms of some data, whose regressors before any split are whole. It
// also names the other terms that use every variable of the left side, and so may hold its future.
func findOwn(
	source *sample.Source, data ardl.Data, whole []ardl.Series, frames []*formula.Frame,
) (own []ardl.OwnTerm, fromY []string) {
	o := newOwnFinder(source, data, whole)
	left := formula.Names(frames[0].Terms.Variables[0])
	for i, frame := range frames {
		inExog := i > 0
		for _, term := range frame.Terms.Terms {
			label := frame.Terms.Label(term)
			var found []ardl.OwnTerm
			if len(term) == 1 {
				found = o.match(frame.Terms.Variables[term[0]], label, inExog, frame.Formula.Scope)
			}
			own = append(own, found...)
			var used []string
			for _, variable := range term {
				used = append(used, formula.Names(frame.Terms.Variables[variable])...)
			}
			unused := func(name string) bool { return !slices.Contains(used, name) }
			if found == nil && len(left) > 0 && !slices.ContainsFunc(left, unused) &&
				!o.otherField(frame, term) {
				fromY = append(fromY, label)
			}
		}
	}
	return own, fromY
}

// otherField reports whether y is a field such as d$y, and a term does not mention that field.
func (o ownFinder) otherField(frame *formula.Frame, term []int) bool {
	y := o.data.Y.Name
	return strings.ContainsAny(y, "$[") && !strings.Contains(frame.Terms.Label(term), y)
}

func newOwnFinder(source *sample.Source, data ardl.Data, whole []ardl.Series) ownFinder {
	o := ownFinder{source, data, map[string]underlying{data.Y.Name: {data.Y.Values, []int{0}}}}
	v := 1
	for _, x := range whole {
		if data.X[v-1].Name == x.Name {
			o.bases[x.Name] = underlying{x.Values, []int{v}}
			v++
			continue
		}
		o.bases[x.Name] = underlying{x.Values, []int{v, v + 1}}
		o.bases["pos("+x.Name+")"] = underlying{data.X[v-1].Values, []int{v}}
		o.bases["neg("+x.Name+")"] = underlying{data.X[v].Values, []int{v + 1}}
		v += 2
	}
	return o
}

// match returns the columns of one term that are own terms.
func (o ownFinder) match(e ast.Expr, label string, inExog bool, scope value.Scope) []ardl.OwnTerm {
	readings := o.readings(e, filter{0: 1}, scope)
	columns := o.data.X
	if inExog {
		columns = o.data.Exog
	}
	var found []ardl.OwnTerm
	for j, column := range columns {
		if ofTerm := column.Name == label || inExog && strings.HasPrefix(column.Name, label); !ofTerm {
			continue
		}
		for _, r := range readings {
			if itself := !inExog && r.variables[0] == j+1; !itself && o.explains(r, column.Values) {
				found = append(found, ardl.OwnTerm{InExog: inExog, Index: j, Weights: r.weights()})
				break
			}
		}
	}
	return found
}

// readings peels the lags and changes from e, to which outer is
// applied. Those of the innermost base come first.
func (o ownFinder) readings(e ast.Expr, outer filter, scope value.Scope) []reading {
	const most = 1000
	var all []reading
	if call, ok := e.(*ast.Call); ok && len(call.Args) > 0 {
		operand := call.Args[max(slices.IndexFunc(call.Args, func(a ast.Arg) bool { return a.Name == "x" }),
			0)].Value
		for _, f := range o.filters(call, scope) {
			all = append(all, o.readings(operand, outer.after(f), scope)...)
			if len(all) > most {
				break
			}
		}
	}
	if b, known := o.bases[ast.Deparse(e)]; known && len(outer) > 0 {
		all = append(all, reading{b, outer})
	}
	return all
}

// filters lists what one call may do to its operand.
func (o ownFinder) filters(call *ast.Call, scope value.Scope) []filter {
	name := ast.Deparse(call.Fn)
	name = name[strings.LastIndex(name, ":")+1:]
	if name == "(" || name == "I" {
		return []filter{{0: 1}}
	}
	if !slices.Contains([]string{"L", "d", "lag", "diff"}, name) {
		return nil
	}
	var all []filter
	for _, shift := range o.source.Shifts(call, scope) {
		if !(math.Abs(shift) < math.MaxInt32) {
			continue
		}
		k := int(shift)
		change := filter{0: 1}
		change[k]--
		switch name {
		case "L":
			all = append(all, filter{k: 1})
		case "lag":
			all = append(all, filter{max(k, -k): 1})
		case "d":
			all = append(all, change)
		case "diff": // k may be its lag or its differences
			all = append(all, change, change.after(change), filter{0: 1, 1: -2, 2: 1})
		}
	}
	return all
}

// explains reports whether a column is that reading of the past of its base.
func (o ownFinder) explains(r reading, column []float64) bool {
	rest := slices.Clone(column)
	size := make([]float64, len(column))
	for lag, weight := range r.filter {
		if lag < 0 || lag == 0 && r.variables[0] == 0 {
			return false
		}
		for row, earlier := range o.data.Grid.Earlier(len(column), lag) {
			term := math.NaN()
			if earlier >= 0 {
				term = weight * r.values[earlier]
			}
			rest[row] -= term
			size[row] += math.Abs(term)
		}
	}
	compared := false
	for row, gap := range rest {
		if math.Abs(gap) > 1e-12*size[row] {
			return false
		}
		compared = compared || !math.IsNaN(gap)
	}
	return compared
}

func (r reading) weights() []ardl.LagWeight {
	var all []ardl.LagWeight
	for _, v := range r.variables {
		for _, lag := range slices.Sorted(maps.Keys(r.filter)) {
			all = append(all, ardl.LagWeight{Variable: v, Lag: lag, Weight: r.filter[lag]})
		}
	}
	return all
}
