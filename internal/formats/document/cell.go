package document

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/lang/value"
)

// Kind tells what a cell holds.
type Kind int

// The kinds of cell.
const (
	Words       Kind = iota // text, also where it looks like a number
	Count                   // a whole number
	Estimate                // a number with decimals
	Probability             // a p-value
)

// Cell is one entry of a table. A number keeps its full value beside the text that shows it.
type Cell struct {
	Kind  Kind
	Text  string // rounded, without its marks
	Value float64
	Marks string // stars that follow it
	// InParentheses sets it off from the estimate that it belongs to.
	InParentheses bool
}

// String is the cell as a console shows it.
func (c Cell) String() string {
	if c.InParentheses && c.Text != "" {
		return "(" + c.Text + ")"
	}
	return c.Text + c.Marks
}

// Text makes a cell of words.
func Text(text string) Cell { return Cell{Text: text} }

// Texts makes a cell of each text.
func Texts(texts ...string) []Cell { return value.Map(texts, Text) }

// Int makes a cell of a whole number.
func Int(n int) Cell { return Cell{Kind: Count, Text: strconv.Itoa(n), Value: float64(n)} }

// Fixed makes a cell with exactly so many decimals. NaN shows as NA.
func Fixed(x float64, decimals int) Cell {
	cell := Cell{Kind: Estimate, Value: x}
	switch {
	case math.IsNaN(x):
		cell.Text = "NA"
	case math.IsInf(x, 0):
		cell.Text = value.NumberText(x, 7, 0)
	case math.Abs(x) >= 1e15:
		cell.Text = fmt.Sprintf("%.*e", decimals, x)
	default:
		cell.Text = strconv.FormatFloat(x+0, 'f', decimals, 64) // adding 0 takes the sign off -0
	}
	return cell
}

// Number is Fixed, but gives two significant digits where the decimals would show only zeros.
func Number(x float64, decimals int) Cell {
	cell := Fixed(x, decimals)
	if x != 0 && strings.Trim(cell.Text, "-0.") == "" {
		cell.Text = fmt.Sprintf("%#.2g", x)
	}
	return cell
}

// PDecimals are the usual decimals of a p-value.
const PDecimals = 3

// P makes a cell of a p-value. One below the last decimal shows as, say, <0.001.
func P(p float64, decimals int) Cell {
	cell := Fixed(p, decimals)
	cell.Kind = Probability
	if least := math.Pow10(-decimals); p < least {
		cell.Text = "<" + Fixed(least, decimals).Text
	}
	return cell
}

// PEquals writes a p-value within a sentence: "= 0.012" or "< 0.001".
func PEquals(p float64, decimals int) string {
	text := P(p, decimals).Text
	if limit, below := strings.CutPrefix(text, "<"); below {
		return "< " + limit
	}
	return "= " + text
}

// OrBlank leaves out a missing number.
func (c Cell) OrBlank() Cell {
	if c.Kind != Words && math.IsNaN(c.Value) {
		return Cell{}
	}
	return c
}

// Rounded gives an estimate or a p-value other decimals.
func (c Cell) Rounded(decimals int) Cell {
	switch c.Kind {
	case Estimate:
		c.Text = Number(c.Value, decimals).Text
	case Probability:
		c.Text = P(c.Value, max(decimals, 2)).Text
	}
	return c
}

// StarKey is the note that explains Stars.
const StarKey = "* p < 0.1, ** p < 0.05, *** p < 0.01"

// Stars marks a p-value as journals do. NaN gets none.
func Stars(p float64) (marks string) {
	for _, level := range []float64{0.1, 0.05, 0.01} {
		if p < level {
			marks += "*"
		}
	}
	return marks
}

// Starred marks the cell by a p-value.
func (c Cell) Starred(p float64) Cell {
	c.Marks = Stars(p)
	return c
}
