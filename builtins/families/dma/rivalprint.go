package dma

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

const fittedNote = "fitted values, which have seen the y that they stand for"

var levels = []float64{0.01, 0.05, 0.10}

// statistic is a row of a report, with a cell for each variable.
type statistic struct {
	name string
	of   func(column []float64) float64
}

// share makes the statistic that is the share of the values that pass a test.
func share(name string, test func(x float64) bool) statistic {
	return statistic{name, func(xs []float64) float64 {
		return float64(len(value.Which(len(xs), func(t int) bool { return test(xs[t]) }))) / float64(len(xs))
	}}
}

func twoDecimals(x float64) string { return results.Fixed(x, 2) }

// report gathers rows of text about the same variables.
type report struct {
	variables, rows []string
	columns         [][]string
}

func newReport(variables []string) *report {
	return &report{variables: variables, columns: make([][]string, len(variables))}
}

// add writes statistics of the columns of m, over their values that are not missing.
func (r *report) add(m matrix, write func(float64) string, statistics ...statistic) {
	if len(m.columns) != len(r.variables) {
		panic(value.Errorf("the fields of this result are about different variables; was it changed?"))
	}
	for _, s := range statistics {
		r.rows = append(r.rows, s.name)
		for j, column := range m.columns {
			x := math.NaN()
			if column = numeric.Present(column); len(column) > 0 {
				x = s.of(column)
			}
			r.columns[j] = append(r.columns[j], write(x))
		}
	}
}

func (r *report) addShares(p matrix, prefix string) {
	r.add(p, twoDecimals, value.Map(levels, func(level float64) statistic {
		return share(fmt.Sprintf("%s%.2f", prefix, level), func(p float64) bool { return p < level })
	})...)
}

func (r *report) print(c *eval.Call) { results.PrintTable(c, r.rows, r.variables, r.columns...) }

func printReg(c *eval.Call, s stored, full bool) {
	printCoefficients(c, s.byVariable("coeff."))
	if full {
		p := s.byVariable("p.val.")
		c.Print("\nFrequency when p-values for t-test are less than:\n")
		r := newReport(p.colNames)
		r.addShares(p, "")
		r.print(c)
	}
	s.printErrors(c)
	if s.Has("window") {
		c.Printf("Rolling window: %d\n", s.Int("window"))
	}
	if value.GetAttr(s.list, sawY) != nil {
		c.Print("\n* errors of " + fittedNote + "\n")
	}
}

func printGridRollReg(c *eval.Call, s stored, full bool) {
	printGrid(c, s, "window", full)
	if value.GetAttr(s.items(s.Get("models"), s.grid("fq").rows)[0], sawY) != nil {
		c.Print("* errors of " + fittedNote + "\n")
	}
}

// methods lists those of a result of the altf family.
func (s stored) methods() []string {
	names := value.Names(s.List("y.hat"))
	if len(names) == 0 {
		panic(s.Damaged("y.hat"))
	}
	return names
}

// ofMethod reads one method's matrix in a field of the altf family. It has no columns if there is none.
func (s stored) ofMethod(c *eval.Call, field, method string) matrix {
	if !s.Has(field) {
		return matrix{}
	}
	v := value.Get(s.List(field), method)
	rows, cols := value.Shape(v)
	if !value.IsMatrix(v) || !value.IsNumeric(v) || rows == 0 {
		return matrix{}
	}
	m := matrix{rows, sample.Split(value.AsFloats(c, v), rows, cols), value.RowNames(v), value.ColNames(v)}
	m.colNames = m.names("")
	return m
}

// known reports whether m has a value that is not missing.
func (m matrix) known() bool {
	return slices.ContainsFunc(m.columns, func(column []float64) bool { return len(numeric.Present(column)) > 0 })
}

func (m matrix) row(i int) matrix {
	return matrix{1, value.Map(m.columns, func(column []float64) []float64 { return column[i : i+1] }), nil, m.colNames}
}

func printContest(c *eval.Call, s stored, full bool) {
	for _, method := range s.methods() {
		if coef := s.ofMethod(c, "coeff.", method); full && coef.known() {
			p := s.ofMethod(c, "p.val.", method)
			if coef.rows != len(regimeNames) || p.rows != coef.rows {
				printMethod(c, method, coef, p, s.ofMethod(c, "rel.var.imp.", method))
				continue
			}
			for i, name := range regimeNames {
				printMethod(c, name, coef.row(i), p.row(i), matrix{})
			}
		}
	}
	c.Print("Forecast quality measures:\n")
	scores := s.grid("summary")
	if len(scores.columns) != len(scoreNames) {
		panic(s.Damaged("summary"))
	}
	// The mean error of a least-squares fit is 0, but for rounding.
	scores.columns[0] = slices.Clone(scores.columns[0])
	for i, mean := range scores.columns[0] {
		if math.Abs(mean) < 1e-10*scores.columns[1][i] {
			scores.columns[0][i] = 0
		}
	}
	printMatrix(c, scores)
	if fitted, ok := value.GetAttr(s.list, sawY).(*value.Character); ok {
		c.Printf("\n* %s: %s\n", fittedNote, strings.Join(fitted.Data, ", "))
	}
}

func printMethod(c *eval.Call, title string, coef, p, importance matrix) {
	r := newReport(coef.colNames)
	r.add(coef, results.Rounded, statistic{"mean coefficient", numeric.Mean})
	if p.known() {
		r.addShares(p, "share of p < ")
	}
	if importance.known() {
		r.add(importance, twoDecimals, statistic{"min importance", slices.Min[[]float64]}, statistic{"mean importance", numeric.Mean},
			statistic{"max importance", slices.Max[[]float64]}, share("share above 0.5", aboveHalf))
	}
	c.Printf("%s:\n", title)
	r.print(c)
	c.Print("\n")
}
