package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"
)

// findCommand is check with one formula, which is a condition.
func findCommand() *cobra.Command {
	var choice formulaChoice
	cmd := checking(&choice)
	cmd.Use = "find SOURCE CONDITION"
	cmd.Short = "Find a shortest run to a marking that satisfies a condition"
	cmd.Long = "Say whether a marking that satisfies the condition can be reached. With --json, a TRUE has the run there.\n" +
		sourceHelp + "\nFairness has no bearing on the answer."
	cmd.Example = `  enpac find example:badmutex 'crit0 & crit1' --json
  enpac find 'example:philosophers(5)' deadlock`
	cmd.Args = func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) < 2:
			return errors.New("find needs a SOURCE and a CONDITION")
		case len(args) > 2:
			return fmt.Errorf("find takes one SOURCE and one CONDITION, so %q is one too many (quote what has spaces)", args[2])
		}
		choice.typed, choice.conditions = args[1:], true
		return nil
	}
	return cmd
}
