package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"enpac/internal/contest"

	"github.com/spf13/cobra"
)

// The contest's words for no answer. Alone on a line, each stands for the whole examination.
const (
	cannotCompute = "CANNOT_COMPUTE"
	doNotCompete  = "DO_NOT_COMPETE"
)

// benchKitCommand is what BenchKit_head.sh calls. It differs from the other calls where there is no answer:
// the contest reads FORMULA id CANNOT_COMPUTE with nothing after it, or else that word alone.
func benchKitCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "benchkit",
		Short:             "Answer the contest's $BK_EXAMINATION for the instance in this folder",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			exam := os.Getenv("BK_EXAMINATION")
			if exam == "" {
				return usagef("set BK_EXAMINATION to the examination, such as LTLCardinality")
			}
			stdout := &watchedWriter{Writer: cmd.OutOrStdout()}
			cmd.SetOut(stdout)
			err := examine(cmd, exam)
			if stdout.written {
				return err
			}
			_, printErr := fmt.Fprintln(stdout, cannotCompute)
			if cmd.Context().Err() == nil && limitOf(err) != "" {
				warn(cmd.ErrOrStderr(), fmt.Errorf("%s while loading", limitOf(err)))
				return printErr
			}
			return errors.Join(err, printErr)
		},
	}
}

// examine prints the answers that it finds, which may be none.
func examine(cmd *cobra.Command, exam string) error {
	flags := callFlags{settingFlags: settingFlags{given: []keyValue{{"timeout", "off"}}}}
	c, err := flags.begin(cmd)
	if err != nil {
		return err
	}
	defer c.status.show("")
	c.benchKit = true
	end, err := c.contestEnd("")
	switch {
	case err != nil:
		return err
	case contest.Find(exam).HasFormulas():
		return c.compete(cmd.Context(), contest.Find(exam).Name, end, false)
	case contest.Find(exam).Kind != contest.StateSpace:
		_, err := fmt.Fprintln(c.stdout, doNotCompete)
		return err
	}
	ctx, cancel := context.WithDeadline(cmd.Context(), end)
	defer cancel()
	space, err := c.count(ctx, "model.pnml")
	switch {
	case err != nil:
		return err
	case space.Complete:
		return c.printSpace(space)
	}
	warn(c.stderr, errors.New(space.Reason))
	return cmd.Context().Err()
}

// watchedWriter notes whether anything has been written.
type watchedWriter struct {
	io.Writer
	written bool
}

func (w *watchedWriter) Write(data []byte) (int, error) {
	w.written = true
	return w.Writer.Write(data)
}
