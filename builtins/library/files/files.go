// Package files binds the readers and writers of internal/formats/datafile, and the
// functions for files and folders. Every path goes through the sandbox.
//
//	files.go     opening a file, and reporting what a reader assumed
//	sets.go      data and data_path
//	csv.go       read.csv and its kin, read_csv, readLines
//	tidy.go      read_data
//	order.go     its rows in time order, and their frequency
//	foreign.go   Excel and Stata
//	objects.go   readRDS, saveRDS, load, save
//	write.go     write.csv and its kin
//	export.go    write_data, and the writers of Excel and Stata files
//	folders.go   file.exists, list.files, setwd and the like
package files

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/formats/datafile/textenc"
	"github.com/tsl-lang/tsl/internal/sandbox"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Builtins declares the area.
func Builtins() []*eval.Builtin {
	return slices.Concat(setBuiltins(), tidyBuiltins(), csvBuiltins(),
		foreignBuiltins(), objectBuiltins(), writeBuiltins(),
		exportBuiltins(), folderBuiltins())
}

// source is a file that a builtin is reading. Its methods put the file's name in every message.
type source struct {
	c     *eval.Call
	name  string
	data  []byte // decompressed
	notes []string
	guess string // the encoding that was found, if none was given
}

// sizeLimit is the most that a file may hold once it is decompressed.
func sizeLimit(c *eval.Call) int64 {
	limit := float64(sandbox.MaxFileSize)
	if option := c.Option("tsl.max_file_size"); option != value.Null {
		if !value.IsNumeric(option) || option.Len() != 1 || !(value.AsFloats(c, option)[0] >= 1) {
			panic(value.Errorf("the option tsl.max_file_size must be a number of bytes, such as 4e9"))
		}
		limit = min(value.AsFloats(c, option)[0], 1<<46)
	}
	// While a file is decompressed, its content is in memory twice.
	if memory := c.Config().Work.MaxMemory; memory > 0 {
		return min(int64(limit), memory/2+1)
	}
	return int64(limit)
}

func open(c *eval.Call, path string) *source {
	s := &source{c: c, name: path}
	if !c.Config().FullAccess {
		s.name = c.Files().Shown(path)
	}
	data, err := c.Files().ReadFileUpTo(path, sizeLimit(c))
	if errors.Is(err, sandbox.ErrTooLarge) {
		err = fmt.Errorf("%w; raise options(tsl.max_file_size =) or MaxMemory", err)
	}
	value.Check(err)
	s.data, err = textenc.Expand(c.Context(), data, sizeLimit(c))
	s.check(err)
	return s
}

// openAs opens a file that must be in one format.
func openAs(c *eval.Call, path string, format datafile.Format) *source {
	s := open(c, path)
	s.check(datafile.RefuseLock(path))
	s.check(datafile.Expect(s.data, format))
	return s
}

func (s *source) check(err error) {
	if err != nil {
		s.c.Poll()
		panic(value.Errorf("%s: %w", s.name, err))
	}
}

// text decodes the file. If the encoding was not given, and is none of the
// unremarkable ones, the note says which it was.
func (s *source) text(encoding string, unremarkable ...string) string {
	text, used, err := textenc.Decode(s.data, encoding)
	s.check(err)
	s.data = nil
	if encoding == "" {
		s.guess = used
	}
	if encoding == "" && used != textenc.UTF8 && !slices.Contains(unremarkable, used) {
		s.notes = append(s.notes, "read as "+used)
	}
	return text
}

// table tells the user about a result, and returns its frame.
func (s *source) table(r *datafile.Result, err error) *value.List {
	s.check(err)
	s.notes = append(s.notes, r.Notes...)
	s.tell(r.Warnings)
	return r.Frame
}

// tell gives the one note, and the first few warnings.
func (s *source) tell(warnings []string) {
	if len(s.notes) > 0 {
		s.c.Notef("%s: %s: %s", s.c.Name(), s.name, strings.Join(s.notes, ", "))
	}
	const most = 5
	for i, warning := range warnings {
		if i == most && len(warnings) > most+1 {
			s.c.Warnf("%s: there are %d more such warnings", s.name, len(warnings)-most)
			break
		}
		s.c.Warnf("%s: %s", s.name, warning)
	}
}

// optString reads an argument that is one text, or NULL for "".
func optString(c *eval.Call, name string) string {
	if c.Opt(name) == nil {
		return ""
	}
	return c.String(name)
}

// character reads an argument that is one ASCII character, or "" for 0.
func character(c *eval.Call, name string) byte {
	text := c.String(name)
	if len(text) > 1 || text == "\n" || text == "\r" {
		panic(c.Refuse(name, "one ASCII character"))
	}
	return (text + "\x00")[0]
}

func decimalMark(c *eval.Call) byte {
	if mark := character(c, "dec"); mark == '.' || mark == ',' {
		return mark
	}
	panic(c.Refuse("dec", `"." or ","`))
}

// rowLimit reads a number of rows. It gives -1, for all, if that is negative or infinite.
func rowLimit(c *eval.Call, name string) int {
	if n := c.Float(name); n >= 0 && n <= value.MaxLength {
		return int(n)
	}
	return -1
}

// headerOrNames reads col_names, which is TRUE, FALSE or the names themselves.
func headerOrNames(c *eval.Call) (header bool, names []string) {
	if c.Arg("col_names").Kind() == value.KindCharacter {
		return false, c.Strings("col_names")
	}
	return c.Bool("col_names"), nil
}
