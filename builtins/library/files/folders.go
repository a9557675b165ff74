package files

import (
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/sandbox"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func folderBuiltins() []*eval.Builtin {
	const fileExample = "path <- tempfile()\nwriteLines(\"text\", path)\n"
	return []*eval.Builtin{{
		Name:    "file.exists",
		Params:  "...",
		Doc:     "Whether each file or folder exists.",
		Example: `file.exists("prices.csv")`,
		Fn: func(c *eval.Call) value.Value {
			return value.Flags(value.MapSlowly(c, dotPaths(c), func(path string) bool {
				c.Poll()
				_, err := c.Files().Stat(path)
				return err == nil
			})...)
		},
	}, {
		Name:    "dir.exists",
		Params:  "paths",
		Doc:     "Whether each path is a folder.",
		Example: "dir.exists(tempdir())",
		Fn: func(c *eval.Call) value.Value {
			return value.Flags(value.MapSlowly(c, c.Strings("paths"), func(path string) bool {
				return isFolder(c, path)
			})...)
		},
	}, {
		Name:    "dir.create",
		Params:  "path, showWarnings = TRUE, recursive = FALSE",
		Lacks:   "mode",
		Doc:     "Makes a folder, and with recursive those above it.",
		Example: `dir.create(file.path(tempdir(), "results"))`,
		Fn: func(c *eval.Call) value.Value {
			path := c.String("path")
			err := errors.New("the folder " + path + " exists already")
			if !isFolder(c, path) {
				err = c.Files().Mkdir(path, c.Bool("recursive"))
			}
			return c.Invisible(value.Flag(succeeded(c, err, c.Bool("showWarnings"))))
		},
	}, {
		Name:    "file.remove",
		Params:  "...",
		Doc:     "Removes files, and tells for each whether it could.",
		Example: fileExample + "file.remove(path)",
		Fn: func(c *eval.Call) value.Value {
			return value.Flags(value.MapSlowly(c, dotPaths(c), func(path string) bool {
				return succeeded(c, c.Files().Remove(path, false), true)
			})...)
		},
	}, {
		Name:    "unlink",
		Params:  "x, recursive = FALSE, expand = TRUE",
		Lacks:   "force",
		Example: fileExample + "unlink(path)",
		Doc: "Removes files, and with recursive folders. The last part of a path may hold * and ?. " +
			"Gives 0 invisibly, or 1 after a failure.",
		Fn: unlink,
	}, {
		Name: "list.files",
		Params: `path = ".", pattern = NULL, all.files = FALSE, full.names = FALSE, recursive = FALSE, ` +
			`ignore.case = FALSE, include.dirs = FALSE, no.. = FALSE`,
		Doc:     "The names in a folder that match a regular expression, sorted.",
		Example: `list.files(pattern = "[.]csv$")`,
		Fn:      listFiles,
	}, {
		Name: "getwd", Doc: "The working folder, against which paths are read.", Example: "basename(getwd())",
		Fn: workingFolder,
	}, {
		Name: "setwd", Params: "dir", Example: "old <- setwd(tempdir())\nsetwd(old)",
		Doc: "Moves the working folder, and returns the old one invisibly. " +
			"The process that embeds tsl stays where it is.",
		Fn: func(c *eval.Call) value.Value {
			old := workingFolder(c)
			value.Check(c.Files().Chdir(c.String("dir")))
			return c.Invisible(old)
		},
	}, {
		Name:    "tempdir",
		Lacks:   "check",
		Doc:     "A folder that is removed when the session ends.",
		Example: "dir.exists(tempdir())",
		Fn: func(c *eval.Call) value.Value {
			return value.Str(filepath.ToSlash(value.Must(c.Files().TempDir())))
		},
	}, {
		Name:    "tempfile",
		Params:  `pattern = "file", tmpdir = tempdir(), fileext = ""`,
		Doc:     "A path that no file has yet, by default in tempdir().",
		Example: `path <- tempfile(fileext = ".csv")`,
		Fn: func(c *eval.Call) value.Value {
			patterns := c.Strings("pattern")
			folders := c.Strings("tmpdir")
			extensions := c.Strings("fileext")
			if min(len(patterns), len(folders), len(extensions)) == 0 {
				panic(value.Errorf("pattern, tmpdir and fileext must each hold some text"))
			}
			return value.New(value.MapSlowly(c,
				value.Span(0, max(len(patterns), len(folders), len(extensions))), func(i int) string {
					return folders[i%len(folders)] + "/" +
						sandbox.TempName(patterns[i%len(patterns)], extensions[i%len(extensions)])
				}))
		},
	}}
}

