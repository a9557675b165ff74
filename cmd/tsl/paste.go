package main

import (
	"bytes"
	"io"
	"strings"
	"sync"
	"unicode"
)

const (
	markPastes, stopMarkingPastes = "\x1b[?2004h", "\x1b[?2004l"
	pasteStart, pasteEnd          = "\x1b[200~", "\x1b[201~"
	// shownTab stands for a pasted tab in the editor, where a real one would complete.
	shownTab = "\u2003"
)

// A keyboard stands between the terminal and readline, which knows nothing of
// bracketed paste. Of a paste it gives readline the first line and the
// unfinished last one, and keeps the lines between for the session to fetch, so
// that they run together as a file would.
type keyboard struct {
	chunks <-chan []byte
	closed chan struct{}
	once   sync.Once

	mu      sync.Mutex
	pending []byte   // read from the terminal
	ready   []byte   // for readline, up to one line end
	lines   []string // pasted after that line end
	typed   bool     // the line holds more than blanks
	afterCR bool
}

func newKeyboard(terminal io.Reader) *keyboard {
	chunks := make(chan []byte, 1024)
	go func() {
		defer close(chunks)
		for {
			buffer := make([]byte, 4096)
			n, err := terminal.Read(buffer)
			if n > 0 {
				chunks <- buffer[:n]
			}
			if err != nil {
				return
			}
		}
	}()
	return &keyboard{chunks: chunks, closed: make(chan struct{})}
}

// Close implements io.Closer.
func (k *keyboard) Close() error {
	k.once.Do(func() { close(k.closed) })
	return nil
}

// Read implements io.Reader.
func (k *keyboard) Read(p []byte) (int, error) {
	for {
		k.mu.Lock()
		if len(k.ready) == 0 {
			k.advance()
		}
		n := copy(p, k.ready)
		k.ready = k.ready[n:]
		k.mu.Unlock()
		if n > 0 {
			return n, nil
		}
		select {
		case chunk, ok := <-k.chunks:
			if !ok {
				return 0, io.EOF
			}
			k.mu.Lock()
			k.pending = append(k.pending, chunk...)
			k.mu.Unlock()
		case <-k.closed:
			return 0, io.EOF
		}
	}
}

// advance moves pending input to ready, up to a line end or an unfinished paste.
func (k *keyboard) advance() {
	for len(k.pending) > 0 {
		if rest, ok := bytes.CutPrefix(k.pending, []byte(pasteStart)); ok {
			text, after, whole := bytes.Cut(rest, []byte(pasteEnd))
			if !whole {
				return
			}
			k.pending = after
			if k.paste(string(text)) {
				return
			}
			continue
		}
		if isUnfinishedSequence(k.pending) {
			return
		}
		if k.editingKey() {
			continue
		}
		key, afterCR := k.pending[0], k.afterCR
		k.pending, k.afterCR = k.pending[1:], key == '\r'
		switch {
		case key == '\n' && afterCR:
		case key == '\r' || key == '\n':
			k.ready = append(k.ready, '\r')
			k.typed = false
			return
		case key == '\t' && (!k.typed || bytes.IndexAny(k.pending, "\r\n") > 0):
			// Without marks, a tab is pasted if it indents, or if its line came with it.
			k.ready = append(k.ready, shownTab...)
		default:
			k.ready = append(k.ready, key)
			k.typed = k.typed || key != ' '
		}
	}
}

// editingKeys are the sequences that readline misreads or does not know, with what it gets in their place.
var editingKeys = map[string]string{
	"\x1b[1~": "\x01", "\x1b[7~": "\x01", // Home, as tmux, the Linux console and rxvt send it
	"\x1b[4~": "\x05", "\x1b[8~": "\x05", // End
	"\x1b[3~": string(deleteKey),
}

// deleteKey stands for Delete, which readline would take for Ctrl-D. It is a private character of Unicode.
const deleteKey = '\uf8ff'

// editingKey translates one of editingKeys, and reports whether the pending input starts with one.
func (k *keyboard) editingKey() bool {
	const length = 4
	if len(k.pending) < length {
		return false
	}
	key, ok := editingKeys[string(k.pending[:length])]
	if ok {
		k.ready = append(k.ready, key...)
		k.pending = k.pending[length:]
	}
	return ok
}

// paste takes a pasted text, and reports whether it held a line end.
func (k *keyboard) paste(text string) bool {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	lines := strings.Split(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, text), "\n")
	k.ready = append(k.ready, strings.ReplaceAll(lines[0], "\t", shownTab)...)
	last := len(lines) - 1
	k.typed = last == 0
	if last == 0 {
		return false
	}
	k.ready = append(k.ready, '\r')
	k.lines = lines[1:last]
	k.pending = append([]byte(strings.ReplaceAll(lines[last], "\t", shownTab)), k.pending...)
	return true
}

// pastedLines returns the lines that came with the one just read.
func (k *keyboard) pastedLines() []string {
	k.mu.Lock()
	defer k.mu.Unlock()
	lines := k.lines
	k.lines = nil
	return lines
}

// discard drops the input that was typed or pasted ahead.
func (k *keyboard) discard() {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.pending, k.ready, k.lines = nil, nil, nil
}

// isUnfinishedSequence reports whether input is the start of a key or a mark whose rest is still to come.
func isUnfinishedSequence(input []byte) bool {
	rest, ok := bytes.CutPrefix(input, []byte("\x1b["))
	return ok && len(bytes.TrimLeft(rest, "0123456789")) == 0
}
