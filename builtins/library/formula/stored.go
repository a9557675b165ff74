package formula

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

const weightsColumn = "(weights)"

var termsClass = value.Strs("terms", "formula")

// TermsValue is the formula as a fit keeps it in its field terms.
func (f *Frame) TermsValue() *value.Language {
	attrs := []value.Attr{
		value.F("term.labels", value.New(f.Terms.Labels())),
		value.F("order", value.New(value.Map(f.Terms.Terms, func(t Term) int32 { return int32(len(t)) }))),
		value.F("intercept", value.Int(int(value.ToBool(f.Terms.Intercept)))),
		value.F("response", value.Int(int(value.ToBool(f.Terms.HasResponse)))),
		value.F("class", termsClass),
	}
	if f.recipes != nil {
		attrs = append(attrs, value.F("predvars", &value.Language{Expr: ast.NewCall("list", f.recipes...)}))
	}
	if f.constants != nil {
		attrs = append(attrs, value.F("constants", value.Record(f.constants...)))
	}
	return value.WithAttrs(f.Formula, attrs).(*value.Language)
}

// noteConstants keeps what the terms use that is neither in the data nor has a value for each row.
func (f *Frame) noteConstants(t *eval.Thread, data *value.List) {
	f.constants = nil
	for _, name := range Names(f.Formula.Expr) {
		if column(data, name) != nil {
			continue
		}
		if v := t.Lookup(name, f.Formula.Scope); v != nil &&
			value.IsAtomic(v) && v.Len() < f.Rows && !isSeries(v) {
			f.constants = append(f.constants, value.F(name, v))
		}
	}
}

// WithConstants gives the terms of a fit that was read from a
// file, and so has lost its scope, its constants again.
func WithConstants(t *eval.Thread, terms *value.Language) *value.Language {
	constants, ok := value.GetAttr(terms, "constants").(*value.List)
	if !ok || terms.Scope != nil || !isFormula(terms.Expr) {
		return terms
	}
	scope := t.Eval(terms.Expr, constants, nil).(*value.Language).Scope
	return value.WithAttrs(&value.Language{Expr: terms.Expr, Scope: scope}, terms.Attrs()).(*value.Language)
}

// Value is the model frame, as a fit keeps it in its field model.
func (f *Frame) Value() *value.List {
	names := value.Map(f.Terms.Variables, variableName)
	columns := slices.Clip(f.Columns)
	if f.Weights != nil {
		names = append(names, weightsColumn)
		columns = append(columns, value.New(f.Weights))
	}
	out := value.New(columns).With("names", value.New(names)).With("terms", f.TermsValue()).With("row.names",
		f.rowLabels)
	return out.Classed("data.frame").With("na.action", f.Omitted)
}

// StoredFrame is the inverse of Value.
func StoredFrame(model value.Value) *Frame {
	damaged := value.Errorf("the fit has no model frame that matches its formula; fit the model again")
	terms, ok := value.GetAttr(model, "terms").(*value.Language)
	if !ok || !value.IsFrame(model) || !isFormula(terms.Expr) {
		panic(damaged)
	}
	f := unevaluated(terms, nil)
	list := model.(*value.List)
	f.Rows = value.FrameRows(model)
	f.rowLabels = value.GetAttr(model, "row.names")
	f.Omitted = value.GetAttr(model, "na.action")
	for _, e := range f.Terms.Variables {
		v := column(list, variableName(e))
		if v == nil || !value.IsAtomic(v) {
			panic(damaged)
		}
		if rows, _ := value.Shape(v); rows != f.Rows {
			panic(damaged)
		}
		f.Columns = append(f.Columns, v)
	}
	if weights, ok := column(list, weightsColumn).(*value.Double); ok {
		f.Weights = weights.Data
	}
	return f
}

// Levels is a fit's field xlevels: the levels of each factor or text on the right side.
func (f *Frame) Levels(h value.Host) *value.List {
	var fields []value.Field
	for j, v := range f.Columns {
		if (j > 0 || !f.Terms.HasResponse) && (value.IsFactor(v) || v.Kind() == value.KindCharacter) {
			_, levels := categories(h, v)
			fields = append(fields, value.F(variableName(f.Terms.Variables[j]), value.New(levels)))
		}
	}
	return value.Record(fields...)
}
