package textenc

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/ulikunitz/xz"
)

// ErrTooLarge is wrapped by the error for content above the limit on files. A
// script can raise that limit, so unlike those of the host this error can be caught.
var ErrTooLarge = errors.New("its content is larger than the limit")

// TooLarge makes such an error.
func TooLarge(limit int64) error {
	return fmt.Errorf("%w of %s; raise options(tsl.max_file_size =) or MaxMemory",
		ErrTooLarge, work.Size(float64(limit)))
}

// Expand undoes gzip, bzip2 or xz, and returns other data as it is. Content of
// more than limit bytes is an error that wraps ErrTooLarge.
func Expand(ctx context.Context, data []byte, limit int64) ([]byte, error) {
	var (
		reader io.Reader
		kind   string
		err    error
	)
	progress := work.NewProgress(ctx, "unpacking", float64(len(data)))
	defer progress.Done()
	switch source := bufio.NewReader(progress.Counting(bytes.NewReader(data))); {
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		kind = "gzip"
		reader, err = gzip.NewReader(source)
	case len(data) > 4 && string(data[:3]) == "BZh" &&
		(bytes.HasPrefix(data[4:], []byte("1AY&SY")) || data[4] == 0x17):
		kind = "bzip2"
		reader = bzip2.NewReader(source)
	case bytes.HasPrefix(data, []byte("\xfd7zXZ\x00")):
		kind = "xz"
		if err = checkXZ(data); err == nil {
			reader, err = xz.NewReader(source)
		}
	default:
		return data, nil
	}
	if err == nil {
		data, err = readAll(ctx, reader, limit)
	}
	switch {
	case err == nil:
		return data, nil
	case ctx.Err() != nil || errors.Is(err, ErrTooLarge):
		return nil, err
	}
	return nil, fmt.Errorf("the %s file is damaged or cut short (%w); fetch or save it again", kind, err)
}

// checkXZ refuses a stream without its footer, which the reader can take for a
// whole one, and a first block that asks for an outsized dictionary.
func checkXZ(data []byte) error {
	if !bytes.HasSuffix(bytes.TrimRight(data, "\x00"), []byte("YZ")) || len(data) < 32 {
		return io.ErrUnexpectedEOF
	}
	const lzma2, largestDictionary = "\x21\x01", 32 // 256 MiB; xz -9 uses 64
	header := data[12:min(len(data), 12+4*int(data[12]))]
	if at := bytes.LastIndex(header, []byte(lzma2)); at >= 0 &&
		at+2 < len(header) && header[at+2] > largestDictionary {
		return errors.New("its dictionary is too large")
	}
	return nil
}

// readAll reads a stream that is being decompressed, and counts as it goes.
func readAll(ctx context.Context, reader io.Reader, limit int64) ([]byte, error) {
	const step = 1 << 18
	var pieces [][]byte
	for total := int64(0); ; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var piece bytes.Buffer
		piece.Grow(int(min(total, step)) + bytes.MinRead)
		n, err := piece.ReadFrom(io.LimitReader(reader, step))
		if err != nil {
			return nil, err
		}
		total += n
		if total > limit {
			return nil, TooLarge(limit)
		}
		pieces = append(pieces, piece.Bytes())
		if n < step {
			return bytes.Join(pieces, nil), nil
		}
	}
}
