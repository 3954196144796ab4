package session

import (
	"slices"

	"enpac/engine"
	"enpac/internal/view"
	"enpac/kernel/internal/game"
	"enpac/kernel/internal/picture"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

func whyCommand() command {
	return command{
		name: "why", arguments: "[NAME] [key=value ...]", run: runWhy, complete: completeChecked,
		summary: "explains the last verdict",
		details: []string{
			"For TRUE it gives the reason, the fairness assumptions that are needed, and the propositions that make no difference. " +
				"If all do, it shows a run on which the formula is exercised, and `show trace`, `goto` and `save` then work on that run.",
			"For FALSE it gives the step at which the formula is lost. For UNKNOWN it says what was tried, and what to try.",
			"After a check of several formulas, or after `analyse`, NAME picks one formula or row. It works under the limits of that check.",
		},
		keys:    []engine.Setting{{Key: "timeout", Help: "the time for the explanation, if not that of the check", Choices: []string{"10s", "60s", "300s"}}},
		example: "load example:mutex\ncheck G !(crit0 & crit1)\nwhy\ncheck G (wait0 -> F crit0)\nwhy",
	}
}

// checked is what the last check, assert, refute, find or analyse has found, on which net, and how.
type checked struct {
	net     string
	model   *engine.Model
	options engine.Options
	checks  []render.Check
}

// names returns the names of the formulas that have one.
func (k checked) names() []string {
	names := namesOf(k.checks, func(check render.Check) string { return render.FormulaName(check.Property) })
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

// noun is the word for one of the checks.
func (k checked) noun() string {
	if k.checks[0].IsRow() {
		return "row"
	}
	return "formula"
}

func completeChecked(c *completer) {
	if len(c.before) == 0 {
		c.offerWords(namesOf(c.checked.names(), script.Quote)...)
	}
}

// asKey spells a setting as a command takes it.
func asKey(key, value string) string { return key + "=" + value }

// idlePremise is the warning that stands below a TRUE whose premise never holds.
func (c *call) idlePremise(check render.Check, options engine.Options) render.Block {
	warning := engine.InspectResult(check.Formula, options, check.Result).IdlePremise(c.ctx)
	if warning == "" {
		return render.Block{}
	}
	return render.Caveat(warning + " For more, write `why`.")
}

func runWhy(c *call) error {
	args, err := c.arguments(1)
	if err != nil {
		return err
	}
	n, check, err := c.lastCheck(args.words)
	if err != nil {
		return err
	}
	options := c.checked.options
	if check.Verdict != engine.Unknown {
		if err := apply(args.options, options.Set); err != nil {
			return err
		}
	}
	if check, err = c.withRun(check, options); err != nil {
		return err
	}
	explanation, err := working(c, "Explaining the verdict", func() (*view.Explanation, error) {
		return engine.InspectResult(check.Formula, options, check.Result).Explain(c.ctx)
	})
	if err != nil {
		return err
	}
	var below, others render.Block
	switch {
	case check.Verdict == engine.Unknown:
		below = render.Advice(check.Limit, options, asKey)
	case explanation.Run != nil:
		below = c.explainedRun(n, check, explanation)
	case check.Evidence != "" && hasRun(check):
		// The error is an interrupt, which is returned below.
		below, _ = c.counterexample(n, check)
	}
	if len(args.words) == 0 && len(c.checked.checks) > 1 {
		others = render.Hint("This was the last of " + render.Count(len(c.checked.checks), c.checked.noun()) + ". `why NAME` explains another.")
	}
	c.show(check.Headline(), render.Explanation(explanation), below, others)
	return c.ctx.Err()
}

// lastCheck returns the last check, or the one among the last that the word names.
func (c *call) lastCheck(words []script.Word) (n *loadedNet, check render.Check, err error) {
	checks := c.checked.checks
	switch n, err = c.net(); {
	case err != nil:
		return nil, check, err
	case len(checks) == 0:
		return nil, check, c.head.Errorf("there is no verdict to explain yet: check a formula first")
	case c.checked.model != n.model:
		return nil, check, c.head.Errorf("the last verdict was on another net, %s as it was then: check a formula on this one first", c.checked.net)
	}
	i := len(checks) - 1
	if len(words) > 0 {
		i = slices.IndexFunc(checks, func(check render.Check) bool {
			return render.FormulaName(check.Property) == words[0].Value || check.IsRow() && check.ID == rowID(words[0].Value)
		})
	}
	switch {
	case i < 0 && len(c.checked.names()) == 0:
		return nil, check, words[0].Errorf("the last formula has no name: write %s alone, or check this one first", c.command.name)
	case i < 0:
		return nil, check, unknown(words[0], c.checked.noun()+" of the last check", c.checked.names())
	}
	return n, checks[i], at(c.head.To(c.args), checks[i].Err)
}

// withRun checks a formula again if its run was dropped. A check of several formulas keeps only its first.
func (c *call) withRun(check render.Check, options engine.Options) (_ render.Check, err error) {
	if check.RunDropped {
		check.Result, err = working(c, "Finding the run again", func() (engine.Result, error) {
			return engine.Check(c.ctx, c.checked.model, check.Formula, options)
		})
	}
	return check, err
}

// explainedRun shows the run of an explanation, and makes it the one that show trace, goto and save work on.
func (c *call) explainedRun(n *loadedNet, check render.Check, explanation *view.Explanation) render.Block {
	g, err := c.gameIfQuick(n)
	if err != nil {
		return render.ExplainedRun(explanation)
	}
	options := c.checked.options
	options.Timeout = 0
	trace, err := game.ExplainedTrace(c.ctx, g, engine.Inspect(n.model, check.Formula, options), check.Formula.Display(), explanation)
	if err != nil {
		return render.ExplainedRun(explanation)
	}
	changed := *n
	changed.game, changed.trace, changed.untraced, changed.tabled, changed.outdated = g, trace, nil, true, false
	changed.unplayed = true
	c.change(&changed)
	c.made(traceProduct(trace, -1))
	return picture.Counterexample(trace)
}
