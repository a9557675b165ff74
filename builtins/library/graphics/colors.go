package graphics

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func colorBuiltins() []*eval.Builtin {
	gray := &eval.Builtin{
		Name: "gray", Params: "level, alpha = NULL", Doc: "Shades of gray, from black at 0 to white at 1.",
		Example: "gray(0:4 / 4)",
		Fn:      func(c *eval.Call) value.Value { return mix(c, 1, "level", "level", "level") },
	}
	return []*eval.Builtin{gray, gray.Alias("grey"), {
		Name: "rgb", Params: "red, green, blue, alpha = NULL, names = NULL, maxColorValue = 1",
		Doc:     `Colours, as "#RRGGBB", from their red, green and blue. alpha is the opacity.`,
		Example: "rgb(0, 0.4, 0.7, alpha = 0.3)",
		Fn: func(c *eval.Call) value.Value {
			colors := mix(c, c.Float("maxColorValue"), "red", "green", "blue")
			if c.Opt("names") == nil {
				return colors
			}
			if len(c.Strings("names")) != colors.Len() {
				panic(c.Refuse("names", "a name for each colour"))
			}
			return colors.Named(c.Strings("names")...)
		},
	}, {
		Name:    "adjustcolor",
		Params:  "col, alpha.f = 1, red.f = 1, green.f = 1, blue.f = 1",
		Lacks:   "offset transform",
		Doc:     "Scales the opacity of colours, or their red, green and blue.",
		Example: `adjustcolor("steelblue", alpha.f = 0.3)`,
		Fn: func(c *eval.Call) value.Value {
			f := value.Map([]string{"red.f", "green.f", "blue.f", "alpha.f"}, c.Float)
			scaled := func(channel uint8, factor float64) int {
				return int(float64(255*min(max(float64(channel)/255*factor, 0), 1)) + 0.5)
			}
			c.Reserve(c.Arg("col").Len(), 32)
			return value.New(value.MapSlowly(c, colorsOf(c, "col", c.Arg("col")), func(k chart.Color) string {
				return fmt.Sprintf("#%02X%02X%02X%02X", scaled(k.R, f[0]), scaled(k.G, f[1]), scaled(k.B, f[2]),
					scaled(k.A, f[3]))
			}))
		},
	}}
}

// mix writes colours from the arguments that hold their channels, each from 0 to top.
func mix(c *eval.Call, top float64, names ...string) *value.Character {
	if c.Opt("alpha") != nil {
		names = append(names, "alpha")
	}
	channels := value.Map(names, c.Floats)
	lengths := value.Map(channels, func(xs []float64) int { return len(xs) })
	if slices.Min(lengths) == 0 {
		return value.Strs()
	}
	c.Reserve(slices.Max(lengths), 32)
	return value.New(value.Generate(c, slices.Max(lengths), func(i int) string {
		code := []byte{'#'}
		for k, channel := range channels {
			x := recycled(channel, i)
			if !(x >= 0 && x <= top && top > 0) {
				panic(value.Errorf("%s must be from 0 to %v, not %s", names[k], top, value.NumberText(x, 7, 0)))
			}
			if top != 255 {
				x = float64(255*(x/top)) + 0.5
			}
			code = fmt.Appendf(code, "%02X", int(x))
		}
		return string(code)
	}))
}

// palette holds the numbered colours of R 4.
var palette = [...]string{
	"#000000", "#DF536B", "#61D04F", "#2297E6", "#28E2E5", "#CD0BBC", "#F5C710", "#9E9E9E",
}

// colorsOf reads names, codes, or numbers of the palette. NA and 0 draw nothing.
func colorsOf(h value.Host, name string, v value.Value) []chart.Color {
	if !value.IsAtomic(v) && v != value.Null {
		panic(value.Errorf("%s must be colours, not %s", name, value.Describe(v)))
	}
	numbered := func(x float64) chart.Color {
		if x < 0 || math.IsInf(x, 0) {
			panic(value.Errorf("%s has the colour %v; numbers of the palette start at 1", name, x))
		}
		if !(x >= 1) {
			return chart.None
		}
		color, _ := chart.ParseColor(palette[int(math.Mod(x-1, float64(len(palette))))])
		return color
	}
	if v.Kind() != value.KindCharacter {
		return value.MapSlowly(h, value.AsFloats(h, value.WithAttrs(v, nil)), numbered)
	}
	return value.MapSlowly(h, value.AsStrings(h, v), func(text string) chart.Color {
		if color, ok := chart.ParseColor(text); ok || text == value.NAString || text == "NA" {
			return color
		}
		if n, err := strconv.Atoi(text); err == nil {
			return numbered(float64(n))
		}
		panic(value.Errorf(`%s has %.40q, which is no colour; use a name, "#RRGGBB", a number or a factor%s`,
			name, text, suggest.Hint(text, slices.Sorted(slices.Values(chart.ColorNames())))))
	})
}
