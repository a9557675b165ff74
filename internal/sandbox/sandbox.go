// Package sandbox is the one place that decides which files a script may touch.
//
//	sandbox.go  the rules: from a script's path to a place, or a refusal
//	read.go     reading files and folders, and the data path
//	write.go    atomic writing, removing, temporary files
//
// With FullAccess a path reaches whatever the process can. Otherwise it must lie
// below Dir or, for reading, below a folder of DataPath; it is then opened
// through os.Root, so no link leads out. Each FS has its own working folder.
package sandbox

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// ErrDenied is wrapped by the error for a path that the host does not allow.
var ErrDenied = errors.New("the host does not allow it")

// Config is what the host allows. The zero value allows nothing.
type Config struct {
	Dir        string   // the first working folder; without FullAccess also the limit
	FullAccess bool     // all that the process can reach
	DataPath   []string // read-only folders
	FS         fs.FS    // files to read, in place of Dir and FullAccess; its top is the folder /
	MaxWrite   int64    // the bytes that may be written in all; 0 is no limit
}

// FS is the file system of one interpreter. It serves one goroutine at a time.
type FS struct {
	config  Config
	started bool
	cwd     string // absolute, or "" if there is no access
	temp    string
	written int64
}

// New makes an FS. It touches no file.
func New(config Config) *FS {
	if config.FS != nil {
		config.Dir, config.FullAccess = "", false
	}
	return &FS{config: config}
}

// CanWrite reports whether there is any place to write to.
func (f *FS) CanWrite() bool { return f.config.FullAccess || f.config.Dir != "" }

// CanRead reports whether there is a working folder to read from.
func (f *FS) CanRead() bool { return f.CanWrite() || f.config.FS != nil }

// top is the folder that Config.FS stands for.
const top = string(filepath.Separator)

// start makes the configured folders absolute, when the first path is used.
func (f *FS) start() {
	if f.started {
		return
	}
	f.started = true
	if f.CanWrite() {
		f.config.Dir = absolute(f.config.Dir)
		f.cwd = f.config.Dir
	} else if f.config.FS != nil {
		f.cwd = top
	}
	var folders []string
	for _, folder := range f.config.DataPath {
		if folder != "" {
			folders = append(folders, absolute(folder))
		}
	}
	f.config.DataPath = folders
}

func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}

// Abs is the full path that a script's path stands for; ~ is the home folder
// under FullAccess. It checks nothing.
func (f *FS) Abs(path string) string {
	f.start()
	if f.config.FullAccess && (path == "~" || strings.HasPrefix(filepath.ToSlash(path), "~/")) {
		if home, err := os.UserHomeDir(); err == nil {
			path = home + path[1:]
		}
	}
	if filepath.IsAbs(path) || f.config.FS != nil && strings.HasPrefix(filepath.FromSlash(path), top) {
		return filepath.Clean(path)
	}
	return filepath.Join(f.cwd, path)
}

// Getwd returns the working folder.
func (f *FS) Getwd() (string, error) {
	f.start()
	if f.cwd == "" {
		return "", fmt.Errorf("there is no working folder: %w (see Options.Dir)", ErrDenied)
	}
	return f.cwd, nil
}

// Chdir moves the working folder of f, and not that of the process.
func (f *FS) Chdir(path string) error {
	mode := writing
	if f.config.FS != nil {
		mode = reading
	}
	return f.at(path, mode, "move to", func(p place) error {
		info, err := p.stat()
		if err != nil {
			return err
		}
		if !info.IsDir() {
			return errors.New("it is a file, not a folder")
		}
		f.cwd = f.Abs(path)
		return nil
	})
}

// tree is an os.Root, or the whole file system.
type tree interface {
	OpenFile(name string, flag int, perm fs.FileMode) (*os.File, error)
	Stat(name string) (fs.FileInfo, error)
	Lstat(name string) (fs.FileInfo, error)
	Readlink(name string) (string, error)
	Rename(from, to string) error
	Remove(name string) error
	RemoveAll(name string) error
	Mkdir(name string, perm fs.FileMode) error
	MkdirAll(name string, perm fs.FileMode) error
}

type everything struct{}

