package datafile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

// Format is a kind of file that tsl reads.
type Format int

// The formats.
const (
	Text Format = iota
	Workbook
	Stata
	RObject
	RWorkspace
	EViews
)

// String names the format for a message.
func (f Format) String() string {
	return [...]string{
		"a text file", "an Excel workbook", "a Stata file", "an R object (.rds)", "an R workspace (.rda)",
		"an EViews workfile",
	}[f]
}

func (f Format) reader() string {
	return [...]string{
		"read.csv or read_data", "read_excel or read_data", "read_dta or read_data", "readRDS or read_data",
		"load or read_data", "read_data",
	}[f]
}

// Expect is Detect for a function that reads one format.
func Expect(data []byte, want Format) error {
	got, err := Detect(data)
	if err == nil && got != want {
		return fmt.Errorf("this is %s, not %s; read it with %s", got, want, got.reader())
	}
	return err
}

// Detect tells the format of data, already decompressed, from its first bytes.
// A format that tsl does not read is an error that says what to do with it.
func Detect(data []byte) (Format, error) {
	head := string(data[:min(len(data), 1024)])
	starts := func(prefixes ...string) bool {
		for _, prefix := range prefixes {
			if strings.HasPrefix(head, prefix) {
				return true
			}
		}
		return false
	}
	const resave = "; save it as xlsx or CSV"
	switch {
	case head == "":
		return Text, errEmpty
	case starts("PK\x03\x04"):
		if strings.Contains(head, "application/vnd.oasis.opendocument") {
			return Text, errors.New("this is an OpenDocument (.ods) file" + resave)
		}
		return Workbook, nil
	case starts("\xD0\xCF\x11\xE0"):
		if bytes.Contains(data, []byte("E\x00n\x00c\x00r\x00y\x00p\x00t\x00e\x00d\x00P\x00")) {
			return Text,
				errors.New("this workbook is encrypted; remove its password, and save it as xlsx or CSV")
		}
		return Workbook, nil
	case starts("\x09\x08\x10\x00", "\x09\x08\x08\x00"): // the records of an xls, without their container
		return Workbook, nil
	case starts("\x09\x00\x04\x00", "\x09\x02\x06\x00", "\x09\x04\x06\x00"):
		return Text, errors.New("this is a worksheet (.xls) from before Excel 5" + resave)
	case starts("New MicroTSP Workfile"):
		return EViews, nil
	case starts("EViews File", "EViews Database", "MicroTSP"):
		return Text, errors.New("this is an EViews file of a kind that tsl does not read; " +
			"in EViews, save the page as xlsx or CSV")
	case starts("$FL2", "$FL3"), strings.Contains(head, "SPSS PORT FILE"):
		return Text, errors.New("this is an SPSS file; in SPSS, export it as xlsx, CSV or a Stata file")
	case starts("gretl-purebin"), starts("<") && strings.Contains(head, "gretldata"):
		return Text, ErrGretl
	case isJSON(head):
		return Text, errors.New("this is JSON, not a table; download or export the data as CSV")
	case starts("<stata_dta"), len(head) >= 2 && head[0] >= 102 &&
		head[0] <= 115 && (head[1] == 1 || head[1] == 2):
		return Stata, nil
	case starts("X\n\x00"):
		return RObject, nil
	case starts("RDX2", "RDX3"):
		return RWorkspace, nil
	case starts("RDA2\n", "RDA3\n", "RDA2\r", "RDA3\r", "RDB2\n", "RDB3\n", "B\n\x02\x00", "B\n\x03\x00"),
		isASCIIObject(head):
		return Text, errors.New("this is in R's ASCII or native format; " +
			"save it again in R with ascii = FALSE, the default")
	case starts("\x28\xB5\x2F\xFD"):
		return Text, errors.New("this is compressed by zstd; decompress it, or save it with gzip, bzip2 or xz")
	case starts("%PDF-", "PAR1\x15", "\x89PNG", "\xFF\xD8\xFF", "SQLite format 3\x00", "ARROW1"),
		isBinary(head):
		return Text, errors.New("this is neither text, Excel, Stata, EViews nor R data; " +
			"export it as CSV from the program that made it")
	}
	return Text, refuseMarkup(head)
}

// ErrGretl refuses a data file of gretl.
var ErrGretl = errors.New("this is a gretl data file; in gretl, export it as CSV or a Stata file")

// RefuseLock refuses, by its name, the file with which an office program marks a document as open.
func RefuseLock(path string) error {
	name := path[strings.LastIndexAny(path, `/\`)+1:]
	for _, prefix := range []string{"~$", ".~lock."} {
		if document, found := strings.CutPrefix(name, prefix); found {
			return fmt.Errorf("this is the lock file of an open document, and holds no data; read %s",
				strings.TrimSuffix(document, "#"))
		}
	}
	return nil
}

// isJSON reports whether head is the start of a JSON object or array. A heading such as [Year] is not.
func isJSON(head string) bool {
	head = strings.TrimLeft(head, "\uFEFF \t\r\n")
	if head == "" || head[0] != '{' && head[0] != '[' || !strings.ContainsAny(head, `",`) {
		return false
	}
	var syntax *json.SyntaxError
	decoder := json.NewDecoder(strings.NewReader(head))
	if errors.As(decoder.Decode(new(json.RawMessage)), &syntax) {
		return false
	}
	rest := strings.TrimSpace(head[decoder.InputOffset():])
	return rest == "" || rest[0] == '{' || rest[0] == '['
}

// isASCIIObject looks for "A", the format's version, and two versions of R.
func isASCIIObject(head string) bool {
	f := strings.Fields(head)
	return len(f) > 4 && f[0] == "A" && (f[1] == "2" || f[1] == "3") &&
		len(f[2]) == 6 && (f[3] == "131840" || f[3] == "197888")
}

// isBinary looks for control characters, which no text has in numbers. Bytes of
// UTF-16 can be anything, so a byte order mark clears the file.
func isBinary(head string) bool {
	if strings.HasPrefix(head, "\xFF\xFE") || strings.HasPrefix(head, "\xFE\xFF") {
		return false
	}
	var controls, zeros int
	for _, b := range []byte(head) {
		if b == 0 {
			zeros++
		} else if b < '\t' || b > '\r' && b < 0x1A {
			controls++
		}
	}
	return controls > 4 && controls*25 > len(head) && zeros*4 < len(head)
}

func refuseMarkup(head string) error {
	start := strings.ToLower(strings.TrimLeft(strings.ReplaceAll(head, "\x00", ""), "\uFEFF\uFFFD \t\r\n"))
	for _, tag := range []string{"<!doctype html", "<html", "<head>", "<table", "<body", "<meta "} {
		if strings.HasPrefix(start, tag) || strings.HasPrefix(start, "<!--") && strings.Contains(start, tag) {
			return errors.New("this is an HTML page, not data; " +
				"download the file itself, or save the table as CSV")
		}
	}
	if strings.HasPrefix(start, "<?xml") {
		return errors.New("this is an XML or HTML document, not a table; save it as xlsx or CSV")
	}
	return nil
}
