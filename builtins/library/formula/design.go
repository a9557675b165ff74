package formula

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// InterceptName labels the column of ones.
const InterceptName = "(Intercept)"

// Design is the right side of a model as numbers.
type Design struct {
	Names   []string
	Columns [][]float64 // may be the data's own; do not write to them
	Assign  []int       // the term of each column, from 1; 0 is the intercept

	factors []string
}

// Design builds the columns. A factor, text or logical gives treatment dummies;
// it keeps all its levels in a term whose margin is not in the model.
func (f *Frame) Design(t *eval.Thread) *Design {
	usual := len(f.Terms.Terms) + 1
	d := &Design{
		Names:   make([]string, 0, usual),
		Columns: make([][]float64, 0, usual),
		Assign:  make([]int, 0, usual),
	}
	if f.Terms.Intercept {
		d.Names = append(d.Names, InterceptName)
		d.Columns = append(d.Columns, slices.Repeat([]float64{1}, f.Rows))
		d.Assign = append(d.Assign, 0)
	}
	hasConstant := f.Terms.Intercept
	for k, term := range f.Terms.Terms {
		if len(term) == 1 && term[0] == 0 && f.Terms.HasResponse {
			t.Warnf("the response %s is on the right side too, and is dropped there", f.Terms.Label(term))
			continue
		}
		var product block
		for i, v := range term {
			name := ast.DeparseBiased(f.Terms.Variables[v], t.Scipen())
			var next block
			if codes, levels := categories(t, f.Columns[v]); levels == nil {
				next = numericBlock(t, name, f.Columns[v])
			} else {
				next = dummies(t, name, codes, levels, hasConstant && f.Terms.hasMargin(k, i))
				hasConstant = true
				if !slices.Contains(d.factors, name) {
					d.factors = append(d.factors, name)
				}
			}
			if i == 0 {
				product = next
			} else {
				product = product.times(t, next, f.Rows)
			}
		}
		d.Names = append(d.Names, product.names...)
		d.Columns = append(d.Columns, product.columns...)
		for range product.names {
			d.Assign = append(d.Assign, k+1)
		}
	}
	return d
}

// hasMargin reports whether term k, less its variable i, is empty or lies within an earlier term.
func (t *Terms) hasMargin(k, i int) bool {
	margin := slices.Delete(slices.Clone(t.Terms[k]), i, i+1)
	return len(margin) == 0 || slices.ContainsFunc(t.Terms[:k], func(earlier Term) bool {
		return !slices.ContainsFunc(margin, func(v int) bool { return !slices.Contains(earlier, v) })
	})
}

// Matrix is the design as model.matrix gives it.
func (d *Design) Matrix(rowNames []string) *value.Double {
	m := value.Matrix(slices.Concat(d.Columns...), len(rowNames), len(d.Names), rowNames, d.Names).
		With("assign", value.Ints(d.Assign...))
	if d.factors == nil {
		return m
	}
	return m.With("contrasts",
		value.New(slices.Repeat([]value.Value{value.Str("contr.treatment")}, len(d.factors))).
			Named(d.factors...))
}

// block is the columns of a variable or a term.
type block struct {
	names   []string
	columns [][]float64
}

func numericBlock(h value.Host, name string, v value.Value) (b block) {
	rows, cols := value.Shape(v)
	data := Numbers(h, name, v)
	labels := value.ColNames(v)
	if cols == 1 {
		return block{[]string{name}, [][]float64{data}}
	}
	if labels == nil {
		labels = value.Numbered(cols)
	}
	for j, label := range labels {
		b.names = append(b.names, name+label)
		b.columns = append(b.columns, data[j*rows:(j+1)*rows])
	}
	return b
}

func dummies(h value.Host, name string, codes []int32, levels []string, dropFirst bool) (b block) {
	if len(levels) < 2 {
		panic(value.Errorf("%s takes fewer than two values in the rows that are used, so it has no dummies; "+
			"leave it out", name))
	}
	h.Reserve(len(levels)*len(codes), 8)
	for k := int(value.ToBool(dropFirst)); k < len(levels); k++ {
		h.Reserve(len(codes), 8)
		b.names = append(b.names, name+strings.ReplaceAll(levels[k], value.NAString, "NA"))
		b.columns = append(b.columns, value.Map(codes, func(code int32) float64 {
			if code == value.NAInt {
				return value.NAReal
			}
			return float64(value.ToBool(int(code) == k+1))
		}))
	}
	return b
}

// times multiplies each column of b with each of other. Those of b vary fastest.
func (b block) times(h value.Host, other block, rows int) (out block) {
	h.Reserve(len(b.names)*len(other.names)*max(rows, 8), 8)
	for k, right := range other.columns {
		for j, left := range b.columns {
			product := value.Make[float64](h, rows).Data
			for i := range product {
				product[i] = left[i] * right[i]
			}
			out.names = append(out.names, b.names[j]+":"+other.names[k])
			out.columns = append(out.columns, product)
		}
	}
	return out
}

// categories gives the codes, from 1, and the levels of a factor, text or
// logical. The levels are nil for any other variable.
func categories(h value.Host, v value.Value) (codes []int32, levels []string) {
	if _, cols := value.Shape(v); cols != 1 {
		return nil, nil
	}
	switch v := v.(type) {
	case *value.Integer:
		if value.IsFactor(v) {
			return v.Data, append([]string{}, value.Levels(v)...)
		}
	case *value.Logical:
		return value.Map(v.Data, func(b value.Bool) int32 {
			return [...]int32{value.NAInt, 1, 2}[b+1]
		}), []string{"FALSE", "TRUE"}
	case *value.Character:
		factor := value.AsFactor(h, value.Bare(v))
		return factor.Data, value.Levels(factor)
	}
	return nil, nil
}

// codesOf finds each label among the levels. One that is not there gives NA.
func codesOf(labels, levels []string) []int32 {
	code := make(map[string]int32, len(levels))
	for k, level := range levels {
		code[level] = int32(k + 1)
	}
	return value.Map(labels, func(s string) int32 {
		if k, ok := code[s]; ok {
			return k
		}
		return value.NAInt
	})
}

// recoded makes a variable of new data a factor with the levels of the fit.
func recoded(h value.Host, name string, v value.Value, levels []string) value.Value {
	if !value.IsFactor(v) && v.Kind() != value.KindCharacter {
		panic(value.Errorf("%s was a factor or text in the fit, but is %s in the new data; "+
			"convert it with factor()", name, value.Describe(v)))
	}
	labels := value.AsStrings(h, v)
	codes := codesOf(labels, levels)
	for i, code := range codes {
		if code == value.NAInt && labels[i] != value.NAString {
			panic(value.Errorf("%s has the new level %q, for which the fit has no coefficient",
				name, labels[i]))
		}
	}
	return value.Factor(codes, levels)
}

func withoutUnusedLevels(factor *value.Integer) value.Value {
	levels := value.Levels(factor)
	used := make([]bool, len(levels))
	for _, code := range factor.Data {
		if code >= 1 && int(code) <= len(used) {
			used[code-1] = true
		}
	}
	if !slices.Contains(used, false) {
		return factor
	}
	var kept []string
	for k, level := range levels {
		if used[k] {
			kept = append(kept, level)
		}
	}
	return value.Factor(codesOf(value.Labels(factor), kept), kept)
}
