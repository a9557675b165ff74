package sandbox

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/internal/work"
)

// MaxFileSize is the most that ReadFile reads.
const MaxFileSize = 2 << 30

// ErrTooLarge is wrapped by the error for a file above the limit.
var ErrTooLarge = errors.New("it is larger than the limit")

var (
	errFolder  = errors.New("it is a folder, not a file")
	errSpecial = errors.New("it is not an ordinary file")
)

// ReadFile returns the content of a file. The caller owns the bytes.
func (f *FS) ReadFile(path string) ([]byte, error) { return f.ReadFileUpTo(path, MaxFileSize) }

// ReadFileUpTo is ReadFile for a file of at most limit bytes. A larger one
// gives an error that wraps ErrTooLarge.
func (f *FS) ReadFileUpTo(path string, limit int64) (data []byte, err error) {
	err = f.at(path, reading, "read", func(p place) error {
		info, err := p.stat()
		if err == nil {
			err = f.usable(info)
		}
		if err != nil {
			return err
		}
		tooLarge := fmt.Errorf("%w of %s", ErrTooLarge, work.Size(float64(limit)))
		if info.Size() > limit {
			return tooLarge
		}
		file, err := p.open()
		if err != nil {
			return err
		}
		buf := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
		n, err := buf.ReadFrom(io.LimitReader(file, limit+1))
		if n > limit {
			err = tooLarge
		}
		data = buf.Bytes()
		return errors.Join(err, file.Close())
	})
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%w%s", err, f.nearby(path))
	}
	if err != nil {
		return nil, err
	}
	return data, nil
}

// usable refuses a folder, and a pipe or a device, which could block a host.
func (f *FS) usable(info fs.FileInfo) error {
	switch {
	case info.IsDir():
		return errFolder
	case !info.Mode().IsRegular() && !f.config.FullAccess:
		return errSpecial
	}
	return nil
}

// nearby suggests a file for the path of one that does not exist.
func (f *FS) nearby(path string) string {
	folder, base := filepath.Split(f.Abs(path))
	entries, _ := f.ReadDir(folder)
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
		if strings.TrimSuffix(names[i], filepath.Ext(names[i])) == base {
			return fmt.Sprintf("; did you mean %q?", names[i])
		}
	}
	return suggest.Hint(base, names)
}

// Stat describes a file or a folder, following links.
func (f *FS) Stat(path string) (info fs.FileInfo, err error) {
	err = f.at(path, reading, "find", func(p place) error {
		info, err = p.stat()
		return err
	})
	return info, err
}

// ReadDir lists a folder, sorted by the bytes of the names.
func (f *FS) ReadDir(path string) (entries []fs.DirEntry, err error) {
	err = f.at(path, reading, "list", func(p place) error {
		if info, err := p.stat(); err == nil && !info.IsDir() {
			return errors.New("it is a file, not a folder")
		}
		entries, err = p.list()
		return err
	})
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return entries, err
}

// DataPath returns the read-only data folders, as full paths.
func (f *FS) DataPath() []string {
	f.start()
	return slices.Clone(f.config.DataPath)
}
