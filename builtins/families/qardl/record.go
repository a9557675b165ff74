package qardl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/quantile"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/qardl"
	"github.com/tsl-lang/tsl/models/quantreg"
)

// families lists those that every fit has, and ecmFamilies those of ecm = TRUE.
// The first three are the coefficients of coef.
var (
	families    = []qardl.Family{qardl.Beta, qardl.Phi, qardl.Gamma, qardl.GammaSum, qardl.Rho}
	ecmFamilies = []qardl.Family{qardl.PhiStar, qardl.Theta, qardl.ThetaLags}
)

var titles = map[qardl.Family]string{
	qardl.Beta:      "Long run (beta)",
	qardl.Phi:       "Lags of y (phi)",
	qardl.Gamma:     "Impact (gamma)",
	qardl.GammaSum:  "Sum over lags (gamma_sum)",
	qardl.Rho:       "Adjustment (rho)",
	qardl.PhiStar:   "Lagged changes of y (phi_star)",
	qardl.Theta:     "Changes of x (theta)",
	qardl.ThetaLags: "Lagged changes of x (theta_lags)",
}

// estimates are those of one family. The row runs fastest, then the quantile.
type estimates struct {
	Value record.Array `field:"*,null"`
	SE    record.Array `field:"*_se,null"`
	Cov   record.Array `field:"*_cov,omit"` // within each quantile
}

// settings are the fields that every result of the family has.
type settings struct {
	Tau        []float64   `field:"tau"`
	P          int         `field:"p"`
	Q          int         `field:"q"`
	Covariates int         `field:"k"`
	SE         qardl.SE    `field:"se"`
	Call       value.Value `field:"call"`
}

func newSettings(c *eval.Call, o qardl.Options, covariates int) settings {
	return settings{o.Tau, o.P, o.Q, covariates, o.SE, c.Language()}
}

// result is a fit.
type result struct {
	Beta        estimates                   `field:"beta,flat"`
	Phi         estimates                   `field:"phi,flat"`
	Gamma       estimates                   `field:"gamma,flat"`
	GammaSum    estimates                   `field:"gamma_sum,flat"`
	Rho         estimates                   `field:"rho,flat"`
	Joint       record.Named[record.Matrix] `field:"joint_cov" len:"5"` // of each family, across quantiles
	RatioCov    *record.Matrix              `field:"longrun_cov,omit"`  // of the two sides of beta
	Raw         record.Matrix               `field:"raw_coefs"`
	RawCov      []record.Matrix             `field:"raw_vcov"`
	Regressions *value.List                 `field:"qr_fits" len:"tau"`
	OLS         record.Named[float64]       `field:"ols_coefs"`
	settings
	N          int             `field:"nobs"`
	Response   string          `field:"depvar"`
	Names      []string        `field:"indepvars"`
	ECM        bool            `field:"ecm"`
	Constant   bool            `field:"constant"`
	Formula    value.Value     `field:"formula"`
	Terms      *value.Language `field:"terms"`
	Data       value.Value     `field:"data,null"`
	Grid       *record.Matrix  `field:"bic_grid,null"`
	Correction *correction     `field:"ecm_result,null"`
	sample.Dated
	fit.Doubts
}

// correction is the error-correction form.
type correction struct {
	PhiStar   estimates `field:"phi_star,flat"`
	Theta     estimates `field:"theta,flat"`
	ThetaLags estimates `field:"theta_lags,flat"`
}

func (*result) Class() []string { return []string{"qardl"} }
func (*result) Origin() string  { return "a fit from qardl()" }

// Open implements record.Opener.
func (f *result) Open(r record.Reader) {
	r.Need(quantreg.CheckTau(f.Tau...) == nil, "tau")
	r.Need(f.N > 0 && len(f.Names) > 0, "indepvars")
	o := f.orders()
	r.Need(min(f.P, f.Q) >= 1 && o.Lead() <= len(f.Raw.Data) &&
		f.Raw.Is(o.Width(len(f.Names)), len(f.Tau)), "raw_coefs")
	r.Need(f.OLS.Len() == f.Raw.Rows, "ols_coefs")
	for i, family := range f.all() {
		size := len(f.rowNames(family)) * len(f.Tau)
		r.Need(len(f.of(family).Value.Data) == size && len(f.of(family).SE.Data) == size, string(family))
		r.Need(i >= len(families) || f.Joint.Values[i].Is(size, size), "joint_cov")
	}
	sides := (len(f.Names) + 1) * len(f.Tau)
	r.Need(f.SE == qardl.CKS || f.RatioCov != nil && f.RatioCov.Is(sides, sides), "longrun_cov")
}

