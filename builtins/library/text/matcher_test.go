package text

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/tsl-lang/tsl/lang/value"
)

type unlimited struct{ value.Host }

func (unlimited) Reserve(int, int) {}

func TestWatchedSearchAgreesWithRegexp(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	letters := []rune("aab é\n")
	for _, source := range []string{
		``, `a`, `a*`, `a*?`, `^a`, `(?m)^.`, `b$`, `\b`, `\Ba`, `(a)|(b)`,
		`(a|ab)(é?)`, `(?i)A+ ?`, `\Qa`, `$`, `[^a]*`,
	} {
		for try := range 200 {
			m := value.Must(newMatcher(unlimited{}, source, try%2 == 0))
			m.steps = 2 * quickSearch
			text := make([]rune, random.IntN(9))
			for i := range text {
				text[i] = letters[random.IntN(len(letters))]
			}
			s := string(text)
			if got, want := slices.Collect(m.all(s, false)),
				m.first.FindAllStringSubmatchIndex(s, -1); !reflect.DeepEqual(got, want) {
				t.Fatalf("%q in %q: got %v, want %v", source, s, got, want)
			}
		}
	}
}
