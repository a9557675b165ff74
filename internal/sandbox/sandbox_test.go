package sandbox

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func content(path string) string {
	data, _ := os.ReadFile(path)
	return string(data)
}

// folders makes a folder for a script, and beside it one that holds the file other.txt.
func folders(t *testing.T) (inside, outside string) {
	inside, outside = t.TempDir(), t.TempDir()
	must(t, os.WriteFile(filepath.Join(outside, "other.txt"), []byte("other"), 0o644))
	return inside, outside
}

func TestNoPathLeadsOutOfDir(t *testing.T) {
	inside, outside := folders(t)
	other := filepath.Join(outside, "other.txt")
	paths := []string{other, filepath.Join("..", filepath.Base(outside), "other.txt")}
	if os.Symlink(outside, filepath.Join(inside, "folder")) == nil &&
		os.Symlink(other, filepath.Join(inside, "file")) == nil {
		paths = append(paths, "folder/other.txt", "file")
	}
	for _, f := range []*FS{New(Config{Dir: inside}), New(Config{})} {
		for _, path := range paths {
			_, readErr := f.ReadFile(path)
			_, statErr := f.Stat(path)
			_, openErr := f.OpenWriter(path, true)
			if readErr == nil || statErr == nil || openErr == nil || f.WriteFile(path, text("x")) == nil {
				t.Errorf("%s is reached", path)
			}
		}
		if f.Chdir("..") == nil || f.Chdir("folder") == nil || f.Remove(other, true) == nil ||
			f.Remove("folder/other.txt", false) == nil {
			t.Error("the folder outside is reached")
		}
	}
	if content(other) != "other" {
		t.Error("the file outside has changed")
	}
}

func TestDataPathIsReadOnly(t *testing.T) {
	_, outside := folders(t)
	f := New(Config{DataPath: []string{outside}})
	path := filepath.Join(outside, "other.txt")
	if data, err := f.ReadFile(path); err != nil || string(data) != "other" {
		t.Error(err)
	}
	if _, err := f.TempDir(); f.CanWrite() || !errors.Is(err, ErrDenied) ||
		!errors.Is(f.WriteFile(path, text("x")), ErrDenied) {
		t.Error("writing is allowed")
	}
}

func TestFailedWritingLeavesTheOldFile(t *testing.T) {
	for _, full := range []bool{false, true} {
		dir := t.TempDir()
		f := New(Config{Dir: dir, FullAccess: full})
		path := filepath.Join(dir, "a.csv")
		failure := errors.New("failure")
		must(t, os.WriteFile(path, []byte("old"), 0o600))
		err := f.WriteFile("a.csv", func(w io.Writer) error {
			return errors.Join(text(strings.Repeat("x", 1<<17))(w), failure)
		})
		if entries, _ := os.ReadDir(dir); !errors.Is(err, failure) ||
			content(path) != "old" || len(entries) != 1 {
			t.Errorf("error %v, %d files", err, len(entries))
		}
		if runtime.GOOS == "windows" {
			continue
		}
		must(t, os.Symlink("a.csv", filepath.Join(dir, "link")))
		must(t, f.WriteFile("link", text("new")))
		if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o600 || content(path) != "new" {
			t.Errorf("after writing through a link: %v, error %v", info, err)
		}
	}
}

func TestWorkingAndTemporaryFolders(t *testing.T) {
	dir := t.TempDir()
	f := New(Config{Dir: dir})
	before, _ := os.Getwd()
	must(t, errors.Join(f.Mkdir("a/b", true), f.Chdir("a/b"), f.WriteFile("../c.txt", text("c"))))
	if after, _ := os.Getwd(); after != before || content(filepath.Join(dir, "a", "c.txt")) != "c" {
		t.Error("the wrong folder has moved")
	}
	temp, err := f.TempDir()
	must(t, errors.Join(err, f.WriteFile(filepath.Join(temp, "t"), text("t")), f.Close()))
	if _, err := os.Stat(temp); err == nil {
		t.Error("the temporary folder is left")
	}
	for path, want := range map[string]string{
		"../c.tx":                   `"c.txt"`,
		"..":                        "folder",
		"https://example.org/a.csv": "download",
	} {
		if _, err := f.ReadFile(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", path, err)
		}
	}
}
