package fevar

import (
	"math"
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
)

// model is the result of feVAR. What only the methods need is in its attribute state.
type model struct {
	Stored     record.Named[*equation]     `field:"equations"`
	Settings   settings                    `field:"call"`
	Constants  value.Value                 `field:"intercepts"`
	Beta       record.Named[record.Matrix] `field:"Beta"`
	Covariance record.Matrix               `field:"Sigma"`
	Original   *value.List                 `field:"data.orig"`
	Used       *value.List                 `field:"data.used"`
	Stacked    record.Matrix               `field:"companion"`
	Moduli     []float64                   `field:"eigen.module"`
	Order      int                         `field:"nlags"`
	Criteria   record.Named[float64]       `field:"ic,null"`
	Imputation *imputation                 `field:"em,null"`
	Imputed    value.Value                 `field:"imputed"`
	sample.Dated
	fit.Doubts
	State modelState  `field:"state,attr"`
	Call  value.Value `field:"call,attr,omit"`

	*fevar.Model
}

// settings is the field call, which in feVAR is a list.
type settings struct {
	Names     []string              `field:"var.names"`
	Unit      string                `field:"unit,null"` // empty if there is one only
	Time      string                `field:"time"`
	Exogenous []string              `field:"exogenous,null"`
	Trend     fevar.Trend           `field:"trend"`
	BoxCox    record.Matrix         `field:"box.cox"` // an offset and a lambda for each variable
	Diffs     record.Named[float64] `field:"ndiff"`
	Bias      fevar.Bias            `field:"bias"`
}

type imputation struct {
	Rounds    int       `field:"iterations"`
	Converged bool      `field:"converged"`
	LogLik    []float64 `field:"loglik"`
}

type modelState struct {
	Start      []int         `field:"start"`
	Z          [][]float64   `field:"z"`
	Levels     []value.Value `field:"levels" len:"z"` // NULL for a variable that is no factor
	Step       float64       `field:"step"`
	Months     []bool        `field:"months" len:"2"`
	LogLik     float64       `field:"loglik"`
	Criterion  string        `field:"criterion"`
	Restricted bool          `field:"restricted"`
}

func (*model) Class() []string { return []string{"feVAR"} }
func (*model) Origin() string  { return "a fit from feVAR()" }

// Eigenvalues implements fit.Autoregressive.
func (m *model) Eigenvalues(c *eval.Call) ([][]complex128, []string) {
	if m.Lags() == 0 {
		return nil, nil
	}
	return [][]complex128{value.Must(m.Model.Eigenvalues(c.Context()))}, nil
}

// names are those of the endogenous variables.
func (m *model) names() []string { return m.Settings.Names }

func newSettings(m *fevar.Model, in *input) settings {
	s := settings{Names: in.names[:m.M], Time: in.time, Trend: m.Trend, Bias: m.Bias}
	if len(m.Units) > 1 {
		s.Unit = in.unit
	}
	if len(in.names) > m.M {
		s.Exogenous = in.names[m.M:]
	}
	var boxCox [][]float64
	for _, x := range m.Vars {
		boxCox = append(boxCox, []float64{x.Offset, x.Lambda})
		s.Diffs.Add(x.Name, float64(x.Diff))
	}
	s.BoxCox = record.ByRows(boxCox, in.names, []string{"offset", "lambda"})
	return s
}

func newModel(c *eval.Call, found *fevar.Model, in *input, o fevar.Options) *model {
	names := in.names[:found.M]
	m := &model{
		Settings:   newSettings(found, in),
		Covariance: record.ByRows(found.Sigma, names, names),
		Original: in.layOut(c, found.Panel,
			value.Map(found.Vars, func(x fevar.Variable) []float64 { return x.Values })),
		Used:    in.layOut(c, found.Panel, found.W, value.F(trendColumn, trendOf(found))),
		Stacked: record.ByRows(found.Companion(), nil, nil),
		Moduli:  found.Roots,
		Order:   found.Lags(),
		Doubts:  fit.Doubts{Cautions: slices.Concat(in.doubts.Cautions, found.Warnings)},
		Dated:   in.dated(c, found),
		Call:    c.Language(),
		State: modelState{
			Start: found.Start,
			Z:     found.Z,
			Levels: value.Map(found.Vars, func(x fevar.Variable) value.Value {
				return value.Texts(x.Levels)
			}),
			Step:       found.Step.Size,
			Months:     []bool{found.Step.Months, found.Step.MonthEnds},
			LogLik:     found.LogLik,
			Criterion:  string(o.Criterion),
			Restricted: o.Restrict,
		},
	}
	for y, name := range names {
		m.Stored.Add(name, newEquation(found, &found.Equations[y], in.unit))
	}
	for j, b := range found.B() {
		m.Beta.Add(strconv.Itoa(j+1), record.ByRows(b, names, names))
	}
	intercepts := record.ByColumns(value.Map(value.Span(0, found.M), found.Intercepts), found.Units, names)
	m.Constants = intercepts.Value()
	if len(found.Units) == 1 {
		m.Constants = record.Encode(record.Name(names, intercepts.Data))
	}
	if found.Scores != nil {
		m.Criteria = record.Name(value.Numbered(len(found.Scores)), found.Scores)
	}
	imputed := value.Make[value.Bool](c, len(found.Time)*found.M)
	if em := found.EM; em != nil {
		m.Imputation = &imputation{len(em.LogLik), em.Converged, em.LogLik}
		imputed = value.Flags(slices.Concat(em.Imputed...)...)
	}
	value.SetMatrix(imputed, len(found.Time), found.M, nil, names)
	m.Imputed = imputed
	return m
}

