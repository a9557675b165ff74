package eval_test

import (
	"flag"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

var programs = flag.Int("programs", 200, "generated programs in TestFastPathsChangeNothing")

// grammar gives the forms of each <part> of a program.
var grammar = map[string][]string{
	"scalar": {
		"1", "2L", "0", "-1", "2.5", "3", "TRUE", "NA", "NaN", "Inf",
		"2147483647L", "a", "b", "i", "i", "i + 1", `p["u"]`, "l$n",
		"x[<index>]", "x[i]", "m[i, 2]", `m[i, "v"]`, `p[["v"]]`, "t(m)[<index>, i]", "p[i]",
		"(<scalar> <op> <scalar>)", "<scalar> * x[i] + <scalar>", "<unary>(<scalar>)",
		"<fold>(<scalar>, <scalar>)", "<summary>(<value>)", "f(x, i)", "f(<vector>, <index>)",
		"h(<vector>, i)", "ifelse(<scalar> > 1, <scalar>, <scalar>)",
	},
	"value": {
		"<scalar>", "<scalar>", "x", "y", "m", "k", "p", "s", "l$v", "d$u",
		"z", `"t"`, "NULL", "(<value> <op> <value>)", "-<value>",
		"<vector>[<index>]", "m[<index>, <index>]", "m[<index>, ]",
		"z[<index>, <index>, <index>]", "m[, <index>, drop = FALSE]",
		"<unary>(<value>)", "c(<value>, <value>)", "<fold>(<value>, <value>)",
		"<whole>(<value>)", "g(<value>)", "m %*% <value>",
		"l[[<index>]]", "d[<index>, <index>]", "rbind(<value>, <value>)",
		"u(<value>, <value>)", "u(<vector>, <vector>)",
		"(<vector> <op> <vector>)", "(<vector> <op> <scalar>)",
		"ifelse(<vector> > 1, <value>, <value>)", "cbind(<vector>, d)", "s[<index>]",
		"which(<vector> > 1)", "matrix(<value>)", "tail(<vector>, 1)", "rep(<value>, 2)",
		"!<value>", "1:i", "(i:<index>)", "{ <statement>; <value> }",
	},
	"index": {
		"1", "2", "i", "i", "i - 1", "0", "-1", "-3", "5", "1:2", "2:i",
		"i:4", "(1:i)", "c(3, 1)", "k", "NA", "TRUE", `"u"`, `"w"`,
		"x > 1", "1.9", "a",
	},
	"vector":  {"x", "y", "k", "p", "s", "m", "l", "l$v", "d$u"},
	"op":      {"+", "-", "*", "/", "^", "%%", "%/%", "<", ">=", "==", "&"},
	"unary":   {"abs", "sqrt", "log", "exp", "floor", "round", "sign", "pnorm", "qnorm", "gamma"},
	"fold":    {"max", "min", "pmax", "pmin", "sum", "atan2", "choose"},
	"summary": {"sum", "mean", "length", "max", "sd", "any", "NROW"},
	"whole": {"t", "rev", "cumsum", "is.na", "head", "diff", "sort", "range", "list", "names", "unclass",
		"as.numeric", "as.integer", "as.vector", "drop", "identity", "seq_along"},
	"statement": {
		"a <- <scalar>", "b <- <scalar>", "y <- <value>", "y <- <vector>",
		"x[i] <- <scalar>", "<vector>[<index>] <- <value>",
		"<vector>[<index>] <- <scalar>", "m[<index>, <index>] <- <scalar>",
		"m[<index>, ] <- <value>", "z[i, <index>, 1] <- <scalar>",
		"l$n <- <scalar>", "l$w <- <value>", "l[[<index>]] <- <value>",
		"y <- c(y, <value>)", "kept <- c(kept, list(<value>))",
		"kept[[length(kept) + 1]] <- <vector>", "d[i, <index>] <- <scalar>",
		"x <- x <op> <value>", "k <- k + 0L", "y <- y <op> <vector>",
		"p <- p * 2", "m <- m + <scalar>", "y <- -x", "b <- x > <scalar>",
		"names(<vector>)[i] <- <scalar>", `attr(l, "a") <- <value>`,
		`attr(<vector>, "a") <- NULL`, `<vector>[paste0("n", i)] <- <scalar>`,
		"for (j in seq_along(x)) a <- a + j", "for (j in seq_len(b)[1]) a <- j",
		"if (<scalar> > <scalar>) <statement> else <statement>",
	},
}

const start = `a <- 1; b <- 2L; i <- 1L; x <- c(0.5, 2, -3); y <- x; k <- c(2L, 3L, 1L); p <- c(u = 1, v = 2); s <- ts(c(4, 5, 6))
	m <- matrix(1:9 / 2, 3, dimnames = list(NULL, c("u", "v", "w"))); z <- array(1:27, c(3, 3, 3)); kept <- list()
	l <- list(n = 1, v = x); d <- data.frame(u = x, v = k); f <- function(v, at) v[at] + sum(v); g <- function(v) { v[1] <- 0; v }
	h <- function(v, at, ...) { if (length(v) > at) y <<- v; f(v, at) }
	u <- function(v, w) { r <- v * 2; if (length(w) > 2) x <<- x + 1; r <- r - w; if (anyNA(r)) v else r }`

const variables = `list(a, b, x, y, k, p, s, m, z, l, d, kept)`

var part = regexp.MustCompile(`<[a-z]+>`)

// expand fills in the parts of a form. Deep down it takes only forms that have none.
func expand(random *rand.Rand, form string, depth int) string {
	return part.ReplaceAllStringFunc(form, func(name string) string {
		forms := grammar[strings.Trim(name, "<>")]
		chosen := forms[random.IntN(len(forms))]
		for depth > 3 && name != "<statement>" && part.MatchString(chosen) {
			chosen = forms[random.IntN(len(forms))]
		}
		return expand(random, chosen, depth+1)
	})
}

func TestFastPathsChangeNothing(t *testing.T) {
	for seed := range uint64(*programs) {
		random := rand.New(rand.NewPCG(seed, 19))
		fast, plain := newSession(), newSession()
		plain.TurnOffFastPaths()
		history := []string{start}
		for range 6 {
			form := "for (i in 1:3) { <statement>; <statement> }"
			if random.IntN(4) == 0 {
				form = "y <- (function() { " + form + "; " + variables + " })()[[3]]"
			}
			history = append(history, expand(random, form, 0))
		}
		for n, src := range history {
			for _, s := range []*session{fast, plain} {
				s.out.WriteString(s.show(t, src+"; NULL"))
				if n == len(history)-1 { // reading the variables any sooner would end their ownership
					s.out.WriteString(s.show(t, variables))
				}
			}
			if fast.out.String() != plain.out.String() ||
				strings.Contains(fast.out.String(), "internal error") {
				t.Fatalf("seed %d:\n%s\nfast:  %s\nplain: %s", seed,
					strings.Join(history[1:n+1], "\n"), &fast.out, &plain.out)
			}
		}
	}
}