func workingFolder(c *eval.Call) value.Value {
	return value.Str(filepath.ToSlash(value.Must(c.Files().Getwd())))
}

func dotPaths(c *eval.Call) (paths []string) {
	values, _ := c.Dots()
	for _, v := range values {
		if v.Kind() != value.KindCharacter {
			panic(value.Errorf("a path must be text, not %s", value.Describe(v)))
		}
		paths = append(paths, value.AsStrings(c, v)...)
	}
	return paths
}

func isFolder(c *eval.Call, path string) bool {
	c.Poll()
	info, err := c.Files().Stat(path)
	return err == nil && info.IsDir()
}

// succeeded turns a failure into a warning, as R does. A refusal by the host stays an error.
func succeeded(c *eval.Call, err error, warn bool) bool {
	if errors.Is(err, sandbox.ErrDenied) {
		value.Check(err)
	}
	if err != nil && warn {
		c.Warnf("%v", err)
	}
	return err == nil
}

func unlink(c *eval.Call) value.Value {
	recursive := c.Bool("recursive")
	status := 0
	for _, pattern := range c.Strings("x") {
		c.Poll()
		paths := []string{pattern}
		if c.Bool("expand") {
			paths = matches(c, pattern)
		}
		for _, path := range paths {
			// As in R, these never stand for the folder to remove.
			if base := filepath.Base(path); base == "." || base == ".." ||
				filepath.Clean(path) == "~" || !recursive && isFolder(c, path) {
				status = 1
			} else if err := c.Files().Remove(path, recursive); !errors.Is(err, fs.ErrNotExist) &&
				!succeeded(c, err, false) {
				status = 1
			}
		}
	}
	return c.Invisible(value.Int(status))
}

// matches expands * and ? in the last part of a path.
func matches(c *eval.Call, pattern string) (paths []string) {
	folder, base := filepath.Split(pattern)
	if strings.ContainsAny(folder, "*?") && !isFolder(c, folder) {
		panic(value.Errorf("only the last part of %q may hold * or ?; use list.files to find the files",
			pattern))
	}
	if !strings.ContainsAny(base, "*?") {
		return []string{pattern}
	}
	entries, _ := c.Files().ReadDir(folder + ".")
	for _, entry := range entries {
		if matched, _ := path.Match(base, entry.Name()); matched && (entry.Name()[0] != '.' || base[0] == '.') {
			paths = append(paths, folder+entry.Name())
		}
	}
	return paths
}

// lister holds the choices of list.files.
type lister struct {
	c                          *eval.Call
	pattern                    *regexp.Regexp
	hidden, recursive, folders bool
	found                      []string
}

func listFiles(c *eval.Call) value.Value {
	// R lets "*.csv" through, and many scripts rely on it.
	pattern := strings.TrimLeft(optString(c, "pattern"), "*")
	if len(pattern) > 1<<15 {
		panic(c.Refuse("pattern", "shorter than 32,768 bytes"))
	}
	if c.Bool("ignore.case") {
		pattern = "(?i)" + pattern
	}
	l := lister{
		c:         c,
		pattern:   value.Must(regexp.Compile(pattern)),
		hidden:    c.Bool("all.files"),
		recursive: c.Bool("recursive"),
	}
	l.folders = !l.recursive || c.Bool("include.dirs")
	for _, folder := range c.Strings("path") {
		prefix := ""
		if c.Bool("full.names") {
			prefix = folder + "/"
		}
		if l.hidden && !l.recursive && !c.Bool("no..") && isFolder(c, folder) {
			l.add(prefix, ".")
			l.add(prefix, "..")
		}
		l.list(folder, prefix)
	}
	slices.SortFunc(l.found, value.Collate)
	return value.New(l.found)
}

func (l *lister) add(prefix, name string) {
	if l.pattern.MatchString(name) {
		l.found = append(l.found, prefix+name)
	}
}

func (l *lister) list(folder, prefix string) {
	l.c.Poll()
	entries, err := l.c.Files().ReadDir(folder)
	succeeded(l.c, err, false)
	for _, entry := range entries {
		if entry.Name()[0] == '.' && !l.hidden {
			continue
		}
		if !entry.IsDir() || l.folders {
			l.add(prefix, entry.Name())
		}
		if entry.IsDir() && l.recursive {
			l.list(folder+"/"+entry.Name(), prefix+entry.Name()+"/")
		}
	}
}
