package ast

// Precedence says how tightly an operator binds; a higher one binds tighter.
type Precedence int

// The levels of precedence, loosest first.
const (
	PrecNone   Precedence = iota
	PrecBody              // the body of if, for, while, repeat and function; ?
	PrecEquals            // =
	PrecLeftAssign
	PrecRightAssign
	PrecTilde
	PrecOr
	PrecAnd
	PrecNot
	PrecCompare
	PrecSum
	PrecProduct
	PrecSpecial // %op% and |>
	PrecRange
	PrecSign
	PrecPower
	PrecPostfix // $, calls and indexing
)

// BinaryPrecedence is the level of op between two operands, or PrecNone.
func BinaryPrecedence(op string) Precedence {
	switch op {
	case "=":
		return PrecEquals
	case "<-", "<<-", ":=":
		return PrecLeftAssign
	case "->", "->>":
		return PrecRightAssign
	case "~":
		return PrecTilde
	case "|", "||":
		return PrecOr
	case "&", "&&":
		return PrecAnd
	case "<", ">", "<=", ">=", "==", "!=":
		return PrecCompare
	case "+", "-":
		return PrecSum
	case "*", "/":
		return PrecProduct
	case "|>":
		return PrecSpecial
	case ":":
		return PrecRange
	case "^":
		return PrecPower
	}
	if isSpecial(op) {
		return PrecSpecial
	}
	return PrecNone
}

// UnaryPrecedence is the level of op before one operand, or PrecNone.
func UnaryPrecedence(op string) Precedence {
	switch op {
	case "-", "+":
		return PrecSign
	case "!":
		return PrecNot
	case "~":
		return PrecTilde
	case "?", "??":
		return PrecBody
	}
	return PrecNone
}

// GroupsRight reports whether a op b op c is a op (b op c) at this level.
func (p Precedence) GroupsRight() bool {
	return p == PrecPower || p == PrecLeftAssign || p == PrecEquals
}

// isSpecial reports whether op has the form %op%.
func isSpecial(op string) bool {
	if len(op) < 2 || op[0] != '%' || op[len(op)-1] != '%' {
		return false
	}
	for _, c := range op[1 : len(op)-1] {
		if c == '%' || c == '\n' || c == '\r' {
			return false
		}
	}
	return true
}
