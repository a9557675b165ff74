package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/chzyer/readline"
	"github.com/tsl-lang/tsl"
)

// A session is the REPL of a command.
type session struct {
	*command
	editor *readline.Instance
	keys   *keyboard
	open   string // the lines of an unfinished statement
	width  int
	// deleting says that the key in hand is Delete.
	deleting bool
}

// repl reads and runs statements until the input ends, and gives the exit status.
func (c *command) repl() int {
	// On Windows, only readline's own reader of the console knows the arrow keys.
	s := &session{command: c, keys: newKeyboard(readline.Stdin)}
	var err error
	s.editor, err = readline.NewEx(&readline.Config{
		Stdin: s.keys, AutoComplete: s, EOFPrompt: "\n", Listener: s, FuncFilterInputRune: s.filter,
		HistoryFile: historyFile(), HistoryLimit: 5000, HistorySearchFold: true, DisableAutoSaveHistory: true,
	})
	if err != nil {
		status, _ := c.report(err)
		return status
	}
	defer func() { _ = s.editor.Close() }()                            // it only restores the terminal
	defer context.AfterFunc(c.ending, func() { _ = s.keys.Close() })() // the editor then sees the end of its input
	_, _ = fmt.Fprintf(c.stdout(), "%s. help() lists the topics, ?name explains one, and q() leaves.\n",
		tsl.Version())
	for {
		text, err := s.read()
		switch {
		case errors.Is(err, readline.ErrInterrupt):
			s.open = ""
		case err != nil || c.ending.Err() != nil:
			return 0
		default:
			if status, quit := s.submit(text); quit {
				return status
			}
		}
	}
}

// read gets a line, or all the whole lines of a paste.
func (s *session) read() (string, error) {
	if _, quit := s.report(s.flush()); quit {
		return "", io.EOF
	}
	s.editor.SetPrompt("> ")
	if s.open != "" {
		s.editor.SetPrompt("+ ")
	}
	// On Windows, readline's writer does not know these sequences, and swallows the text after them.
	if s.terminal && runtime.GOOS != "windows" {
		_, _ = io.WriteString(readline.Stderr, markPastes)
		defer func() { _, _ = io.WriteString(readline.Stderr, stopMarkingPastes) }()
	}
	line, err := s.editor.Readline()
	lines := append([]string{strings.ReplaceAll(line, shownTab, "\t")}, s.keys.pastedLines()...)
	if err != nil {
		return "", err
	}
	for i, line := range lines {
		if i > 0 {
			_, _ = fmt.Fprintln(s.stdout(), "  "+line)
		}
		if strings.TrimSpace(line) != "" {
			_ = s.editor.SaveHistory(strings.ReplaceAll(line, "\t", shownTab)) // a failure costs only the history
		}
	}
	return strings.Join(lines, "\n") + "\n", nil
}

// submit runs text, after any open lines, unless it too ends inside a statement.
func (s *session) submit(text string) (status int, quit bool) {
	if width := readline.GetScreenWidth(); width != s.width && width >= 10 {
		s.width = width
		// the value is valid
		_, _ = s.in.Eval(context.Background(), fmt.Sprintf("base::options(width = %d)", min(width, 10000)))
	}
	select {
	case <-s.signals: // one that came too late for the last statement
	default:
	}
	text, s.open = s.open+text, ""
	if _, err := tsl.Compile("", text); errors.Is(err, tsl.ErrIncomplete) {
		s.open = text
		return 0, false
	}
	err := s.execute("<input>", strings.NewReader(text))
	if s.ending.Err() != nil {
		return 0, true
	}
	if errors.Is(err, context.Canceled) {
		s.keys.discard()
		s.alarm("\ninterrupted\n")
		return 0, false
	}
	return s.report(err)
}

// filter hands readline a key that does nothing in place of Delete, and leaves the deleting to OnChange.
func (s *session) filter(key rune) (rune, bool) {
	s.deleting = key == deleteKey
	if s.deleting {
		return readline.CharBell, true
	}
	return key, true
}

// OnChange implements readline.Listener. Delete removes the character under the cursor, if there is one.
func (s *session) OnChange(line []rune, pos int, key rune) (edited []rune, cursor int, changed bool) {
	if key != readline.CharBell || !s.deleting || pos >= len(line) {
		return nil, 0, false
	}
	return slices.Delete(slices.Clone(line), pos, pos+1), pos, true
}

// Do implements readline.AutoCompleter.
func (s *session) Do(line []rune, pos int) (endings [][]rune, shared int) {
	word, candidates := s.in.Complete(s.open + string(line[:pos]))
	for _, candidate := range candidates {
		endings = append(endings, []rune(candidate[len(word):]))
	}
	return endings, utf8.RuneCountInString(word)
}

// historyFile is in the user's state folder, or is empty if that cannot be written.
func historyFile() string {
	folder := os.Getenv("XDG_STATE_HOME")
	var err error
	switch {
	case folder != "":
	case runtime.GOOS == "windows" || runtime.GOOS == "darwin":
		folder, err = os.UserConfigDir()
	default:
		folder, err = os.UserHomeDir()
		folder = filepath.Join(folder, ".local", "state")
	}
	path := filepath.Join(folder, "tsl", "history")
	if err != nil || os.MkdirAll(filepath.Dir(path), 0o700) != nil {
		return ""
	}
	return path
}
