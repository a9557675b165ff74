// Package stata reads Stata's .dta files of formats 113 to 119.
//
//	stata.go   from the rows to columns, as haven and as read_data give them
//	layout.go  the header, the descriptors, long strings and value labels
package stata

import (
	"context"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
)

// The storage types, by their codes from format 117. A smaller code is a string of that many bytes.
const (
	longestString  = 2045
	typeLongString = 32768
	typeDouble     = 65526
	typeFloat      = 65527
	typeLong       = 65528
	typeInt        = 65529
	typeByte       = 65530
)

// epoch is 1960-01-01, from which Stata counts.
const epoch = -3653

type variable struct {
	storage                       int
	name, format, labelSet, label string
}

// width is the number of bytes in a row, or 0 for an unknown type.
func (v variable) width() int {
	switch v.storage {
	case typeByte:
		return 1
	case typeInt:
		return 2
	case typeLong, typeFloat:
		return 4
	case typeDouble, typeLongString:
		return 8
	}
	if v.storage > longestString {
		return 0
	}
	return v.storage
}

// unit is the letter of a time format, such as 'q' for %tq, or else 0.
func (v variable) unit() byte {
	format := strings.TrimLeft(v.format, "%-")
	switch {
	case strings.HasPrefix(format, "d"):
		return 'd'
	case len(format) >= 2 && format[0] == 't':
		return format[1]
	}
	return 0
}

// Read returns the table of a file, with each column's label, format and value
// labels as attributes. With plain there are no such attributes, and a month, a
// quarter or a half-year becomes the Date on which it starts.
func Read(ctx context.Context, data []byte, plain bool) (*value.List, error) {
	f, err := parse(data)
	if err != nil {
		return nil, err
	}
	if err := work.Reserve(ctx, 16*float64(f.rows)*float64(len(f.variables))); err != nil {
		return nil, err
	}
	names, columns, offset := make([]string, len(f.variables)), make([]value.Value, len(f.variables)), 0
	progress := work.NewProgress(ctx, "reading variables", float64(len(f.variables)))
	defer progress.Done()
	for i, v := range f.variables {
		progress.Reach(float64(i))
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		column := f.column(v, offset, plain)
		if !plain {
			if v.label != "" {
				column.SetAttr("label", value.Str(v.label))
			}
			column.SetAttr("format.stata", value.Str(v.format))
			if labels, ok := f.labelSets[v.labelSet]; ok && column.Kind() == value.KindDouble {
				column.SetAttr("labels", labels)
			}
		}
		names[i], columns[i], offset = v.name, column, offset+v.width()
	}
	if f.err != nil {
		return nil, f.err
	}
	frame := value.Frame(names, columns)
	if f.label != "" && !plain {
		frame.SetAttr("label", value.Str(f.label))
	}
	return frame, nil
}

func (f *file) column(v variable, offset int, plain bool) value.Vector {
	cell := func(row int) []byte { return f.data[row*f.rowWidth+offset:][:v.width()] }
	if v.storage == typeLongString {
		return value.New(f.longStringColumn(cell))
	}
	if v.storage <= longestString {
		texts := make([]string, f.rows)
		for row := range texts {
			if row > 0 && slices.Equal(cell(row), cell(row-1)) {
				texts[row] = texts[row-1]
			} else {
				texts[row] = f.decode(cell(row))
			}
		}
		return value.New(texts)
	}
	numbers := make([]float64, f.rows)
	for row := range numbers {
		numbers[row] = f.number(v.storage, cell(row))
	}
	monthsIn := map[byte]int{'m': 1, 'q': 3, 'h': 6}[v.unit()]
	if v.unit() != 'd' && (!plain || monthsIn == 0) {
		return value.New(numbers)
	}
	for row, x := range numbers {
		switch {
		case !(math.Abs(x) < 1e7):
			numbers[row] = value.NAReal
		case monthsIn == 0:
			numbers[row] = x + epoch
		default:
			numbers[row] = value.DayOf(time.Date(1960, time.Month(1+monthsIn*int(math.Floor(x))), 1, 0, 0, 0, 0, time.UTC))
		}
	}
	return value.Dates(numbers...)
}

// number reads a cell. The top of each type's range holds the missing codes.
func (f *file) number(storage int, cell []byte) float64 {
	var x, firstMissing float64
	switch storage {
	case typeByte:
		x, firstMissing = float64(int8(cell[0])), 101
	case typeInt:
		x, firstMissing = float64(int16(f.order.Uint16(cell))), 32741
	case typeLong:
		x, firstMissing = float64(int32(f.order.Uint32(cell))), 2147483621
	case typeFloat:
		x, firstMissing = float64(math.Float32frombits(f.order.Uint32(cell))), 0x1p127
	default:
		x, firstMissing = math.Float64frombits(f.order.Uint64(cell)), 0x1p1023
	}
	if x < firstMissing {
		return x
	}
	return value.NAReal
}
