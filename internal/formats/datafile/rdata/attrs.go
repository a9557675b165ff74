package rdata

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/lang/value"
)

// check refuses attributes that do not fit their vector, since the rest of tsl
// relies on them, and brings row names and an xts index to one form.
func (r *reader) check(v value.Vector) {
	if v.Attrs() == nil {
		return
	}
	r.checkLabels(v)
	r.checkShape(v)
	if tsp := value.GetAttr(v, "tsp"); tsp != nil && (tsp.Kind() != value.KindDouble || tsp.Len() != 3) {
		r.damaged("a series has no proper time")
	}
	if value.Inherits(v, "factor") {
		codes, ok := v.(*value.Integer)
		levels := value.GetAttr(v, "levels")
		if !ok || levels == nil || levels.Kind() != value.KindCharacter ||
			slices.ContainsFunc(codes.Data, func(code int32) bool {
				return code != value.NAInt &&
					(code < 1 || int(code) > levels.Len())
			}) {
			r.damaged("a factor does not fit its levels")
		}
	}
	if value.IsFrame(v) {
		r.checkFrame(v.(*value.List))
	}
	if value.Inherits(v, "xts") {
		roundIndex(v)
	}
}

func (r *reader) checkLabels(v value.Value) {
	if class := value.GetAttr(v, "class"); class != nil &&
		(class.Kind() != value.KindCharacter || class.Len() == 0) {
		r.damaged("a class is not text")
	}
	if names := value.GetAttr(v, "names"); names != nil &&
		(names.Kind() != value.KindCharacter || names.Len() != v.Len()) {
		r.damaged("the names of a vector do not fit it")
	}
}

func (r *reader) checkShape(v value.Vector) {
	var extents []int32
	if attr := value.GetAttr(v, "dim"); attr != nil {
		size := 1.0
		if dim, ok := attr.(*value.Integer); ok {
			extents = dim.Data
		}
		for _, n := range extents {
			size *= float64(n)
		}
		if len(extents) == 0 || slices.Min(extents) < 0 || size != float64(v.Len()) {
			r.damaged("the dimensions of an array do not fit it")
		}
	}
	value.CheckExtents(r, v)
	if attr := value.GetAttr(v, "dimnames"); attr != nil {
		lists, fits := attr.(*value.List)
		fits = fits && lists.Len() == len(extents)
		for k := 0; fits && k < len(extents); k++ {
			labels := lists.Data[k]
			fits = labels == value.Null ||
				labels.Kind() == value.KindCharacter && labels.Len() == int(extents[k])
		}
		if !fits {
			r.damaged("the labels of an array do not fit it")
		}
	}
}

func (r *reader) checkFrame(frame *value.List) {
	switch names := value.GetAttr(frame, "row.names").(type) {
	case nil, *value.Character:
	case *value.Integer:
		if value.HasAutoRowNames(frame) {
			frame.SetAttr("row.names", value.AutoRowNames(max(value.FrameRows(frame), 0)))
		}
	default:
		r.damaged("the row names of a data frame are %s", value.Describe(names))
	}
	if frame.Len() > 0 && value.GetAttr(frame, "names") == nil {
		r.damaged("the columns of a data frame have no names")
	}
	for _, column := range frame.Data {
		// A classed list, such as R's POSIXlt, has a length of its own.
		isRecord := column.Kind() == value.KindList && value.IsObject(column)
		if rows, _ := value.Shape(column); rows != value.FrameRows(frame) &&
			!isRecord && len(value.Dim(column)) <= 2 {
			r.damaged("the columns of a data frame differ in length")
		}
	}
}

// roundIndex moves the index of an xts of dates to the nearest midnight in UTC.
// Older releases of xts stored local midnight, and kept the class on the object.
func roundIndex(x value.Vector) {
	isDate := func(v value.Value, attr string) bool {
		class, ok := value.GetAttr(v, attr).(*value.Character)
		return ok && slices.Contains(class.Data, "Date")
	}
	index := value.GetAttr(x, "index")
	if index == nil || !isDate(index, "tclass") && !isDate(x, "tclass") && !isDate(x, ".indexCLASS") {
		return
	}
	var seconds []float64
	switch index := index.(type) {
	case *value.Double:
		seconds = index.Data
	case *value.Integer:
		seconds = value.Map(index.Data, value.IntToFloat)
	default:
		return
	}
	const day = 86400
	rounded := value.New(value.Map(seconds, func(s float64) float64 {
		return day * math.Round(s/day)
	})).Like(index)
	x.SetAttr("index", rounded.With("tzone", value.Str("UTC")).With("tclass", value.Str("Date")))
	for _, old := range []string{"tclass", "tzone", ".indexCLASS", ".indexTZ"} {
		x.SetAttr(old, nil)
	}
}
