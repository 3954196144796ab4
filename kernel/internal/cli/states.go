package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"enpac/engine"
	"enpac/kernel/internal/render"
)

func statesCommand() *cobra.Command {
	var flags callFlags
	cmd := &cobra.Command{
		Use:               "states SOURCE",
		Short:             "Count a net's markings, edges and token bounds",
		Long:              "Count a net's markings, edges and token bounds.\n" + sourceHelp,
		Example:           "  enpac states 'example:kanban(3)' --json",
		Args:              needs("SOURCE"),
		ValidArgsFunction: completeSource,
		RunE: func(cmd *cobra.Command, args []string) error {
			c, err := flags.begin(cmd)
			if err != nil {
				return err
			}
			defer c.status.show("")
			space, err := c.count(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			if err := c.printSpace(space); err != nil || space.Limit == "" {
				return err
			}
			return cmd.Context().Err()
		},
	}
	flags.register(cmd)
	return cmd
}

func (c *call) count(ctx context.Context, source string) (engine.StateSpace, error) {
	ctx, cancel := c.timed(ctx)
	defer cancel()
	model, err := c.load(ctx, source)
	if err == nil {
		return engine.States(ctx, model, c.options)
	}
	if effort := c.unanswered(err); effort.Limit != "" {
		return engine.StateSpace{Effort: effort}, nil
	}
	return engine.StateSpace{}, err
}

func (c *call) printSpace(space engine.StateSpace) error {
	c.warnOfUnits(space.DroppedUnits)
	if c.json {
		return c.printJSON(space)
	}
	if space.Unbounded != nil {
		return c.printUnbounded(space)
	}
	if !space.Complete {
		warn(c.stderr, fmt.Errorf("%s, after %d markings", space.Reason, space.Markings))
		_, err := fmt.Fprintln(c.stdout, "STATE_SPACE", cannotCompute)
		return err
	}
	_, err := fmt.Fprintf(c.stdout, `STATE_SPACE STATES %d %[5]s
STATE_SPACE TRANSITIONS %[2]d %[5]s
STATE_SPACE MAX_TOKEN_IN_PLACE %[3]d %[5]s
STATE_SPACE MAX_TOKEN_PER_MARKING %[4]d %[5]s
`, space.Markings, space.Edges, space.MaxTokensInPlace, space.MaxTokensInMarking, techniques(space.Effort))
	return err
}

// printUnbounded keeps the contest's four lines on the standard output, and gives the run on the standard error.
func (c *call) printUnbounded(space engine.StateSpace) error {
	for _, figure := range []string{"STATES", "TRANSITIONS", "MAX_TOKEN_IN_PLACE", "MAX_TOKEN_PER_MARKING"} {
		if _, err := fmt.Fprintln(c.stdout, "STATE_SPACE", figure, engine.Infinite, techniques(space.Effort)); err != nil {
			return err
		}
	}
	_, err := fmt.Fprintln(c.stderr, "enpac: the net is unbounded.", render.Pump(space.Unbounded).Text)
	return err
}
