package catalog

import (
	"cmp"
	_ "embed"
	"maps"
	"strings"
	"sync"
)

var (
	//go:embed advice.txt
	adviceText string
	//go:embed rnames.txt
	otherNames string
)

// An Entry is what is known of something that tsl lacks.
type Entry struct {
	Package string
	Advice  string // may be empty
}

// Unadvised is the way out where the table has none.
const Unadvised = "help() lists what tsl has, and ??word searches it"

// WayOut is the advice as an error gives it. A script can do
// without its charts, so it adds how to run the rest.
func (e Entry) WayOut() string {
	if e.Package == "ggplot2" {
		return e.Advice + ", or run the rest of the script with tsl --keep-going FILE"
	}
	return cmp.Or(e.Advice, Unadvised)
}

// table has a function under its name, an argument under f(name), and a package under name::.
var table = sync.OnceValue(func() map[string]Entry {
	all := map[string]Entry{}
	for _, line := range entries(otherNames) {
		pkg, names, _ := strings.Cut(line, ": ")
		for name := range strings.FieldsSeq(names) {
			all[name] = Entry{Package: pkg}
		}
	}
	for _, line := range entries(adviceText) {
		parts := strings.SplitN(line, " | ", 3)
		for name := range strings.FieldsSeq(parts[1]) {
			if name == "*" {
				name = parts[0] + "::"
			}
			all[name] = Entry{Package: parts[0], Advice: parts[2]}
		}
	}
	return all
})

// Function finds a function of R that tsl lacks.
func Function(name string) (entry Entry, found bool) {
	if entry, found = table()[name]; found {
		return entry, true
	}
	if family, _, hasPrefix := strings.Cut(name, "_"); hasPrefix {
		entry, found = table()[family+"_*"]
	}
	return entry, found
}

// Argument finds the advice on an argument that a function of tsl lacks.
func Argument(function, name string) (entry Entry, found bool) {
	entry, found = table()[function+"("+name+")"]
	return entry, found
}

// Package finds the advice on a package that tsl lacks.
func Package(name string) (entry Entry, found bool) {
	entry, found = table()[name+"::"]
	return entry, found
}

// Absent says why there is no function of a name, or gives "".
func Absent(name string) string {
	entry, found := Function(name)
	if !found {
		return ""
	}
	return "this function of R's package " + entry.Package + " is not part of tsl: " + entry.WayOut()
}

// Lacking visits each entry of the table, in no order.
func Lacking(yield func(name string, entry Entry) bool) { maps.All(table())(yield) }
