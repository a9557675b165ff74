package ardl

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// CoefTable is the matrix of some estimates with their t tests.
func CoefTable(e ardl.Estimates) *value.Double {
	return regress.CoefTable(e.Names, e.Coef, e.StdErrors(), float64(e.DF))
}

func longrun(c *eval.Call) value.Value {
	return CoefTable(value.Must(Model(c, fitArg(c, "fit")).LongRun(c.Context())))
}

func ecm(c *eval.Call) value.Value {
	fit := fitArg(c, "fit")
	return restate(c, fit, Model(c, fit), ardl.Form(c.Choice("form", results.Texts(forms)...)))
}

func vcov(c *eval.Call) value.Value {
	fit := fitArg(c, "object")
	m := Model(c, fit)
	var inLevels [][]float64
	if asked := readCovariance(c, "type", m.Covariance); asked != m.Covariance {
		inLevels = value.Must(m.CovarianceOf(c.Context(), asked))
	}
	e := value.Must(m.InForm(c.Context(), formOf(c, fit), inLevels))
	return results.Covariance(e.Names, e.Cov)
}

func confint(c *eval.Call) value.Value {
	return regress.ConfInt(c, results.Read(c, c.Arg("object"), aFit).Float("df.residual"))
}

func logLik(c *eval.Call) value.Value {
	m := Model(c, fitArg(c, "object"))
	return regress.LogLik(m.LogLik(), len(m.Coef)+1, m.N())
}

func modelMatrix(c *eval.Call) value.Value {
	m := Model(c, fitArg(c, "object"))
	c.Reserve(m.N()*len(m.Names), 8)
	return value.Matrix(slices.Concat(value.Must(m.Design(ardl.Levels))...), m.N(), len(m.Names), nil, m.Names)
}
