package parser

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tsl-lang/tsl/lang/ast"
)

// prefix writes a tree with every call in prefix form, which shows its grouping.
func prefix(e ast.Expr) string {
	call, ok := e.(*ast.Call)
	if !ok {
		return ast.Deparse(e)
	}
	parts := []string{strings.Trim(prefix(call.Fn), "`")}
	for _, arg := range call.Args {
		part := prefix(arg.Value)
		if arg.Name != "" {
			part = arg.Name + ":" + part
		}
		parts = append(parts, part)
	}
	return "<" + strings.Join(parts, " ") + ">"
}

var trees = []struct{ text, want string }{
	{"-2^2; 2^-1*3; 2**3**4", "<- <^ 2 2>>; <* <^ 2 <- 1>> 3>; <^ 2 <^ 3 4>>"},
	{"-1:3 %in% a * b - c - d", "<- <- <* <%in% <: <- 1> 3> a> b> c> d>"},
	{"!a %in% b & c || d", "<|| <& <! <%in% a b>> c> d>"},
	{"a + !b + c", "<+ a <! <+ b c>>>"},
	{"x<-1; x< -1; 1 -> a ->> b; a = b <- c; 'x' <- 1",
		"<<- x 1>; << x <- 1>>; <<<- b <<- a 1>>; <= a <<- b c>>; <<- x 1>"},
	{"y ~ a | b; ~x + z", "<~ y <| a b>>; <~ <+ x z>>"},
	{"x[i[1]]; x[[i[1]]]; x[, 1]; x[]; x[[a]][b]",
		"<[ x <[ i 1>>; <[[ x <[ i 1>>; <[ x  1>; <[ x >; <[ <[[ x a> b>"},
	{`a::f(x)$b$"c d"; "f"(); f(a=, "b"=2, NULL=3,)`, "<$ <$ <<:: a f> x> b> `c d`>; <f>; <f a: b:2 NULL:3 >"},
	{"x |> f(a) |> g(); d |> lm(y, data = _); x %>% f", "<g <f x a>>; <lm y data:d>; <%>% x f>"},
	{"if (a) x = 1 else x = 2", "<if a <= x 1> <= x 2>>"},
	{"{if (a)\n b\n\n # c\n else c\n d}", "<{ <if a b c> d>"},
	{"if (a) if (b) c else d", "<if a <if b c d>>"},
	{"for (i in\n1:3)\n next; while (a) break; repeat\n{}",
		"<for i <: 1 3> <next>>; <while a <break>>; <repeat <{>>"},
	{"f <- \\(x, k = 1)\n x + k", "<<- f function(x, k = 1) x + k>"},
	{"a +\n b\n- c\r\n(a\n+ b)", "<+ a b>; <- c>; <( <+ a b>>"},
	{"c(.5, 5., 1e3, 0x1F, 1L, 1e3L, 1.5L, 1e5, 1e999, NaN, NA_real_)",
		"<c 0.5 5 1000 31 1L 1000L 1.5 1e+05 Inf NaN NA_real_>"},
	{`c("\x41\101\u00e9\U{1F600}\ud83d\ude00\n", 'a"b', r"-(\d)")-", größe)`,
		`<c "AAé😀😀\n" "a\"b" "\\d)\"" größe>`},
	{"?ardl; ??unit; ?if\n?`[`; ?stats::lm", "<? ardl>; <?? unit>; <? `if`>; <? `[`>; <? lm>"},
	{"f(“a”, ‘b’,\u00a0y ∼ x − 1e−3); a <– 1", `<f "a" "b" <~ y <- x 0.001>>>; <<- a 1>`},
	{"> f(a,\n+ b +\n+ c)\n>\n> {a\n+ b}\nx\n+ 1", "<f a <+ b c>>; <{ a b>; x; <+ 1>"},
}

func TestTrees(t *testing.T) {
	for _, test := range trees {
		script, err := Parse("t", test.text)
		if err != nil {
			t.Errorf("%q: %v", test.text, err)
			continue
		}
		var got []string
		for _, statement := range script.Statements {
			got = append(got, prefix(statement.Expr))
		}
		if got := strings.Join(got, "; "); got != test.want {
			t.Errorf("%q:\n got %s\nwant %s", test.text, got, test.want)
		}
	}
}

func TestStatementExtents(t *testing.T) {
	const text = "# first\n a <- f(1,\n 2) # note\nb[[1]]; {\nc\n}\n"
	script, err := Parse("t", text)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"a <- f(1,\n 2)", "b[[1]]", "{\nc\n}"} {
		if s := script.Statements[i]; text[s.Start:s.End] != want {
			t.Errorf("statement %d is %q, want %q", i, text[s.Start:s.End], want)
		}
	}
}

var mistakes = []struct {
	text, want string
	incomplete bool
}{
	{"f(1,\n", `t:1:2: this "(" is never closed`, true},
	{"{ if (a) b\n", `t:1:1: this "{" is never closed`, true},
	{"x[[1]", `t:1:2: this "[[" is never closed`, true},
	{"x <- c(1, 2\ny <- 3\n", `t:1:7: this "(" is never closed`, false},
	{"{\nf(1\n}", `t:2:2: this "(" is still open at the "}" on line 3`, false},
	{"f(1 2", "t:1:5: unexpected number 2", false},
	{"x <- 'a\nb", "t:1:6: the string that starts here", true},
	{"x <-\n", `t:1:3: the expression is not complete`, true},
	{"function(x)", "not complete", true},
	{"x$", "needs a name", true},
	{"f(a +)", "not complete", false},
	{"if (a) b\nelse c", `t:2:1: unexpected "else"`, false},
	{"if (a = 1) b", "use == to compare", false},
	{"a < b < c", "cannot be chained", false},
	{"a)", "closes nothing", false},
	{"a@1", "needs a name", false},
	{"2i", "not part of tsl", false},
	{`"C:\data"`, `t:1:4: \d is no valid escape`, false},
	{"x |> f", "needs a call", false},
	{"f(_)", "named argument", false},
	{"function(a, a) 1", "repeated", false},
	{"ardl y x z, aic", "ardl(y ~ x + z, data = d)", false},
	{"tsset t", "Stata", false},
	{"use f, clear", `read_data("f.dta")`, false},
}

