package data

import (
	"io/fs"
	"os"
	"strings"
	"testing"
)

func TestEverySetIsListedAndCredited(t *testing.T) {
	credits, err := os.ReadFile("README.md")
	if err != nil {
		t.Fatal(err)
	}
	if all, _ := fs.Glob(files, "*.csv"); len(all) != len(Sets()) {
		t.Errorf("%d files, but %d sets", len(all), len(Sets()))
	}
	for _, set := range Sets() {
		if _, found := CSV(set.Name); !found || !strings.Contains(string(credits), "`"+set.Name+"`") {
			t.Errorf("%s has no file, or no line in README.md", set.Name)
		}
	}
}
