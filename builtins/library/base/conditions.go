package base

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func conditions() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    "stop",
			Params:  "..., call. = TRUE",
			Lacks:   "domain",
			Doc:     "Raises an error.",
			Example: `try(stop("lag ", 3, " is too long"))`,
			Fn:      func(c *eval.Call) value.Value { return raise(c, "error", "", c.Bool("call.")) },
		},
		{Name: "warning", Params: "..., call. = TRUE, immediate. = TRUE", Lacks: "domain noBreaks.",
			Doc: "Raises a warning, which always shows at once.", Example: `warning("few observations")`,
			Fn: func(c *eval.Call) value.Value { return raise(c, "warning", "", c.Bool("call.")) }},
		{
			Name:    "message",
			Params:  "..., appendLF = TRUE",
			Lacks:   "domain",
			Doc:     "Writes a note to standard error.",
			Example: `message("done")`,
			Fn: func(c *eval.Call) value.Value {
				end := ""
				if c.Bool("appendLF") {
					end = "\n"
				}
				raise(c, "message", end, false)
				return nil
			},
		},
		{
			Name:    "stopifnot",
			Params:  "...",
			Lacks:   "exprs exprObject local",
			Lazy:    true,
			Fn:      stopIfNot,
			Doc:     "Raises an error unless every argument is all TRUE. A name is the message.",
			Example: `stopifnot(1 < 2, "x must be positive" = all(1:3 > 0))`,
		},
		{Name: "try", Params: "expr, silent = FALSE", Lacks: "outFile", Lazy: true, Fn: try,
			Doc: `Evaluates an expression; ` +
				`after an error it returns the message with the class "try-error".`,
			Example: `inherits(try(log("a"), silent = TRUE), "try-error")`},
		{Name: "tryCatch", Params: "expr, ..., finally", Lazy: true, Fn: tryCatch,
			Doc:     "Evaluates an expression, and passes a condition to the handler named for its class.",
			Example: `tryCatch(log("a"), error = function(e) conditionMessage(e), finally = cat("done\n"))`},
		muffler("suppressWarnings", "warning", `suppressWarnings(as.numeric("a"))`),
		muffler("suppressMessages", "message", `suppressMessages(message("unseen"))`),
		muffler("suppressPackageStartupMessages", "packageStartupMessage",
			`suppressPackageStartupMessages(library(zoo))`),
		{Name: "as.character.condition", Params: "x", Fn: func(c *eval.Call) value.Value {
			kind := value.Class(c.Arg("x"))[0]
			if value.Inherits(c.Arg("x"), "error") {
				kind = "Error"
			}
			return value.Str(conditionText(c, c.Arg("x"), kind, ": ") + "\n")
		}},
		{Name: "print.condition", Params: "x", Fn: func(c *eval.Call) value.Value {
			c.Print("<" + conditionText(c, c.Arg("x"), value.Class(c.Arg("x"))[0], ": ") + ">\n")
			return c.Invisible(c.Arg("x"))
		}},
	}
}

func conditionMessage(c *eval.Call, condition value.Value) string {
	return strings.Join(value.AsStrings(c, value.Get(condition, "message")), "")
}

func conditionText(c *eval.Call, condition value.Value, kind, colon string) string {
	if call, ok := value.Get(condition, "call").(*value.Language); ok {
		return kind + " in " + ast.Deparse(call.Expr) + colon + conditionMessage(c, condition)
	}
	return kind + colon + conditionMessage(c, condition)
}

func raise(c *eval.Call, kind, end string, withCall bool) value.Value {
	parts, _ := c.Dots()
	text := value.Builder{Host: c}
	var condition value.Value
	if len(parts) == 1 && value.Inherits(parts[0], "condition") {
		condition = parts[0]
		text.Add(conditionMessage(c, condition))
		if kind == "message" && !strings.HasSuffix(text.String(), "\n") {
			text.Add(end)
		}
	} else {
		for _, part := range parts {
			for _, s := range value.AsStrings(c, c.Invoke("as.character", part)) {
				text.Add(strings.TrimPrefix(s, "\x00"))
			}
		}
		text.Add(end)
	}
	c.Raise(kind, text.String(), condition, withCall)
	return c.Invisible(value.Str(text.String()))
}

func stopIfNot(c *eval.Call) value.Value {
	for _, check := range c.EachDot() {
		result := check.Value()
		flags, isLogical := result.(*value.Logical)
		if isLogical && !slices.ContainsFunc(flags.Data, func(b value.Bool) bool { return b != value.True }) {
			continue
		}
		message := check.Name
		if message == "" {
			message = ast.Deparse(check.Expr()) + " is not TRUE"
			if result.Len() > 1 && isLogical {
				message = ast.Deparse(check.Expr()) + " are not all TRUE"
			}
		}
		c.Raise("error", message, nil, true)
	}
	return nil
}

func try(c *eval.Call) value.Value {
	var result value.Value
	failure := c.Try(func() { result = c.Pass("expr") })
	if failure == nil {
		return result
	}
	if !c.Bool("silent") {
		c.Tell(failure.Error() + "\n")
	}
	condition := failure.Condition()
	text := value.Str(conditionText(c, condition, "Error", " : ") + "\n")
	return c.Invisible(text.Classed("try-error").With("condition", condition))
}

func tryCatch(c *eval.Call) value.Value {
	handlers, classes := c.Dots()
	for i, handler := range handlers {
		if classes == nil || classes[i] == "" || handler.Kind() != value.KindFunction {
			panic(value.Errorf("each handler must be a function under the name of a class, " +
				"as in error = function(e) NA"))
		}
	}
	var result value.Value
	body := func() {
		condition, which := c.Catch(classes, func() {
			if c.Has("expr") {
				result = c.Pass("expr")
			}
		})
		if condition != nil {
			result = c.PassApply(handlers[which].(value.Function), value.F("", condition))
		}
	}
	if c.Has("finally") {
		c.Finally(body, func() { c.Arg("finally") })
	} else {
		body()
	}
	return result
}

func muffler(name, class, example string) *eval.Builtin {
	return &eval.Builtin{Name: name, Params: "expr", Lacks: "classes", Lazy: true, Example: example,
		Doc: "Evaluates an expression, and drops each " + class + " that it gives.",
		Fn: func(c *eval.Call) (result value.Value) {
			c.Muffle(class, func() { result = c.Pass("expr") })
			return result
		}}
}
