package files

import (
	"io"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/formats/datafile/rdata"
	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func objectBuiltins() []*eval.Builtin {
	const objectExample = "path <- tempfile()\nsaveRDS(list(p = 2, model = y ~ x), path)\nreadRDS(path)"
	const workspaceExample = "path <- tempfile()\np <- 2; q <- 1:3\nsave(p, q, file = path)\nrm(p, " +
		"q)\nprint(load(path))"
	return []*eval.Builtin{{
		Name: "readRDS", Params: "file", Lacks: "refhook",
		Doc: "Reads the one value of an .rds file, from R or from tsl. Nothing in it is run; " +
			"a function within it becomes NULL, with a warning.",
		Example: objectExample,
		Fn: func(c *eval.Call) value.Value {
			return openAs(c, c.String("file"), datafile.RObject).object()
		},
	}, {
		Name: "saveRDS", Params: "object, file", Lacks: "ascii version compress refhook",
		Doc: "Writes one value, such as a fitted model, to an .rds file that R and tsl read. " +
			"The file has version 2 of R's format, under gzip.",
		Example: objectExample,
		Fn: func(c *eval.Call) value.Value {
			object := c.Arg("object")
			return store(c, func(w io.Writer) ([]string, error) {
				return rdata.WriteObject(c.Context(), w, object)
			})
		},
	}, {
		Name: "load", Params: "file, verbose = FALSE", Lacks: "envir",
		Doc: "Assigns the objects of an R workspace (.rda, .RData), and returns their names invisibly. " +
			"Functions are left out, with a warning.",
		Example: workspaceExample,
		Fn: func(c *eval.Call) value.Value {
			names := loadWorkspace(c, c.String("file"), c.Scope())
			if c.Bool("verbose") {
				c.Print(strings.Join(append([]string{"Loading objects:"}, names...), "\n  ") + "\n")
			}
			return c.Invisible(value.New(names))
		},
	}, {
		Name: "save", Params: "..., list = NULL, file", Lazy: true,
		Lacks: "ascii version envir compress compression_level eval.promises precheck",
		Doc: "Writes variables, named in ... or in list, to a workspace that R and tsl read with load. " +
			"The file has version 2 of R's format, under gzip.",
		Example: workspaceExample,
		Fn:      save,
	}}
}

func (s *source) object() value.Value {
	v, warnings, err := rdata.ReadObject(s.c.Context(), s.data)
	s.check(err)
	s.tell(warnings)
	return v
}

func loadWorkspace(c *eval.Call, path string, scope value.Scope) (names []string) {
	s := openAs(c, path, datafile.RWorkspace)
	objects, warnings, err := rdata.ReadWorkspace(c.Context(), s.data)
	s.check(err)
	for _, object := range objects {
		c.Assign(object.Name, object.Value, scope)
		names = append(names, object.Name)
	}
	s.tell(warnings)
	return names
}

func save(c *eval.Call) value.Value {
	if !c.Has("file") {
		panic(value.Errorf(`the file must be given by name, as in save(x, file = "x.rda")`))
	}
	var objects []value.Field
	for _, name := range append(append([]string{}, c.Strings("list")...), dotNames(c)...) {
		v := c.Lookup(name, c.Scope())
		if v == nil {
			panic(value.Errorf("there is no variable %q to save%s",
				name, suggest.Hint(name, c.Reachable(c.Scope()))))
		}
		objects = append(objects, value.F(name, v))
	}
	if objects == nil {
		c.Warnf("no variable is named, so the workspace is empty")
	}
	return store(c, func(w io.Writer) ([]string, error) {
		return rdata.WriteWorkspace(c.Context(), w, objects)
	})
}

func store(c *eval.Call, write func(io.Writer) ([]string, error)) value.Value {
	var warnings []string
	path := c.String("file")
	value.Check(c.Files().WriteFile(path, func(w io.Writer) (err error) {
		warnings, err = write(w)
		return err
	}))
	(&source{c: c, name: path}).tell(warnings)
	return nil
}
