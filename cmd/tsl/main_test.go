package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// binary is the real program, built once.
var binary string

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "tsl")
	if err != nil {
		panic(err)
	}
	binary = filepath.Join(folder, "tsl.exe")
	if out, err := exec.Command("go", "build", "-o", binary, ".").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v: %s", err, out))
	}
	defer func() { _ = os.RemoveAll(folder) }()
	m.Run()
}

func program(t *testing.T, args ...string) *exec.Cmd {
	cmd := exec.Command(binary, args...)
	cmd.Dir = t.TempDir()
	cmd.Env = append(os.Environ(), "XDG_STATE_HOME="+cmd.Dir, "TERM=xterm", "NO_COLOR=")
	return cmd
}

func statusOf(t *testing.T, err error) int {
	t.Helper()
	var exit *exec.ExitError
	if errors.As(err, &exit) {
		return exit.ExitCode()
	} else if err != nil {
		t.Fatal(err)
	}
	return 0
}

func TestCommand(t *testing.T) {
	for _, test := range []struct {
		args        []string
		stdin, want string
		status      int
	}{
		{[]string{"-e", "x <- 1", "-e", "x + 1"}, "", "[1] 2\n", 0},
		{[]string{"-e", "commandArgs(TRUE)", "a", "-b"}, "", `[1] "a"  "-b"`, 0},
		{nil, "cat(1); message(2); cat(3)", "12\n3", 0},
		{[]string{"--echo", "-", "x"}, "1 +\n 2 # three\n", "> 1 +\n+  2\n[1] 3\n", 0},
		{nil, "cat('ran')\n1 +* 2", "<stdin>:2:4: ", 1},
		{nil, "cat('before\\n'); stop('no')", "before\n<stdin>:1:18: no\n", 1},
		{nil, "cat('kept'); quit(status = 7)", "kept", 7},
		{[]string{"none.tsl"}, "", "cannot open the script none.tsl", 2},
		{[]string{"--workers", "0"}, "", "from 1 to", 2},
		{[]string{"--nonsense"}, "", "tsl --help", 2},
		{[]string{"--timeout", "50ms", "-e", "repeat {}"}, "", "--timeout", 1},
		{[]string{"--max-memory", "10MB", "-e", "numeric(1e7)"}, "", "memory limit of 10 MiB", 1},
		{[]string{"--version"}, "", "kernel", 0},
		{[]string{"-h"}, "", "Usage:", 0},
		{[]string{"--help", "ardl"}, "", "Example:", 0},
	} {
		cmd := program(t, test.args...)
		cmd.Stdin = strings.NewReader(test.stdin)
		out, err := cmd.CombinedOutput()
		if status := statusOf(t, err); status != test.status || !strings.Contains(string(out), test.want) ||
			bytes.HasPrefix(out, []byte("ran")) || bytes.Contains(out, []byte("\x1b")) {
			t.Errorf("tsl %q: status %d, output:\n%s\nwant status %d and %q",
				test.args, status, out, test.status, test.want)
		}
	}
}

func TestChartsAreWrittenAfterAnError(t *testing.T) {
	cmd := program(t, "-e", `svg("a.svg"); plot(1:3); stop("no")`)
	if status := statusOf(t, cmd.Run()); status != 1 {
		t.Errorf("status %d", status)
	}
	if _, err := os.Stat(filepath.Join(cmd.Dir, "a.svg")); err != nil {
		t.Error(err)
	}
}

func TestScriptsThatNeedMore(t *testing.T) {
	const script = "p <- ggplot(1)\nprint(p)\nplot(1:3)\nlm(y ~ x, offset = w)\nquit()\n"
	for _, test := range []struct {
		args   []string
		ending string
		status int
	}{
		{[]string{"--keep-going", "study.R"},
			"3 of 5 statements failed, at lines 1, 2, 4; 1 of them only because of an earlier one\n", 1},
		{[]string{"--check", "study.R"},
			"study.R:1: function ggplot (ggplot2): use plot(), lines() and legend()\n" +
				"study.R:4: argument offset of lm(): subtract the term from the response\n" +
				"2 things are lacking. To run the rest: tsl --keep-going study.R\n", 1},
		{[]string{"--check", "paper/study.RMD"}, "that tsl lacks.\n", 0},
		{[]string{"--keep-going", "paper/study.RMD"}, "[1] \"study.RMD\"\n", 0},
		{[]string{"--keep-going", "--timeout", "50ms", "-e", "repeat {}; cat('ran')"}, "^\n", 1},
	} {
		cmd := program(t, test.args...)
		err := errors.Join(os.Mkdir(filepath.Join(cmd.Dir, "paper"), 0o700),
			os.WriteFile(filepath.Join(cmd.Dir, "study.R"), []byte(script), 0o600),
			os.WriteFile(filepath.Join(cmd.Dir, "paper", "study.RMD"),
				[]byte("Text\r\n```{r}\r\nlist.files()\r\n```\r\n"), 0o600))
		if err != nil {
			t.Fatal(err)
		}
		out, err := cmd.CombinedOutput()
		if status := statusOf(t, err); status != test.status || !strings.HasSuffix(string(out), test.ending) {
			t.Errorf("tsl %q: status %d, output:\n%s\nwant status %d and the ending %q",
				test.args, status, out, test.status, test.ending)
		}
	}
}

func TestTheHeapGrowsBySixteenMegabytesAtLeast(t *testing.T) {
	for live := uint64(4 << 20); live < 1<<36; live *= 3 {
		if growth := live * uint64(percentFor(live)) / 100; growth < leastGrowth || growth > live+leastGrowth {
			t.Errorf("%d live bytes may grow by %d", live, growth)
		}
	}
}
