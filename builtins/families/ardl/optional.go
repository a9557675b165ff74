package ardl

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// maxOptionalCandidates is the default of maxcombs with optional
// regressors, whose search visits few of its candidates.
const maxOptionalCandidates = 1e15

// readOptional returns the names of the regressors that the search may drop. split are those of asym.
func (a ardlArgs) readOptional(x []ardl.Series, split []string) []string {
	optional := readPicked(a.Optional, x)
	for _, name := range optional {
		if slices.Contains(split, name) {
			panic(value.Errorf("%s is in both asym and optional; name only other regressors in optional", name))
		}
	}
	return optional
}

// estimate fits the model, and tells which regressors its search
// has dropped. That is nil if it could drop none.
func (a ardlArgs) estimate(
	c *eval.Call, data ardl.Data, opts ardl.Options, optional []string,
) (m *ardl.Model, dropped []string, err error) {
	if optional == nil {
		m, err = ardl.Fit(c.Context(), data, opts)
		return m, nil, err
	}
	if !c.Has("maxcombs") {
		opts.MaxCandidates = maxOptionalCandidates
	}
	names := sample.Names(data.X)
	m, err = ardl.FitOptional(c.Context(), data, opts, value.Map(names, func(name string) bool {
		return slices.Contains(optional, name)
	}))
	if err != nil {
		return nil, nil, err
	}
	kept := sample.Names(m.Data.X)
	return m, slices.DeleteFunc(names, func(name string) bool { return slices.Contains(kept, name) }), nil
}

// without gives the frame of a formula whose dropped terms are taken out.
func without(source *sample.Source, frame *formula.Frame, dropped []string) *formula.Frame {
	terms := *frame.Terms
	terms.Terms = slices.DeleteFunc(slices.Clone(terms.Terms), func(t formula.Term) bool {
		return slices.Contains(dropped, terms.Label(t))
	})
	return source.Frame(value.NewFormula(ast.NewCall("~", terms.Variables[0], terms.Right()),
		frame.Formula.Scope))
}
