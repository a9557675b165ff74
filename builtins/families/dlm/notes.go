package dlm

import "github.com/tsl-lang/tsl/lang/eval"

// A note tells why a default gives other numbers than dLagM.
type note struct {
	argument string // giving it shows that the user knows; may be empty
	text     string
}

var (
	koyckNote = note{
		"endogenous",
		`Y.1 is instrumented; for the numbers of dLagM, which instruments X.t, use endogenous = "x"`,
	}
	sampleNote = note{
		"sample", `all orders are compared on the same rows; for the numbers of dLagM use sample = "own"`,
	}
	ordersNote = note{
		"sample",
		`all orders are compared on the same rows; for the dLagM paper use sample = "own", min.order = 1`,
	}
	signedNote = note{
		"signed", `MBRAE is built from absolute errors; for the numbers of dLagM use signed = TRUE`,
	}
	forecastNote = note{
		"", `limits are exact, and steps 2 on follow dLagM 1.1; the dLagM paper's come from misordered lags`,
	}
)

// told holds the notes that a run has shown.
type told struct{ notes map[note]bool }

// tell shows the note under the name of a function, once in a run.
func (n note) tell(c *eval.Call, function string) {
	state := eval.State[told](c.Thread)
	if state.notes[n] || n.argument != "" && c.Has(n.argument) {
		return
	}
	if state.notes == nil {
		state.notes = map[note]bool{}
	}
	state.notes[n] = true
	c.Notef("%s: %s", function, n.text)
}