func TestErrors(t *testing.T) {
	for _, test := range mistakes {
		_, err := Parse("t", test.text)
		var syntax *Error
		if !errors.As(err, &syntax) || !strings.Contains(err.Error(), test.want) ||
			syntax.Incomplete != test.incomplete {
			t.Errorf("%q: got %v, want %q with Incomplete = %v", test.text, err, test.want, test.incomplete)
		}
	}
}

func TestLimits(t *testing.T) {
	for _, test := range []struct {
		before, after string
		most          int
	}{
		{"(", ")", maxBrackets}, {"-", "", maxLevels}, {"", "+1", maxLevels}, {"a<-", "", maxLevels},
		{"", "$a", maxLevels}, {"", "()", maxLevels}, {"if (a) b else ", "", maxLevels},
		{`\()`, "", maxLevels}, {"", "|>f()", maxLevels},
	} {
		nested := func(n int) string {
			return strings.Repeat(test.before, n) + "x" + strings.Repeat(test.after, n)
		}
		if _, err := ParseExpr(nested(test.most)); err != nil {
			t.Errorf("%s: %v", nested(1), err)
		}
		var syntax *Error
		if _, err := ParseExpr(nested(test.most + 1)); !errors.As(err, &syntax) || !syntax.Limit {
			t.Errorf("%s: got %v, want a limit", nested(1), err)
		}
	}
	var syntax *Error
	if _, err := Parse("t", strings.Repeat(" ", MaxSize+1)); !errors.As(err, &syntax) || !syntax.Limit {
		t.Errorf("long text: got %v, want a limit", err)
	}
}

// canonical drops what deparsing may change: parentheses, digits beyond 15,
// and the quotes of a string that stands for a name.
func canonical(e ast.Expr) ast.Expr {
	args := func(list []ast.Arg) []ast.Arg {
		out := make([]ast.Arg, len(list))
		for i, arg := range list {
			out[i] = ast.Arg{Name: arg.Name, Value: canonical(arg.Value)}
		}
		return out
	}
	switch e := e.(type) {
	case *ast.Number:
		return &ast.Name{Name: ast.Deparse(e)}
	case *ast.String:
		return &ast.Name{Name: e.Value}
	case *ast.Function:
		return &ast.Function{Params: args(e.Params), Body: canonical(e.Body)}
	case *ast.Call:
		if e.Callee() == "(" && len(e.Args) == 1 && e.Args[0].Value != nil {
			return canonical(e.Args[0].Value)
		}
		return &ast.Call{Fn: canonical(e.Fn), Args: args(e.Args)}
	}
	return e
}

func sameTree(a, b ast.Statement) bool { return ast.Equal(a.Expr, b.Expr) }

func FuzzParse(f *testing.F) {
	for _, test := range trees {
		f.Add(test.text)
	}
	for _, test := range mistakes {
		f.Add(test.text)
	}
	f.Add("`*`(`+`(1, 2), `if`(a, `if`(b, c), d))(`=`(a, b))")
	f.Fuzz(func(t *testing.T, text string) {
		script, err := Parse("t", text)
		for size := 1 + len(text)/50; size <= 3+len(text)/50; size++ { // each piece opens all the brackets again
			pieced, piecedErr := parse(t.Context(), "t", text, size, nil)
			if fmt.Sprint(err) != fmt.Sprint(piecedErr) ||
				err == nil && !slices.EqualFunc(script.Statements, pieced.Statements, sameTree) {
				t.Fatalf("pieces of %d tokens change the tree, or the error from %v to %v",
					size, err, piecedErr)
			}
		}
		if err != nil {
			if strings.Contains(err.Error(), "unexpected token") {
				t.Fatalf("the grammar's own message got out: %v", err)
			}
			return
		}
		for _, statement := range script.Statements {
			for _, written := range []string{
				ast.Deparse(statement.Expr),
				strings.Join(ast.DeparseLines(statement.Expr, ast.Style{Width: 20}), "\n"),
			} {
				again, err := ParseExpr(written)
				if err != nil || !ast.Equal(canonical(again), canonical(statement.Expr)) {
					t.Fatalf("%s was written as %q, which gives %s, %v",
						prefix(statement.Expr), written, prefix(again), err)
				}
			}
		}
	})
}

func BenchmarkParse(b *testing.B) {
	text := strings.Repeat("fit <- ardl(y ~ x + z, data = d[1:50, ], p = 2)\n", 100)
	for b.Loop() {
		if _, err := Parse("t", text); err != nil {
			b.Fatal(err)
		}
	}
}

// A chain past the limit is refused on its tokens, so the bad character after it is never reached.
func TestLongChainsAreRefusedUnread(t *testing.T) {
	for _, link := range []string{"if (a) b else ", "-", "a + b * ", "a <- ", "a$", "function() ", "repeat "} {
		var syntax *Error
		if _, err := Parse("t", strings.Repeat(link, maxLevels+2)+"\x01"); !errors.As(err, &syntax) ||
			!syntax.Limit {
			t.Errorf("%s: got %v, want a limit", link, err)
		}
	}
}
