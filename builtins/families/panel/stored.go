package panel

import (
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/panel"
)

// stored is all that makes a fit again, which report() does with the other estimators.
type stored struct {
	Units    []string                `field:"units"`
	Unit     []int                   `field:"unit,rows"`
	Period   []int                   `field:"period" len:"unit"`
	Series   record.Named[[]float64] `field:"series"` // y, then the regressors
	Exog     record.Named[[]float64] `field:"exog"`
	Subset   []bool                  `field:"subset" len:"unit"`
	Orders   []int                   `field:"orders" len:"series"` // the highest, where they are searched
	Searched []bool                  `field:"searched" len:"series"`
}

func store(d panel.Data, o panel.Options) stored {
	series := append([]ardl.Series{d.Y}, d.X...)
	if d.Subset == nil {
		d.Subset = slices.Repeat([]bool{true}, len(d.Unit))
	}
	return stored{
		Units: d.Units, Unit: d.Unit, Period: d.Period, Subset: d.Subset,
		Series:   record.Name(sample.Names(series), sample.Values(series)),
		Exog:     record.Name(sample.Names(d.Exog), sample.Values(d.Exog)),
		Orders:   value.Map(o.Lags, func(l ardl.Lags) int { return l.Order }),
		Searched: value.Map(o.Lags, func(l ardl.Lags) bool { return l.Search }),
	}
}

type refitArgs struct {
	Fit       *result         `arg:"fit"`
	Estimator panel.Estimator `arg:"model" of:"pmg mg dfe"`
}

// refit gives the model of a fit by some estimator. A pooled one has the errors of the jackknife.
func refit(c *eval.Call, a refitArgs) value.Value {
	old, s := a.Fit, a.Fit.Stored
	if a.Estimator == old.Estimator && (old.Jackknife == nil || old.About.Jackknifed) {
		return c.Arg("fit")
	}
	if s.Series.Len() < 2 {
		panic(record.Damaged(old.Origin(), "data"))
	}
	series := sample.Named(s.Series.Names, s.Series.Values)
	d := panel.Data{
		Units:  s.Units,
		Unit:   s.Unit,
		Period: s.Period,
		Y:      series[0],
		X:      series[1:],
		Exog:   sample.Named(s.Exog.Names, s.Exog.Values),
		Subset: s.Subset,
	}
	o := panel.Options{
		Estimator: a.Estimator,
		Case:      old.Case,
		Criterion: ardl.Criterion(old.About.Criterion),
		Averages:  old.About.Averages,
	}
	o.ByUnit = value.IsMatrix(old.Orders) && a.Estimator != panel.FixedEffects
	for v, order := range s.Orders {
		o.Lags = append(o.Lags, ardl.Lags{Order: order, Search: s.Searched[v]})
	}
	f := estimate(c, nil, d, o, a.Estimator == panel.PooledMeanGroup)

	// A period that the old sample lacks has only its number.
	at := value.Match(c, value.Ints(f.About.Periods...), value.Ints(old.About.Periods...))
	for i, period := range f.About.Periods {
		label := "period " + strconv.Itoa(period)
		if at[i] >= 0 {
			label = old.Periods[at[i]]
		}
		f.Periods = append(f.Periods, label)
	}
	f.About.When = value.TakeRows(c, old.About.When, at)
	f.About.UnitName = old.About.UnitName
	f.Call = c.Language()
	f.Terms = old.Terms
	return fit.Return(c, f)
}
