package text

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

// outline prints the compact description that str gives. It is passed by
// value, so a level can change it for the levels below.
type outline struct {
	*format.Printer
	digits, vecLen, listLen, maxLevel int
	fillLine                          bool // text shows as many elements as fit
	giveLength, giveAttr              bool
	index                             func(series value.Value) value.Value
	indent                            string
	level                             int
}

func (o outline) deeper() outline {
	value.CheckDepth(o.level)
	o.indent += " .."
	o.level++
	o.fillLine = false
	return o
}

func (o outline) show(v value.Value) {
	known := []string{"dim", "class"}
	switch v := v.(type) {
	case value.Function:
		head := ast.Deparse(&ast.Function{Params: v.Definition().Params, Body: &ast.Name{Name: "x"}})
		o.Printf("function %s  \n", head[strings.Index(head, "("):strings.LastIndex(head, ")")+1])
	case *value.Language:
		o.language(v)
		return
	case *value.List:
		o.list(v)
		known = []string{"names"}
		if value.IsFrame(v) {
			known = append(known, "class", "row.names")
		}
	case value.Vector:
		known = append(known, o.atomic(v)...)
	default:
		o.Printf(" NULL\n")
	}
	for _, a := range v.Attrs() {
		if o.giveAttr && !slices.Contains(known, a.Name) {
			o.Printf("%s- attr(*, %q)=", o.indent, a.Name)
			o.deeper().show(a.Value)
		}
	}
}

