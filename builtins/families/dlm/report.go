package dlm

import (
	"fmt"
	"slices"
	"strings"

	levels "github.com/tsl-lang/tsl/builtins/families/ardl"
	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/bounds"
)

func printBound(c *eval.Call) value.Value {
	report(c, results.Read(c, c.Arg("x"), aBoundsTest))
	return c.Invisible(c.Arg("x"))
}

func report(c *eval.Call, r results.Reader) {
	p := regress.ReportPrinter(c)
	results.Print(c, boundsTable(c, r), testsTable(r))
	p.Printf("\nLevel coefficients (dLagM calls these long-run):\n")
	coefs, tested := testedLevels(r)
	printLevels(p, value.Take(coefs, tested))
	p.Printf("\nLong-run coefficients:\n")
	style := regress.CoefStyleOf(c.Thread, r.Get("long.run"))
	style.Legend = !r.Has("ECM")
	style.Print(c.Thread, p, r.Get("long.run"))
	if r.Has("ECM") {
		p.Printf("\nError-correction model:\n")
		printModel(c, p, c.Invoke("summary", r.Part("ECM").List("EC.model")))
	}
	for _, line := range remarks(c, r) {
		p.Printf("%s\n", line)
	}
}

// printLevels prints named numbers in rows that fit the width.
func printLevels(p *format.Printer, x value.Value) {
	cells := format.PadAll(slices.Concat(value.Names(x), format.Numbers(value.AsFloats(p.Host, x), p.Digits, p.Scipen)), 0, format.Right)
	perRow := max(1, p.Width/(len(cells[0])+2))
	for from := 0; from < x.Len(); from += perRow {
		to := min(from+perRow, x.Len())
		p.Printf("%s\n%s\n", strings.Join(cells[from:to], "  "), strings.Join(cells[x.Len():][from:to], "  "))
	}
}

// testedLevels returns the coefficients of the full regression, and the positions of those that F tests.
func testedLevels(r results.Reader) (*value.Double, []int) {
	coefs, ok := r.Part("ARDL.model").Get("coefficients").(*value.Double)
	tested := value.Map(r.Part("about").Ints("levels", results.AnyLength), func(j int) int { return j - 1 })
	if !ok || len(tested) == 0 || slices.Min(tested) < 0 || slices.Max(tested) >= len(value.Names(coefs)) {
		panic(r.Damaged("ARDL.model"))
	}
	return coefs, tested
}

func boundsTable(h value.Host, r results.Reader) *document.Table {
	t := levels.BoundsTable(h, value.Record(value.F("F", r.Get("F.stat")), value.F("t", r.Get("t.stat")),
		value.F("cv", r.Get("cv")), value.F("p.value", r.Get("p.value")), value.F("decision", r.Get("decision"))))
	tested, decisions := bounds.Case(r.Part("about").Int("case")), slices.Clone(r.Strings("decision"))
	value.Check(tested.Check())
	for i, level := range value.Names(r.Get("decision")) {
		decisions[i] += " at " + level
	}
	t.Title = []string{r.Part("about").String("title"), levels.CaseLine(tested)}
	t.Notes = []string{"Decision: " + strings.Join(decisions, ", ")}
	return t
}

func testsTable(r results.Reader) *document.Table {
	t := document.New("Statistic", "df", "p-value", "")
	t.Columns[1].Width, t.Columns[2].Width, t.Columns[3].Width = 10, 6, 8
	for _, row := range [][2]string{{"bg", "Breusch-Godfrey"}, {"lb", "Ljung-Box"}, {"bp", "Breusch-Pagan"}, {"sp", "Shapiro-Wilk"}, {"reset", "RESET"}} {
		if !r.Has(row[0]) {
			continue
		}
		test, df, star := r.Part(row[0]), "", ""
		if test.Has("parameter") {
			df = results.JoinInts(test.Ints("parameter", results.AnyLength), ", ")
		}
		p := results.PValue(numeric.Round(test.Float("p.value"), 4), 4)
		if test.Float("p.value") < 0.05 {
			star = "*"
		}
		t.Add(row[1], fmt.Sprintf("%.4f", test.Float("statistic")), df, p, star)
	}
	return t
}

// remarks tells how the orders and the bounds were found, and what the stability paths show.
func remarks(h value.Host, r results.Reader) (lines []string) {
	about := r.Part("about")
	if about.Has("search") {
		lines = append(lines, about.String("search")+".")
	}
	if about.Bool("simulated") {
		lines = append(lines, "The bounds are simulated for this design, which the response surfaces do not cover.")
	}
	var inside, outside []string
	for _, path := range pathsOf(r) {
		if test := results.Read(h, path.Value, aBoundsTest); test.Float("statistic") > test.Floats("cv", 3)[1] {
			outside = append(outside, path.Name)
		} else {
			inside = append(inside, path.Name)
		}
	}
	if outside != nil {
		lines = append(lines, "Stability paths that leave their 5% bands: "+strings.Join(outside, ", ")+".")
	}
	if inside != nil {
		lines = append(lines, "Stability paths within their 5% bands: "+strings.Join(inside, ", ")+".")
	}
	if about.Bool("HAC") {
		lines = append(lines, "F, t and the long run use a HAC covariance, but the bounds assume uncorrelated errors.")
	}
	return lines
}
