package suggest

import "testing"

func TestNearest(t *testing.T) {
	known := []string{"LandOcean", "SOI", "mean", "x"}
	for typed, want := range map[string]string{
		"LandOcaen": "LandOcean",
		"soi":       "SOI",
		"maen":      "mean",
		"y":         "",
		"quantile":  "",
	} {
		if got := Nearest(typed, known); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", typed, got, want)
		}
	}
}
