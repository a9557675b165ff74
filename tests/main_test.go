// Package tests checks the product as a whole, through the API that a host uses:
// the script tests in testdata, the code in the manual, the limits, and the import rules.
package tests

import (
	"log"
	"os"
	"testing"
)

// TestMain moves to the root of the repository, from which every path here is written.
func TestMain(m *testing.M) {
	// The workers of a fuzz test start there already.
	if _, err := os.Stat("go.mod"); err != nil {
		if err := os.Chdir(".."); err != nil {
			log.Fatal(err)
		}
	}
	m.Run()
}
