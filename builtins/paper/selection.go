package paper

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/value"
)

// selection is the arguments keep and drop.
type selection struct{ keep, drop []*regexp.Regexp }

func patterns(param string, texts []string) []*regexp.Regexp {
	return value.Map(texts, func(text string) *regexp.Regexp {
		pattern, err := regexp.Compile(text)
		if err != nil {
			panic(value.Errorf("%s holds %q, which is no regular expression: %v", param, text, err))
		}
		return pattern
	})
}

// rank tells whether a row with these names stays, and its place among those of keep.
// A pattern also matches the very text that it is, so that log(x) needs no backslashes.
func (s selection) rank(names ...string) (rank int, stays bool) {
	matches := func(pattern *regexp.Regexp) bool {
		return slices.ContainsFunc(names, func(name string) bool {
			return pattern.MatchString(name) || strings.Contains(name, pattern.String())
		})
	}
	rank = slices.IndexFunc(s.keep, matches)
	return rank, (len(s.keep) == 0 || rank >= 0) && !slices.ContainsFunc(s.drop, matches)
}

func (s selection) given() bool { return len(s.keep)+len(s.drop) > 0 }

var errNothingLeft = errors.New("keep and drop leave no row; they are patterns of the names of terms")

// rows selects among those of a table by their words, and orders them within each section.
func (s selection) rows(t *document.Table) {
	type ranked struct {
		document.Row
		section, rank int
	}
	var kept []ranked
	section := 0
	for _, row := range t.Rows {
		if len(row.Cells) == 0 { // a heading, which stays first in its section
			section++
			kept = append(kept, ranked{row, section, math.MinInt})
			continue
		}
		var words []string
		for _, cell := range row.Cells {
			if cell.Kind == document.Words {
				words = append(words, cell.String())
			}
		}
		if rank, stays := s.rank(words...); stays {
			kept = append(kept, ranked{row, section, rank})
		}
	}
	slices.SortStableFunc(kept, func(a, b ranked) int {
		return cmp.Or(cmp.Compare(a.section, b.section), cmp.Compare(a.rank, b.rank))
	})
	t.Rows = value.Map(kept, func(r ranked) document.Row { return r.Row })
}
