package session

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/kernel/internal/game"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/scope"
)

func runCheck(c *call) error {
	_, err := c.check()
	return err
}

// demanding returns the command that checks, and fails unless every verdict is the wanted one.
func demanding(wanted engine.Verdict) func(*call) error {
	return func(c *call) error {
		checks, err := c.check()
		if err != nil {
			return err
		}
		var faults []string
		for _, check := range checks {
			name := render.FormulaName(check.Property)
			if name == "" {
				name = "the formula"
			}
			switch {
			case check.Err != nil:
				faults = append(faults, name+" could not be checked")
			case check.Verdict == engine.Unknown:
				faults = append(faults, fmt.Sprintf("%s is UNKNOWN (%s)", name, check.Reason))
			case check.Value != "":
				faults = append(faults, fmt.Sprintf("%s is the number %s", name, check.Value))
			case check.Verdict != wanted && check.Evidence != "":
				faults = append(faults, fmt.Sprintf("%s is %s (%s)", name, check.Verdict, check.Evidence))
			case check.Verdict != wanted:
				faults = append(faults, fmt.Sprintf("%s is %s", name, check.Verdict))
			}
		}
		if len(faults) == 0 {
			return nil
		}
		return at(c.args, &assertionError{fmt.Sprintf("%s needs %s, but %s", c.command.name, wanted, render.Clip(strings.Join(faults, ", "), 400))})
	}
}

// check checks what the arguments name, and shows the outcome.
func (c *call) check() ([]render.Check, error) {
	n, err := c.net()
	if err != nil {
		return nil, err
	}
	what, options, err := c.whatAndOptions(n)
	if err != nil {
		return nil, err
	}
	selected, err := c.selectFormulas(n, what)
	if err == nil && len(selected) == 1 {
		return c.checkSelected(n, selected, options, engine.Check)
	}
	if err == nil {
		exam := engine.NewExamination(selected)
		defer exam.Close()
		return c.checkSelected(n, selected, options, exam.Check)
	}
	// The name of a row hides no place and no formula.
	if rows := c.rowsIn(what); rows != nil {
		return c.analyse(n, rows, options)
	}
	return nil, c.blameKey(n, what, err)
}

// A decider is engine.Check, engine.Find or the Check of an examination.
type decider func(context.Context, *engine.Model, *engine.Formula, engine.Options) (engine.Result, error)

func (c *call) checkSelected(n *loadedNet, selected []engine.Property, options engine.Options, decide decider) ([]render.Check, error) {
	checks, err := c.checkEach(n, selected, options, decide)
	if err != nil {
		if len(checks) > 0 {
			c.show(render.Batch(checks, len(selected)))
		}
		return nil, at(c.args, err)
	}
	c.checked = checked{n.name, n.model, options, checks}
	withRun := slices.IndexFunc(checks, hasRun)
	if withRun < 0 {
		c.outdateRun(n)
	}
	if len(selected) == 1 {
		if err := c.showCheck(n, checks[0], options); err != nil {
			return nil, err
		}
		return checks, c.ctx.Err()
	}
	c.show(render.Batch(checks, len(selected)), batchAdvice(checks, options))
	if withRun >= 0 && c.ctx.Err() == nil {
		c.keepRunOfBatch(n, checks[withRun])
	}
	return checks, c.ctx.Err()
}

// outdateRun notes that the net's last run is not from its last check.
func (c *call) outdateRun(n *loadedNet) {
	changed := *n
	changed.outdated = true
	c.change(&changed)
}

func hasRun(check render.Check) bool { return check.Run() != nil }

