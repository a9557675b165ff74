package tests

import (
	"strings"
	"testing"

	"github.com/tsl-lang/tsl"
	"github.com/tsl-lang/tsl/builtins"
	"github.com/tsl-lang/tsl/builtins/kit/pages"
	"github.com/tsl-lang/tsl/lang/eval"
)

// isMethod reports whether b is generic.class for a generic of the library.
func isMethod(b *eval.Builtin) bool {
	for i := 1; i < len(b.Name); i++ {
		if generic := b.Name[:i]; b.Name[i] == '.' &&
			(generic == "Ops" || builtins.Library().Lookup(generic) != nil) {
			return true
		}
	}
	return false
}

// TestHelpExamples checks that each builtin has its help, and runs its example.
func TestHelpExamples(t *testing.T) {
	for _, area := range builtins.Library().Areas() {
		for _, b := range area.Builtins {
			t.Run(b.Name, func(t *testing.T) {
				t.Parallel()
				if b.Const == nil {
					b.Definition() // the parameters parse
				}
				if !isMethod(b) && b.Name[0] != '.' && (b.Example == "" || !strings.HasSuffix(b.Doc, ".")) {
					t.Errorf("it needs a Doc of whole sentences, and an Example")
				}
				mustRun(t, session(t, tsl.Options{}), b.Name, b.Example)
			})
		}
	}
}

// TestEveryArgumentIsExplained holds the help of the models, their tests and their methods to its sections.
func TestEveryArgumentIsExplained(t *testing.T) {
	for _, area := range builtins.Econometrics() {
		for _, b := range area.Builtins {
			if b.Pages == nil {
				if !isMethod(b) && b.Name[0] != '.' {
					t.Errorf("%s has no page of help", b.Name)
				}
				continue
			}
			page := pages.Of(b)
			for _, argument := range page.Arguments {
				if argument.Text == "" {
					t.Errorf("the help of %s does not explain %s", b.Name, argument.Names[0])
				}
			}
			if page.Result == "" || page.Method == "" || page.SeeAlso == "" || b.Example == "" {
				t.Errorf("the help of %s lacks its Result, Method, See also or Example", b.Name)
			}
			for other := range strings.SplitSeq(page.SeeAlso, ", ") {
				if builtins.Library().Lookup(other) == nil {
					t.Errorf("the help of %s points to %q, which does not exist", b.Name, other)
				}
			}
		}
	}
}
