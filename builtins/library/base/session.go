package base

import (
	"github.com/tsl-lang/tsl/builtins/library/catalog"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// session declares the calls that concern only the session of R, and have nothing to do in tsl.
func session() []*eval.Builtin {
	list := []*eval.Builtin{
		{Name: "Sys.setenv", Params: "...", Lazy: true, Fn: setLanguage, Example: `Sys.setenv(LANG = "en")`,
			Doc: "Does nothing for LANG or LANGUAGE, and refuses any other variable."},
		{Name: "opts_chunk", Example: "opts_chunk$set(echo = TRUE)",
			Doc: "Has the function set, which does nothing, since tsl renders no document. " +
				"eval = FALSE is an error.",
			Const: value.Record(value.F("set", &eval.Builtin{
				Name:   "set",
				Params: "..., eval = TRUE",
				Lazy:   true,
				Fn:     setChunks,
			}))},
	}
	for _, idle := range catalog.Idle {
		list = append(list, &eval.Builtin{Name: idle.Name, Params: "...", Lazy: true, Example: idle.Name + "()",
			Doc: "Does nothing: " + idle.Why + ".",
			Fn:  func(c *eval.Call) value.Value { c.EachDot(); return nil }})
	}
	return list
}

func setLanguage(c *eval.Call) value.Value {
	for _, dot := range c.EachDot() {
		if dot.Name != "LANG" && dot.Name != "LANGUAGE" {
			panic(value.Errorf("setting an environment variable is not part of tsl; set it before tsl starts"))
		}
	}
	return nil
}

func setChunks(c *eval.Call) value.Value {
	c.EachDot()
	if !c.Bool("eval") {
		panic(value.Errorf("eval = FALSE for all chunks is not part of tsl; " +
			"write it in the head of each chunk"))
	}
	return nil
}
