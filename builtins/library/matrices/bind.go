package matrices

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func binding() []*eval.Builtin {
	return []*eval.Builtin{
		{Name: "cbind", Params: "..., deparse.level = 1", Example: "x <- 1:2\ncbind(x, square = x^2)",
			Doc: "Joins vectors, matrices or data frames side by side. Time series are aligned by their time.",
			Fn:  func(c *eval.Call) value.Value { return bind(c, true) }},
		{Name: "rbind", Params: "..., deparse.level = 1", Example: "rbind(a = 1:2, b = 3:4)",
			Doc: "Joins vectors, matrices or data frames one below another.",
			Fn:  func(c *eval.Call) value.Value { return bind(c, false) }},
	}
}

// bind is cbind if byColumn, and else rbind. Any argument may have a method.
func bind(c *eval.Call, byColumn bool) value.Value {
	dots, level := c.EachDot(), c.Int("deparse.level")
	for _, d := range dots {
		if method := c.Method(c.Name(), d.Value()); method != nil {
			return c.ApplyWithDots(method)
		}
	}
	along := 0
	if byColumn {
		along = 1
	}
	parts := value.Map(dots, eval.Dot.Value)
	length, crossLabels := commonExtent(parts, 1-along)
	var pieces []value.Value
	var labels []string
	for i, part := range parts {
		switch {
		case part.Kind() > value.KindList:
			panic(value.Errorf("argument %d is %s, which cannot be part of a matrix", i+1, value.Describe(part)))
		case value.IsMatrix(part):
			own := make([]string, value.Dim(part)[along])
			copy(own, value.DimNames(part, along))
			if labels = append(labels, own...); !byColumn {
				part = permute(c, part.(value.Vector), []int{1, 0})
			}
		case part.Len() == 0 && (length > 0 || part == value.Null):
			continue
		default:
			if part.Len() != length {
				if length%part.Len() != 0 || part.Len() > length {
					c.Warnf("argument %d has %d values, which do not fill %d evenly", i+1, part.Len(), length)
				}
				c.Reserve(length, 16)
				part = value.AsVector(part).Gather(value.Recycled(part.Len(), length))
			}
			labels = append(labels, label(dots[i], level))
		}
		pieces = append(pieces, part)
	}
	if pieces == nil {
		return value.Null
	}
	out, count := value.Bare(value.AsVector(value.Concat(c, pieces...))), len(labels)
	if !slices.ContainsFunc(labels, func(s string) bool { return s != "" }) {
		labels = nil
	}
	if value.SetMatrix(out, length, count, crossLabels, labels); !byColumn {
		return permute(c, out, []int{1, 0})
	}
	return out
}

func label(d eval.Dot, level int) string {
	if d.Name != "" || level == 0 || !d.Written() {
		return d.Name
	}
	if name, ok := d.Expr().(*ast.Name); ok {
		return name.Name
	} else if level == 2 {
		return ast.Deparse(d.Expr())
	}
	return ""
}

// commonExtent finds the length, and the labels, of the dimension k that the parts share.
func commonExtent(parts []value.Value, k int) (length int, labels []string) {
	first := slices.IndexFunc(parts, value.IsMatrix)
	for i, part := range parts {
		switch {
		case first < 0:
			length = max(length, part.Len())
		case !value.IsMatrix(part):
		case value.Dim(part)[k] != value.Dim(parts[first])[k]:
			panic(value.Errorf("argument %d has %d %s, and argument %d has %d", first+1, length, []string{"rows", "columns"}[k], i+1, value.Dim(part)[k]))
		default:
			if length = value.Dim(part)[k]; labels == nil {
				labels = value.DimNames(part, k)
			}
		}
	}
	for _, part := range parts {
		if labels == nil && part.Len() == length && !value.IsMatrix(part) {
			labels = value.Names(part)
		}
	}
	return length, labels
}
