package builtins_test

import (
	"os"
	"strings"
	"testing"

	"github.com/tsl-lang/tsl/builtins"
	"github.com/tsl-lang/tsl/builtins/library/catalog"
	"github.com/tsl-lang/tsl/internal/lazy"
)

func TestCatalogPromisesOnlyWhatExists(t *testing.T) {
	for _, pkg := range catalog.Packages() {
		for _, name := range catalog.Functions(pkg) {
			if name != "%>%" && builtins.Library().Lookup(name) == nil {
				t.Errorf("%s lists %s, which does not exist", pkg, name)
			}
		}
	}
	called := lazy.Regexp(`([\w.]+)\(`)
	for name, entry := range catalog.Lacking {
		if entry.Advice != "" && builtins.Library().Lookup(name) != nil {
			t.Errorf("%s exists, and needs no advice", name)
		}
		for _, call := range called().FindAllStringSubmatch(entry.Advice, -1) {
			if builtins.Library().Lookup(call[1]) == nil {
				t.Errorf("the advice on %s names %s, which does not exist", name, call[1])
			}
		}
	}
}

func TestManualListsEachPackage(t *testing.T) {
	manual, err := os.ReadFile("../docs/r.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, pkg := range catalog.Packages() {
		if len(catalog.Functions(pkg)) > 0 && !strings.Contains(string(manual), " "+pkg) {
			t.Errorf("docs/r.md does not name %s", pkg)
		}
	}
}
