// Package eviews reads the series on the first page of a workfile that starts with "New MicroTSP Workfile".
//
// The format has no official description. All is little-endian, and each entry below is offset:bytes.
//
//	file      80:4 H   114:4 objects + 1   124:2 frequency   128:4 first year   132:2 first period   140:4 n
//	object    70 bytes each, from H + 26:   14:4 position P   22:32 name, ended by NUL   62:2 kind
//	series    kind 44:   n at P:4, then n doubles from P + 22;   1e-37 is missing
package eviews

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/formats/datafile/textenc"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
)

const (
	headerSize = 144
	objectSize = 70
	seriesKind = 44
	missing    = 1e-37
	// epoch is 0001-01-01, from which the series DATEID counts days.
	epoch = -719162
)

var errCutShort = errors.New("the EViews workfile is damaged or cut short; fetch or save it again")

func short(data []byte, at int64) int64 { return int64(binary.LittleEndian.Uint16(data[at:])) }
func long(data []byte, at int64) int64  { return int64(binary.LittleEndian.Uint32(data[at:])) }

// Read returns the series, after a column of times if the workfile has them.
func Read(ctx context.Context, data []byte) (*datafile.Result, error) {
	if len(data) < headerSize {
		return nil, errCutShort
	}
	first := long(data, 80) + 26
	objects := long(data, 114) - 1
	n := long(data, 140)
	if objects < 0 || first+objects*objectSize > int64(len(data)) {
		return nil, errCutShort
	}
	var columns []value.Field
	var dateIDs []float64
	for at := first; at < first+objects*objectSize; at += objectSize {
		field, _, _ := bytes.Cut(data[at+22:at+54], []byte{0})
		name := textenc.UTF8OrWestern(field)
		if short(data, at+62) != seriesKind || name == "RESID" {
			continue
		}
		numbers, err := readSeries(data, name, long(data, at+14), n)
		if err := cmp.Or(err, ctx.Err(),
			work.Reserve(ctx, float64(len(columns)+1)*float64(8*n+256))); err != nil {
			return nil, err
		}
		if name == "DATEID" {
			dateIDs = numbers
		} else {
			columns = append(columns, value.Field{Name: name, Value: value.New(numbers)})
		}
	}
	if columns == nil {
		return nil, errors.New("the first page of the EViews workfile holds no series; " +
			"in EViews, save the page that you want as xlsx or CSV")
	}
	result := &datafile.Result{}
	if slices.ContainsFunc(dateIDs, func(x float64) bool { return x > 0 }) {
		columns = slices.Insert(columns, 0, value.Field{Name: "date", Value: datesOf(dateIDs, result)})
	} else if times, ok := headerTimes(data, int(n)); ok {
		columns = slices.Insert(columns, 0, times)
	}
	result.Frame = value.FrameOf(columns...)
	return result, nil
}

func readSeries(data []byte, name string, at, n int64) ([]float64, error) {
	const valuesAt = 22
	if at+valuesAt > int64(len(data)) {
		return nil, errCutShort
	}
	if length := long(data, at); length != n {
		return nil, fmt.Errorf("series %s has %d values, and the workfile %d; "+
			"in EViews, save the page as xlsx or CSV", name, length, n)
	}
	if at+valuesAt+8*n > int64(len(data)) {
		return nil, errCutShort
	}
	numbers := make([]float64, n)
	for i := range numbers {
		x := math.Float64frombits(binary.LittleEndian.Uint64(data[at+valuesAt+8*int64(i):]))
		if x == missing || math.IsNaN(x) {
			x = value.NAReal
		}
		numbers[i] = x
	}
	return numbers, nil
}

func datesOf(dateIDs []float64, result *datafile.Result) value.Value {
	if slices.ContainsFunc(dateIDs, func(x float64) bool { return x > math.Floor(x) }) {
		result.Warnf("series DATEID has a time of day, which is dropped: tsl keeps only dates")
	}
	return value.Dates(value.Map(dateIDs, func(x float64) float64 {
		if x >= 0 && x < 1e7 {
			return math.Floor(x) + epoch
		}
		return value.NAReal
	})...)
}

// headerTimes gives the years, quarters or months that the header describes.
func headerTimes(data []byte, n int) (column value.Field, ok bool) {
	frequency := int(short(data, 124))
	year := int(long(data, 128))
	period := max(int(short(data, 132)), 1)
	switch {
	case year < 1800 || year > 2200:
	case frequency == 1:
		years := make([]float64, n)
		for i := range years {
			years[i] = float64(year + i)
		}
		return value.Field{Name: "year", Value: value.New(years)}, true
	case (frequency == 4 || frequency == 12) && period <= frequency:
		days := make([]float64, n)
		for i := range days {
			month := time.Month(1 + (period-1+i)*12/frequency)
			days[i] = value.DayOf(time.Date(year, month, 1, 0, 0, 0, 0, time.UTC))
		}
		return value.Field{Name: "date", Value: value.Dates(days...)}, true
	}
	return column, false
}
