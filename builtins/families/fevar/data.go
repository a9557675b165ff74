package fevar

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
)

const (
	madeTime    = "(time)"
	trendColumn = "(trend)"
)

// input is the data of a call, with what its result needs to lay them out again.
type input struct {
	fevar.Data
	frame      value.Value
	unit, time string
	names      []string         // endogenous, then exogenous
	vars       []fevar.Variable // likewise; Data shares them
	times      *calendar.Times  // of the rows of frame, declared or found; may be nil
	doubts     fit.Doubts
}

// columnArgs name columns of the data.
type columnArgs struct {
	Names args.Arg `arg:"var.names"`
	Unit  args.Arg `arg:"unit = NULL"`
	Time  args.Arg `arg:"time = NULL"`
}

type transformArgs struct {
	BoxCox args.Arg `arg:"box.cox = 1"`
	Diffs  args.Arg `arg:"ndiff = 0"`
}

// roles maps a column to the argument that has named it.
type roles map[string]string

// claim reads an argument that names columns of a frame, each of which can have one role.
func (r roles) claim(a args.Arg, frame value.Value) []string {
	if a.Value().Kind() != value.KindCharacter {
		panic(a.Refuse("names of columns of data, in quotes"))
	}
	for _, name := range a.Strings() {
		columnOf(frame, "data", name)
		if r[name] != "" {
			panic(value.Errorf("%q is named in %s and again in %s; a variable can have one role only",
				name, r[name], a.Name))
		}
		if name == trendColumn || name == madeTime && a.Name != "time" {
			panic(value.Errorf("the name %q is kept for a column of the result; rename the variable", name))
		}
		r[name] = a.Name
	}
	return a.Strings()
}

func (r roles) claimOne(a args.Arg, frame value.Value) string {
	if v := a.Value(); v.Kind() == value.KindCharacter && v.Len() != 1 {
		panic(a.Refuse("the name of one column of data"))
	}
	return r.claim(a, frame)[0]
}

// read takes from data at least so many endogenous variables, and any exogenous ones.
func (a columnArgs) read(c *eval.Call, data args.Arg, least int, exogenous ...args.Arg) *input {
	in := &input{frame: data.Value(), time: madeTime}
	if !value.IsFrame(in.frame) {
		panic(data.Refuse("a data frame"))
	}
	taken := roles{}
	in.names = slices.Clone(taken.claim(a.Names, in.frame))
	endogenous := len(in.names)
	if endogenous < least {
		panic(value.Errorf("var.names must name at least %d of the columns of data, not %d", least, endogenous))
	}
	for _, more := range exogenous {
		if more.Given() {
			in.names = append(in.names, taken.claim(more, in.frame)...)
		}
	}
	if a.Unit.Given() {
		in.unit = taken.claimOne(a.Unit, in.frame)
		in.Units, in.Unit = sample.Units(c, columnOf(in.frame, "data", in.unit))
	}
	in.readTime(c, a.Time, taken)
	in.vars = value.Map(in.names, func(name string) fevar.Variable { return readVariable(c, in.frame, name) })
	in.Endogenous, in.Exogenous = in.vars[:endogenous], in.vars[endogenous:]
	return in
}

// columnOf returns a plain column of the data frame that param holds.
func columnOf(frame value.Value, param, name string) value.Vector {
	v := value.Get(frame, name)
	if v == value.Null {
		panic(value.Errorf("no variable %q in %s%s", results.Shown(name), param,
			suggest.Hint(name, value.Names(frame))))
	}
	if !value.IsAtomic(v) || v.Kind() == value.KindComplex || v.Len() != value.FrameRows(frame) {
		panic(value.Errorf("%s in %s must be one column of numbers, dates or text, not %s",
			name, param, value.Describe(v)))
	}
	return v.(value.Vector)
}

func isNumber(v value.Value) bool {
	return (v.Kind() == value.KindDouble || v.Kind() == value.KindInteger) && !value.IsFactor(v)
}

func readTimes(h value.Host, frame value.Value, param, name string) []float64 {
	return value.AsFloats(h, timeColumn(h, frame, param, name))
}

func readVariable(h value.Host, frame value.Value, name string) fevar.Variable {
	v := columnOf(frame, "data", name)
	if isNumber(v) {
		return fevar.Variable{Name: name, Values: value.AsFloats(h, v)}
	}
	f := value.AsFactor(h, v)
	return fevar.Variable{
		Name:   name,
		Levels: append([]string{}, value.Levels(f)...),
		Values: value.Map(f.Data, func(code int32) float64 { return value.IntToFloat(code) - 1 }),
	}
}

// transform sets the transformations. If canChoose, an ndiff of NULL leaves the differences to the data.
func (a transformArgs) transform(in *input, canChoose bool) {
	c, vars, names := a.BoxCox.Call, in.vars, in.names
	lambdas := slices.Repeat([]float64{math.NaN()}, len(vars))
	if a.BoxCox.Value() != value.Null {
		lambdas = eachVariable(a.BoxCox, names, 1)
	}
	if slices.ContainsFunc(lambdas, func(x float64) bool { return math.Abs(x) > 2 }) {
		c.Warnf("box.cox must be from -2 to 2; using the nearer of them")
	}
	for i, lambda := range lambdas {
		vars[i].BoxCox, vars[i].Lambda, vars[i].Diff = true, min(max(lambda, -2), 2), fevar.Auto
	}
	if a.Diffs.Value() == value.Null && canChoose {
		return
	}
	for i, d := range eachVariable(a.Diffs, names, 0) {
		vars[i].Diff = held(c, "ndiff of "+names[i], d, 0, unlimited)
	}
}

// unitColumn is a factor with each of some units so many times.
func unitColumn(p *fevar.Panel, units []int, times func(unit int) int) value.Value {
	var codes []int32
	for _, u := range units {
		for range times(u) {
			codes = append(codes, int32(u+1))
		}
	}
	return value.Factor(codes, p.Units)
}

// like makes times of the same class as others.
func like(times []float64, others value.Value) value.Value {
	out := value.New(times)
	value.KeepElementClass(out, others)
	return out
}

// layOut makes a data frame of a panel's units, times and some columns of its variables.
func (in *input) layOut(h value.Host, p *fevar.Panel, columns [][]float64, more ...value.Field) *value.List {
	var fields []value.Field
	if len(p.Units) > 1 {
		fields = append(fields, value.F(in.unit, unitColumn(p, value.Span(0, len(p.Units)), p.Periods)))
	}
	fields = append(fields, value.F(in.time, like(p.Time, value.Get(in.frame, in.time))))
	for v, x := range p.Vars {
		var out value.Value = results.Vector(columns[v])
		if x.Levels != nil {
			out = value.Factor(value.Map(x.Values, func(code float64) int32 {
				return int32(code) + 1
			}), x.Levels)
			if given := value.Get(in.frame, x.Name); !value.IsFactor(given) {
				out = value.Coerce(h, value.New(value.Labels(out)), given.Kind())
			}
		}
		fields = append(fields, value.F(x.Name, out))
	}
	return value.FrameOf(append(fields, more...)...)
}