// checkEach fills in a table as verdicts arrive. An interrupt ends it after the formula at hand.
// A formula that could not be read is a row; the error is for settings that do not suit the net.
func (c *call) checkEach(n *loadedNet, selected []engine.Property, options engine.Options, decide decider) (checks []render.Check, err error) {
	display := c.startLive()
	defer display.end()
	for _, property := range selected {
		check := render.Check{Property: property}
		if property.Err == nil {
			finished := slices.Clip(checks)
			watched := display.follow(options, func() render.Block { return render.BatchSoFar(finished, selected) })
			if check.Result, err = decide(c.ctx, n.model, property.Formula, watched); err != nil {
				return checks, err
			}
		}
		if slices.ContainsFunc(checks, hasRun) {
			// Only the first run is kept, since runs can be long.
			check.RunDropped = hasRun(check)
			check.Counterexample, check.Witness = nil, nil
		}
		if checks = append(checks, check); c.ctx.Err() != nil {
			break
		}
	}
	return checks, nil
}

func (c *call) showCheck(n *loadedNet, check render.Check, options engine.Options) error {
	if check.Err != nil {
		return at(c.args, check.Err)
	}
	var caveat, below render.Block
	if check.Exam == "" && check.Verdict != engine.Unknown {
		caveat = render.Caveat(scope.Caveat(c.ctx, n.model, check.Formula, check.Verdict, func(formula string) string {
			return "`" + c.command.name + " " + formula + "`"
		}))
	}
	var err error
	switch {
	case hasRun(check):
		below, err = c.counterexample(n, check)
	case check.Pumps != nil:
		c.keepTrace(n, true, func() (*game.Trace, error) { return nil, errChain })
		below = render.Pumps(check.Pumps)
	case check.Verdict == engine.Unknown:
		below = render.Advice(check.Limit, options, asKey)
	default:
		below = c.idlePremise(check, options)
	}
	c.show(render.Result(check, caveat), below)
	return err
}

func batchAdvice(checks []render.Check, options engine.Options) render.Block {
	var blocks []render.Block
	if i := slices.IndexFunc(checks, hasRun); i >= 0 {
		kind := "counterexample"
		if checks[i].Witness != nil {
			kind = "witness"
		}
		blocks = append(blocks, render.Line(render.Faint("For the first "+kind+", write"), render.Code("show trace"),
			render.Faint("or check its formula alone:"), render.Code("check "+render.FormulaName(checks[i].Property))))
	}
	return render.Stack(append(blocks, limitAdvice(checks, options))...)
}

// limitAdvice says what to try against each limit that was met.
func limitAdvice(checks []render.Check, options engine.Options) render.Block {
	var blocks []render.Block
	var limits []engine.Limit
	for _, check := range checks {
		if check.Verdict == engine.Unknown && !slices.Contains(limits, check.Limit) {
			limits = append(limits, check.Limit)
			blocks = append(blocks, render.Advice(check.Limit, options, asKey))
		}
	}
	return render.Stack(blocks...)
}

// netAndOptions reads the line of a command that takes only settings, and works on the current net.
func (c *call) netAndOptions() (n *loadedNet, options engine.Options, err error) {
	args, err := c.arguments(0)
	if err == nil {
		n, err = c.net()
	}
	if options = c.options; err == nil {
		err = apply(args.options, options.Set)
	}
	return n, options, err
}

func runStates(c *call) error {
	n, options, err := c.netAndOptions()
	if err != nil {
		return err
	}
	space, err := c.countStates(n, options)
	if err != nil {
		return err
	}
	switch {
	case space.Unbounded != nil:
		c.showUnbounded(n, space)
	case space.Complete:
		c.show(render.StateSpace(n.name, space))
	default:
		c.show(render.StateSpace(n.name, space), render.Advice(space.Limit, options, asKey))
	}
	return c.ctx.Err()
}

func (c *call) countStates(n *loadedNet, options engine.Options) (engine.StateSpace, error) {
	display := c.startLive()
	defer display.end()
	heading := func() render.Block {
		return render.Line(render.Plain("Counting the markings of"), render.Strong(n.name))
	}
	return engine.States(c.ctx, n.model, display.follow(options, heading))
}
