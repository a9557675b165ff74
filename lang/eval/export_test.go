package eval

// TurnOffFastPaths makes t take the general way everywhere: no flat steps, plans,
// kernels, loans, runs or remembered fields, and no change in place.
func (t *Thread) TurnOffFastPaths() { t.plain = true }
