package eval

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/value"
)

// A shape is what scalar indices need to know of the attributes of a vector. A
// list of attributes never changes, so one place in the code keeps the last that it met.
type shape struct {
	attrs  []value.Attr
	dim    []int32
	labels [2][]string // the names, for one index; those of the rows and columns, for two
	plain  bool        // a cell is a bare element
	named  bool        // it is one but for its name, from the only labels that there are
}

var bareShape = shape{plain: true}

// of gives the shape of x, for so many indices. With keepsNames, a cell that would have a name is not plain.
func (s *shape) of(x value.Value, attrs []value.Attr, indices int, keepsNames bool) *shape {
	switch {
	case len(attrs) == 0:
		return &bareShape
	case len(attrs) != len(s.attrs) || &attrs[0] != &s.attrs[0]:
		s.learn(x, indices, keepsNames)
	}
	return s
}

func (s *shape) learn(x value.Value, indices int, keepsNames bool) {
	*s = shape{attrs: x.Attrs(), dim: value.Extents(x), plain: plainCells(x, indices, keepsNames)}
	switch {
	case value.IsObject(x):
	case indices == 1 && s.dim == nil:
		s.labels[0] = value.Names(x)
	case indices == 2 && len(s.dim) == 2 && value.Names(x) == nil:
		s.labels = [2][]string{value.DimNames(x, 0), value.DimNames(x, 1)}
	}
	s.named = !s.plain && (s.labels[0] == nil) != (s.labels[1] == nil)
}

// position is the cell among n that single numbers or names pick, or -1 if the indices are anything else.
func (s *shape) position(n int, indices []index) int {
	if len(indices) == 1 {
		return s.along(0, n, &indices[0])
	}
	if len(indices) == 0 || len(s.dim) != len(indices) {
		return -1
	}
	p := 0
	for k := len(indices) - 1; k >= 0; k-- {
		extent := int(s.dim[k])
		along := s.along(k, extent, &indices[k])
		if along < 0 {
			return -1
		}
		p = p*extent + along
	}
	return p
}

// along is position for dimension k alone, which has the extent n.
func (s *shape) along(k, n int, i *index) int {
	if i.t != boxed {
		return i.within(n)
	}
	if name := soleText(i.val); k < len(s.labels) && name != "" && name != value.NAString {
		return slices.Index(s.labels[k], name)
	}
	return -1
}

// namedCell is the number at position p of x, whose shape is named.
func (s *shape) namedCell(h value.Host, x *value.Double, p int) val {
	names, place := s.labels[0], p
	switch {
	case names == nil:
		names, place = s.labels[1], p/int(s.dim[0])
	case s.dim != nil:
		place = p % len(names)
	}
	return val{v: value.NamedNumber(h, x.Data[p], names, place), t: boxed, flag: fresh}
}

// within is the position, counted from 0, of a scalar index from 1 to n, and -1 for any other index.
func (i *index) within(n int) int {
	if i.t >= integer && i.count <= 1 && i.f >= 1 && i.f <= float64(n) {
		return int(i.f) - 1
	}
	return -1
}

// plainCells reports whether picking one cell of x gives a bare element.
func plainCells(x value.Value, indices int, keepsNames bool) bool {
	for _, attr := range x.Attrs() {
		switch attr.Name {
		case "class":
			if class := value.OldClass(x); len(class) != 1 || class[0] != "ts" {
				return false
			}
		case "names":
			if keepsNames {
				return false
			}
		case "dimnames":
			if keepsNames && (indices != 2 || value.DimNames(x, 0) == nil || value.DimNames(x, 1) == nil) {
				return false
			}
		}
	}
	return true
}
