package frames

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func factors() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    "factor",
			Params:  "x = character(), levels, labels, exclude = NA, ordered = FALSE",
			Fn:      factor,
			Doc:     "Codes a vector as categories; by default the levels are its sorted values.",
			Example: `factor(c("lo", "hi", "lo"), levels = c("lo", "hi"))`,
		},
		{
			Name:    "as.factor",
			Params:  "x",
			Doc:     "Is factor, and leaves a factor as it is.",
			Example: "as.factor(c(2, 1, 2))",
			Fn:      func(c *eval.Call) value.Value { return asFactor(c, c.Vector("x")) },
		},
		{
			Name:    "levels",
			Params:  "x",
			Generic: true,
			Doc:     "Gives the categories of a factor.",
			Example: `levels(factor(c("b", "a")))`,
			Fn:      func(c *eval.Call) value.Value { return value.Texts(value.Levels(c.Arg("x"))) },
		},
		{
			Name:    "levels<-",
			Params:  "x, value",
			Fn:      setLevels,
			Doc:     "Renames the categories; those with one name are merged.",
			Example: "f <- factor(1:2)\nlevels(f) <- c(\"lo\", \"hi\")",
		},
		{Name: "Ops.factor", Params: "e1, e2", Fn: compareFactors},
	}
}

func labelsOf(c *eval.Call, x value.Value) *value.Character {
	if value.IsObject(x) {
		x = c.Invoke("as.character", x)
	}
	return value.New(value.AsStrings(c, x))
}

// asFactor is value.AsFactor, with the labels that the class of x gives.
func asFactor(c *eval.Call, x value.Vector) *value.Integer {
	if x.Kind() == value.KindList {
		panic(value.Errorf("categories must come from a vector, not %s", value.Describe(x)))
	}
	if value.IsFactor(x) || c.Method("as.character", x) == nil {
		return value.AsFactor(c, x)
	}
	sorted := c.Invoke("sort", c.Invoke("unique", x))
	return coded(c, labelsOf(c, x), labelsOf(c, sorted))
}

func coded(c *eval.Call, labels *value.Character, levels value.Value) *value.Integer {
	return value.Factor(value.Positions(value.Match(c, labels, levels)).Data, value.AsStrings(c, levels))
}

// relabelled gives the levels of f new names, of which some may repeat or be NA.
func relabelled(c *eval.Call, f *value.Integer, labels []string) *value.Integer {
	_, firsts := value.Groups(c, value.New(labels))
	levels := value.New(labels).Gather(slices.DeleteFunc(firsts, value.New(labels).IsNA))
	codes := value.Positions(value.Match(c, value.New(labels), levels))
	return value.New(codes.Gather(value.Map(f.Data,
		func(code int32) int { return int(code) - 1 })).(*value.Integer).Data).Like(f).With("levels", levels)
}

func factor(c *eval.Call) value.Value {
	if c.Bool("ordered") {
		panic(value.Errorf("ordered factors are not part of tsl; leave out ordered, and compare as.integer(x)"))
	}
	x := c.Vector("x")
	var levels []string
	if c.Has("levels") {
		levels = labelsOf(c, c.Arg("levels")).Data
	} else {
		all := asFactor(c, x)
		used := make([]bool, len(value.Levels(all))+1)
		for _, code := range all.Data {
			used[max(int(code), 0)%len(used)] = true
		}
		for k, level := range append([]string{value.NAString}, value.Levels(all)...)[1:] {
			if used[k+1] {
				levels = append(levels, level)
			}
		}
		if used[0] {
			levels = append(levels, value.NAString)
		}
	}
	excluded := c.Strings("exclude")
	levels = slices.DeleteFunc(append([]string{}, levels...), func(level string) bool {
		return slices.Contains(excluded, level)
	})
	if _, firsts := value.Groups(c, value.New(levels)); len(firsts) < len(levels) {
		panic(value.Errorf("a level is repeated; use unique()"))
	}
	out := coded(c, labelsOf(c, x), value.New(levels)).Named(value.Names(x)...)
	if !c.Has("labels") {
		return out
	}
	labels := c.Strings("labels")
	if len(labels) == 1 && len(levels) != 1 {
		labels = value.Map(value.Numbered(len(levels)), func(k string) string { return labels[0] + k })
	} else if len(labels) != len(levels) {
		panic(value.Errorf("%d labels were given for %d levels", len(labels), len(levels)))
	}
	return relabelled(c, out, labels)
}

func setLevels(c *eval.Call) value.Value {
	x, given := c.Arg("x"), c.Arg("value")
	if !value.IsFactor(x) {
		return value.WithAttr(x, "levels", given)
	}
	old := value.Levels(x)
	if groups, ok := given.(*value.List); ok {
		labels := value.MakeNA(c, value.KindCharacter, len(old)).(*value.Character)
		for _, group := range value.Fields(groups) {
			labels.Scatter(value.Match(c, group.Value, value.New(old)), value.Str(group.Name))
		}
		return coded(c, value.New(value.Labels(relabelled(c, x.(*value.Integer), labels.Data))),
			value.Texts(value.Names(groups)))
	}
	if given.Len() < len(old) {
		panic(value.Errorf("%d names were given for %d levels", given.Len(), len(old)))
	}
	return relabelled(c, x.(*value.Integer), labelsOf(c, given).Data)
}

func compareFactors(c *eval.Call) value.Value {
	op, _ := value.OpNamed(c.Generic())
	if op != value.Equal && op != value.NotEqual || !c.Has("e2") {
		c.Warnf("%s has no meaning for a factor, and gives NA; "+
			"use as.numeric(as.character(x)) if its labels are numbers", c.Generic())
		n := c.Arg("e1").Len()
		if c.Has("e2") {
			n = max(n, c.Arg("e2").Len())
		}
		return value.MakeNA(c, value.KindLogical, n)
	}
	a, b := c.Arg("e1"), c.Arg("e2")
	if value.IsFactor(a) && value.IsFactor(b) && !slices.Equal(slices.Sorted(slices.Values(value.Levels(a))),
		slices.Sorted(slices.Values(value.Levels(b)))) {
		panic(value.Errorf("the factors have different levels; compare them through as.character()"))
	}
	return value.Binary(c, op, labelsOf(c, a), labelsOf(c, b))
}
