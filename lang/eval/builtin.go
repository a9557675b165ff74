package eval

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/parser"
	"github.com/tsl-lang/tsl/lang/value"
)

// A Builtin declares a function or a constant of the library, once for argument
// matching, help, completion and the reference. It is immutable, and shared by
// all threads.
//
// One named generic.class, such as print.ardl, is a method: a call of the
// builtin generic goes to it when the first argument has that class. A method
// needs no Doc or Example unless it has parameters of its own to explain.
type Builtin struct {
	Name string
	// Params is the parameter list as R writes it: `x, digits = 0, ...`. A
	// default may use the other parameters. Leave out ... unless Fn reads it,
	// so that a stray argument is an error; methods match their own.
	Params string
	// Lacks lists the arguments that R has and tsl refuses by name. One that
	// must keep its position stands in Params too.
	Lacks string
	// Choices lists, for completion, the texts that a parameter takes if its default does not.
	Choices map[string][]string

	Doc     string // the first sentence is the summary
	Value   string // the fields of the result, if it has any
	Example string // runs as it stands
	// Pages, for a function with long help, are its own page and the one that its family shares.
	Pages []string

	// Fn does the work. A nil result is an invisible NULL. It reports a user's
	// mistake with panic(value.Errorf(...)) or value.Check(err).
	Fn func(*Call) value.Value
	// Source, in place of Fn and Params, is the function written in tsl.
	Source string
	// Const, in place of Fn, makes the name a constant.
	Const value.Value

	// Generic says that R's function is, so that a user's methods are found too.
	Generic bool
	// Lazy leaves each argument unevaluated until Fn asks for its value.
	Lazy bool
	// TakesEmpty lets a caller's missing argument count as an empty one.
	TakesEmpty bool
	// Borrows promises that the builtin keeps no argument, and that its result shares
	// no element with one. A variable that is passed can then still be changed in place.
	Borrows bool
	// Copies is the same promise for vectors with no class, and for no other argument.
	// The result may still be an item of such a list, or a new list of some of its items.
	Copies bool
	// Relabels promises that the builtin, a replacement function, gives its first
	// argument with other attributes and keeps nothing.
	Relabels bool
	// Kernel, if it has a function, is what Fn does to bare numbers.
	Kernel Kernel

	once   sync.Once
	params *parameters
	def    func() *ast.Function
	topic  string
}

// A Kernel is a numeric function on one or two bare numbers, given by position.
// A NaN, as an argument or as its result, sends the call to Fn.
type Kernel struct {
	Unary  func(x float64) float64
	Binary func(x, y float64) float64
	// Whole says that integers and logicals give an integer.
	Whole bool
}

// Kind implements value.Value.
func (*Builtin) Kind() value.Kind { return value.KindFunction }

// Len implements value.Value.
func (*Builtin) Len() int { return 1 }

// Attrs implements value.Value.
func (*Builtin) Attrs() []value.Attr { return nil }

// Topic is the title of the Area that declares b.
func (b *Builtin) Topic() string { return b.topic }

func (b *Builtin) value() value.Value {
	if b.Const != nil {
		return b.Const
	}
	return b
}

func (b *Builtin) parameters() *parameters {
	b.once.Do(b.prepare)
	return b.params
}

func (b *Builtin) prepare() {
	source := b.Source
	if source == "" {
		source = "function(" + b.Params + ") NULL"
	}
	b.def = sync.OnceValue(func() *ast.Function {
		def := value.Must(parser.ParseExpr(source)).(*ast.Function)
		if b.Source == "" {
			def.Body = nil
		}
		return def
	})
	if b.Source == "" {
		b.params = parseParameters(b.Params, b.Lacks)
	} else {
		b.params = &parameters{
			signature: newSignature(value.Map(b.def().Params, func(p ast.Arg) string { return p.Name })),
			lacks:     strings.Fields(b.Lacks),
		}
	}
}

// Definition implements value.Function.
func (b *Builtin) Definition() *ast.Function {
	b.once.Do(b.prepare)
	return b.def()
}