func (f *result) orders() qardl.Orders { return qardl.Orders{P: f.P, Q: f.Q, Constant: f.Constant} }

// all lists the families that the fit has.
func (f *result) all() []qardl.Family {
	if f.Correction == nil {
		return families
	}
	return slices.Concat(families, ecmFamilies)
}

// reported lists those that a summary shows.
func (f *result) reported() []qardl.Family {
	return slices.DeleteFunc(slices.Clone(f.all()), func(family qardl.Family) bool {
		return family == qardl.GammaSum && f.Q == 1 || len(f.rowNames(family)) == 0
	})
}

func (f *result) of(family qardl.Family) *estimates {
	all := []*estimates{&f.Beta, &f.Phi, &f.Gamma, &f.GammaSum, &f.Rho}
	if e := f.Correction; e != nil {
		all = append(all, &e.PhiStar, &e.Theta, &e.ThetaLags)
	}
	return all[slices.Index(f.all(), family)]
}

func (f *result) rowNames(family qardl.Family) []string { return rowNames(family, f.orders(), f.Names) }

func numbered(prefix string, n int) []string {
	return value.Map(value.Numbered(max(n, 0)), func(i string) string { return prefix + "_" + i })
}

// rowNames names the rows of a family.
func rowNames(f qardl.Family, o qardl.Orders, terms []string) (names []string) {
	switch f {
	case qardl.Phi:
		return numbered("phi", o.P)
	case qardl.PhiStar:
		return numbered("phi_star", o.P-1)
	case qardl.Rho:
		return []string{"rho"}
	case qardl.ThetaLags:
		for i := range (o.Q - 2) * len(terms) {
			names = append(names, fmt.Sprintf("d_%s_lag%d", terms[i%len(terms)], 1+i/len(terms)))
		}
		return names
	}
	return terms
}

// block gives some families at quantile number i, with their z tests.
func (f *result) block(i int, shown ...qardl.Family) fit.Block {
	b := fit.Block{Tau: f.Tau[i], DF: fit.Normal}
	for _, family := range shown {
		names := f.rowNames(family)
		e := f.of(family)
		first := i * len(names)
		own := fit.Independent(names, e.Value.Data[first:], e.SE.Data[first:], fit.Normal)
		f.withhold(family, i, own)
		b.Terms = append(b.Terms, fit.Under(titles[family], own.Terms)...)
	}
	return b
}

// blocks gives some families at each quantile.
func (f *result) blocks(shown ...qardl.Family) []fit.Block {
	all := make([]fit.Block, len(f.Tau))
	for i := range all {
		all[i] = f.block(i, shown...)
	}
	return all
}

func (f *result) Nobs() int           { return f.N }
func (f *result) Blocks() []fit.Block { return f.blocks(families[:3]...) }

// InOrder implements fit.Ordered.
func (f *result) InOrder() []fit.Block {
	return slices.Concat(f.blocks(qardl.Beta), f.blocks(qardl.Phi), f.blocks(qardl.Gamma))
}

// Columns implements fit.Tabled.
func (f *result) Columns(*eval.Call) []fit.Column {
	columns := fit.PlainColumns(f, fit.Words(fit.StandardErrors, string(f.SE)), fit.Orders(f.P, f.Q))
	for i := range columns {
		columns[i].Terms = f.block(i, f.reported()...).Terms
		columns[i].Foot = append(columns[i].Foot, f.footing(i).Facts()...)
	}
	return columns
}

// familyList reads an argument that names one or more families.
type familyList []qardl.Family

// Read implements args.Custom.
func (l *familyList) Read(a args.Arg) {
	for _, name := range a.Strings() {
		if family := qardl.Family(eval.Choose(a.Name, name, results.Texts(families))); !slices.Contains(*l,
			family) {
			*l = append(*l, family)
		}
	}
	if *l == nil {
		panic(a.Refuse("one or more of " + strings.Join(results.Texts(families), ", ")))
	}
}

// byQuantile has a row for each name, a column for each quantile, and any further dimensions.
func byQuantile(cells []float64, rows []string, tau []float64, more ...int) record.Array {
	names := append([][]string{rows, quantile.Heads(tau)}, make([][]string, len(more))...)
	return record.Array{Data: cells, Dims: append([]int{len(rows), len(tau)}, more...), Names: names}
}
