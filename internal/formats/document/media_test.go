package document

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"

	"github.com/tsl-lang/tsl/lang/value"
)

func TestTextStaysText(t *testing.T) {
	tab := New("(1)")
	tab.Caption, tab.Columns[1].Marked = "1. Δ é 円", true
	tab.Add(Texts("a_b & <c>%", "-1.5**")...)
	tab.Add(Texts("[x|y]", "(1.2e-07)")...)
	tab.Add(Texts("=1+1", `"a", b`)...)
	for name, c := range map[string]struct {
		got  string
		want []string
	}{
		"LaTeX": {
			Render(unlimited{}, "latex", tab), []string{`a\_b \& $<$c$>$\% & $-1.5$\rlap{$^{**}$}`,
				`{[}x$|$y{]} & $(1.2\times10^{-7}$\rlap{)}`, `$\Delta$ \'{e} {[U+5186]}`},
		},
		"HTML": {Render(unlimited{}, "html", tab), []string{">a_b &amp; &lt;c&gt;%<"}},
		"Markdown": {
			Render(unlimited{}, "markdown", tab), []string{`a\_b \& \<c\>%`, `\[x\|y\]`, `1\. Δ`, `-1.5\*\*`},
		},
		"CSV": {Render(unlimited{}, "csv", tab), []string{"'=1+1", ",-1.5**\n"}},
	} {
		for _, want := range c.want {
			if !strings.Contains(c.got, want) {
				t.Errorf("%s lacks %s:\n%s", name, want, c.got)
			}
		}
	}
	records, err := csv.NewReader(strings.NewReader(Render(unlimited{}, "csv", tab))).ReadAll()
	if err != nil || records[4][1] != `"a", b` {
		t.Errorf("the CSV reads back as %q, %v", records, err)
	}
}

// allowance is a host that panics once so many bytes have been reserved in all.
type allowance struct {
	value.Host
	bytes int
}

func (a *allowance) Reserve(count, size int) {
	a.bytes -= count * size
	if a.bytes < 0 {
		panic(a)
	}
}

func TestEveryMediumAsksTheHost(t *testing.T) {
	long, many := New("a"), New("a")
	for range 1 << 16 {
		many.Add(Texts("x", "1")...)
	}
	long.Rows = slices.Repeat([]Row{{Cells: Texts(strings.Repeat("x", 1<<20))}}, 1<<16) // 64 GiB in all
	for _, medium := range []string{"text", "markdown", "latex", "html", "csv"} {
		for _, tab := range []*Table{long, many} {
			func() {
				host := &allowance{bytes: 1 << 20}
				defer func() {
					if thrown := recover(); thrown != host {
						t.Errorf("%s: %v", medium, thrown)
					}
				}()
				Render(host, medium, tab)
			}()
		}
	}
}
