// Package textenc turns the bytes of a file into UTF-8 text: it undoes gzip,
// bzip2 and xz (compress.go), and finds or obeys the encoding.
package textenc

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	stdunicode "unicode"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
)

// The encodings that are found without being named.
const (
	UTF8    = "UTF-8"
	UTF8BOM = "UTF-8-BOM"
	UTF16LE = "UTF-16LE"
	UTF16BE = "UTF-16BE"
	Western = "Windows-1252"
	Mixed   = "UTF-8 with some Windows-1252"
)

// ErrCodePage reports text that is neither Unicode nor Western.
var ErrCodePage = errors.New(`the file is in a non-Western code page; ` +
	`name its encoding, such as "CP1251" (Cyrillic), ` +
	`"GBK" (Chinese), "CP932" (Japanese) or "CP949" (Korean), or save it as UTF-8`)

// Decode returns data as UTF-8 without a byte order mark or NULs, and the
// encoding used. An empty encoding is found from the bytes. Compressed data is
// expanded first. Line ends are left as they are; see Lines.
//
// The text may share memory with data, which must not change afterwards.
func Decode(data []byte, encoding string) (text, used string, err error) {
	if data, err = Expand(context.Background(), data, 2<<30); err != nil {
		return "", "", err
	}
	if encoding == "" {
		text, used, err = detect(data)
	} else {
		text, used, err = obey(data, encoding)
	}
	return strings.ReplaceAll(strings.TrimPrefix(text, "\uFEFF"), "\x00", ""), used, err
}

func view(data []byte) string { return unsafe.String(unsafe.SliceData(data), len(data)) }

func detect(data []byte) (text, used string, err error) {
	if bytes.HasPrefix(data, []byte("\xFF\xFE\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xFE\xFF")) {
		return "", "", errors.New("the file is in UTF-32; save it as UTF-8")
	}
	if order := wideOrder(data); order != "" {
		return obey(data, order)
	}
	marked := bytes.HasPrefix(data, []byte("\uFEFF"))
	switch valid := utf8.Valid(data); {
	case valid && marked:
		return view(data), UTF8BOM, nil
	case valid:
		return view(data), UTF8, nil
	case marked || mostlyUTF8(data):
		return mend(data), Mixed, nil
	case mostlyRuns(data):
		return "", "", ErrCodePage
	}
	return obey(data, Western)
}

// wideOrder names the form of UTF-16 that data has, or is empty.
func wideOrder(data []byte) string {
	switch {
	case bytes.HasPrefix(data, []byte("\xFF\xFE")):
		return UTF16LE
	case bytes.HasPrefix(data, []byte("\xFE\xFF")):
		return UTF16BE
	}
	head := data[:min(len(data), 1<<16)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch most := len(head) / 4; {
	case zeros[1] > most && zeros[0] <= most:
		return UTF16LE
	case zeros[0] > most && zeros[1] <= most:
		return UTF16BE
	}
	return ""
}

func mostlyUTF8(data []byte) bool {
	balance := 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		data = data[size:]
	}
	return balance > 0
}

// mostlyRuns reports whether most bytes above 127 stand three or more together,
// as the letters of other scripts do and Western accents do not.
func mostlyRuns(data []byte) bool {
	var high, inRuns, run int
	for _, b := range data {
		if b < utf8.RuneSelf {
			run = 0
			continue
		}
		high++
		run++
		if run == 3 {
			inRuns += 3
		} else if run > 3 {
			inRuns++
		}
	}
	return 2*inRuns > high
}

// mend reads UTF-8, and each byte that is not as Windows-1252.
func mend(data []byte) string {
	out := make([]byte, 0, len(data)+len(data)/16)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 && r == utf8.RuneError {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		out = utf8.AppendRune(out, r)
		data = data[size:]
	}
	return view(out)
}

// UTF8OrWestern returns text of unknown origin as it is if it is UTF-8, and
// otherwise reads it as Windows-1252.
func UTF8OrWestern(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	return FromWestern(data)
}

// FromWestern reads Windows-1252, which holds all the letters of Latin-1.
func FromWestern(data []byte) string {
	out := make([]byte, 0, len(data)+len(data)/16)
	for _, b := range data {
		out = utf8.AppendRune(out, charmap.Windows1252.DecodeByte(b))
	}
	return view(out)
}

