package table

import (
	"encoding/csv"
	"strings"
	"testing"
)

func TestTextStaysText(t *testing.T) {
	tab := New("(1)")
	tab.Caption, tab.Columns[1].Marked = "1. Δ é 円", true
	tab.Add("a_b & <c>%", "-1.5**")
	tab.Add("[x|y]", "(1.2e-07)")
	tab.Add("=1+1", `"a", b`)
	for name, c := range map[string]struct {
		got  string
		want []string
	}{
		"LaTeX":    {tab.LaTeX(), []string{`a\_b \& $<$c$>$\% & $-1.5$\rlap{$^{**}$}`, `{[}x$|$y{]} & $(1.2\times10^{-7}$\rlap{)}`, `$\Delta$ \'{e} {[U+5186]}`}},
		"HTML":     {tab.HTML(), []string{">a_b &amp; &lt;c&gt;%<"}},
		"Markdown": {tab.Markdown(), []string{`a\_b \& \<c\>%`, `\[x\|y\]`, `1\. Δ`, `-1.5\*\*`}},
		"CSV":      {tab.CSV(), []string{"'=1+1", ",-1.5**\n"}},
	} {
		for _, want := range c.want {
			if !strings.Contains(c.got, want) {
				t.Errorf("%s lacks %s:\n%s", name, want, c.got)
			}
		}
	}
	records, err := csv.NewReader(strings.NewReader(tab.CSV())).ReadAll()
	if err != nil || records[4][1] != `"a", b` {
		t.Errorf("the CSV reads back as %q, %v", records, err)
	}
}
