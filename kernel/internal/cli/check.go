package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"enpac/engine"
	"enpac/internal/prose"
	"enpac/internal/view"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/scope"
)

func checkCommand() *cobra.Command {
	var choice formulaChoice
	cmd := checking(&choice)
	cmd.Use, cmd.Args = "check SOURCE", needs("SOURCE")
	cmd.Short = "Check LTL formulas on a net"
	cmd.Long = "Check LTL formulas on a net: those that the flags choose, or else all that come with it.\n" + sourceHelp +
		"\nThe timeout is for each formula, and that of the first includes loading."
	cmd.Example = `  enpac check 'example:philosophers(5)' --formula 'G F eat0' --json
  enpac check mcc:2020/Dekker-PT-010 --exam LTLCardinality --index 3 --preset ori
  enpac check example:mutex --formula 'G (wait0 -> F crit0)' --fair 'weak all' --fair 'strong enter*'`
	choice.register(cmd)
	return cmd
}

// checking returns a command that checks the chosen formulas on its first argument, with the flags for how to do that.
func checking(choice *formulaChoice) *cobra.Command {
	return answering(func(cmd *cobra.Command, c *call, source string) error {
		if err := choice.validate(cmd); err != nil {
			return err
		}
		c.finding = choice.conditions
		return c.checkEach(cmd.Context(), source, choice)
	})
}

// answering returns a command that has the flags of check, but for those that choose formulas, and works on its first argument.
func answering(work func(cmd *cobra.Command, c *call, source string) error) *cobra.Command {
	var flags callFlags
	var fair fairFlag
	var why bool
	cmd := &cobra.Command{
		ValidArgsFunction: completeSource,
		RunE: func(cmd *cobra.Command, args []string) error {
			c, err := flags.begin(cmd)
			if err != nil {
				return err
			}
			defer c.status.show("")
			c.why, c.options.Fairness = why, fair.String()
			return work(cmd, c, args[0])
		},
	}
	fair.register(cmd)
	cmd.Flags().BoolVar(&why, "why", false, "explain each verdict, on standard error or in the JSON field why")
	flags.register(cmd)
	return cmd
}

// answer is what became of one formula.
type answer struct {
	ID   string `json:"id"`
	Exam string `json:"exam,omitempty"`
	engine.Result
	Why *view.Explanation `json:"why,omitempty"`
	// faulty means that there is no verdict because of the input, and not because of a limit.
	faulty bool
	// unusable is a fault in the assumptions, which no other formula would escape.
	unusable error
}

func (c *call) checkEach(ctx context.Context, source string, choice *formulaChoice) error {
	limited, cancel := c.timed(ctx)
	defer cancel()
	model, properties, err := c.loadFormulas(limited, source, choice)
	if err != nil {
		return err
	}
	decide, done := c.deciderFor(properties)
	defer done()
	answers := make([]answer, len(properties))
	for i, property := range properties {
		answers[i] = c.check(limited, decide, model, property)
		if answers[i].unusable != nil {
			return answers[i].unusable
		}
		if err := c.printExplained(ctx, property, answers[i]); err != nil {
			return err
		}
		if choice.typed != nil && !c.json {
			c.printCaveat(ctx, model, property, answers[i].Verdict)
		}
		limited = ctx // the later ones have a timeout each
	}
	return outcome(ctx, answers)
}

// loadFormulas reads the net and the chosen formulas. If a limit stops that, there
// is no model, and the formulas that are known without it have the limit as their error.
func (c *call) loadFormulas(ctx context.Context, source string, choice *formulaChoice) (*engine.Model, []engine.Property, error) {
	var properties []engine.Property
	model, err := c.load(ctx, source)
	if err == nil {
		properties, err = choice.of(ctx, model)
	}
	if limitOf(err) != "" {
		return nil, choice.unread(err), nil
	}
	for _, warning := range render.FormulaWarnings(properties) {
		fmt.Fprintf(c.stderr, "enpac: warning: %s\n", warning)
	}
	return model, properties, err
}

// A decider is engine.Check, engine.Find or the Check of an examination.
type decider func(context.Context, *engine.Model, *engine.Formula, engine.Options) (engine.Result, error)

// deciderFor makes one examination of several formulas. The caller must call done after the last of them.
func (c *call) deciderFor(properties []engine.Property) (decide decider, done func()) {
	switch {
	case c.finding:
		return engine.Find, func() {}
	case len(properties) == 1:
		return engine.Check, func() {}
	}
	exam := engine.NewExamination(properties)
	return exam.Check, exam.Close
}

func (c *call) check(ctx context.Context, decide decider, model *engine.Model, p engine.Property) answer {
	a, err := answer{ID: p.ID, Exam: p.Exam}, p.Err
	if err == nil {
		a.Result, err = decide(ctx, model, p.Formula, c.options)
		if fault, ok := errors.AsType[*engine.FormulaError](err); ok {
			a.unusable = fmt.Errorf("--fair: %w", underlined(c.options.Fairness, fault))
		}
	}
	if err != nil {
		a.Result = engine.Result{Verdict: engine.Unknown, Effort: c.unanswered(err)}
		a.faulty = a.Limit == ""
	}
	return a
}

func (c *call) printAnswer(a answer) error {
	c.warnOfUnits(a.DroppedUnits)
	if len(a.Fairness) > 0 && !c.json {
		fmt.Fprintf(c.stderr, "enpac: %s: assuming fairness: %s\n", a.ID, prose.Fairness(a.Fairness))
	}
	if len(a.AssumedUnits) > 0 && !c.json {
		fmt.Fprintf(c.stderr, "enpac: %s: %s\n", a.ID, scope.AssumedUnits(a.AssumedUnits))
	}
	if a.faulty || a.Verdict == engine.Unknown && !c.json {
		warn(c.stderr, fmt.Errorf("%s: %s", a.ID, a.Reason))
	}
	if c.json {
		return c.printJSON(a)
	}
	verdict := cmp.Or(a.Value, string(a.Verdict)) + " " + techniques(a.Effort)
	switch {
	case a.Verdict == engine.Unknown && c.benchKit:
		verdict = cannotCompute
	case a.Verdict == engine.Unknown:
		verdict = cannotCompute + " " + techniques(a.Effort)
	}
	_, err := fmt.Fprintln(c.stdout, "FORMULA", a.ID, verdict)
	return err
}

// printCaveat warns of a typed formula that says less than it seems to.
func (c *call) printCaveat(ctx context.Context, model *engine.Model, p engine.Property, verdict engine.Verdict) {
	if verdict == engine.Unknown {
		return
	}
	asking := func(formula string) string { return "--formula '" + strings.ReplaceAll(formula, "'", `'\''`) + "'" }
	if caveat := scope.Caveat(ctx, model, p.Formula, verdict, asking); caveat != "" {
		fmt.Fprintf(c.stderr, "enpac: %s: %s\n", p.ID, caveat)
	}
}

// outcome is the error, if any, of a call that gave these answers.
func outcome(ctx context.Context, answers []answer) error {
	faulty := 0
	for _, a := range answers {
		if a.Limit == engine.LimitCancelled {
			return ctx.Err()
		}
		if a.faulty {
			faulty++
		}
	}
	switch {
	case faulty == 0:
		return nil
	case len(answers) == 1:
		return errors.New("the formula could not be checked")
	}
	return fmt.Errorf("%d of %d formulas could not be checked", faulty, len(answers))
}
