package fevar

import (
	"fmt"
	"strconv"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/system"
	"github.com/tsl-lang/tsl/builtins/library/random"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
)

// responses is the result of IRF. Its arrays are [step, from, to].
type responses struct {
	Curves record.Array `field:"irf"`
	Lower  record.Array `field:"irf_sx,omit" len:"irf"`
	Upper  record.Array `field:"irf_dx,omit" len:"irf"`
	fit.Doubts
	State struct {
		Cumulative bool `field:"cumulative"`
		Orthogonal bool `field:"orthogonal"`
		Draws      int  `field:"nboot"`
	} `field:"state,attr"`
	Level float64 `field:"level,attr,omit"`
}

func (*responses) Class() []string { return []string{"IRF.feVAR"} }
func (*responses) Origin() string  { return "a result of IRF()" }

// Open implements record.Opener.
func (s *responses) Open(r record.Reader) {
	dim := s.Curves.Dims
	r.Need(len(dim) == 3 && dim[0] >= 2 && dim[1] >= 1 && dim[1] == dim[2] &&
		len(s.Curves.Names[1]) == dim[1], "irf")
	r.Need(len(s.Upper.Data) == len(s.Lower.Data), "irf_dx")
}

func (s *responses) names() []string { return s.Curves.Names[1] }

// path gives the first steps of one response in one of the arrays.
func (s *responses) path(a record.Array, from, to, steps int) []float64 {
	return a.Data[(from+to*len(s.names()))*s.Curves.Dims[0]:][:steps]
}

// describe says what kind of responses they are, and where their bands come from.
func (s *responses) describe() (kind, bands string) {
	kind, bands = "Responses", "No bands"
	if s.State.Cumulative {
		kind = "Cumulative responses"
	}
	if s.State.Orthogonal {
		kind += " to orthogonal shocks of one standard deviation"
	} else {
		kind += " to unit shocks"
	}
	if s.Lower.Data != nil {
		bands = results.Percent(s.Level) + " bands from " + results.Counted(s.State.Draws, "bootstrap draw")
	}
	return kind, bands
}

// Report implements fit.Reporter.
func (s *responses) Report(*eval.Call) *document.Document {
	kind, bands := s.describe()
	return &document.Document{
		Title: fmt.Sprintf("Impulse responses: %d variables, steps 0 to %d",
			len(s.names()), s.Curves.Dims[0]-1),
		Facts:  []string{kind, bands},
		Advice: []string{"See plot(), or $irf[step, from, to]"},
	}
}

// ForPaper implements fit.Published: it has the numbers too.
func (s *responses) ForPaper(c *eval.Call) *document.Document {
	doc := s.Report(c)
	steps := s.Curves.Dims[0]
	c.Reserve(3*len(s.Curves.Data), 96)
	for from, shock := range s.names() {
		doc.Add(system.ResponseTable(shock, s.names(), func(to int) [][]float64 {
			paths := [][]float64{s.path(s.Curves, from, to, steps)}
			if s.Lower.Data != nil {
				paths = append(paths, s.path(s.Lower, from, to, steps), s.path(s.Upper, from, to, steps))
			}
			return paths
		}))
	}
	return doc
}

// array lays responses out as [step, from, to], with the steps numbered from first.
func (m *model) array(h value.Host, r fevar.Responses, first int) record.Array {
	steps := r.Len()
	cells := value.Make[float64](h, len(r.Data)).Data
	for i := range cells {
		cells[i] = r.At(i%steps, i/steps%m.M, i/steps/m.M)
	}
	stepNames := value.MapSlowly(h, value.Span(first, first+steps), strconv.Itoa)
	return record.Array{
		Data:  cells,
		Dims:  []int{steps, m.M, m.M},
		Names: [][]string{stepNames, m.names(), m.names()},
	}
}

// pick reads an argument that picks endogenous variables.
func (m *model) pick(a args.Arg) []int { return pick(a, "endogenous variable", m.names()) }

type stepArgs struct {
	modelArg
	Steps args.Arg `arg:"n.ahead = 10"`
}

type irfArgs struct {
	stepArgs
	Draws      args.Arg `arg:"nboot = 100"`
	Level      args.Arg `arg:"level = 0.95"`
	Quiet      quiet    `arg:"quiet = FALSE"`
	Cumulative bool     `arg:"cumulative = FALSE"`
	Orthogonal bool     `arg:"orthogonal = FALSE"`
	Order      args.Arg `arg:"order = NULL"`
}

func irf(c *eval.Call, a irfArgs) value.Value {
	m, ctx := a.Model, a.Quiet.context(c)
	o := fevar.Impulse{
		Steps:      count(a.Steps, 1, unlimited),
		Cumulative: a.Cumulative,
		Orthogonal: a.Orthogonal,
		Order:      m.pick(a.Order),
	}
	if a.Order.Given() && !a.Orthogonal {
		c.Warnf("order has no effect without orthogonal = TRUE")
	}
	draws := count(a.Draws, 0, unlimited)
	level := share(a.Level, 0.95)
	s := &responses{Curves: m.array(c, value.Must(m.Responses(ctx, o)), 0), Doubts: m.Doubts}
	s.State.Cumulative, s.State.Orthogonal, s.State.Draws = a.Cumulative, a.Orthogonal, draws
	if draws > 0 {
		lower, upper, err := m.Bands(ctx, o, draws, level, random.Stream(c.Thread).Uint64())
		value.Check(err)
		s.Lower = m.array(c, lower, 0)
		s.Upper = m.array(c, upper, 0)
		s.Level = level
	}
	return record.Encode(s)
}

type fevdArgs struct {
	stepArgs
	Order args.Arg `arg:"order = NULL"`
}

func fevd(c *eval.Call, a fevdArgs) value.Value {
	m := a.Model
	shares := value.Must(m.Decomposition(c.Context(), count(a.Steps, 1, unlimited), m.pick(a.Order)))
	return record.Encode(m.array(c, shares, 1))
}
