package parser

import (
	"cmp"
	"context"

	"github.com/alecthomas/participle/v2/lexer"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/ast"
)

// layout is the lexer that the grammar sees. It gives the tokens of one
// top-level statement and then EOF, with brackets that always match, without
// pasted prompts, and with only those line ends that close a statement.
type layout struct {
	scanner
	ctx       context.Context
	tokens    int     // in the text so far
	statement int     // of them, in this statement
	nesting   nesting // of the expression within the innermost bracket

	open     []bracket
	previous lexer.Token // its Type is 0 at the start of a top-level statement
	held     lexer.Token // comes next, unless its Type is 0
	wantMore bool        // the statement cannot end after previous
	prompted bool        // the statement began with a pasted >

	start, end int         // the extent of the statement
	closer     lexer.Token // what ended it
	unclosed   []bracket   // the brackets still open at the end of the text, innermost first
	atEnd      bool
}

type bracket struct {
	text   string
	offset int
	before nesting // of the expression outside it
	header bool    // follows if, for, while or function, so a body must follow it
}

func (b bracket) closing() string {
	switch b.text {
	case "(":
		return ")"
	case "{":
		return "}"
	}
	return "]]"[:len(b.text)]
}

func newLayout(ctx context.Context, source *ast.Source) *layout {
	return &layout{scanner: scanner{source: source, text: source.Text}, ctx: ctx}
}

// inList reports whether the innermost open bracket is round or square.
func (l *layout) inList() bool { return len(l.open) > 0 && l.open[len(l.open)-1].text != "{" }

// Next implements lexer.Lexer.
func (l *layout) Next() (lexer.Token, error) {
	t, err := l.significant()
	if err != nil {
		return t, err
	}
	if len(l.open) == 0 && (t.EOF() || t.Type == tokenEnd) {
		l.closer, l.atEnd = t, t.EOF()
		l.previous = lexer.Token{}
		l.wantMore = false
		l.prompted = l.prompted && t.Value == ";"
		return lexer.EOFToken(t.Pos), nil
	}
	if l.previous.Type == 0 {
		l.start = t.Pos.Offset
		l.statement = 0
		l.nesting = nesting{}
	}
	l.statement++
	l.tokens++
	if l.tokens%4096 == 0 {
		// A token takes about this many bytes in the tree, and this many more while its statement is parsed.
		if err := cmp.Or(l.ctx.Err(),
			work.Reserve(l.ctx, 80*float64(l.tokens)+600*float64(l.statement))); err != nil {
			return t, err
		}
	}
	t, err = l.place(t)
	l.previous, l.end = t, l.at
	return t, err
}

// significant is the next token that is neither a prompt nor an idle line end.
func (l *layout) significant() (lexer.Token, error) {
	if t := l.held; t.Type != 0 {
		l.held = lexer.Token{}
		return t, nil
	}
	var lineEnd lexer.Token
	for lineStart := false; ; {
		t, err := l.scan()

		switch {
		case err != nil:
			return t, err
		case t.Type == tokenEnd && t.Value == "\n":
			lineStart = true
			if l.wantMore || l.inList() {
				continue
			}
			if len(l.open) == 0 {
				return t, nil
			}
			lineEnd = t
		case isOperator(t, ">") && (l.previous.Type == 0 || lineEnd.Type != 0):
			l.prompted, lineStart = true, false
		case isOperator(t, "+") && l.prompted && lineStart:
			lineStart = false
		case lineEnd.Type != 0 && !isReserved(t, "else"):
			l.held = t
			return lineEnd, nil
		default:
			return t, nil
		}
	}
}

func isReserved(t lexer.Token, word string) bool { return t.Type == tokenReserved && t.Value == word }

func isOperator(t lexer.Token, op string) bool { return t.Type == tokenOperator && t.Value == op }

// place fits t to its context, and updates that.
func (l *layout) place(t lexer.Token) (lexer.Token, error) {
	afterHelp := isOperator(l.previous, "?") || isOperator(l.previous, "??")
	if afterHelp && (t.Type == tokenReserved || t.Type == tokenOperator) {
		t.Type = tokenName // ?if, ?%in%
	}
	if l.nesting.add(t, l.previous) > maxLevels {
		return t, tooManyLevels(l.source, t)
	}
	l.wantMore = false
	switch t.Type {
	case tokenOperator:
		l.wantMore = true
	case tokenReserved:
		l.wantMore = takesHeader(t) || t.Value == "else" || t.Value == "repeat"
	case tokenOpen, tokenOpenBrace:
		if len(l.open) == maxBrackets {
			return t, errorAt(l.source, t.Pos.Offset,
				"brackets nest deeper than the limit of 1,000; split the expression into steps").limit()
		}
		l.open = append(l.open, bracket{t.Value, t.Pos.Offset, l.nesting, takesHeader(l.previous)})
		l.nesting = nesting{}
	case tokenClose:
		return l.closeBracket(t)
	case tokenComma, tokenEnd:
		l.nesting = (nesting{})
		if l.inList() != (t.Type == tokenComma) {
			t.Type = tokenOperator // reported where it stands in its chain
		}
	case lexer.EOF:
		// Close the bracket, so that an error before this point is still found.
		l.unclosed = append(l.unclosed, l.pop())
		t.Type = tokenClose
	}
	return t, nil
}

func takesHeader(t lexer.Token) bool {
	return t.Type == tokenReserved &&
		(t.Value == "if" || t.Value == "for" || t.Value == "while" || t.Value == "function")
}

func (l *layout) pop() bracket {
	b := l.open[len(l.open)-1]
	l.open, l.nesting = l.open[:len(l.open)-1], b.before
	return b
}

func (l *layout) closeBracket(t lexer.Token) (lexer.Token, error) {
	if len(l.open) == 0 {
		return l.fail(t.Pos.Offset, "this %q closes nothing; delete it, or add its opening bracket", t.Value)
	}
	b := l.pop()
	if b.text == "[[" && t.Value == "]" {
		second, err := l.scan()
		for err == nil && second.Type == tokenEnd && second.Value == "\n" {
			second, err = l.scan()
		}
		if second.EOF() {
			return t, l.neverClosed(b).incomplete()
		}
		if second.Type == tokenClose && second.Value == "]" {
			t.Value = "]]"
		}
	}
	if t.Value != b.closing() {
		line, _, _ := ast.Pos{Source: l.source, Offset: t.Pos.Offset}.Locate()
		return l.fail(b.offset, "this %q is still open at the %q on line %d; close it with %q",
			b.text, t.Value, line, b.closing())
	}
	l.wantMore = b.header
	return t, nil
}

func (l *layout) neverClosed(b bracket) *Error {
	return errorAt(l.source, b.offset, "this %q is never closed; add the missing %q", b.text, b.closing())
}

// explain gives the error of a statement, from the builder's and from the
// brackets that were left open. Both may be none.
func (l *layout) explain(err *Error) *Error {
	switch {
	case len(l.unclosed) == 0:
		return err
	case err == nil || err.Incomplete:
		return l.neverClosed(l.unclosed[0]).incomplete()
	case !err.Limit && startsLine(l.text, err.Pos.Offset):
		// The next statement ran into a call that lacks its bracket.
		for _, b := range l.unclosed {
			if b.offset < err.Pos.Offset && b.text != "{" {
				return l.neverClosed(b)
			}
		}
	}
	return err
}
