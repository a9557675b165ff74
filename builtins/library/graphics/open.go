package graphics

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func deviceBuiltins() []*eval.Builtin {
	example := func(device string) string {
		return fmt.Sprintf("%s(tempfile(fileext = \".%[1]s\"))\nplot(1:10)\ndev.off()", device)
	}
	const pixels = `width = 480, height = 480, units = c("px", "in", "cm", "mm"), pointsize = 12`
	const numbered = " A %d in the name takes the number of the page; without one, the last page stays."
	return []*eval.Builtin{{
		Name: "png", Params: `filename = "Rplot%03d.png", ` + pixels + `, bg = "white", res = NA, ...`,
		Doc: "Sends plots to PNG files until dev.off(). res is the pixels to the inch, 72 by default." +
			numbered,
		Example: example("png"),
		Fn:      openPixels,
	}, {
		Name:    "jpeg",
		Params:  `filename = "Rplot%03d.jpeg", ` + pixels + `, quality = 75, bg = "white", res = NA, ...`,
		Doc:     "Is png() for JPEG files. quality is from 1 to 100.",
		Example: example("jpeg"),
		Fn: func(c *eval.Call) value.Value {
			quality := c.Between("quality", 1, 100)
			openPixels(c)
			current(c.Thread).quality = quality
			return nil
		},
	}, {
		Name: "tiff", Params: `filename = "Rplot%03d.tiff", ` + pixels + `, compression = c("none", "zip", ` +
			`"lzw"), bg = "white", res = NA, ...`,
		Doc:     `Is png() for TIFF files. "lzw" is written as "zip", with a note; neither loses anything.`,
		Example: example("tiff"),
		Fn: func(c *eval.Call) value.Value {
			compression := c.Choice("compression")
			openPixels(c)
			if compression == "lzw" {
				c.Notef(`The file is compressed by "zip" in place of "lzw"; neither loses anything.`)
			}
			current(c.Thread).compressed = compression != "none"
			return nil
		},
	}, {
		Name:    "svg",
		Params:  `filename = "Rplot%03d.svg", width = 7, height = 7, pointsize = 12, bg = "white", ...`,
		Lacks:   "onefile",
		Doc:     "Sends plots to SVG files until dev.off(). The size is in inches." + numbered,
		Example: example("svg"),
		Fn: func(c *eval.Call) value.Value {
			return openDevice(c, c.String("filename"), sheetOf(c, 72, 150))
		},
	}, {
		Name: "pdf", Params: `file = "Rplots.pdf", width = 7, height = 7, onefile = TRUE, pointsize = 12, ` +
			`bg = "transparent", ...`, Lacks: "paper title",
		Doc: "Sends plots to the pages of a PDF until dev.off(). The size is in inches. " +
			"pdf(NULL) draws nowhere.",
		Example: example("pdf"),
		Fn: func(c *eval.Call) value.Value {
			if c.Opt("file") == nil {
				eval.State[devices](c.Thread).add(&device{format: "pdf", sheet: sheetOf(c, 72, 150)})
				return nil
			}
			return openDevice(c, c.String("file"), sheetOf(c, 72, 150))
		},
	}, {
		Name: "dev.off", Params: "which = dev.cur()", Example: example("png"),
		Doc: "Closes a device and writes its file. Gives the number of the device that is current then.",
		Fn: func(c *eval.Call) value.Value {
			s := eval.State[devices](c.Thread)
			number := c.Int("which")
			at := slices.IndexFunc(s.open, func(d *device) bool { return d.number == number })
			if len(s.open) == 0 {
				panic(value.Errorf("no device is open; png(), svg() and pdf() open one"))
			} else if at < 0 {
				panic(c.Refuse("which", "the number of an open device"))
			}
			s.close(c.Thread, s.open[at])
			return currentNumber(c)
		},
	}, {
		Name: "dev.cur", Doc: "The number and the kind of the current device; 1 if none is open.",
		Example: "dev.cur()", Fn: currentNumber,
	}, {
		Name: "graphics.off", Doc: "Closes all devices, and writes their files.", Example: "graphics.off()",
		Fn: func(c *eval.Call) value.Value {
			eval.State[devices](c.Thread).Finish(c.Thread)
			return nil
		},
	}}
}

func currentNumber(c *eval.Call) value.Value {
	switch d := eval.State[devices](c.Thread).current; {
	case d == nil:
		return value.Int(1).Named("null device")
	case d.automatic:
		return value.Int(d.number).Named("pdf") // as Rscript names it
	default:
		return value.Int(d.number).Named(d.format)
	}
}

func openPixels(c *eval.Call) value.Value {
	dpi := 72.0
	units := c.Choice("units")
	if res := c.Vector("res"); res.Len() != 1 || !res.IsNA(0) {
		dpi = c.Float("res")
		if dpi < 10 || dpi > 4800 {
			panic(c.Refuse("res", "from 10 to 4800 pixels to the inch"))
		}
	} else if units != "px" {
		panic(value.Errorf("a size in %s needs res, such as res = 300", units))
	}
	sheet := sheetOf(c, map[string]float64{"px": 72 / dpi, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4}[units],
		dpi)
	const longestSide = 32767
	width, height := sheet.Width*dpi/72, sheet.Height*dpi/72
	if min(width, height) < 1 || max(width, height) > longestSide {
		panic(value.Errorf("a picture has from 1 to %d pixels a side, not %.0f by %.0f; "+
			"check width, height, units and res", longestSide, width, height))
	}
	if min(width, height) < 50 {
		c.Warnf(`the picture has only %.0f by %.0f pixels; for inches, give units = "in" and res`,
			width, height)
	}
	c.Reserve(int(width*height), 8)
	return openDevice(c, c.String("filename"), sheet)
}

// sheetOf reads the size of a device, whose unit has so many points.
func sheetOf(c *eval.Call, unit, dpi float64) chart.Sheet {
	paramsOf(c, "type antialias useDingbats") // of style alone
	for _, name := range []string{"width", "height", "pointsize"} {
		if x := c.Float(name); x <= 0 || x > 1e5 || name == "pointsize" && (x < 1 || x > 200) {
			panic(c.Refuse(name, "a positive number of a usual size"))
		}
	}
	return chart.Sheet{Width: unit * c.Float("width"), Height: unit * c.Float("height"), DPI: dpi,
		FontSize: c.Float("pointsize"), Background: colorsOf(c, "bg", value.Str(c.String("bg")))[0]}
}

var pageNumber = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`%%|%0?[1-9]?d`) })

func openDevice(c *eval.Call, name string, sheet chart.Sheet) value.Value {
	// The folder is fixed now, and a mistake in it shows before any work is done.
	folder, base := filepath.Split(c.Files().Abs(name))
	if name == "" || strings.HasSuffix(name, "/") {
		panic(value.Errorf("%q is no name for a file", name))
	}
	value.Check(c.Files().CheckWritable(folder + base))
	d := &device{format: c.Name(), sheet: sheet, path: func(page int) string {
		return folder + pageNumber().ReplaceAllStringFunc(base, func(code string) string {
			if code == "%%" {
				return "%"
			}
			return fmt.Sprintf(code, page)
		})
	}}
	d.perPage = d.path(1) != d.path(2)
	if d.format == "pdf" && c.Bool("onefile") {
		first := d.path(1)
		d.path = func(int) string { return first }
		d.perPage = false
	} else if d.format == "pdf" && !d.perPage {
		panic(value.Errorf("with onefile = FALSE the name needs a %%d for the number of the page"))
	}
	eval.State[devices](c.Thread).add(d)
	return nil
}
