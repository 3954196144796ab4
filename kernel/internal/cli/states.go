package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"strconv"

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
	if c.json && max(space.Markings, space.Edges) == math.MaxInt64 {
		return c.printJSON(withExactCounts(space))
	}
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
	_, err := fmt.Fprintf(c.stdout, `STATE_SPACE STATES %s %[5]s
STATE_SPACE TRANSITIONS %[2]s %[5]s
STATE_SPACE MAX_TOKEN_IN_PLACE %[3]d %[5]s
STATE_SPACE MAX_TOKEN_PER_MARKING %[4]d %[5]s
`, space.Exact.Markings, space.Exact.Edges, space.MaxTokensInPlace, space.MaxTokensInMarking, techniques(space.Effort))
	return err
}

// exactSpace is a state space whose counts are numbers where they fit in 63 bits, and strings where they do not.
type exactSpace struct {
	engine.StateSpace
	Markings     json.RawMessage `json:"markings"`
	Edges        json.RawMessage `json:"edges"`
	DeadMarkings json.RawMessage `json:"dead_markings"`
}

func withExactCounts(space engine.StateSpace) exactSpace {
	count := func(n int64, exact string) json.RawMessage {
		digits := strconv.FormatInt(n, 10)
		if n == math.MaxInt64 && exact != digits {
			return json.RawMessage(strconv.Quote(exact))
		}
		return json.RawMessage(digits)
	}
	return exactSpace{space, count(space.Markings, space.Exact.Markings), count(space.Edges, space.Exact.Edges),
		count(space.DeadMarkings, space.Exact.DeadMarkings)}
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
