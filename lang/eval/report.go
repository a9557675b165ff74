package eval

import (
	"fmt"
	"strings"
)

// Report is the error as the command shows it.
func (e *Error) Report() string {
	_, column, line := e.Pos.Locate()
	return e.Error() + "\n" + Trace(line, column, e.Calls)
}

// Trace follows the message of an error: its line with a caret under the column, unless that is 0,
// and the calls that led there.
func Trace(line string, column int, calls []Caller) string {
	const shownCalls = 5
	var out strings.Builder
	if column > 0 {
		out.WriteString(pointAt(line, column))
	}
	for i, call := range calls {
		if i < shownCalls || i == len(calls)-1 {
			fmt.Fprintf(&out, "  in %s, called at %s\n", call.Function,
				strings.TrimSuffix(Place(call.Pos), ": "))
		} else if i == shownCalls {
			fmt.Fprintf(&out, "  ... %d more calls\n", len(calls)-shownCalls-1)
		}
	}
	return out.String()
}

// pointAt shows a line, cut to a window if it is long, over a caret.
func pointAt(text string, column int) string {
	const window = 120
	line := []rune(strings.ReplaceAll(text, "\t", " "))
	at := min(column-1, len(line))
	start := max(at-window*2/3, 0)
	return fmt.Sprintf("  %s\n  %*s\n", string(line[start:min(start+window, len(line))]), at-start+1, "^")
}
