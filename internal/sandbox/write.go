package sandbox

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/tsl-lang/tsl/internal/work"
)

// WriteFile replaces a file with what write produces, through a buffer. The
// content goes to a temporary name first, so an error or a panic leaves the old
// file whole. A link is written through, and an old file keeps its permissions.
// An error of write's own making is returned as it is.
func (f *FS) WriteFile(path string, write func(io.Writer) error) error {
	var own error
	err := f.at(path, writing, "write", func(p place) error {
		return f.replace(p, func(file *os.File) error {
			buffered := bufio.NewWriterSize(metered{file, f}, 1<<16)
			err := write(buffered)
			if flushErr := buffered.Flush(); flushErr != nil {
				return flushErr
			}
			own = err
			return err
		})
	})
	if own != nil {
		return own
	}
	return explainMissingFolder(err)
}

func (f *FS) replace(p place, fill func(*os.File) error) (err error) {
	old, err := p.Stat(p.name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	default:
		if err := f.usable(old); err != nil {
			return err
		}
		// Opening proves the right to write, which a rename would not ask for.
		file, err := p.OpenFile(p.name, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		if !old.Mode().IsRegular() || p.name == "/dev/stdout" || p.name == "/dev/stderr" {
			defer file.Close() //nolint:errcheck // a device has nothing left to flush
			return fill(file)
		}
		if err := file.Close(); err != nil {
			return err
		}
	}
	target := p.linkTarget()
	folder, _ := filepath.Split(target)
	temporary := folder + ".tsl-" + randomName()
	file, err := p.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	renamed := false
	defer func() {
		if !renamed {
			_, _ = file.Close(), p.Remove(temporary)
		}
	}()
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // not every file system has permissions
	}
	if err := errors.Join(fill(file), file.Close()); err != nil {
		return err
	}
	err = p.Rename(temporary, target)
	renamed = err == nil
	return err
}

// linkTarget follows the links at the end of a name.
func (p place) linkTarget() string {
	name := p.name
	for range 40 {
		target, err := p.Readlink(name)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			folder, _ := filepath.Split(name)
			target = folder + target
		}
		name = target
	}
	return name
}

func explainMissingFolder(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w; make its folder first, with dir.create", err)
	}
	return err
}

func randomName() string { return strings.ToLower(rand.Text()[:12]) }

// OpenWriter opens a file for output that comes bit by bit. It has no buffer.
func (f *FS) OpenWriter(path string, appending bool) (io.WriteCloser, error) {
	flag := os.O_WRONLY | os.O_CREATE | os.O_TRUNC
	if appending {
		flag = os.O_WRONLY | os.O_CREATE | os.O_APPEND
	}
	var file *os.File
	err := f.at(path, writing, "write", func(p place) (err error) {
		if info, err := p.Stat(p.name); err == nil && f.usable(info) != nil {
			return f.usable(info)
		}
		file, err = p.OpenFile(p.name, flag, 0o666)
		return err
	})
	if err != nil {
		return nil, explainMissingFolder(err)
	}
	return metered{file, f}, nil
}

// metered is a file whose writes count toward Config.MaxWrite.
type metered struct {
	file *os.File
	fs   *FS
}

func (m metered) Write(p []byte) (int, error) {
	if limit := m.fs.config.MaxWrite; limit > 0 && m.fs.written+int64(len(p)) > limit {
		return 0, work.Limitf("the files written would pass the limit of %s; write less, or raise MaxWrite",
			work.Size(float64(limit)))
	}
	n, err := m.file.Write(p)
	m.fs.written += int64(n)
	return n, cause(err)
}

func (m metered) Close() error { return cause(m.file.Close()) }

// Mkdir makes a folder, and with parents also those above it.
func (f *FS) Mkdir(path string, parents bool) error {
	return f.at(path, writing, "make the folder", func(p place) error {
		if parents {
			return p.MkdirAll(p.name, 0o777)
		}
		return p.Mkdir(p.name, 0o777)
	})
}

// Remove removes a file or an empty folder, and with recursive any folder.
func (f *FS) Remove(path string, recursive bool) error {
	return f.at(path, writing, "remove", func(p place) error {
		if recursive {
			return p.RemoveAll(p.name)
		}
		return p.Remove(p.name)
	})
}

// TempDir returns a folder that lasts until Close. Without FullAccess it lies below Dir.
func (f *FS) TempDir() (string, error) {
	if f.temp != "" {
		return f.temp, nil
	}
	f.start()
	folder := filepath.Join(f.config.Dir, ".tsl-"+randomName())
	if f.config.FullAccess {
		folder = filepath.Join(absolute(os.TempDir()), "tsl-"+randomName())
	}
	err := f.at(folder, writing, "make the temporary folder", func(p place) error {
		return p.Mkdir(p.name, 0o700)
	})
	if err != nil {
		return "", err
	}
	f.temp = folder
	return folder, nil
}

// TempName returns a fresh name made of a prefix, random letters and a suffix.
func TempName(prefix, suffix string) string { return prefix + randomName() + suffix }

// Close removes the temporary folder. The FS can still be used.
func (f *FS) Close() error {
	if f.temp == "" {
		return nil
	}
	folder := f.temp
	f.temp = ""
	return f.Remove(folder, true)
}

// CheckWritable tells early whether the rules, and the folders that exist, let a file be written later.
func (f *FS) CheckWritable(path string) error {
	return explainMissingFolder(f.at(path, writing, "write", func(p place) error {
		if info, err := p.Stat(p.name); err == nil {
			return f.usable(info)
		}
		_, err := p.Stat(filepath.Dir(p.name))
		return err
	}))
}
