package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"enpac/engine"
	"enpac/internal/prose"
	"enpac/kernel/internal/render"
)

// orderPatience is how long decided rows wait for the others, so that a quick analysis prints its rows in their usual order.
const orderPatience = time.Second

func analyseCommand() *cobra.Command {
	var only []string
	cmd := answering(func(cmd *cobra.Command, c *call, source string) error {
		for i, word := range only {
			only[i] = strings.ReplaceAll(strings.ToLower(strings.TrimSpace(word)), "-", "_")
			if !slices.Contains(engine.RowIDs(), only[i]) {
				return usagef("--only cannot be %q: write %s", word, prose.List(engine.RowIDs(), "or"))
			}
		}
		if len(only) == 0 && cmd.Flags().Changed("only") {
			return usagef("--only is empty")
		}
		return c.analyse(cmd.Context(), source, only)
	})
	cmd.Use, cmd.Aliases, cmd.Args = "analyse SOURCE", []string{"analyze"}, needs("SOURCE")
	cmd.Short = "Say whether a net is bounded, safe, free of deadlocks, live, reversible and sound"
	cmd.Long = "Decide the properties " + prose.List(engine.RowIDs(), "and") + ".\nOnly a workflow net has the last one. " +
		"The evidence for a FALSE goes to standard error, or with --json into its object.\n" + sourceHelp +
		"\nThe timeout is for all of them together, and includes loading. Fairness has no bearing on the answers."
	cmd.Example = `  enpac analyse 'example:philosophers(5)'
  enpac analyse order.pnml --only sound --json`
	cmd.Flags().StringSliceVar(&only, "only", nil, "decide only the property with this `ID`; may be repeated")
	completeWith(cmd, "only", engine.RowIDs)
	return cmd
}

func (c *call) analyse(ctx context.Context, source string, only []string) error {
	limited, cancel := c.timed(ctx)
	defer cancel()
	model, err := c.load(limited, source)
	if limitOf(err) != "" {
		return cmp.Or(c.printRows(ctx, unreadRows(only, c.unanswered(err))), ctx.Err())
	}
	if err != nil {
		return err
	}
	decided, ended := make(chan engine.Row, len(engine.RowIDs())), make(chan error, 1)
	go func() {
		defer close(decided)
		_, err := engine.Analyse(limited, model, c.options, engine.AnalyseOptions{Only: only, Decided: func(row engine.Row) { decided <- row }})
		ended <- err
	}()
	if err := c.printRows(ctx, earlyRows(decided)); err != nil {
		return err
	}
	for row := range decided {
		if err := c.printRows(ctx, []engine.Row{row}); err != nil {
			return err
		}
	}
	return cmp.Or(<-ended, ctx.Err())
}

// earlyRows returns the rows that are decided within orderPatience, in their usual order.
func earlyRows(decided <-chan engine.Row) (rows []engine.Row) {
	patience := time.After(orderPatience)
	for waiting := true; waiting; {
		select {
		case row, more := <-decided:
			waiting = more
			if more {
				rows = append(rows, row)
			}
		case <-patience:
			waiting = false
		}
	}
	ids := engine.RowIDs()
	slices.SortFunc(rows, func(a, b engine.Row) int { return slices.Index(ids, a.ID) - slices.Index(ids, b.ID) })
	return rows
}

// unreadRows stands for the rows of a net that a limit kept from being read. Whether it is a workflow net is not known.
func unreadRows(only []string, effort engine.Effort) (rows []engine.Row) {
	for _, id := range engine.RowIDs() {
		if slices.Contains(only, id) || len(only) == 0 && id != "sound" {
			rows = append(rows, engine.Row{ID: id, Result: engine.Result{Verdict: engine.Unknown, Effort: effort}})
		}
	}
	return rows
}

func (c *call) printRows(ctx context.Context, rows []engine.Row) error {
	for _, row := range rows {
		if err := c.printExplained(ctx, engine.Property{ID: row.ID}, answer{ID: row.ID, Result: row.Result}); err != nil {
			return err
		}
		if row.Verdict == engine.False && !c.json && !c.why {
			fmt.Fprintf(c.stderr, "enpac: %s: %s\n", row.ID, render.Plain(row.Evidence).Text)
		}
	}
	return nil
}
