package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"enpac/engine"
	"enpac/internal/contest"
)

// The exit statuses.
const (
	exitCompleted   = 0
	exitBadInput    = 1
	exitWrongCall   = 2
	exitInterrupted = 130
)

// usageError is a wrong call that only the command itself can find.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// Run runs one call of enpac, and returns its exit status.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := rootCommand(args)
	root.SetArgs(append([]string{}, args...)) // nil would mean os.Args
	root.SetOut(stdout)
	root.SetErr(stderr)

	// What fails before a command's own work begins is the call.
	began := false
	for _, command := range root.Commands() {
		if work := command.RunE; work != nil {
			command.RunE = func(cmd *cobra.Command, args []string) error {
				began = true
				return work(cmd, args)
			}
		}
	}
	command, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitCompleted
	}
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	warn(stderr, errors.New(inFlags(command, err.Error())))
	if _, wrong := errors.AsType[usageError](err); wrong || !began {
		fmt.Fprintf(stderr, "Usage: %s\nSee %s --help.\n", command.UseLine(), command.CommandPath())
		return exitWrongCall
	}
	if ctx.Err() != nil {
		return exitInterrupted
	}
	return exitBadInput
}

func warn(stderr io.Writer, err error) { fmt.Fprintf(stderr, "enpac: %v\n", err) }

// rootCommand returns the commands that the arguments may need. Each costs start-up time, so the list ends at the one that they name.
func rootCommand(args []string) *cobra.Command {
	root := &cobra.Command{
		Use:   "enpac COMMAND",
		Short: "Check LTL formulas on Petri nets, from a shell or in Jupyter",
		Example: `  enpac check 'example:philosophers(5)' --formula 'G F eat0'
  enpac install && enpac notebooks && jupyter notebook tour.ipynb`,
		SilenceErrors:         true,
		SilenceUsage:          true,
		DisableFlagsInUseLine: true,
	}
	commands := []func() *cobra.Command{checkCommand, findCommand, maxCommand, analyseCommand, statesCommand}
	for _, exam := range contest.Defaults() {
		commands = append(commands, func() *cobra.Command { return contestCommand(exam) })
	}
	commands = append(commands, benchKitCommand, compareCommand, cancelCommand, runCommand, notebooksCommand,
		kernelCommand, installCommand, uninstallCommand, versionCommand, licencesCommand)
	for _, build := range commands {
		command := build()
		root.AddCommand(command)
		if len(args) > 0 && args[0] == command.Name() {
			root.CompletionOptions.DisableDefaultCmd = true
			return root
		}
	}
	root.Version = engine.Version()
	return root
}

// needs accepts exactly one argument, which the usage line calls name.
func needs(name string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch len(args) {
		case 0:
			return fmt.Errorf("%s needs a %s", cmd.Name(), name)
		case 1:
			return nil
		}
		hint := "quote what has spaces"
		if cmd.Flags().Lookup("formula") != nil {
			hint = "write --formula before a formula, and " + hint
		}
		return fmt.Errorf("%s takes one %s, so %q is one too many (%s)", cmd.Name(), name, args[1], hint)
	}
}

// completeWith has the shell complete a flag's value from choices, which is called only then.
func completeWith(cmd *cobra.Command, flag string, choices func() []string) {
	err := cmd.RegisterFlagCompletionFunc(flag, func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
		return choices(), cobra.ShellCompDirectiveNoFileComp
	})
	if err != nil {
		panic(err) // the command has no such flag
	}
}
