package datafile

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/lazy"
	"github.com/tsl-lang/tsl/lang/value"
)

var countryHeading = lazy.Regexp(`(?i)country|geo|area|iso`)

// splitKeys tells the keys that name the country from those that name the series.
func (l *layout) splitKeys() (countries, series []int) {
	for k, name := range l.keyNames {
		if countryHeading().MatchString(name) {
			countries = append(countries, k)
		} else {
			series = append(series, k)
		}
	}
	return countries, series
}

// long stacks the countries: a row for each country and period, and a column for each series.
func (l *layout) long(ctx context.Context) (headed, error) {
	countryKeys, seriesKeys := l.splitKeys()
	if countryKeys == nil {
		return headed{}, fmt.Errorf("panel = TRUE needs a key whose heading holds country, geo, area or iso, "+
			"and the keys are %s; "+
			"rename one, or leave panel out", shown(strings.Join(l.keyNames, ", ")))
	}
	naming := l.preferCodes(l.varying(countryKeys))
	if len(naming) == 0 {
		naming = l.preferCodes(countryKeys)[:1]
	}
	var (
		countries           []Cell
		names               = []string{"country", l.timeName()}
		countryAt, columnAt = map[string]int{}, map[string]int{}
		seriesOf            = map[[2]int]int{}
	)
	seriesNames := l.seriesNames(seriesKeys)
	for series, country := range l.joined(naming) {
		pair := [2]int{positionOf(countryAt, country), 2 + positionOf(columnAt, seriesNames[series])}
		if pair[0] == len(countries) {
			countries = append(countries, Cell{Text: strings.Clone(country)})
		}
		if pair[1] == len(names) {
			names = append(names, seriesNames[series])
		}
		if _, repeated := seriesOf[pair]; repeated {
			return headed{}, fmt.Errorf("country %s has the series %s twice; remove one, or leave panel out",
				shown(country), shown(seriesNames[series]))
		}
		seriesOf[pair] = series
	}
	order := l.timeOrder(ctx)
	n := len(order)
	panel := table{
		rows: len(countries) * n, cols: len(names), hasKinds: l.hasKinds,
		at: func(row, col int) Cell {
			switch series, present := seriesOf[[2]int{row / n, col}]; {
			case col == 0:
				return countries[row/n]
			case col == 1:
				return l.periods[order[row%n]]
			case present:
				return l.at(order[row%n], series)
			}
			return Cell{}
		},
		place: func(row, col int) string {
			if col < 2 {
				return "the periods"
			}
			return l.place(order[row%n], seriesOf[[2]int{row / n, col}])
		},
	}
	return headed{table: panel, headings: textCells(names), isPanel: true}, panel.reserve(ctx)
}

// timeOrder lists the periods from the earliest.
func (l *layout) timeOrder(ctx context.Context) []int {
	order := value.Span(0, len(l.periods))
	texts := value.Map(l.periods, func(c Cell) string { return c.Text })
	if days, _ := ParsePeriods(ctx, texts); days != nil {
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(days[a], days[b]) })
	} else if l.timeName() == "year" {
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(texts[a], texts[b]) })
	}
	return order
}
