package dma

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/models/dma/internal/lanes"
)

// Data is a series and the columns of its regressors, paired by position.
type Data struct {
	Y []float64
	X [][]float64
}

// Filter holds the settings that all filters share.
type Filter struct {
	V float64 // the first variance of the errors
	// W is the first variance of each coefficient. If it is 0 they come from the
	// whole sample: var(y) / var(x) for a regressor, and b² + var(y) for the
	// constant, where b is the model's least-squares intercept.
	W float64
	// EWMA makes V a moving average of squared errors, with weight Kappa on the
	// past. Otherwise V is estimated by recursive moments.
	EWMA  bool
	Kappa float64
}

// Score is what a filter's weight is multiplied by in each period.
type Score int

// The scores. All but Density are over the periods so far.
const (
	Density       Score = iota // the predictive density
	InverseMSE                 // 1 over the mean squared error
	DirectionHits              // the share of changes in y whose sign was forecast
	SignHits                   // the share of values of y whose sign was forecast
)

// Report is how a period's weights become a forecast.
type Report int

// The reports.
const (
	Mean   Report = iota // all filters, by their weights
	Best                 // the first with the largest weight
	Median               // the model of the variables with an inclusion of at least 1/2
)

// Options are the settings of Average. Only V must be set.
type Options struct {
	Filter
	// Models are those to average, or the first population of a Window. Nil is
	// AllModels, or for a Window OneVariable.
	Models *Models
	// Prior is the prior probability that a variable is in a model; 0 means 1/2.
	Prior float64
	// SmallC keeps weights away from 0. Nil is 0.001 / (lambdas × 2^regressors).
	SmallC *float64
	Score  Score
	Report Report
	// Google has a column of probabilities for each regressor, whose last row
	// belongs to the last period. Where it reaches, weights are Omega parts w and
	// 1 - Omega parts what these probabilities give the model (Koop and Onorante).
	Google [][]float64
	Omega  float64
	// KeepSeries asks for Fit.Weights and Fit.Forecasts.
	KeepSeries bool
	Window     *Window
}

// VarianceError reports that the variance of a forecast was not positive and finite.
type VarianceError struct {
	Period int // from 1
}

func (e *VarianceError) Error() string {
	return fmt.Sprintf("the filter broke down in period %d, where the variance of a forecast is not a "+
		"positive finite number; "+
		"rescale the data with standardize(), or take lambda nearer to 1", e.Period)
}

// Check fails unless there are observations, all finite and as many in each column.
func (d Data) Check() error {
	if len(d.Y) == 0 {
		return errors.New("y has no observations")
	}
	for j, x := range append([][]float64{d.Y}, d.X...) {
		if len(x) != len(d.Y) {
			return fmt.Errorf("y has %d rows and x has %d; "+
				"they are paired by position, so cut both to the same periods", len(d.Y), len(x))
		}
		if t := slices.IndexFunc(x, func(v float64) bool { return math.IsNaN(v - v) }); t >= 0 {
			name := "x"
			if j == 0 {
				name = "y"
			}
			return fmt.Errorf("%s has a missing or infinite value in row %d", name, t+1)
		}
	}
	return nil
}

// rule is an error unless the value x of an argument is ok.
func rule(name string, x float64, ok bool, want string) error {
	if ok {
		return nil
	}
	return fmt.Errorf("%s must be %s, not %v", name, want, x)
}

func share(name string, x float64) error { return rule(name, x, x >= 0 && x <= 1, "from 0 to 1") }

func checkSmallC(c float64) error { return rule("small.c", c, c >= 0 && c <= 1e100, "from 0 to 1e100") }

func factors(name string, xs []float64) error {
	if len(xs) == 0 {
		return fmt.Errorf("%s is empty; give a forgetting factor such as 0.99", name)
	}
	for _, x := range xs {
		if err := rule(name, x, x > 0 && x <= 1, "above 0 and at most 1"); err != nil {
			return err
		}
	}
	return nil
}

func (f Filter) check() error {
	return cmp.Or(rule("V", f.V, f.V > 0 && f.V <= math.MaxFloat64, "a finite number above 0"),
		rule("W", f.W, f.W >= 0 && f.W <= math.MaxFloat64, "a finite number above 0"), share("kappa", f.Kappa))
}

func (p *problem) clock(lambda float64) *lanes.Clock {
	if p.EWMA {
		return lanes.NewClock(p.Y, p.z, lambda, p.Kappa)
	}
	return lanes.NewClock(p.Y, p.z, lambda, lanes.Recursive)
}

func (o Options) check(d Data, alphas []float64, lambdas [][]float64) error {
	several := slices.ContainsFunc(lambdas, func(l []float64) bool { return len(l) > 1 })
	errs := []error{
		d.Check(), factors("alpha", alphas), factors("lambda", slices.Concat(lambdas...)), o.Filter.check(),
		rule("m.prior", o.Prior, o.Prior >= 0 && o.Prior < 1, "between 0 and 1"),
		CheckGoogle(o.Google, o.Omega, len(d.X)),
	}
	for _, l := range lambdas {
		errs = append(errs, factors("lambda", l))
	}
	if o.SmallC != nil {
		errs = append(errs, checkSmallC(*o.SmallC))
	}
	if o.Models != nil {
		errs = append(errs, o.Models.Check("mods.incl", len(d.X)))
	}
	if err := cmp.Or(errs...); err != nil {
		return err
	}
	switch {
	case o.Score < Density || o.Score > SignHits || o.Report < Mean || o.Report > Median:
		return errors.New("unknown Score or Report")
	case o.Window != nil && o.Report != Mean:
		return errors.New(`DOW above 0 needs model = "dma"`)
	case o.Window != nil && several:
		return errors.New("DOW above 0 needs a single lambda")
	case o.Window != nil:
		return o.Window.check(len(d.X))
	case o.Report == Median && several:
		return errors.New(`model = "med" needs a single lambda`)
	case o.Report == Median && o.Models != nil && !o.Models.complete():
		return errors.New(`model = "med" needs all the models with a constant, since any of them may be the ` +
			`median; leave out mods.incl`)
	}
	return nil
}

// CheckGoogle fails unless gprob and omega can be Options.Google and Options.Omega.
func CheckGoogle(gprob [][]float64, omega float64, regressors int) error {
	if gprob != nil && len(gprob) != regressors {
		return fmt.Errorf("gprob must have a column for each of the %d regressors, not %d",
			regressors, len(gprob))
	}
	for _, column := range gprob {
		if len(column) != len(gprob[0]) {
			return errors.New("the columns of gprob differ in length")
		}
		if t := slices.IndexFunc(column, func(g float64) bool { return !(g >= 0 && g <= 1) }); t >= 0 {
			return fmt.Errorf("gprob must be from 0 to 1, but row %d has %v; "+
				"if it holds percentages, divide it by 100", t+1, column[t])
		}
	}
	return share("omega", omega)
}
