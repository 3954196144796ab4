package cli

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"enpac/engine"
	"enpac/internal/view"
	"enpac/kernel/internal/render"
)

// printExplained prints an answer, and with --why its explanation. A line of text does not wait for that.
func (c *call) printExplained(ctx context.Context, p engine.Property, a answer) error {
	if !c.why || a.faulty || p.Err != nil {
		return c.printAnswer(a)
	}
	if c.json {
		a.Why = c.explain(ctx, p, a)
		return c.printAnswer(a)
	}
	if err := c.printAnswer(a); err != nil {
		return err
	}
	if explanation := c.explain(ctx, p, a); explanation != nil {
		text := render.Stack(render.Explanation(explanation), render.ExplainedRun(explanation)).Text
		fmt.Fprintf(c.stderr, "enpac: %s: why it is %s:\n  %s\n", a.ID, cmp.Or(a.Value, string(a.Verdict)), strings.ReplaceAll(text, "\n", "\n  "))
	}
	return nil
}

// explain warns and returns nil if there is no explanation, since the verdict stands without one.
func (c *call) explain(ctx context.Context, p engine.Property, a answer) *view.Explanation {
	explanation, err := engine.InspectResult(p.Formula, c.options, a.Result).Explain(ctx)
	c.status.show("")
	if err != nil {
		warn(c.stderr, fmt.Errorf("%s: no explanation: %w", a.ID, err))
		return nil
	}
	if a.Verdict == engine.Unknown && a.Limit != engine.LimitCancelled {
		advice := render.Advice(a.Limit, c.options, func(key, value string) string { return "--" + key + " " + value })
		explanation.Notes = append(explanation.Notes, view.Note{Topic: view.Advice, Text: advice.Text})
	}
	return explanation
}
