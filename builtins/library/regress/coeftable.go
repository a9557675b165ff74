package regress

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

func coefTableBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name:    "printCoefmat",
		Params:  `x, digits = NULL, signif.stars = NULL, signif.legend = TRUE, na.print = "NA"`,
		Lacks:   "dig.tst cs.ind tst.ind zap.ind P.values has.Pvalue eps.Pvalue",
		Fn:      printCoefmat,
		Doc:     "Prints a table of estimates, standard errors, statistics and p-values, with stars.",
		Example: exampleFit + "printCoefmat(coef(summary(fit)))",
	}}
}

// CoefStyle says how the columns of a table print. They are counted from 0.
type CoefStyle struct {
	estimates     int   // this many leading columns share their decimals
	statistics    []int // these are rounded as test statistics
	zapped        []int // in these, a number that is tiny beside the largest is 0
	hasP          bool  // the last column holds p-values
	Stars, Legend bool
	NA            string
}

// CoefStyleOf is the style of printCoefmat for a table like CoefTable's.
func CoefStyleOf(t *eval.Thread, table value.Value) CoefStyle {
	_, cols := value.Shape(table)
	s := CoefStyle{estimates: cols, hasP: hasPValues(table), Stars: showsStars(t), Legend: true, NA: "NA"}
	if s.hasP {
		s.estimates--
	}
	if s.estimates > 0 {
		s.estimates--
		s.statistics = []int{s.estimates}
	}
	return s
}

// CoefStyleFor is CoefStyleOf with the stars that the argument signif.stars asks for.
func CoefStyleFor(c *eval.Call, table value.Value) CoefStyle {
	s := CoefStyleOf(c.Thread, table)
	s.Stars = starsOf(c)
	return s
}

// PrintCoefs prints a table like CoefTable's as the summary of an lm does.
func PrintCoefs(t *eval.Thread, p *format.Printer, table value.Value) {
	CoefStyleOf(t, table).Print(t, p, table)
}

func hasPValues(table value.Value) bool {
	labels := value.ColNames(table)
	return len(labels) > 0 &&
		slices.ContainsFunc([]string{"Pr(", "P(", "p-value", "p value", "p.value"}, func(start string) bool {
			return strings.HasPrefix(labels[len(labels)-1], start)
		})
}

func showsStars(t *eval.Thread) bool {
	return !slices.Contains(value.AsBools(t, t.Option("show.signif.stars")), value.False)
}

func starsOf(c *eval.Call) bool {
	return eval.Optional(c, "signif.stars", c.Bool, showsStars(c.Thread))
}

func rounded(t *eval.Thread, xs []float64, decimals float64) []float64 {
	return value.AsFloats(t, t.Invoke("round", value.New(xs), value.Num(decimals)))
}

// magnitudes gives the least and the largest absolute value that is finite and not 0, or 1 and 1.
func magnitudes(xs []float64) (least, largest float64) {
	sizes := slices.DeleteFunc(value.Map(xs, math.Abs), func(x float64) bool {
		return !(x > 0 && x <= math.MaxFloat64)
	})
	if len(sizes) == 0 {
		return 1, 1
	}
	return slices.Min(sizes), slices.Max(sizes)
}

func zapSmall(t *eval.Thread, xs []float64, digits int) []float64 {
	_, largest := magnitudes(xs)
	return rounded(t, xs, math.Floor(max(0, float64(digits)-math.Log10(largest))+0.5))
}

// signifCodes explains the marks of stars.
const signifCodes = "---\nSignif. codes:  0 ‘***’ 0.001 ‘**’ 0.01 ‘*’ 0.05 ‘.’ 0.1 ‘ ’ 1\n"

// Print prints a numeric matrix with p.Digits digits.
func (s CoefStyle) Print(t *eval.Thread, p *format.Printer, table value.Value) {
	rows, cols := value.Shape(table)
	cells, starred := s.Cells(t, p, table)
	labels := value.ColNames(table)
	if starred {
		cols++
		labels = append(slices.Clip(labels), "")
	}
	p.Strings(cells, rows, cols, value.DimNames(table, 0), labels, true)
	if starred && s.Legend {
		p.Printf("%s", signifCodes)
	}
}

// Cells writes a numeric matrix column by column. If starred, a column of stars follows.
func (s CoefStyle) Cells(t *eval.Thread, p *format.Printer, table value.Value) (cells []string, starred bool) {
	rows, cols := value.Shape(table)
	t.Reserve(table.Len(), 64)
	xs := slices.Clone(value.AsFloats(t, table))
	testDigits := max(1, min(5, p.Digits-1))
	for _, j := range s.zapped {
		copy(xs[j*rows:], zapSmall(t, xs[j*rows:(j+1)*rows], p.Digits))
	}
	cells = estimateCells(t, p, xs[:s.estimates*rows])
	for j := s.estimates; j < cols; j++ {
		t.Poll()
		switch column := xs[j*rows : (j+1)*rows]; {
		case s.hasP && j == cols-1:
			cells = append(cells, text.PValues(p.Host, column, testDigits, text.Epsilon, p.Scipen)...)
		case slices.Contains(s.statistics, j):
			cells = append(cells,
				format.Numbers(rounded(t, column, float64(testDigits)), p.Digits, p.Scipen)...)
		default:
			cells = append(cells, format.Numbers(column, p.Digits, p.Scipen)...)
		}
	}
	for i, x := range xs {
		if value.IsNAReal(x) {
			cells[i] = s.NA
		} else if math.IsNaN(x) {
			cells[i] = "NaN"
		}
	}
	starred = s.hasP && s.Stars &&
		slices.ContainsFunc(xs[(cols-1)*rows:], func(p float64) bool { return p < 0.1 })
	if starred {
		cells = append(cells, format.PadAll(value.Map(xs[(cols-1)*rows:], stars), 0, format.Left)...)
	}
	return cells, starred
}

// estimateCells gives estimates and their errors the decimals that the smallest needs.
func estimateCells(t *eval.Thread, p *format.Printer, xs []float64) []string {
	least, _ := magnitudes(xs)
	return format.Numbers(rounded(t, xs, max(1, float64(p.Digits-1)-math.Floor(math.Log10(least)))),
		p.Digits, p.Scipen)
}

// stars marks a p-value as R's tables do.
func stars(p float64) string {
	for i, level := range []float64{0.001, 0.01, 0.05, 0.1, 1} {
		if p <= level {
			return []string{"***", "**", "*", ".", " "}[i]
		}
	}
	return ""
}

func printCoefmat(c *eval.Call) value.Value {
	table := c.Arg("x")
	if value.IsFrame(table) {
		table = frameTable(c, table)
	}
	if !value.IsMatrix(table) || !value.IsNumeric(table) {
		panic(c.Refuse("x", "a numeric matrix or frame"))
	}
	p := text.NewPrinter(c.Thread)
	style := CoefStyleOf(c.Thread, table)
	p.Digits = text.Digits(c, max(3, p.Digits-2))
	style.Stars = starsOf(c)
	style.Legend = c.Bool("signif.legend")
	style.NA = c.String("na.print")
	style.Print(c.Thread, p, table)
	return c.Invisible(c.Arg("x"))
}

// frameTable is a frame as a matrix that always has row names.
func frameTable(h value.Host, frame value.Value) value.Value {
	m := value.FrameMatrix(h, frame.(*value.List))
	value.SetDimNames(m, value.RowNames(frame), value.ColNames(m))
	return m
}
