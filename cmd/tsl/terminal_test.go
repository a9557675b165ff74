//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
)

// A terminal drives the program through a pseudo-terminal.
type terminal struct {
	t      *testing.T
	tty    *os.File
	mu     sync.Mutex
	unread string
}

func openTerminal(t *testing.T, cmd *exec.Cmd) *terminal {
	tty, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: 60})
	if err != nil {
		t.Skip("no pseudo-terminal: ", err)
	}
	term := &terminal{t: t, tty: tty}
	go func() {
		_, _ = io.Copy(writerFunc(func(p []byte) (int, error) {
			term.mu.Lock()
			defer term.mu.Unlock()
			term.unread += string(p)
			return len(p), nil
		}), tty)
	}()
	t.Cleanup(func() {
		_ = cmd.Process.Kill()
		_ = tty.Close()
	})
	return term
}

// expect waits for each text in turn, and returns what came before the last.
func (term *terminal) expect(texts ...string) (before string) {
	term.t.Helper()
	for deadline := time.Now().Add(time.Minute); len(texts) > 0; time.Sleep(time.Millisecond) {
		term.mu.Lock()
		seen, after, found := strings.Cut(term.unread, texts[0])
		if found {
			before, term.unread, texts = seen, after, texts[1:]
		}
		term.mu.Unlock()
		if time.Now().After(deadline) {
			term.t.Fatalf("no %q in %q", texts[0], seen)
		}
	}
	return before
}

// ask types keys at the next prompt, and waits for the texts.
func (term *terminal) ask(keys string, texts ...string) string {
	term.t.Helper()
	term.expect(markPastes, " ")
	return term.press(keys, texts...)
}

func (term *terminal) press(keys string, texts ...string) string {
	term.t.Helper()
	if _, err := term.tty.WriteString(keys); err != nil {
		term.t.Fatal(err)
	}
	return term.expect(texts...)
}

func TestREPL(t *testing.T) {
	cmd := program(t)
	term := openTerminal(t, cmd)
	term.ask("growth <- c(1,\r")
	term.ask("2) * 21\r")
	term.ask("stop('oops')\r", "\x1b[31m<input>:1:1: oops")
	term.ask("grow\t", "growth")
	term.press("\r", "[1] 21 42")
	term.ask(".Last.value + 1\r", "[1] 22 43")
	term.ask("getOption('width') + 0\r", "[1] 60")
	term.ask("f(1,\r")
	term.ask("\x03", "^C")
	term.ask("cat('spin', 'ning\\n'); repeat {}\r", "spin ning")
	term.press("\x03", "interrupted")
	term.ask("\x12Last.v", "Last.value + 1")
	term.press("\x07\x15sum(growth)\r", "[1] 63")
	term.ask("plot(1:3)\r", "Rplot001.png")
	term.ask("file.exists('Rplot001.png')\r", "[1] TRUE")
	term.ask("\x04")
	if status := statusOf(t, cmd.Wait()); status != 0 {
		t.Errorf("status %d", status)
	}
	again := program(t)
	again.Env = cmd.Env
	openTerminal(t, again).ask("\x1b[A", "file.exists('Rplot001.png')")
}

func TestPasting(t *testing.T) {
	script := "f <- function(x) {\r\tif (x > 1)\r\t\t'a\tb'\r\r\telse 0\r}\rlong <- c(" +
		strings.Repeat("1, ", 3000) + "1)\rcat(nchar(f(2)), sum(long), '\\n')\r"
	term := openTerminal(t, program(t))
	term.ask(pasteStart+script+"stop('here')\rcat('not', 'run')\r1 + "+pasteEnd, "3 3001", "here")
	if before := term.ask("41\r", "[1] 42"); strings.Contains(before, "not run") {
		t.Error("the paste went on after an error")
	}
	term.ask("g <- function() {\r\tx <- 5\r\r\tx\t* 3\r}\rg()\r", "[1] 15")
}

