package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
)

const usage = `tsl is a small R-like language for time-series econometrics.

Usage:
  tsl [FLAG...]                      the REPL, or the script on standard input
  tsl [FLAG...] FILE [ARG...]        run a script, .Rmd or .qmd; - is standard input
  tsl [FLAG...] -e CODE [ARG...]     run CODE; -e may repeat
  tsl --help NAME                    the help of a function

Flags, which come before FILE:
  -i                   open the REPL after the script, on its variables
  --echo               show each statement before its output
  --keep-going         report a failed statement, and run the next
  --check              run nothing; list what FILE uses and tsl lacks
  --max-memory SIZE    such as 2GB (default: three quarters of the memory)
  --timeout DURATION   such as 30s or 5m (default: none)
  --workers N          cores for searches and simulations (default: all)
  --version            the version, and the vector kernel in use
  -h, --help           this text

TSL_DATA_PATH lists folders in which data() looks. NO_COLOR turns colour off.
Exit status: 0; 1 after an error; 2 for a wrong call; 130 after Ctrl-C.
`

type settings struct {
	file, topic         string
	code, args          []string
	stay, echo, version bool
	keepGoing, check    bool
	maxMemory           int64
	timeout             time.Duration
	workers             int
}

func parseFlags(args []string) (s settings, err error) {
	var help bool
	flags := flag.NewFlagSet("tsl", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&help, "h", false, "")
	flags.BoolVar(&help, "help", false, "")
	flags.BoolVar(&s.stay, "i", false, "")
	flags.BoolVar(&s.echo, "echo", false, "")
	flags.BoolVar(&s.keepGoing, "keep-going", false, "")
	flags.BoolVar(&s.check, "check", false, "")
	flags.BoolVar(&s.version, "version", false, "")
	flags.Func("e", "", func(code string) error {
		s.code = append(s.code, code)
		return nil
	})
	flags.Func("max-memory", "", func(text string) (err error) {
		s.maxMemory, err = parseSize(text)
		return err
	})
	flags.Func("timeout", "", func(text string) (err error) {
		if s.timeout, err = time.ParseDuration(text); err != nil || s.timeout <= 0 {
			return errors.New("write a time with its unit, such as 30s or 5m")
		}
		return nil
	})
	flags.Func("workers", "", func(text string) (err error) {
		if s.workers, err = strconv.Atoi(text); err != nil || s.workers < 1 || s.workers > 4096 {
			return errors.New("write a whole number from 1 to 4096")
		}
		return nil
	})
	if err := flags.Parse(args); err != nil {
		return s, err
	}
	switch s.args = flags.Args(); {
	case help && len(s.args) == 0:
		return s, flag.ErrHelp
	case help:
		s.topic = s.args[0]
	case s.code == nil && len(s.args) > 0:
		s.file, s.args = s.args[0], s.args[1:]
	}
	if s.check && (s.keepGoing || s.stay || s.echo) {
		return s, errors.New("--check runs nothing, so it cannot stand beside --keep-going, --echo or -i")
	}
	if s.maxMemory == 0 {
		s.maxMemory = machineMemory() / 4 * 3
	}
	return s, nil
}

// parseSize reads a size such as 2GB, 1.5g or 500MiB. Each unit is 1024 of the one before.
func parseSize(text string) (int64, error) {
	number := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	scale := 1.0
	if i := strings.IndexAny(number, "KMGT"); i >= 0 && i == len(number)-1 {
		number, scale = number[:i], float64(int64(1024)<<(10*strings.IndexByte("KMGT", number[i])))
	}
	size, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	size *= scale
	if err != nil || !(size >= 1<<20 && size < 1<<60) {
		return 0, fmt.Errorf("write a size of at least 1MB, such as 500MB or 2GB")
	}
	return int64(size), nil
}
