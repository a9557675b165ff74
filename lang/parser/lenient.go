package parser

import (
	"context"

	"github.com/tsl-lang/tsl/lang/ast"
)

// A Lack is a use of R's syntax that tsl lacks.
type Lack struct {
	*Error
	Syntax string // ":=", or "1i" for any complex number
}

// ParseLeniently is ParseUnder that reads on past R's syntax that tsl lacks, and lists its uses in order.
// A statement that holds one must not be run. In its tree, a := b is a call of `:=`, and 1i is 1.
func ParseLeniently(ctx context.Context, name, text string) (script *ast.Script, lacking []Lack, err error) {
	script, err = parse(ctx, name, text, pieceSize, &lacking)
	return script, lacking, err
}

// lack gives the error of such syntax, or notes it and gives nil.
func (s *scanner) lack(offset int, syntax, message string) error {
	err := errorAt(s.source, offset, "%s", message)
	if s.lacking == nil {
		return err
	}
	*s.lacking = append(*s.lacking, Lack{err, syntax})
	return nil
}
