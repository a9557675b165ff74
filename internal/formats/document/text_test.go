package document

import (
	"testing"

	"github.com/tsl-lang/tsl/lang/value"
)

func TestText(t *testing.T) {
	tab := New("low", "high")
	tab.Title = []string{"Title"}
	tab.Notes = []string{"A note."}
	tab.Spans = []Span{{Head: "5%", First: 1, Count: 2}}
	tab.Add(Texts("円", "1.25", "10")...)
	tab.Section("Long run")
	tab.Add(Texts("x", "3")...)
	want := `Title

        5%
     low high
円  1.25   10
Long run
  x    3
A note.
`
	if got := Render(unlimited{}, "text", tab); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

type unlimited struct{ value.Host }

func (unlimited) Reserve(int, int) {}
