// Command tsl runs scripts of the tsl language.
package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/tsl-lang/tsl"
)

func main() {
	var src io.Reader = os.Stdin
	name, args := "<stdin>", os.Args[1:]
	if len(args) > 1 && args[0] == "-e" {
		name, src, args = "-e", strings.NewReader(args[1]), args[2:]
	} else if len(args) > 0 {
		file, err := os.Open(args[0])
		if err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(2)
		}
		name, src, args = args[0], file, args[1:]
	}
	out := bufio.NewWriter(os.Stdout)
	in := tsl.New(tsl.Options{Stdout: out, Stderr: os.Stderr, FullAccess: true, Args: args,
		DataPath: filepath.SplitList(os.Getenv("TSL_DATA_PATH")), MaxMemory: 16 << 30})
	err := errors.Join(in.Run(context.Background(), name, src), in.Close(), out.Flush())
	var failure *tsl.Error
	if errors.As(err, &failure) {
		fmt.Fprint(os.Stderr, failure.Report())
		os.Exit(1)
	}
}
