package files

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/stdlib/data"
)

func setBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name:   "data",
		Params: "..., list = NULL, package = NULL",
		Lacks:  "lib.loc verbose envir overwrite",
		Lazy:   true,
		Doc: "Loads data sets by name into the global scope; with no name, lists them. " +
			"It tries each folder of TSL_DATA_PATH, then ./data, " +
			"then the bundled sets; within a folder name.rda, name.RData and name.csv. " +
			"A column of YYYY-MM-DD in a CSV becomes a Date. package is ignored.",
		Example: "data(denmark)\nhead(denmark)",
		Fn:      loadSets,
	}, {
		Name:    "data_path",
		Params:  "name",
		Doc:     "The path of a file in the first folder of TSL_DATA_PATH that has it. The name may hold /.",
		Example: `tryCatch(data_path("prices.csv"), error = conditionMessage)`,
		Fn: func(c *eval.Call) value.Value {
			name := c.String("name")
			folders := c.Files().DataPath()
			for _, folder := range folders {
				if _, err := c.Files().Stat(filepath.Join(folder, name)); err == nil {
					return value.Str(filepath.ToSlash(filepath.Join(folder, name)))
				}
			}
			if len(folders) == 0 {
				panic(value.Errorf("there is no file %q, since TSL_DATA_PATH lists no folder; "+
					"set it to the folder that has the file", name))
			}
			panic(value.Errorf("there is no file %q in %s; add its folder to TSL_DATA_PATH",
				name, strings.Join(value.Map(folders, c.Files().Shown), ", ")))
		},
	}}
}

var setExtensions = []string{".rda", ".RData", ".csv"}

func setFolders(t *eval.Thread) []string {
	folders := t.Files().DataPath()
	if t.Files().CanRead() {
		folders = append(folders, t.Files().Abs("data"))
	}
	return folders
}

// findSets maps the name of each set that data can load to its folder, or to a line about a bundled one.
func findSets(t *eval.Thread) map[string]string {
	found := map[string]string{}
	for _, folder := range slices.Backward(setFolders(t)) {
		entries, _ := t.Files().ReadDir(folder)
		for _, entry := range entries {
			if ext := filepath.Ext(entry.Name()); slices.Contains(setExtensions, ext) {
				found[strings.TrimSuffix(entry.Name(), ext)] = "in " + folder
			}
		}
	}
	for _, set := range data.Sets() {
		if folder, hidden := found[set.Name]; hidden {
			set.About += "; " + folder
		}
		found[set.Name] = set.About
	}
	return found
}

// SetNames lists the data sets that data can load, in the order of text.
func SetNames(t *eval.Thread) []string {
	return slices.SortedFunc(maps.Keys(findSets(t)), value.Collate)
}

func loadSets(c *eval.Call) value.Value {
	names := append(dotNames(c), c.Strings("list")...)
	if len(names) == 0 {
		about := findSets(c.Thread)
		for _, name := range SetNames(c.Thread) {
			c.Printf("%-18s %s\n", name, about[name])
		}
		return nil
	}
	for _, name := range names {
		loadSet(c, name)
	}
	return c.Invisible(value.New(names))
}

// dotNames reads the dots of a Lazy builtin, each a bare word or text.
func dotNames(c *eval.Call) (names []string) {
	for _, dot := range c.EachDot() {
		switch e := dot.Expr().(type) {
		case *ast.Name:
			names = append(names, e.Name)
		case *ast.String:
			names = append(names, e.Value)
		default:
			panic(value.Errorf("give each name as a word or a string; for names in a variable, use list ="))
		}
		if dot.Name != "" {
			panic(value.Errorf("there is no argument %q; give each name by itself", dot.Name))
		}
	}
	return names
}

func loadSet(c *eval.Call, name string) {
	opt := datafile.CSVOptions{Header: true, Sep: ',', Dec: '.', Quote: `"`, MaxRows: -1, NA: []string{"NA"},
		CheckNames: true, Fill: true, Mends: datafile.MendAll, Dates: true}
	folders := setFolders(c.Thread)
	for _, folder := range folders {
		for _, ext := range setExtensions {
			path := filepath.Join(folder, name+ext)
			if _, err := c.Files().Stat(path); err != nil {
				continue
			}
			if ext == ".csv" {
				s := openAs(c, path, datafile.Text)
				c.Assign(name, s.table(datafile.ReadCSV(c.Context(), s.text(""), opt)), nil)
			} else {
				loadWorkspace(c, path, nil)
			}
			return
		}
	}
	text, bundled := data.CSV(name)
	if bundled {
		c.Assign(name, (&source{c: c, name: name}).table(datafile.ReadCSV(c.Context(), text, opt)), nil)
		return
	}
	searched := strings.Join(append(folders, "the bundled sets"), ", ")
	wayOut := "; data() lists the sets" + suggest.Hint(name, SetNames(c.Thread))
	if pkg := data.Package(name); pkg != "" {
		wayOut = fmt.Sprintf("; it may not be bundled: copy its file from the data folder of the R package "+
			"%s into ./data, or into a folder of TSL_DATA_PATH", pkg)
	}
	panic(value.Errorf("there is no data set %q in %s%s", name, searched, wayOut))
}
