package paper

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/internal/lazy"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// labels is the argument of that name. It rewrites terms as a paper writes them, and renames variables.
type labels struct {
	on    bool
	names record.Named[string] // the new name of each variable, the longest variable first
}

// Read implements args.Custom.
func (l *labels) Read(a args.Arg) {
	v := a.Opt()
	switch {
	case v == nil:
	case v.Kind() == value.KindLogical:
		l.on = a.Bool()
	case v.Kind() != value.KindCharacter || !allNamed(v) || slices.Contains(a.Strings(), value.NAString):
		panic(a.Refuse(`TRUE, or new names such as c(LRY = "Income")`))
	default:
		l.on = true
		old := value.Names(v)
		order := value.Span(0, v.Len())
		slices.SortStableFunc(order, func(i, j int) int { return len(old[j]) - len(old[i]) })
		l.names = record.Name(numeric.Pick(old, order), numeric.Pick(a.Strings(), order))
	}
}

func allNamed(v value.Value) bool {
	return value.Names(v) != nil && !slices.Contains(value.Names(v), "")
}

var (
	lagSuffix   = lazy.Regexp(`^(.+)\.(?:l([0-9]+)|(t|[0-9]+))$`)
	lagCall     = lazy.Regexp(`^L\(([^,]+?)(?:, ([0-9]+))?\)$`)
	panelLag    = lazy.Regexp(`^LAG\(([^,]+), ([0-9]+)(?:, [^,]+)?\)$`)
	changeCall  = lazy.Regexp(`^d\(([^,]+)\)$`)
	partialSums = lazy.Regexp(`_(pos|neg)\b`)
)

// term writes one without renaming it: ΔLRY(t−1) for d.LRY.1. Only
// in a model with lags does such an ending mean a lag.
func (l labels) term(t fit.Term, lagged bool) string {
	name := strings.ReplaceAll(t.Label, "`", "")
	if !l.on {
		return t.Label
	}
	parts := lagSuffix().FindStringSubmatch(name)
	switch {
	case name == "(Intercept)" || lagged && name == "const":
		return "Constant"
	case !lagged || parts == nil || t.Part == fit.LongRun:
		return calledTerm(name)
	case t.Part == fit.Adjustment:
		return "ECT(t−1)"
	}
	variable, isChange := strings.CutPrefix(parts[1], "d.")
	variable = calledTerm(variable)
	if isChange {
		variable = "Δ" + variable
	}
	if lag := cmp.Or(parts[2], parts[3]); lag != "t" { // a VAR writes x.l1
		return variable + "(t−" + lag + ")"
	}
	return variable + "(t)"
}

// calledTerm rewrites the calls L(x, 2), LAG(x, 2, unit) and d(x).
func calledTerm(name string) string {
	if parts := changeCall().FindStringSubmatch(name); parts != nil {
		return "Δ" + calledTerm(parts[1])
	}
	if parts := panelLag().FindStringSubmatch(name); parts != nil {
		return parts[1] + "(t−" + parts[2] + ")"
	}
	if parts := lagCall().FindStringSubmatch(name); parts != nil && !strings.HasPrefix(parts[1], "L(") {
		return calledTerm(parts[1]) + "(t−" + cmp.Or(parts[2], "1") + ")"
	}
	return name
}

// text renames the variables in any text, and marks their rises and falls.
func (l labels) text(text string) string {
	if !l.on {
		return text
	}
	signed := partialSums().ReplaceAllStringFunc(plainName(text), func(suffix string) string {
		if suffix == ardl.PosSuffix {
			return "⁺"
		}
		return "⁻"
	})
	return l.renamed(signed)
}

// renamed replaces each variable that stands as a whole word, in one pass.
func (l labels) renamed(text string) string {
	inWord := func(r rune) bool { return r != 'Δ' && (unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_') }
	var out strings.Builder
	for at := 0; at < len(text); {
		before, _ := utf8.DecodeLastRuneInString(text[:at])
		found := slices.IndexFunc(l.names.Names, func(old string) bool {
			rest, starts := strings.CutPrefix(text[at:], old)
			after, _ := utf8.DecodeRuneInString(rest)
			return starts && !inWord(before) && !inWord(after)
		})
		if found < 0 {
			out.WriteByte(text[at])
			at++
			continue
		}
		out.WriteString(l.names.Values[found])
		at += len(l.names.Names[found])
	}
	return out.String()
}