func (o outline) language(v *value.Language) {
	switch code := ast.Deparse(v.Expr); {
	case value.IsObject(v):
		o.Printf("Class 'formula'  language %s\n", code)
		if o.giveAttr {
			o.Printf("%s ..- attr(*, \".Environment\")=<environment: R_GlobalEnv> \n", o.indent)
		}
	case value.Mode(v, false) == "name":
		o.Printf(" symbol %s\n", code)
	default:
		o.Printf(" language %s\n", code)
	}
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

func (o outline) list(list *value.List) {
	inner := o.deeper()
	switch class := value.OldClass(list); {
	case value.IsFrame(list):
		if len(class) > 1 {
			o.Printf("Classes ‘%s’ and ", strings.Join(class[:len(class)-1], "’, ‘"))
		}
		o.Printf("'data.frame':\t%d obs. of  %s%s\n", value.FrameRows(list),
			plural(list.Len(), "variable"), ":"[:min(list.Len(), 1)])
		inner.giveLength = o.level > 0 && o.giveLength
	case list.Len() == 0 && value.Names(list) != nil:
		o.Printf(" Named list()\n")
	case list.Len() == 0:
		o.Printf(" list()\n")
	default:
		o.Printf("List of %d\n", list.Len())
	}
	if o.level >= o.maxLevel {
		return
	}
	names := make([]string, list.Len())
	copy(names, value.Map(value.Names(list), orNA))
	for i, name := range format.PadAll(names, 0, format.Left) {
		if i == o.listLen {
			o.Printf("%s [list output truncated]\n", o.indent)
			break
		}
		o.Printf("%s$ %s:", o.indent, name)
		inner.show(list.Data[i])
	}
}

var shortKinds = map[value.Kind]string{value.KindLogical: "logi", value.KindInteger: "int",
	value.KindDouble: "num", value.KindComplex: "cplx", value.KindCharacter: "chr"}

// atomic prints the line of a vector, and names the attributes that it has shown.
func (o outline) atomic(v value.Vector) []string {
	kind := shortKinds[v.Kind()]
	switch {
	case value.IsFactor(v):
		o.Printf(" Factor%s: %s\n", o.levels(value.Levels(v)), o.elements(v, 0))
		return []string{"levels"}
	case value.Inherits(v, "ts") && value.GetAttr(v, "tsp") != nil:
		span := value.Map(value.AsFloats(o.Host, value.GetAttr(v, "tsp")), func(x float64) string {
			return value.NumberText(x, o.digits, o.Scipen)
		})
		o.Printf(" Time-Series %s from %s to %s: %s\n", strings.TrimSpace(o.extent(v)),
			span[0], span[1], o.elements(v, 0))
		return []string{"tsp"}
	case value.Inherits(v, "Date") && v.Len() > 0:
		o.dates(v)
		return nil
	case value.Inherits(v, "xts"):
		o.xts(v)
		return value.Map(v.Attrs(), func(a value.Attr) string { return a.Name })
	case value.Inherits(v, "zoo"):
		o.series(v)
		return []string{"index", "dimnames", "frequency"}
	case value.GetAttr(v, "names") != nil:
		kind = "Named " + kind
	}
	if class := value.OldClass(v); class != nil {
		kind = "'" + class[0] + "' " + kind
	}
	if v.Len() == 0 && value.Dim(v) == nil && (o.giveLength || value.IsObject(v)) {
		o.Printf(" %s(0) \n", kind)
		return nil
	}
	head := " " + kind + " " + o.extent(v)
	if v.Len() == 0 {
		head = " " + kind + strings.TrimSpace(o.extent(v)) + " "
	}
	o.Printf("%s%s\n", head, o.elements(v, len(head)))
	return nil
}

func (o outline) extent(v value.Value) string {
	span := func(n int) string {
		if n == 0 {
			return "0 "
		}
		return "1:" + strconv.Itoa(n)
	}
	switch dim := value.Dim(v); {
	case len(dim) == 1:
		return "[" + span(dim[0]) + "(1d)] "
	case dim != nil:
		return "[" + strings.Join(value.Map(dim, span), ", ") + "] "
	case v.Len() == 1:
		return ""
	case o.giveLength:
		return "[" + span(v.Len()) + "] "
	}
	return " "
}

func (o outline) dates(v value.Vector) {
	extent := ""
	if o.giveLength {
		extent = fmt.Sprintf("[1:%d]", v.Len())
	}
	first := value.AsFloats(o.Host, v.Slice(0, min(v.Len(), 100)))
	if o.level > 0 {
		o.vecLen = min(o.vecLen, (o.Width-len(o.indent)-31)/19)
	}
	o.Printf(" Date%s, format: %s\n", extent, o.elements(value.New(value.Map(first, value.DateText)), 0))
}

// ends writes the first and the last time of an index.
func (o outline) ends(index value.Value) []string {
	both := value.Take(value.AsVector(index), []int{0, index.Len() - 1})
	return value.Map(value.AsStrings(o.Host, o.Methods.Format(both)), func(s string) string {
		return strings.TrimSpace(orNA(s))
	})
}

func (o outline) xts(v value.Vector) {
	index := o.index(v)
	rows, cols := value.Shape(v)
	ends := o.ends(index)
	o.Printf("An xts object on %s / %s containing: \n  Data:    %s [%d, %d]\n",
		ends[0], ends[1], v.Kind(), rows, cols)
	if names := value.ColNames(v); len(names) > 5 {
		o.Printf("  Columns: %s ... with %s\n", strings.Join(names[:5], ", "), plural(cols-5, "more column"))
	} else if names != nil {
		o.Printf("  Columns: %s\n", strings.Join(names, ", "))
	}
	o.Printf("  Index:   %s [%d] (TZ: \"UTC\")\n", value.Class(index)[0], rows)
}

func (o outline) series(v value.Vector) {
	index := o.index(v)
	ends := o.ends(index)
	o.Printf("‘zoo’ series from %s to %s\n", ends[0], ends[1])
	o.Printf("  Data:")
	o.show(value.Without(v, "class", "index", "frequency"))
	o.Printf("  Index: ")
	o.show(index)
}

// levels shows levels until they pass 13 columns.
func (o outline) levels(levels []string) string {
	var shown []string
	used := 0
	for _, level := range levels {
		if used > 13 {
			shown = append(shown, "..")
			break
		}
		shown = append(shown, quoted(level))
		used += 3 + format.Width(level)
	}
	return strings.TrimSuffix(" w/ "+plural(len(levels), "level")+" "+strings.Join(shown, ","), " ")
}

func quoted(s string) string {
	if s == value.NAString {
		return "NA"
	}
	return ast.QuoteString(s)
}

// elements writes the first few; used is the room that the line has taken so far.
func (o outline) elements(v value.Vector, used int) string {
	n := min(max(o.count(v, used), 0), v.Len())
	var cells []string
	switch text, isText := v.(*value.Character); {
	case isText:
		cells = value.Map(text.Data[:n], quoted)
	case value.Inherits(v, "yearqtr") || value.Inherits(v, "yearmon"):
		cells = value.AsStrings(o.Host, o.Methods.Format(value.Take(v, value.Span(0, n))))
	default:
		style := format.Style{
			Digits: o.digits,
			Scipen: o.Scipen,
			Trim:   true,
			Marks:  format.Marks{DropZeros: true},
		}
		cells = format.Vector(o.Host, v.Slice(0, n), style)
	}
	if n < v.Len() {
		cells = append(cells, "...")
	}
	return strings.Join(cells, " ")
}

func (o outline) count(v value.Vector, used int) int {
	times := func(factor float64) int { return int(math.RoundToEven(factor * float64(o.vecLen))) }
	switch v := v.(type) {
	case *value.Logical:
		return times(1.5)
	case *value.Complex:
		return times(0.75)
	case *value.Double:
		if slices.ContainsFunc(v.Data[:min(v.Len(), times(2.5))], o.isLong) {
			return times(1.25)
		}
	case *value.Character:
		if !o.fillLine {
			return o.vecLen
		}
		n := 0
		room := o.Width - 4 - 3*o.level - max(used-3, 0)
		for ; n < v.Len(); n++ {
			room -= 3 + format.Width(orNA(v.Data[n]))
			if room <= 0 {
				break
			}
		}
		return max(n, 1)
	}
	return times(2.5)
}

// isLong reports whether x needs more digits than are shown.
func (o outline) isLong(x float64) bool {
	if math.IsNaN(x) || x == 0 {
		return false
	}
	if math.Abs(x) <= 1e-10 || math.Abs(x) >= 1e10 {
		return true
	}
	kept, _ := value.Significant(x, value.TextDigits-1)
	return kept > o.digits
}
