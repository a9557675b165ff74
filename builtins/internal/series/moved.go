package series

import "github.com/tsl-lang/tsl/builtins/internal/results"

// Result is results.Reader.
type Result = results.Reader

// AnyLength is results.AnyLength.
const AnyLength = results.AnyLength

// These have moved to package results.
var Read, OrNA, Counted, Levels, Summary, Rounded, PrintTable = results.Read, results.OrNA, results.Counted, results.Levels, results.Summary, results.Rounded, results.PrintTable
