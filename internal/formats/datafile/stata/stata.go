// Package stata reads Stata's .dta files of formats 105 to 119, and writes format 118.
//
//	stata.go   from the rows to columns, as haven and as read_data give them
//	layout.go  the header, the descriptors, long strings and value labels
//	write.go   a frame as a file
package stata

import (
	"context"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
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
// labels as attributes. With plain there are no such attributes, and every period,
// counted or spelled out, becomes the Date on which it starts.
func Read(ctx context.Context, data []byte, plain bool) (*datafile.Result, error) {
	f, err := parse(data)
	if err != nil {
		return nil, err
	}
	if err := work.Reserve(ctx, 16*float64(f.rows)*float64(len(f.variables))); err != nil {
		return nil, err
	}
	names := make([]string, len(f.variables))
	columns := make([]value.Value, len(f.variables))
	offset := 0
	progress := work.NewProgress(ctx, "reading variables", float64(len(f.variables)))
	defer progress.Done()
	for i, v := range f.variables {
		progress.Reach(float64(i))
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		column := f.column(v, offset)
		if plain || v.unit() == 'd' {
			column = f.dated(ctx, v, column, plain)
		}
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
	f.result.Frame = frame
	return &f.result, nil
}

func (f *file) column(v variable, offset int) value.Vector {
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
	return value.New(numbers)
}

// dated makes dates of a column with a time format, and with fromText of one that spells periods.
func (f *file) dated(ctx context.Context, v variable, column value.Vector, fromText bool) value.Vector {
	if texts, ok := column.(*value.Character); ok {
		if days, fiscal := datafile.ParsePeriods(ctx, texts.Data); fromText && days != nil && !fiscal {
			f.result.Notef("made dates of the text in column %s", v.name)
			return value.Dates(days...)
		}
		return column
	}
	unit := v.unit()
	if strings.IndexByte("cCdwmqh", unit) < 0 {
		return column
	}
	anyTime := false
	days := value.Map(column.(*value.Double).Data, func(count float64) float64 {
		day, hasTime := dayOf(count, unit)
		anyTime = anyTime || hasTime
		return day
	})
	if anyTime {
		f.result.Warnf("column %s has a time of day, which is dropped: tsl keeps only dates", v.name)
	}
	return value.Dates(days...)
}

// dayOf turns a count of some unit from 1960 into the day on which it starts.
func dayOf(count float64, unit byte) (day float64, hasTime bool) {
	if unit == 'c' || unit == 'C' {
		const millisecondsInDay, allLeapSeconds = 86400e3, 27e3
		days := math.Floor(count / millisecondsInDay)
		clock := count - days*millisecondsInDay
		// %tC counts leap seconds, which put its midnights up to 27 seconds late.
		hasTime = clock > 0 && (unit == 'c' || clock > allLeapSeconds)
		count, unit = days, 'd'
	}
	if !(math.Abs(count) < 1e7) {
		return value.NAReal, false
	}
	n := int(math.Floor(count))
	switch unit {
	case 'd':
		return count + epoch, hasTime
	case 'w':
		years := int(math.Floor(count / 52))
		return value.DayOf(time.Date(1960+years, time.January, 1+7*(n-52*years), 0, 0, 0, 0, time.UTC)), false
	case 'q':
		n *= 3
	case 'h':
		n *= 6
	}
	return value.DayOf(time.Date(1960, time.Month(1+n), 1, 0, 0, 0, 0, time.UTC)), false
}

// number reads a cell. The top of each type's range holds the missing codes:
// 27 of them, but only one before format 113.
func (f *file) number(storage int, cell []byte) float64 {
	var x, firstMissing float64
	switch storage {
	case typeByte:
		x = float64(int8(cell[0]))
		firstMissing = 101
	case typeInt:
		x = float64(int16(f.order.Uint16(cell)))
		firstMissing = 32741
	case typeLong:
		x = float64(int32(f.order.Uint32(cell)))
		firstMissing = 2147483621
	case typeFloat:
		x = float64(math.Float32frombits(f.order.Uint32(cell)))
		firstMissing = 0x1p127
	default:
		x = math.Float64frombits(f.order.Uint64(cell))
		firstMissing = 0x1p1023
	}
	if f.release < 113 {
		firstMissing += 26 // which leaves the limits of float and double as they are
	}
	const missingIn105 = 0x1p333
	if x < firstMissing && (f.release > 105 || x != missingIn105) {
		return x
	}
	return value.NAReal
}
