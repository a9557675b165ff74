package value

import (
	"math"
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
)

// A Builder is a strings.Builder that keeps within its host's limits.
type Builder struct {
	Host Host
	text strings.Builder
}

// Add appends texts.
func (b *Builder) Add(texts ...string) {
	for _, s := range texts {
		if b.text.Len()+len(s) > b.text.Cap() {
			b.Host.Reserve(1, 2*b.text.Cap()+len(s))
			b.text.Grow(len(s))
		}
		b.Host.Reserve(0, 0)
		b.text.WriteString(s)
	}
}

// Write implements io.Writer.
func (b *Builder) Write(p []byte) (int, error) {
	b.Add(string(p))
	return len(p), nil
}

func (b *Builder) String() string { return b.text.String() }

// TextSize is the number of bytes in texts. Equal texts may share theirs, so it can be far more than they take.
func TextSize(texts []string) (bytes int) {
	for _, s := range texts {
		bytes += len(s)
	}
	return bytes
}

// Spreadable returns texts, and fails if a copy of each long one would pass the
// memory limit. Many elements may share one text, and their users copy each.
func Spreadable(h Host, texts []string) []string {
	bytes := 0
	for _, s := range texts {
		if len(s) > slowStep {
			bytes += len(s)
		}
	}
	h.Reserve(1, bytes)
	return texts
}

// Join is strings.Join within the memory limit.
func Join(h Host, texts []string, sep string) string {
	h.Reserve(1, TextSize(texts)+len(texts)*len(sep))
	return strings.Join(texts, sep)
}

// DeparseLines is ast.DeparseLines within the host's limits, and under its scipen.
func DeparseLines(h Host, e ast.Expr, width int) []string {
	return ast.DeparseLines(e, ast.Style{
		Width:  width,
		Scipen: h.Scipen(),
		Step:   func(bytes int) { h.Reserve(1, bytes) },
	})
}

// Deparse writes the code that builds v: on one line, unless it has braces.
func Deparse(h Host, v Value) string { return DeparseExpr(h, ToExpr(h, v)) }

// DeparseExpr is ast.Deparse within the host's limits.
func DeparseExpr(h Host, e ast.Expr) string {
	return Join(h, ast.DeparseLines(e, ast.Style{
		Width: math.MaxInt,
		Step:  func(bytes int) { h.Reserve(1, bytes) },
	}), "\n")
}
