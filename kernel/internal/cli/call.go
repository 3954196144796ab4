package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"enpac/engine"
	"enpac/kernel/internal/scope"
)

// callFlags are the flags of the commands that work on one net.
type callFlags struct {
	settingFlags
	net   string
	marks []string
	json  bool
}

func (f *callFlags) register(cmd *cobra.Command) {
	f.settingFlags.register(cmd)
	cmd.Flags().StringVar(&f.net, "net", "", "the `ID` of the net, in a file that holds several")
	cmd.Flags().StringArrayVar(&f.marks, "mark", nil, "change the initial marking to these `TOKENS`, as in 'p=2, q=0'; may be repeated")
	cmd.Flags().BoolVar(&f.json, "json", false, "print one JSON object per line")
}

// call is one run of such a command.
type call struct {
	*callFlags
	options        engine.Options
	start          time.Time
	status         *statusLine
	stdout, stderr io.Writer
	// benchKit asks for the contest's own lines where there is no answer.
	benchKit bool
	// finding asks for the shortest witness.
	finding bool
	// dropped counts the units that have been warned of.
	dropped int
	// why asks for an explanation of each verdict.
	why bool
}

func (f *callFlags) begin(cmd *cobra.Command) (*call, error) {
	status := newStatusLine(cmd.ErrOrStderr())
	c := &call{callFlags: f, start: time.Now(), status: status,
		stdout: status.around(cmd.OutOrStdout()), stderr: status.around(cmd.ErrOrStderr())}
	var err error
	c.options, err = f.options()
	if status.terminal != nil {
		c.options.Progress = func(p engine.Progress) {
			status.show(fmt.Sprintf("%s: %d markings, %d MB, %.0f s", p.Phase, p.Markings, p.MemoryBytes>>20, p.Elapsed.Seconds()))
		}
	}
	return c, err
}

// timed returns a context that ends one timeout after the call began, so that loading counts too.
func (c *call) timed(ctx context.Context) (context.Context, context.CancelFunc) {
	if c.options.Timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, c.start.Add(c.options.Timeout))
}

func (c *call) load(ctx context.Context, source string) (*engine.Model, error) {
	model, err := engine.Load(ctx, source, engine.LoadOptions{Net: c.net, Memory: c.options.Memory,
		Progress: func(done, _ int64) { c.status.show(fmt.Sprintf("downloading %s: %d kB", source, done>>10)) }})
	c.status.show("")
	if err != nil {
		return nil, err
	}
	for _, warning := range model.Warnings() {
		fmt.Fprintf(c.stderr, "enpac: warning: %s\n", warning)
	}
	for _, text := range c.marks {
		if model, err = model.Marked(text); err != nil {
			return nil, fmt.Errorf("--mark: %w", err)
		}
	}
	return model, nil
}

// warnOfUnits says which units are falsely declared safe, unless it has said so already.
func (c *call) warnOfUnits(dropped []string) {
	if len(dropped) > c.dropped {
		c.dropped = len(dropped)
		fmt.Fprintf(c.stderr, "enpac: warning: %s\n", scope.DroppedUnits(dropped))
	}
}

// limitOf returns the limit of the call that ended some reading, if one did.
// Input beyond one of the engine's own size limits is refused, as bad input is.
func limitOf(err error) engine.Limit {
	fault, loading := errors.AsType[*engine.LoadError](err)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return engine.LimitTime
	case errors.Is(err, context.Canceled):
		return engine.LimitCancelled
	case loading && fault.Limit == engine.LimitMemory:
		return engine.LimitMemory
	}
	return ""
}

// unanswered is the effort of work that err ended before the search. It has a Limit unless the input is at fault.
func (c *call) unanswered(err error) engine.Effort {
	effort := engine.Effort{Reason: err.Error(), Limit: limitOf(err), Techniques: []string{}}
	if effort.Limit == engine.LimitTime || effort.Limit == engine.LimitCancelled {
		effort.Reason = string(effort.Limit) + " while loading"
	}
	return effort
}

func (c *call) printJSON(value any) error {
	encoder := json.NewEncoder(c.stdout)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// techniques ends a line of results, where the contest wants at least one word.
func techniques(effort engine.Effort) string {
	if len(effort.Techniques) == 0 {
		return "TECHNIQUES NONE"
	}
	return "TECHNIQUES " + strings.Join(effort.Techniques, " ")
}

// completeSource offers the examples after their prefix, and else leaves the shell to offer files.
func completeSource(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) == 0 && !strings.HasPrefix(typed, "example:") {
		return nil, cobra.ShellCompDirectiveDefault
	}
	var sources []string
	for _, example := range engine.Examples() {
		if source := "example:" + example.Name; len(args) == 0 && strings.HasPrefix(source, typed) {
			sources = append(sources, cobra.CompletionWithDesc(source, example.Description))
		}
	}
	return sources, cobra.ShellCompDirectiveNoFileComp
}

const sourceHelp = "SOURCE is a file, a contest folder or .tgz, example:NAME(N) or mcc:YEAR/INSTANCE.\n" +
	"A .net file with parameters takes values in brackets, as in 'lock.net(5)'."