func obey(data []byte, name string) (text, used string, err error) {
	key := strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToUpper(name))
	switch key {
	case "UNKNOWN", "NATIVE.ENC":
		return detect(data)
	case "UTF8", "UTF8BOM", "UTF8SIG", "CP65001", "ASCII", "USASCII":
		if !utf8.Valid(data) {
			return "", "", fmt.Errorf("the file is not in %s; leave the encoding out, and it will be found",
				name)
		}
		return view(data), name, nil
	case "UTF16", "UCS2", "UNICODE":
		key = "UTF16LE"
		if wideOrder(data) == UTF16BE {
			key = "UTF16BE"
		}
	}
	codec := lookup(key)
	if codec == nil {
		return "", "", fmt.Errorf("unknown encoding %q; use UTF-8, UTF-16, latin1, CP1250 to CP1258, GBK, "+
			"Big5, CP932 or CP949", name)
	}
	if (strings.HasPrefix(key, "UTF16") || strings.HasPrefix(key, "UCS2")) && len(data)%2 == 1 {
		return "", "", errors.New("the file is cut short: it ends inside a UTF-16 character")
	}
	out, err := codec.NewDecoder().Bytes(data)
	return view(out), name, err
}

func lookup(key string) encoding.Encoding {
	for _, prefix := range []string{"WINDOWS", "WIN", "MS"} {
		if number, ok := strings.CutPrefix(key, prefix); ok {
			key = "CP" + number
			break
		}
	}
	if number, ok := strings.CutPrefix(key, "CP125"); ok && len(number) == 1 &&
		number[0] >= '0' && number[0] <= '8' {
		return [...]*charmap.Charmap{charmap.Windows1250, charmap.Windows1251, charmap.Windows1252,
			charmap.Windows1253, charmap.Windows1254, charmap.Windows1255, charmap.Windows1256,
			charmap.Windows1257, charmap.Windows1258}[number[0]-'0']
	}
	switch key {
	case "UTF16LE", "UCS2LE":
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case "UTF16BE", "UCS2BE":
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case "LATIN1", "ISO88591", "L1", "ANSI":
		return charmap.Windows1252
	case "LATIN2", "ISO88592":
		return charmap.ISO8859_2
	case "LATIN9", "ISO885915":
		return charmap.ISO8859_15
	case "MACROMAN", "MACINTOSH", "MAC":
		return charmap.Macintosh
	case "CP850", "IBM850":
		return charmap.CodePage850
	case "CP437", "IBM437":
		return charmap.CodePage437
	case "KOI8R":
		return charmap.KOI8R
	case "GBK", "GB2312", "CP936", "EUCCN":
		return simplifiedchinese.GBK
	case "GB18030":
		return simplifiedchinese.GB18030
	case "BIG5", "CP950":
		return traditionalchinese.Big5
	case "CP932", "SHIFTJIS", "SJIS", "CP31J":
		return japanese.ShiftJIS
	case "EUCJP":
		return japanese.EUCJP
	case "CP949", "EUCKR", "UHC":
		return korean.EUCKR
	}
	return nil
}

// CutLine splits text after its first line, which ends at LF, CRLF or CR.
func CutLine(text string) (line, rest string) {
	end := strings.IndexAny(text, "\r\n")
	if end < 0 {
		return text, ""
	}
	if strings.HasPrefix(text[end:], "\r\n") {
		return text[:end], text[end+2:]
	}
	return text[:end], text[end+1:]
}

// Lines cuts text into lines. The last line end may be missing.
func Lines(text string) []string {
	var lines []string
	for text != "" {
		var line string
		line, text = CutLine(text)
		lines = append(lines, line)
	}
	return lines
}

// From decodes a short text in a named encoding.
func From(data []byte, encoding string) (string, error) {
	text, _, err := obey(bytes.Clone(data), encoding)
	return text, err
}

// OtherCodePage looks, in text that was guessed to be Windows-1252, for the letters that Turkish and Central
// European text turn into. It returns the first word with one and the likelier code page, or two empty strings.
func OtherCodePage(text string) (word, codePage string) {
	for at, r := range text {
		switch {
		case r < utf8.RuneSelf:
			continue
		case strings.ContainsRune("ýÝþÞðÐ", r):
			codePage = "CP1254"
		case strings.ContainsRune("³¹¥", r):
			codePage = "CP1250"
		default:
			continue
		}
		end := at + utf8.RuneLen(r)
		before := text[len(strings.TrimRightFunc(text[:at], stdunicode.IsLetter)):at]
		after := text[end : len(text)-len(strings.TrimLeftFunc(text[end:], stdunicode.IsLetter))]
		if codePage == "CP1254" || before+after != "" {
			return before + string(r) + after, codePage
		}
	}
	return "", ""
}