func TestREPLAfterAFailedScript(t *testing.T) {
	cmd := program(t, "-i", "-e", "x <- 6 * 7; stop('no')")
	cmd.Env = append(cmd.Env, "NO_COLOR=1", "XDG_STATE_HOME="+filepath.Join(os.DevNull, "none"))
	term := openTerminal(t, cmd)
	if before := term.expect("-e:1:13: no"); strings.Contains(before, "\x1b[31m") {
		t.Error("colour despite NO_COLOR")
	}
	term.ask("x\r", "[1] 42")
	term.ask("q(status = 4)\r")
	if status := statusOf(t, cmd.Wait()); status != 4 {
		t.Errorf("status %d", status)
	}
}

func TestProgressAndInterrupt(t *testing.T) {
	cmd := program(t, "-e", "set.seed(1); x <- cumsum(rnorm(500)); y <- x + rnorm(500); "+
		"ectest(ardl(y ~ x), exact = TRUE, reps = 1e7)")
	term := openTerminal(t, cmd)
	term.expect("%, ", " left")
	term.press("\x03", eraseLine, "interrupted")
	if status := statusOf(t, cmd.Wait()); status != exitInterrupted {
		t.Errorf("status %d", status)
	}
}

func TestClosedPipeIsQuietAndFullDiskIsNot(t *testing.T) {
	var complaints strings.Builder
	cmd := program(t, "-e", "repeat cat('line\\n')")
	cmd.Stderr = &complaints
	pipe, err := cmd.StdoutPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal(err)
	}
	_, _ = bufio.NewReader(pipe).ReadString('\n')
	_ = pipe.Close()
	if status := statusOf(t, cmd.Wait()); status != 0 || complaints.Len() > 0 {
		t.Errorf("status %d: %s", status, &complaints)
	}
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Skip(err)
	}
	defer func() { _ = full.Close() }()
	cmd = program(t, "-e", "1")
	cmd.Stdout = full
	if status := statusOf(t, cmd.Run()); status != exitFailure {
		t.Errorf("status %d on a full disk", status)
	}
}

func TestEditingKeys(t *testing.T) {
	const remove = "\x1b[3~"
	term := openTerminal(t, program(t))
	term.ask("kept <- 40\r")
	term.ask(remove+remove+"kept + 2"+remove+"\r", "[1] 42")
	for _, keys := range [][2]string{{"\x1b[H", "\x1b[F"}, {"\x1bOH", "\x1bOF"}, {"\x1b[1~", "\x1b[4~"}} {
		home, end := keys[0], keys[1]
		term.ask("9+ 2"+home+remove+"kept "+end+"0\r", "[1] 60")
	}
}

func TestTabInFormulasAndChoices(t *testing.T) {
	term := openTerminal(t, program(t))
	term.ask("d <- data.frame(y = 1:2, income = 3:4); f <- function(ic = c('aic', 'schwarz')) ic\r")
	term.ask("lm(data = d, y ~ inco\t", "income")
	term.press("\x15f(ic = \"sch\t", "schwarz")
}

func TestTerminationFinishesChartsAndRemovesTemporaryFiles(t *testing.T) {
	const script = `pdf("a.pdf"); plot(1); writeLines(tempdir(), "temp"); cat("rea", "dy\n")`
	for _, signal := range []syscall.Signal{syscall.SIGHUP, syscall.SIGTERM} {
		for _, args := range [][]string{{"-e", script + "; repeat {}"}, {"-i", "-e", script}} {
			cmd := program(t, args...)
			term := openTerminal(t, cmd)
			term.expect("rea dy")
			if args[0] == "-i" {
				term.expect(markPastes)
			}
			if err := cmd.Process.Signal(signal); err != nil {
				t.Fatal(err)
			}
			if status := statusOf(t, cmd.Wait()); status != exitSignalled+int(signal) {
				t.Errorf("%v: status %d", signal, status)
			}
			if chart, err := os.ReadFile(filepath.Join(cmd.Dir, "a.pdf")); !strings.Contains(string(chart),
				"%%EOF") {
				t.Errorf("%v: the chart is unfinished: %v", signal, err)
			}
			temp, _ := os.ReadFile(filepath.Join(cmd.Dir, "temp"))
			if _, err := os.Stat(strings.TrimSpace(string(temp))); len(temp) == 0 || err == nil {
				t.Errorf("%v: the folder %q is left", signal, temp)
			}
		}
	}
}
