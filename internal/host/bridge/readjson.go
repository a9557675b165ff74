package bridge

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tsl-lang/tsl/lang/value"
)

// ReadJSON converts a JSON text. Objects keep the order of their keys.
func (c Converter) ReadJSON(data []byte) value.Value {
	if err := json.Unmarshal(data, new(json.RawMessage)); err != nil {
		panic(value.Errorf("the text is not JSON: %w", err))
	}
	if !utf8.Valid(data) {
		panic(value.Errorf("the text is not JSON: it must be UTF-8"))
	}
	r := &jsonReader{host: c.Host, tokens: json.NewDecoder(bytes.NewReader(data))}
	r.tokens.UseNumber()
	v := r.node().value
	c.Host.Reserve(1, int(value.ExpandedSize(v)))
	return v
}

type jsonReader struct {
	host   value.Host
	tokens *json.Decoder
}

// A node is a converted part of the text, with the form that it had there.
type node struct {
	value   value.Value
	form    form
	members []node // of an object
}

type form int

const (
	null form = iota
	scalar
	array
	object
)

var missing = node{value: value.Scalar(value.NABool), form: null}

func (r *jsonReader) node() node {
	r.host.Reserve(1, 2*value.HeaderSize)
	switch token := value.Must(r.tokens.Token()).(type) {
	case bool:
		return node{value: value.Flag(token), form: scalar}
	case string:
		return node{value: value.Str(checkedText(token)), form: scalar}
	case json.Number:
		return node{value: value.Num(exactNumber(token)), form: scalar}
	case json.Delim:
		if token == '{' {
			names, members := r.members()
			return node{list(members).Named(names...), object, members}
		}
		return node{value: r.array(), form: array}
	}
	return missing
}

// exactNumber refuses a number that a double cannot hold, such as a long identifier.
func exactNumber(number json.Number) float64 {
	x, err := number.Float64()
	if err != nil {
		panic(value.Errorf("the number %.40s is too large; write it as text", number.String()))
	}
	if math.Abs(x) >= 1<<53 && !strings.ContainsAny(number.String(), ".eE") &&
		fmt.Sprintf("%.0f", x) != number.String() {
		panic(value.Errorf("the integer %.40s is too large to keep exactly; "+
			"write it as text, or with a decimal point", number.String()))
	}
	return x
}

// members reads the rest of an object.
func (r *jsonReader) members() (names []string, nodes []node) {
	names = []string{}
	seen := map[string]bool{}
	for r.tokens.More() {
		name := checkedText(value.Must(r.tokens.Token()).(string))
		if seen[name] {
			panic(value.Errorf("an object has the key %q twice; keep one", name))
		}
		seen[name] = true
		names = append(names, name)
		nodes = append(nodes, r.node())
	}
	value.Must(r.tokens.Token())
	return names, nodes
}

func (r *jsonReader) array() value.Value {
	var nodes []node
	for r.tokens.More() {
		nodes = append(nodes, r.node())
	}
	value.Must(r.tokens.Token())
	if len(nodes) > 0 && !slices.ContainsFunc(nodes, func(n node) bool { return n.form != object }) {
		return r.frame(nodes)
	}
	return r.vector(nodes)
}

func list(nodes []node) *value.List {
	return value.New(value.Map(nodes, func(n node) value.Value { return n.value }))
}

// vector joins scalars of one kind and nulls. Anything else is a list.
func (r *jsonReader) vector(nodes []node) value.Value {
	kind := value.KindNull
	for _, n := range nodes {
		if n.form == null {
			continue
		}
		if n.form != scalar || kind != value.KindNull && n.value.Kind() != kind {
			return list(nodes)
		}
		kind = n.value.Kind()
	}
	return value.AsVector(value.Concat(r.host, list(nodes).Data...))
}

// frame makes a column for each key of any row. A row that lacks the key has NA there.
func (r *jsonReader) frame(rows []node) value.Value {
	var names []string
	cells := map[string][]node{}
	for i, row := range rows {
		for j, name := range value.Names(row.value) {
			if cells[name] == nil {
				r.host.Reserve(len(rows), value.HeaderSize/2)
				names = append(names, name)
				cells[name] = slices.Repeat([]node{missing}, len(rows))
			}
			cells[name][i] = row.members[j]
		}
	}
	columns := value.Map(names, func(name string) value.Value { return r.vector(cells[name]) })
	return value.Frame(names, columns).With("row.names", value.AutoRowNames(len(rows)))
}
