// Package suggest finds the name that a user most likely meant.
package suggest

import (
	"fmt"
	"strings"
)

const (
	longest = 64     // bytes of a name beyond which nothing is suggested
	most    = 10_000 // known names that are looked at
)

// Nearest returns the known name that is fewest typing slips from name, or ""
// if none is close. Letter case counts for less than a slip.
func Nearest(name string, known []string) string {
	if len(name) > longest {
		return ""
	}
	wanted := []rune(strings.ToLower(name))
	best := ""
	fewest := min((len(wanted)+1)/3, 3) + 1
	for _, candidate := range known[:min(len(known), most)] {
		if candidate == name || len(candidate) > longest {
			continue
		}
		if n := slips(wanted, []rune(strings.ToLower(candidate))); n < fewest {
			best, fewest = candidate, n
		}
	}
	return best
}

// Hint ends an error message with the nearest name, or is empty.
func Hint(name string, known []string) string {
	if nearest := Nearest(name, known); nearest != "" {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return ""
}

// slips counts the insertions, deletions, changes and swaps of neighbours that turn a into b.
func slips(a, b []rune) int {
	width := len(b) + 1
	cost := make([]int, (len(a)+1)*width)
	for i := range len(a) + 1 {
		for j := range width {
			at := i*width + j
			switch {
			case i == 0 || j == 0:
				cost[at] = i + j
			case a[i-1] == b[j-1]:
				cost[at] = cost[at-width-1]
			default:
				cost[at] = 1 + min(cost[at-1], cost[at-width], cost[at-width-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					cost[at] = min(cost[at], 1+cost[at-2*width-2])
				}
			}
		}
	}
	return cost[len(cost)-1]
}
