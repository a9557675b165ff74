package eval

import (
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// allows reports whether a script may reach the builtin b.
//
// The host's list is asked wherever a script's word becomes a function: in the
// script's own code, in any lookup by a text, and in any expression that a
// builtin evaluates. The library's functions call one another freely, and a
// generic that is allowed reaches its methods.
func (t *Thread) allows(b *Builtin) bool {
	allow, name := t.config.Allow, b.Name
	switch {
	case allow == nil || b.Const != nil || name == "return" || name == "switch":
		return true
	case name == "?" || name == "??":
		return allow("help")
	case isForm(name) || !ast.IsSyntacticName(strings.TrimSuffix(name, "<-")): // an operator
		return true
	}
	generic := t.config.Library.GenericOf(name) // a method needs its generic too
	if base, ok := strings.CutSuffix(name, ".default"); ok {
		generic = base
	}
	return allow(name) && (generic == "" || allow(generic))
}

// CheckAllowed fails if name is a function of the library that the host keeps from scripts.
func (t *Thread) CheckAllowed(name string) {
	if b := t.config.Library.Lookup(name); b != nil && !t.allows(b) {
		panic(value.Errorf("no function %q%s", name, notAllowed))
	}
}

const notAllowed = "; the host does not allow it"

// checkGeneric keeps a script's UseMethod and NextMethod from leading to a builtin that is denied.
func (c *Call) checkGeneric(name string) {
	if c.config.Allow != nil && !c.frame.caller.layout.trusted {
		c.CheckAllowed(name)
	}
}