// Alias declares b again under another name.
func (b *Builtin) Alias(name string) *Builtin {
	return &Builtin{
		Name:       name,
		Params:     b.Params,
		Lacks:      b.Lacks,
		Choices:    b.Choices,
		Doc:        b.Doc,
		Value:      b.Value,
		Example:    b.Example,
		Pages:      b.Pages,
		Fn:         b.Fn,
		Source:     b.Source,
		Const:      b.Const,
		Generic:    b.Generic,
		Lazy:       b.Lazy,
		TakesEmpty: b.TakesEmpty,
		Borrows:    b.Borrows,
		Copies:     b.Copies,
		Relabels:   b.Relabels,
		Kernel:     b.Kernel,
		topic:      b.topic,
	}
}

// An Area is the builtins of one topic of the help.
type Area struct {
	Title    string
	Builtins []*Builtin
}

// A Library is all the builtins. It is immutable.
type Library struct {
	areas        []Area
	byName       map[string]*Builtin
	methods      map[string]map[string]*Builtin // by generic, then class
	fieldClasses []string                       // those with a method for $ or $<-
	defaults     sync.Map                       // generic.default, made when first named
	absent       func(name string) string
}

// NewLibrary indexes the areas. For a function that it lacks, absent gives the
// reason and the way out, or "". It panics if a name is declared twice.
func NewLibrary(absent func(name string) string, areas ...Area) *Library {
	count := 0
	for _, area := range areas {
		count += len(area.Builtins)
	}
	l := &Library{
		areas:   areas,
		byName:  make(map[string]*Builtin, count),
		methods: map[string]map[string]*Builtin{},
		absent:  absent,
	}
	for _, area := range areas {
		for _, b := range area.Builtins {
			if l.byName[b.Name] != nil {
				panic("the builtin " + b.Name + " is declared twice")
			}
			l.byName[b.Name] = b
			b.topic = area.Title
		}
	}
	for name, b := range l.byName {
		for i := 1; i < len(name); i++ {
			if generic := name[:i]; name[i] == '.' && (l.byName[generic] != nil || generic == "Ops") {
				if l.methods[generic] == nil {
					l.methods[generic] = map[string]*Builtin{}
				}
				l.methods[generic][name[i+1:]] = b
			}
		}
	}
	l.fieldClasses = slices.AppendSeq(slices.Collect(maps.Keys(l.methods["$"])), maps.Keys(l.methods["$<-"]))
	return l
}

// Lookup returns the builtin of a name, or nil. Each generic also has a
// .default, which is itself without dispatch.
func (l *Library) Lookup(name string) *Builtin {
	if b := l.byName[name]; b != nil {
		return b
	}
	base, ok := strings.CutSuffix(name, ".default")
	if generic := l.byName[base]; ok && generic != nil && generic.Generic {
		plain := generic.Alias(name)
		plain.Generic = false
		stored, _ := l.defaults.LoadOrStore(name, plain)
		return stored.(*Builtin)
	}
	return nil
}

// Areas lists the topics in order.
func (l *Library) Areas() []Area { return l.areas }

// Names lists every builtin, sorted.
func (l *Library) Names() []string { return slices.Sorted(maps.Keys(l.byName)) }

// Methods lists the library's methods of a generic, sorted by class.
func (l *Library) Methods(generic string) []*Builtin {
	return value.Map(slices.Sorted(maps.Keys(l.methods[generic])), func(class string) *Builtin {
		return l.methods[generic][class]
	})
}

// Absent says why there is no function of a name, or gives "".
func (l *Library) Absent(name string) string {
	if l.absent == nil {
		return ""
	}
	return l.absent(name)
}

// Refuses reports whether a parameter is there only to keep R's order.
func (b *Builtin) Refuses(param string) bool { return slices.Contains(b.parameters().lacks, param) }

// GenericOf gives the generic of which the builtin name is a method, or "". One
// with an example of its own, such as t.test, counts as a function.
func (l *Library) GenericOf(name string) string {
	if b := l.byName[name]; b == nil || b.Example != "" {
		return ""
	}
	for i := len(name) - 1; i > 0; i-- {
		if name[i] == '.' && l.methods[name[:i]] != nil {
			return name[:i]
		}
	}
	return ""
}

// IsHidden reports whether lists of the builtins leave a name out: a method, or a private helper.
func (l *Library) IsHidden(name string) bool {
	return l.GenericOf(name) != "" || name[0] == '.' && l.byName[name].Example == ""
}
