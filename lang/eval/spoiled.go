package eval

import (
	"errors"
	"fmt"

	"github.com/tsl-lang/tsl/lang/value"
)

// ErrSpoiled is found by errors.Is when a script reads a variable that Spoil has marked.
var ErrSpoiled = errors.New("spoiled")

// Spoil removes a global variable, and makes reading it an error until it is assigned afresh. It also hides
// an attached column or a constant of that name, but a function of the library can still be called.
// where names the statement that failed to make it, as in "line 12".
func (t *Thread) Spoil(name, where string) {
	sym := t.symbol(name)
	sym.global = binding{}
	sym.spoiled = where
}

// checkUnspoiled explains, at a site, a name that was not found because it is spoiled.
func (t *Thread) checkUnspoiled(sym *symbol, at *site) {
	if sym.spoiled != "" && sym.global.t == unset {
		t.site = at
		reason := fmt.Errorf("%q is %w: the statement at %s, which assigns it, failed",
			sym.name, ErrSpoiled, sym.spoiled)
		panic(value.Errorf("%w; mend that, or assign it afresh", reason))
	}
}
