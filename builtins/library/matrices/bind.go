package matrices

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func binding() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    "cbind",
			Params:  "..., deparse.level = 1",
			Copies:  true,
			Example: "x <- 1:2\ncbind(x, square = x^2)",
			Doc: "Joins vectors, matrices or data frames side by side. " +
				"Time series are aligned by their time.",
			Fn: func(c *eval.Call) value.Value { return bind(c, true) },
		},
		{Name: "rbind", Params: "..., deparse.level = 1", Copies: true, Example: "rbind(a = 1:2, b = 3:4)",
			Doc: "Joins vectors, matrices or data frames one below another.",
			Fn:  func(c *eval.Call) value.Value { return bind(c, false) }},
	}
}

// bind is cbind if byColumn, and else rbind. Any argument may have a method.
func bind(c *eval.Call, byColumn bool) value.Value {
	dots := c.EachDot()
	level := c.Int("deparse.level")
	parts, _ := c.Dots()
	for _, part := range parts {
		if method := c.Method(c.Name(), part); method != nil {
			return c.ApplyWithDots(method)
		}
	}
	along := 0
	if byColumn {
		along = 1
	}
	length, crossLabels := commonExtent(parts, 1-along)
	pieces := make([]value.Value, 0, len(parts))
	count := 0
	repeated := make([]value.Value, 0, 4)
	var labels []string // as far as the last that is not empty
	for i, part := range parts {
		extent, own := 1, []string(nil)
		switch {
		case part.Kind() > value.KindList:
			panic(value.Errorf("argument %d is %s, which cannot be part of a matrix",
				i+1, value.Describe(part)))
		case value.IsMatrix(part):
			extent = int(value.Extents(part)[along])
			own = value.DimNames(part, along)
		case part.Len() == 0 && (length > 0 || part == value.Null):
			continue
		default:
			if part.Len() != length {
				if length%part.Len() != 0 || part.Len() > length {
					c.Warnf("argument %d has %d values, which do not fill %d evenly", i+1, part.Len(), length)
				}
				part = value.Repeated(c, value.AsVector(part), length)
				repeated = append(repeated, part)
			}
			own = []string{label(dots[i], level)}
		}
		if slices.ContainsFunc(own, func(s string) bool { return s != "" }) {
			labels = append(padded(labels, count), own...)
		}
		pieces = append(pieces, part)
		count += extent
	}
	if len(pieces) == 0 {
		return value.Null
	}
	if labels != nil {
		labels = padded(labels, count)
	}
	var out value.Vector
	if byColumn || length == 0 {
		out = value.AsVector(value.Concat(c, pieces...))
	} else {
		out = value.Stacked(c, pieces, length)
	}
	for _, part := range repeated {
		c.Spares().Recycle(part)
	}
	if byColumn {
		value.SetMatrix(out, length, count, crossLabels, labels)
	} else {
		value.SetMatrix(out, count, length, labels, crossLabels)
	}
	return c.Fresh(out)
}

// padded fills labels up to n with empty ones.
func padded(labels []string, n int) []string { return append(labels, make([]string, n-len(labels))...) }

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
		case value.Extents(part)[k] != value.Extents(parts[first])[k]:
			panic(value.Errorf("argument %d has %d %s, and argument %d has %d", first+1,
				length, []string{"rows", "columns"}[k], i+1, value.Dim(part)[k]))
		default:
			length = int(value.Extents(part)[k])
			if labels == nil {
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