// trendOf is the column of the trend, or nil if no equation can have one.
func trendOf(m *fevar.Model) value.Value {
	if m.Trend == fevar.NoTrend ||
		!slices.ContainsFunc(m.Vars[:m.M], func(x fevar.Variable) bool { return x.Diff == 0 }) {
		return nil
	}
	trend := make([]float64, 0, len(m.Time))
	for u := range m.Units {
		for steps := range m.Periods(u) {
			trend = append(trend, float64(steps))
		}
	}
	return value.New(trend)
}

// Open implements record.Opener. It makes the model that the fields describe.
func (m *model) Open(r record.Reader) {
	p := m.panel(r)
	m.Dated.Check(r, len(p.Time))
	r.Need(m.Covariance.Is(p.M, p.M), "Sigma")
	m.Model = &fevar.Model{
		Panel: p, Trend: m.Settings.Trend, Bias: m.Settings.Bias,
		Sigma: m.Covariance.Columns(), LogLik: m.State.LogLik, Roots: m.Moduli,
	}
	for y, e := range m.Stored.Values {
		e.Var = y
		m.Equations = append(m.Equations, e.Equation)
		m.Period = m.Period || e.PeriodEffects > 0
	}
	if em := m.Imputation; em != nil {
		imputed := record.Field[[]bool](r.Call, m.Imputed, m.Origin(), "imputed")
		r.Need(len(imputed) == len(p.Time)*p.M, "imputed")
		m.EM = &fevar.EM{LogLik: em.LogLik, Converged: em.Converged, Imputed: chunks(imputed, p.M)}
	}
	r.Need(m.Model.Check() == nil && len(m.Roots) > 0 && !math.IsNaN(m.Roots[0]), "equations")
}

// panel rebuilds the data.
func (m *model) panel(r record.Reader) *fevar.Panel {
	s, state := m.Settings, m.State
	all := slices.Concat(s.Names, s.Exogenous)
	r.Need(len(s.Names) > 0 && s.BoxCox.Is(len(all), 2) && s.Diffs.Len() == len(all), "call")
	r.Need(value.IsFrame(m.Original) && len(state.Z) == len(all), "data.orig")
	column := func(frame *value.List, name string) []float64 {
		numbers := record.Field[[]float64](r.Call, value.Get(frame, name), m.Origin(), name)
		r.Need(len(numbers) == value.FrameRows(m.Original), name)
		return numbers
	}
	p := &fevar.Panel{
		Units: []string{""},
		M:     len(s.Names),
		Time:  column(m.Original, s.Time),
		Start: state.Start,
		Z:     state.Z,
	}
	p.Step = fevar.Step{Size: state.Step, Months: state.Months[0], MonthEnds: state.Months[1]}
	if s.Unit != "" {
		units := value.Get(m.Original, s.Unit)
		r.Need(units.Len() == len(p.Time), "data.orig")
		p.Units = value.Levels(units)
	}
	r.Need(len(p.Start) == len(p.Units)+1, "start")
	for i, name := range all {
		x := fevar.Variable{
			Name:   name,
			Values: state.Z[i],
			BoxCox: true,
			Offset: s.BoxCox.At(i, 0),
			Lambda: s.BoxCox.At(i, 1),
			Diff:   int(s.Diffs.Values[i]),
		}
		used := x.Values
		if state.Levels[i] != value.Null {
			x.Levels = value.AsStrings(r, state.Levels[i])
		} else {
			x.Values, used = column(m.Original, name), column(m.Used, name)
		}
		p.Vars = append(p.Vars, x)
		p.W = append(p.W, used)
	}
	return p
}

// chunks cuts xs into so many equal parts.
func chunks[T any](xs []T, parts int) [][]T {
	pieces := make([][]T, parts)
	for i := range pieces {
		pieces[i] = xs[i*len(xs)/parts : (i+1)*len(xs)/parts]
	}
	return pieces
}

// keys gives the columns of any unit and of time.
func (m *model) keys() []value.Field {
	keys := []value.Field{value.F(m.Settings.Time, value.Get(m.Original, m.Settings.Time))}
	if unit := m.Settings.Unit; unit != "" {
		keys = slices.Insert(keys, 0, value.F(unit, value.Get(m.Original, unit)))
	}
	return keys
}

// frame is the keys beside a column for each endogenous variable.
func (m *model) frame(of func(y int) []float64) *value.List {
	fields := m.keys()
	for y, name := range m.names() {
		fields = append(fields, value.F(name, results.Vector(of(y))))
	}
	return value.FrameOf(fields...)
}
