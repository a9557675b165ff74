package levels

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// ownTerm is an ardl.OwnTerm as it is stored.
type ownTerm struct {
	InExog    bool      `field:"in_exog"`
	Index     int       `field:"index"`
	Variables []int     `field:"variables"`
	Lags      []int     `field:"lags" len:"variables"`
	Weights   []float64 `field:"weights" len:"variables"`
}

// scope is an ardl.Scope as it is stored.
type scope struct {
	Highest []int `field:"maxlags"` // for each variable; negative if its order was given
	Foreign bool  `field:"foreign"`
}

// keepStructure stores the seasons, splits, own terms and search of a model.
func (f *Fit) keepStructure(m *ardl.Model) {
	f.Stored.Season = m.Season
	for _, s := range m.Splits {
		f.Asym = append(f.Asym, strings.TrimSuffix(m.Data.X[s.Rises].Name, ardl.PosSuffix))
		f.Stored.AsymIn = append(f.Stored.AsymIn, string(s.In))
	}
	for _, t := range m.Data.Own {
		stored := ownTerm{InExog: t.InExog, Index: t.Index}
		for _, w := range t.Weights {
			stored.Variables = append(stored.Variables, w.Variable)
			stored.Lags = append(stored.Lags, w.Lag)
			stored.Weights = append(stored.Weights, w.Weight)
		}
		f.Stored.Own = append(f.Stored.Own, stored)
	}
	if m.Searched() {
		f.Stored.Criterion = string(m.Scope.Criterion)
		f.Stored.Scope = &scope{
			Foreign: m.Scope.Foreign,
			Highest: value.Map(m.Scope.Lags, func(l ardl.Lags) int {
				if l.Search {
					return l.Order
				}
				return -1
			}),
		}
	}
}

func (s Stored) ownTerms() []ardl.OwnTerm {
	var terms []ardl.OwnTerm
	for _, stored := range s.Own {
		t := ardl.OwnTerm{InExog: stored.InExog, Index: stored.Index}
		for i, v := range stored.Variables {
			t.Weights = append(t.Weights,
				ardl.LagWeight{Variable: v, Lag: stored.Lags[i], Weight: stored.Weights[i]})
		}
		terms = append(terms, t)
	}
	return terms
}

func (f *Fit) splits(r record.Reader) []ardl.Split {
	var splits []ardl.Split
	for i, name := range f.Asym {
		s := ardl.Split{Rises: slices.Index(f.Regressors(), name+ardl.PosSuffix)}
		r.Need(s.Rises >= 0, "asym")
		if i < len(f.Stored.AsymIn) {
			s.In = ardl.AsymmetryIn(f.Stored.AsymIn[i])
		}
		splits = append(splits, s)
	}
	return splits
}

// restoreScope tells the model, whose lags are fixed, of the search that chose them.
func (f *Fit) restoreScope(r record.Reader, fixed []ardl.Lags) {
	stored := f.Stored.Scope
	if stored == nil && f.Stored.Criterion == "" {
		return
	}
	if stored == nil {
		stored = f.earlierScope(r)
	}
	r.Need(len(stored.Highest) == len(fixed), "model")
	s := ardl.Scope{
		Lags:      slices.Clone(fixed),
		Criterion: ardl.Criterion(f.Stored.Criterion),
		Foreign:   stored.Foreign,
	}
	for v, highest := range stored.Highest {
		if highest >= 0 {
			s.Lags[v] = ardl.UpTo(highest)
		}
	}
	m, err := f.Model.WithScope(s)
	r.Need(err == nil, "lags, sample or model")
	f.Model = m
}

// earlierScope works out the search of a fit that kept no scope. The default search is known by
// its size. Of any other only the best candidates tell, so it counts as one that cannot be repeated.
func (f *Fit) earlierScope(r record.Reader) *scope {
	const usual = ardl.DefaultMaxLag
	variables := f.Orders.Len()
	if f.Candidates == usual*math.Pow(usual+1, float64(variables-1)) && f.calledWithout("maxlags") {
		return &scope{Highest: slices.Repeat([]int{usual}, variables)}
	}
	s := &scope{Highest: slices.Repeat([]int{-1}, variables), Foreign: true}
	if f.Top == nil {
		return s
	}
	top := record.Field[record.Frame](r.Call, f.Top, f.Origin(), "top")
	for v, name := range f.Orders.Names {
		if orders, _ := top.Get(name); len(orders) > 0 && slices.Min(orders) < slices.Max(orders) {
			s.Highest[v] = int(slices.Max(orders))
		}
	}
	return s
}

// calledWithout reports whether the fit came from ardl or nardl without some argument.
func (f *Fit) calledWithout(name string) bool {
	if f.Call == nil {
		return false
	}
	call, ok := f.Call.Expr.(*ast.Call)
	return ok && (call.Callee() == "ardl" || call.Callee() == "nardl") &&
		!slices.ContainsFunc(call.Args, func(a ast.Arg) bool { return a.Name == name })
}
