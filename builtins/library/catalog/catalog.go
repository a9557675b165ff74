// Package catalog knows R's packages: what tsl has of each, and what to use for the rest.
//
//	packages.txt  the packages that tsl knows, with their functions
//	advice.txt    the way out for a package, a function or an argument that tsl lacks
//	rnames.txt    other functions of R, so that none is taken for a typing slip
//
// The files are read when they are first needed, to keep start-up short.
package catalog

import (
	_ "embed"
	"maps"
	"slices"
	"strings"
	"sync"
)

//go:embed packages.txt
var packagesText string

type known struct {
	quiet     bool // library has nothing to say
	functions []string
}

var packages = sync.OnceValue(func() map[string]known {
	all := map[string]known{}
	for _, line := range entries(packagesText) {
		head, functions, _ := strings.Cut(line, ":")
		name, quiet := strings.CutSuffix(head, "*")
		all[name] = known{quiet, strings.Fields(functions)}
	}
	return all
})

// entries gives the lines of a file without its comments. An indented line continues the one before.
func entries(text string) []string {
	lines := strings.Split(strings.ReplaceAll(text, "\n  ", " "), "\n")
	return slices.DeleteFunc(lines, func(line string) bool { return line == "" || line[0] == '#' })
}

// Packages lists, sorted, the packages that tsl knows.
func Packages() []string { return slices.Sorted(maps.Keys(packages())) }

// Knows reports whether tsl has a package, or a part of it.
func Knows(name string) bool {
	_, found := packages()[name]
	return found
}

// InPart reports whether library should say that tsl has only a part of a package.
func InPart(name string) bool { return Knows(name) && !packages()[name].quiet }

// Functions lists what tsl has of a package. A package's name after + in the file stands for its functions.
func Functions(name string) []string {
	var names []string
	for _, function := range packages()[name].functions {
		if other, isPackage := strings.CutPrefix(function, "+"); isPackage {
			names = append(names, Functions(other)...)
		} else {
			names = append(names, function)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Idle lists the functions that do nothing in tsl, and leave their arguments unevaluated.
var Idle = []struct{ Name, Why string }{
	{"install.packages", inOneProgram},
	{"install_github", inOneProgram},
	{"install_git", inOneProgram},
	{"update.packages", inOneProgram},
	{"theme_set", "tsl's charts have one look"},
	{"dev.new", noWindows},
	{"windows", noWindows},
	{"x11", noWindows},
	{"X11", noWindows},
	{"quartz", noWindows},
	{"win.graph", noWindows},
}

const (
	inOneProgram = "all of tsl is in one program"
	noWindows    = "charts go to files"
)
