package base

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/eval"
)

// loadedPackages are those that a script has named in library or require.
type loadedPackages struct{ names []string }

// Loaded reports whether the script has asked for a package. A few
// functions then read their arguments as that package does.
func Loaded(t *eval.Thread, name string) bool {
	return slices.Contains(eval.State[loadedPackages](t).names, name)
}

func noteLoaded(t *eval.Thread, name string) {
	if !Loaded(t, name) {
		s := eval.State[loadedPackages](t)
		s.names = append(s.names, name)
	}
}