func (everything) OpenFile(name string, flag int, perm fs.FileMode) (*os.File, error) {
	return os.OpenFile(name, flag, perm)
}
func (everything) Stat(name string) (fs.FileInfo, error)        { return os.Stat(name) }
func (everything) Lstat(name string) (fs.FileInfo, error)       { return os.Lstat(name) }
func (everything) Readlink(name string) (string, error)         { return os.Readlink(name) }
func (everything) Rename(from, to string) error                 { return os.Rename(from, to) }
func (everything) Remove(name string) error                     { return os.Remove(name) }
func (everything) RemoveAll(name string) error                  { return os.RemoveAll(name) }
func (everything) Mkdir(name string, perm fs.FileMode) error    { return os.Mkdir(name, perm) }
func (everything) MkdirAll(name string, perm fs.FileMode) error { return os.MkdirAll(name, perm) }

// place is a name within a tree or, for reading only, within the host's files.
type place struct {
	tree
	files fs.FS
	name  string
}

func (p place) stat() (fs.FileInfo, error) {
	if p.files != nil {
		return fs.Stat(p.files, p.name)
	}
	return p.Stat(p.name)
}

func (p place) open() (fs.File, error) {
	if p.files != nil {
		return p.files.Open(p.name)
	}
	return p.OpenFile(p.name, os.O_RDONLY, 0)
}

func (p place) list() ([]fs.DirEntry, error) {
	if p.files != nil {
		return fs.ReadDir(p.files, p.name)
	}
	folder, err := p.OpenFile(p.name, os.O_RDONLY, 0)
	if err != nil {
		return nil, err
	}
	entries, err := folder.ReadDir(-1)
	return entries, errors.Join(err, folder.Close())
}

type access bool

const (
	reading access = false
	writing access = true
)

// at runs do on the place of a path, if the rules allow it. An error reads
// "cannot VERB PATH: cause".
func (f *FS) at(path string, mode access, verb string, do func(place) error) error {
	switch {
	case path == "":
		return fmt.Errorf("cannot %s a file with an empty name", verb)
	case isURL(path):
		return fmt.Errorf("cannot %s %s: tsl does not use the network; "+
			"download the file first, and give its path", verb, path)
	}
	abs := f.Abs(path)
	if err := f.enter(abs, mode, do); err != nil {
		return fmt.Errorf("cannot %s %s: %w", verb, f.Shown(path), cause(err))
	}
	return nil
}

// Shown is a path as an error may show it. Without FullAccess it
// holds nothing of the folders above those allowed.
func (f *FS) Shown(path string) string {
	abs := f.Abs(path)
	if f.config.FullAccess {
		return abs
	}
	for _, folder := range append([]string{f.config.Dir}, f.config.DataPath...) {
		if name, ok := below(folder, abs); ok {
			return name
		}
	}
	if filepath.IsAbs(path) && f.config.FS == nil {
		return filepath.Join("...", filepath.Base(path))
	}
	return path
}

// below gives the name of a full path within a folder, if it lies there.
func below(folder, abs string) (name string, ok bool) {
	name, err := filepath.Rel(folder, abs)
	return name, folder != "" && err == nil && filepath.IsLocal(name)
}

func (f *FS) enter(abs string, mode access, do func(place) error) error {
	if f.config.FullAccess {
		return do(place{tree: everything{}, name: abs})
	}
	folders := []string{f.config.Dir}
	if mode == reading {
		folders = append(folders, f.config.DataPath...)
	}
	for _, folder := range folders {
		name, ok := below(folder, abs)
		if !ok {
			continue
		}
		root, err := os.OpenRoot(folder)
		if err != nil {
			return err
		}
		return errors.Join(do(place{tree: root, name: name}), root.Close())
	}
	if f.config.FS != nil {
		if name, ok := below(top, abs); ok && mode == reading {
			return do(place{files: f.config.FS, name: filepath.ToSlash(name)})
		}
		return fmt.Errorf("%w; scripts may only read files here", ErrDenied)
	}
	if f.config.Dir == "" {
		return fmt.Errorf("%w; scripts have no files here (see Options.Dir)", ErrDenied)
	}
	return fmt.Errorf("%w; scripts may use only the files below the folder that they start in", ErrDenied)
}

// cause drops the system call and the inner name from an error of package os.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

func isURL(path string) bool {
	scheme, _, ok := strings.Cut(path, "://")
	return ok && len(scheme) > 1 && !strings.ContainsAny(scheme, `/\. `)
}
