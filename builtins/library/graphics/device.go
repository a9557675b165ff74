package graphics

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// devices is the state of one interpreter.
type devices struct {
	open    []*device // by rising number
	current *device
	plots   int // pages that went to Rplot files
}

// device collects pages. The last one can still be added to.
type device struct {
	number     int
	format     string // png, jpeg, tiff, svg or pdf
	quality    int    // of a JPEG
	compressed bool   // for a TIFF
	// captured, if not nil, collects the finished pages.
	captured []*chart.Page
	// automatic marks the device that drawing opens by itself.
	automatic bool
	// path gives the file of a page, counted from 1. It is nil for pdf(NULL).
	path func(page int) string
	// perPage says that each page has a file; otherwise there is one, written at the end.
	perPage bool
	sheet   chart.Sheet
	par     map[string]value.Value
	areas   []chart.Area // from layout

	last     *chart.Page // for the one PNG or SVG
	document chart.PDF   // for the one PDF
	missing  rune        // a letter that the font lacks
	pages    int
	page     *chart.Page
	panel    *chart.Panel
	full     bool // the next panel starts a page
	changed  bool // since the page was last written
	noted    bool // the user was told the page's file
}

func (s *devices) add(d *device) {
	at := 0
	for at < len(s.open) && s.open[at].number == at+2 {
		at++
	}
	const mostDevices = 63
	if len(s.open) == mostDevices {
		panic(value.Errorf("too many devices are open; close each with dev.off(), or all with graphics.off()"))
	}
	d.number, d.par, d.document.Sheet = at+2, map[string]value.Value{}, d.watchedSheet()
	s.open = slices.Insert(s.open, at, d)
	s.current = d
}

// current returns the device that is drawn on, and opens one if there is none.
func current(t *eval.Thread) *device {
	s := eval.State[devices](t)
	if s.current == nil {
		s.add(&device{format: "png", automatic: true, perPage: true})
	}
	return s.current
}

// currentPanel returns the panel that lines and its kin add to.
func currentPanel(t *eval.Thread) *chart.Panel {
	d := eval.State[devices](t).current
	if d == nil || d.panel == nil {
		panic(value.Errorf("there is no plot to add to; call plot() first"))
	}
	d.changed = true
	return d.panel
}

func (d *device) addPanel(t *eval.Thread, panel *chart.Panel) {
	if d.page == nil || d.full || len(d.page.Panels) >= cmp.Or(len(d.areas), d.page.Rows*d.page.Cols) {
		grid := value.AsInts(t, d.setting("mfrow"))
		d.addPage(t, &chart.Page{
			Rows:     int(grid[0]),
			Cols:     int(grid[1]),
			ByColumn: d.par[byColumn] != nil,
			Areas:    d.areas,
		})
		d.full = false
	}
	if margins := d.par["mar"]; margins != nil {
		panel.Margins = [4]float64(value.AsFloats(t, margins))
	}
	d.page.Panels = append(d.page.Panels, panel)
	d.panel = panel
	d.changed = true
}

func (d *device) addPage(t *eval.Thread, page *chart.Page) {
	d.finishPage(t)
	page.Margins = [4]float64(value.AsFloats(t, d.setting("oma")))
	d.page, d.full, d.changed, d.noted = page, true, true, false
	d.pages++
	if len(page.Panels) > 0 {
		d.panel = page.Panels[len(page.Panels)-1]
	}
	if d.automatic && t.Config().Plot == nil && t.Files().CanWrite() {
		s := eval.State[devices](t)
		s.plots++
		path := t.Files().Abs(fmt.Sprintf("Rplot%03d.png", s.plots))
		d.path = func(int) string { return path }
	}
}

// finishPage hands the page to the host, and writes it or keeps it for the end.
func (d *device) finishPage(t *eval.Thread) {
	page := d.page
	if page == nil {
		return
	}
	d.page, d.panel = nil, nil
	if plot := t.Config().Plot; plot != nil && (d.automatic || d.path != nil) {
		plot(finishedPage{page, d.sheet})
	}
	switch {
	case d.captured != nil:
		d.captured = append(d.captured, page)
	case d.path == nil:
	case d.perPage && d.changed:
		d.write(t, page)
	case d.format == "pdf":
		value.Check(d.document.Add(t.Context(), page))
	case !d.perPage:
		d.last = page
	}
}

// watchedSheet is the sheet, with a note taken of the letters that its font lacks.
func (d *device) watchedSheet() chart.Sheet {
	sheet := d.sheet
	sheet.Missing = func(r rune) { d.missing = r }
	return sheet
}

// write makes the file of a page, or for nil that of the document.
func (d *device) write(t *eval.Thread, page *chart.Page) {
	path := d.path(d.pages)
	d.changed = false
	value.Check(t.Files().WriteFile(path, func(w io.Writer) error {
		switch {
		case page == nil:
			return d.document.Save(w)
		case d.format == "png":
			return page.WritePNG(t.Context(), w, d.watchedSheet())
		case d.format == "jpeg":
			return page.WriteJPEG(t.Context(), w, d.watchedSheet(), d.quality)
		case d.format == "tiff":
			return page.WriteTIFF(t.Context(), w, d.watchedSheet(), d.compressed)
		case d.format == "svg":
			return page.WriteSVG(t.Context(), w, d.sheet)
		}
		return page.WritePDF(t.Context(), w, d.watchedSheet())
	}))
	if d.automatic && !d.noted {
		d.noted = true
		t.Tell("plot: wrote " + path + "\n")
	}
	if missing := d.missing; missing != 0 {
		d.missing = 0
		t.Warnf("%s: the font has no %q, which shows as a box; svg() leaves such letters to the viewer's fonts",
			path, missing)
	}
}

// close removes a device, even if its file then cannot be written.
func (s *devices) close(t *eval.Thread, d *device) {
	at := slices.Index(s.open, d)
	s.open = slices.Delete(s.open, at, at+1)
	if s.current == d {
		s.current = nil
		if len(s.open) > 0 {
			s.current = s.open[at%len(s.open)]
		}
	}
	if d.document.Pages() > 0 { // they are written even if the last one fails
		defer d.write(t, nil)
		d.finishPage(t)
		return
	}
	d.finishPage(t)
	if d.path != nil && !d.perPage && (d.last != nil || d.format == "pdf") {
		d.write(t, d.last)
	}
}

// Finish closes every device, and reports the last that fails.
func (s *devices) Finish(t *eval.Thread) {
	if len(s.open) > 0 {
		defer s.Finish(t)
		s.close(t, s.open[0])
	}
}

// Refresh writes the unfinished page of the automatic device, for a person to look at.
func (s *devices) Refresh(t *eval.Thread) {
	for _, d := range s.open {
		if d.automatic && d.path != nil && d.page != nil && d.changed {
			d.write(t, d.page)
		}
	}
}

// finishedPage is a page as the host's callback gets it.
type finishedPage struct {
	page  *chart.Page
	sheet chart.Sheet
}

func (p finishedPage) WritePNG(w io.Writer) error {
	return p.page.WritePNG(context.Background(), w, p.sheet)
}
func (p finishedPage) WriteSVG(w io.Writer) error {
	return p.page.WriteSVG(context.Background(), w, p.sheet)
}
func (p finishedPage) WritePDF(w io.Writer) error {
	return p.page.WritePDF(context.Background(), w, p.sheet)
}
