package dma

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/compare"
)

// printer makes a print method. show is told whether it has a summary.
func printer(show func(c *eval.Call, s stored, full bool)) func(*eval.Call) value.Value {
	return results.Printer(func(c *eval.Call, x value.Value) {
		show(c, readFit(c, x), value.Inherits(x, "summary."+strings.TrimPrefix(c.Name(), "print.")))
	})
}

func printMatrix(c *eval.Call, m matrix) {
	results.PrintTable(c, m.rowNames, m.colNames, value.Map(m.columns, func(column []float64) []string { return value.Map(column, results.Rounded) })...)
}

func printDMA(c *eval.Call, s stored, full bool) {
	y, inclusion := s.response(), s.byVariable("post.incl")
	var settings []string
	for _, name := range parameterNames {
		if v := s.parameter(name); v != value.NAString && name != "model type" && (name != "DOW threshold" || s.windowed()) {
			settings = append(settings, name+" "+v)
		}
	}
	c.Printf("%s: %s ~ %s\n\n%s\n\n", s.parameter("model type"), y.colNames[0], strings.Join(inclusion.colNames, " + "), strings.Join(settings, ", "))

	errors, rivals := matrix{2, [][]float64{{s.Float("RMSE"), s.Float("MAE")}}, measures, []string{"model"}}, s.table("benchmarks", 2)
	for j, column := range rivals.columns {
		if !math.IsNaN(column[0]) {
			errors.columns, errors.colNames = append(errors.columns, column), append(errors.colNames, rivals.colNames[j])
		}
	}
	printMatrix(c, errors)

	sizes := []string{results.Counted(y.rows, "observation")}
	if models := s.table("models", results.AnyLength); !math.IsNaN(models.columns[0][0]) {
		if sizes = append(sizes, results.Counted(models.rows, "model")); s.windowed() {
			sizes[1] += " in the last period"
		}
	}
	c.Printf("\n%s, %s with the constant\n", strings.Join(sizes, ", "), results.Counted(len(inclusion.columns), "variable"))
	if value.GetAttr(s.list, trimmed) != nil {
		c.Print("post.mod and yhat.all.mods were dropped to save memory; red.size = FALSE keeps them\n")
	}
	if full {
		c.Print("\n")
		printVariables(c, s, inclusion)
	}
}

func printVariables(c *eval.Call, s stored, inclusion matrix) {
	coef := s.byVariable("exp.coef.")
	if len(coef.columns) != len(inclusion.columns) {
		panic(s.Damaged("exp.coef."))
	}
	heads, columns := []string{"E(coeff.)"}, [][]string{value.Map(value.Map(coef.columns, numeric.Mean), results.Rounded)}
	add := func(head string, statistic func([]float64) float64) {
		heads = append(heads, head)
		columns = append(columns, value.Map(inclusion.columns, func(p []float64) string { return fmt.Sprintf("%.2f", statistic(p)) }))
	}
	if s.averaged() {
		add("min pip", slices.Min)
		add("mean pip", numeric.Mean)
		add("max pip", slices.Max)
	}
	add("inc", share("", aboveHalf).of)
	results.PrintTable(c, inclusion.colNames, heads, columns...)
}

// aboveHalf allows for equal weights: they give exactly 1/2, which rounding must not carry over the line.
func aboveHalf(p float64) bool { return p > 0.5+1e-12 }

func printCoefficients(c *eval.Call, coef matrix) {
	c.Print("Mean coefficients:\n")
	p := text.NewPrinter(c.Thread)
	p.NoQuote = true
	p.Print(value.New(value.Map(value.Map(value.Map(coef.columns, numeric.Present), numeric.Mean), results.Rounded)).Named(coef.colNames...))
}

func (s stored) printErrors(c *eval.Call) {
	m := compare.Errors(s.response().columns[0], s.byPeriod("y.hat"))
	c.Printf("\nRMSE: %s\nMAE:  %s\n", results.Rounded(m.RMSE), results.Rounded(m.MAE))
}

func printTVP(c *eval.Call, s stored, _ bool) {
	printCoefficients(c, s.byVariable("thetas"))
	s.printErrors(c)
}

// least is the position of the first of the smallest xs, leaving aside those that are missing.
func least(xs []float64) int {
	return max(0, slices.Index(xs, slices.Min(append(numeric.Present(xs), math.Inf(1)))))
}

func printGridTVP(c *eval.Call, s stored, full bool) { printGrid(c, s, "lambda", full) }

// printGrid prints fq, which has a row for each value of a setting.
func printGrid(c *eval.Call, s stored, setting string, full bool) {
	fq := s.grid("fq")
	printMatrix(c, fq)
	c.Printf("\n* %ss by rows\n", setting)
	for j := 0; j < len(fq.columns) && full; j++ {
		i := least(fq.columns[j])
		c.Printf("Least %s: row %d (%s %s)\n", fq.colNames[j], i+1, setting, fq.rowNames[i])
	}
}

func printGridDMA(c *eval.Call, s stored, full bool) {
	for _, name := range measures {
		m := s.grid(name)
		c.Printf("%s:\n", name)
		printMatrix(c, m)
		if at := least(slices.Concat(m.columns...)); full {
			i, j := at%m.rows, at/m.rows
			c.Printf("\nLeast %s: row %d, column %d (lambda %s, alpha %s)\n", name, i+1, j+1, m.rowNames[i], m.colNames[j])
		}
		c.Print("\n")
	}
	c.Print("* alphas by columns, lambdas by rows\n")
}
