package cli

import (
	"fmt"

	"github.com/spf13/cobra"
)

// findCommand is check with one formula, which is a condition.
func findCommand() *cobra.Command {
	choice := formulaChoice{conditions: true}
	cmd := checking(&choice)
	cmd.Use = "find SOURCE CONDITION"
	cmd.Short = "Find a shortest run to a marking that satisfies a condition"
	cmd.Long = "Say whether a marking that satisfies the condition can be reached. With --json, a TRUE has the run there.\n" +
		sourceHelp + "\nFairness has no bearing on the answer."
	cmd.Example = `  enpac find example:badmutex 'crit0 & crit1' --json
  enpac find 'example:philosophers(5)' deadlock`
	cmd.Args = choice.fromArgument("CONDITION")
	return cmd
}

// maxCommand is check with the one formula bound(SUM).
func maxCommand() *cobra.Command {
	choice := formulaChoice{sums: true}
	cmd := checking(&choice)
	cmd.Use = "max SOURCE SUM"
	cmd.Short = "Find the greatest value of a sum of places"
	cmd.Long = "Find the greatest value of a sum of places in any reachable marking. With --json, it comes with a run there.\n" + sourceHelp
	cmd.Example = `  enpac max example:badmutex 'crit0 + crit1'`
	cmd.Args = choice.fromArgument("SUM")
	return cmd
}

// fromArgument accepts a source and one typed formula, which the usage line calls name.
func (c *formulaChoice) fromArgument(name string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < 2:
			return fmt.Errorf("%s needs a SOURCE and a %s", cmd.Name(), name)
		case len(args) > 2:
			return fmt.Errorf("%s takes one SOURCE and one %s, so %q is one too many (quote what has spaces)", cmd.Name(), name, args[2])
		}
		c.typed = args[1:]
		return nil
	}
}
