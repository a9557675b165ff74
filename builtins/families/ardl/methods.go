package ardl

import (
	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

type fitArg struct {
	Fit levels.Arg `arg:"fit"`
}

type objectArg struct {
	Fit *levels.Fit `arg:"object"`
}

type ecmArgs struct {
	fitArg
	Form ardl.Form `arg:"form = 'ec'" of:"levels ec ec1"`
}

func ecm(c *eval.Call, a ecmArgs) value.Value {
	return a.Fit.Encode(a.Fit.Restated(c, a.Fit.Model, a.Form))
}

type vcovArgs struct {
	objectArg
	Type    *ardl.CovarianceKind `arg:"type = NULL" of:"ols HC0 HC1 HC2 HC3 HAC"`
	HACLags *int                 `arg:"hac_lags = NULL" min:"0"`
}

func vcov(c *eval.Call, a vcovArgs) value.Value {
	m, e := a.Fit.Model, a.Fit.Shown()
	if asked := changeCovariance(c, m.Covariance, "type", a.Type, a.HACLags); asked != m.Covariance {
		inLevels := value.Must(m.CovarianceOf(c.Context(), asked))
		e = value.Must(m.InForm(c.Context(), a.Fit.Form, inLevels))
	}
	return fit.BlockOf(e).Vcov()
}

func modelMatrix(c *eval.Call, a objectArg) value.Value {
	m := a.Fit.Model
	c.Reserve(m.N()*len(m.Names), 8)
	return record.ByColumns(value.Must(m.Design(ardl.Levels)), nil, m.Names).Value()
}

type plotArgs struct {
	Fit   *levels.Fit `arg:"x"`
	Which string      `arg:"which = c('fit', 'search')"`
	Style args.Arg    `arg:"..."`
}

func plotFit(c *eval.Call, a plotArgs) value.Value {
	if a.Which == "search" {
		return graphics.Draw(c, a.Fit.SearchChart(c))
	}
	return graphics.Draw(c, a.Fit.Chart(c))
}

// fitSummary is the result of summary. It prints as the report of its fit.
type fitSummary struct {
	Coefficients value.Value           `field:"coefficients"`
	Sigma        float64               `field:"sigma"`
	RSquared     float64               `field:"r.squared"`
	AdjRSquared  float64               `field:"adj.r.squared"`
	F            record.Named[float64] `field:"fstatistic,omit"`
	P            *float64              `field:"p.value,omit"`
	LogLik       float64               `field:"logLik"`
	Symmetry     value.Value           `field:"symtest,omit"`
	Fit          value.Value           `field:"fit"`
}

func (fitSummary) Class() []string { return []string{"summary.ardl"} }

func summary(c *eval.Call, a objectArg) value.Value {
	f := a.Fit
	s := fitSummary{
		Coefficients: f.Tested().Table(),
		Sigma:        f.Model.Sigma(),
		LogLik:       f.Model.LogLik(),
		Fit:          c.Arg("object"),
	}
	s.RSquared, s.AdjRSquared = f.RSquared()
	if test := value.Must(f.Model.FTest(c.Context())); f.Form == ardl.Levels && test.DF > 0 {
		s.F = record.Name([]string{"value", "numdf", "dendf"},
			[]float64{test.Statistic, float64(test.DF), float64(f.DF)})
		s.P = &test.P
	}
	if f.HasSymmetry() {
		s.Symmetry, _ = f.Symmetry(c, ardl.AdjustAuto)
	}
	return record.Encode(s)
}
