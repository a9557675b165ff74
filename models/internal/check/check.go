// Package check refuses the options that several models share, in the same words.
package check

import (
	"errors"
	"fmt"
)

// ErrNotFitted is the error of a model that no estimator made.
var ErrNotFitted = errors.New("the model was not made by Fit; fit it first")

// Horizon wants h to be at least least, which is 0 or 1.
func Horizon(h, least int) error {
	switch {
	case h >= least:
		return nil
	case least == 0:
		return fmt.Errorf("h is %d, but cannot be negative", h)
	}
	return fmt.Errorf("h is %d, but must be at least %d", h, least)
}

// Level wants a coverage strictly between 0 and 1.
func Level(level float64) error {
	if level > 0 && level < 1 {
		return nil
	}
	return fmt.Errorf("level is %v, but must be between 0 and 1, such as 0.95", level)
}
