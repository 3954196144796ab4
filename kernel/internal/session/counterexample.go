package session

import (
	"context"
	"errors"
	"io"
	"slices"
	"strconv"
	"time"

	"enpac/engine"
	"enpac/engine/petri"
	"enpac/kernel/internal/game"
	"enpac/kernel/internal/picture"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

// picturePatience is how long a picture that nobody asked for waits for a coloured net to unfold.
const picturePatience = 2 * time.Second

var errChain = errors.New("the last witness is several cycles in a row, and no single run. For a run to one value of the sum, write find SUM >= 10")

// counterexample returns what stands below the verdict of a single check that has a run, and offers the run to save.
// A coloured net that is too large to unfold gets the transitions alone.
func (c *call) counterexample(n *loadedNet, check render.Check) (render.Block, error) {
	trace := c.keepRun(n, check, true)
	if trace == nil {
		// Whether the net is unfolded in time, and so whether the run is shortened, depends on the clock.
		late := errors.Is(c.current().untraced, context.DeadlineExceeded)
		return render.Stack(render.RunInWords(check), render.MayVary(late && !check.MayVary)), c.ctx.Err()
	}
	c.made(traceProduct(trace, -1))
	return picture.Counterexample(trace), nil
}

// keepRunOfBatch keeps the run of a check among several. Nothing has shown it yet, so for save
// it takes the place of an earlier trace, and is no newer than that was.
func (c *call) keepRunOfBatch(n *loadedNet, check render.Check) {
	position := max(slices.Index(c.productKinds(), "trace"), 0)
	if trace := c.keepRun(n, check, false); trace != nil {
		c.products = slices.Insert(withoutKind(c.products, "trace"), position, traceProduct(trace, -1))
	}
}

// keepRun makes a check's run the net's last counterexample. It returns nil if the run cannot be replayed.
func (c *call) keepRun(n *loadedNet, check render.Check, tabled bool) *game.Trace {
	return c.keepTrace(n, tabled, func() (*game.Trace, error) { return c.shorten(n, check) })
}

func (c *call) keepTrace(n *loadedNet, tabled bool, replay func() (*game.Trace, error)) *game.Trace {
	changed := *n
	changed.tabled, changed.outdated, changed.unplayed = tabled, false, true
	changed.trace, changed.untraced = working(c, "Shortening the run", replay)
	if changed.untraced != nil {
		changed.trace = nil
		c.products = withoutKind(c.products, "trace")
	} else {
		changed.game = changed.trace.Game
	}
	c.change(&changed)
	return changed.trace
}

func (c *call) shorten(n *loadedNet, check render.Check) (*game.Trace, error) {
	g, err := c.gameIfQuick(n)
	if err != nil {
		return nil, err
	}
	if check.Value == engine.Infinite {
		return game.PumpTrace(g, check.Formula.String(), check.Witness)
	}
	if check.IsRow() && check.Run().End == petri.EndGrowing {
		return game.PumpTrace(g, "", check.Run())
	}
	// Shortening is bounded by its own work, and is no part of what the limits measure.
	options := c.options
	options.Timeout, options.Fairness = 0, exactly(check.Fairness)
	formula, err := c.shownBy(n, check)
	if err != nil {
		return nil, err
	}
	trace, err := game.NewTrace(c.ctx, g, engine.Inspect(n.model, formula, options), claim(formula, check), check.Run())
	if err == nil {
		trace.Evidence = check.Evidence
	}
	if err == nil && check.Witness != nil {
		trace.Witness, trace.Shortest = true, check.Shortest
	}
	return trace, err
}

// showUnbounded says that the net is unbounded, and makes the run that shows it the last one.
func (c *call) showUnbounded(n *loadedNet, space engine.StateSpace) {
	trace := c.keepTrace(n, true, func() (*game.Trace, error) {
		g, err := c.gameIfQuick(n)
		if err != nil {
			return nil, err
		}
		return game.PumpTrace(g, "", space.Unbounded)
	})
	if trace == nil {
		c.show(render.Unbounded(n.name, space, space.Unbounded.Growing), render.Pump(space.Unbounded))
		return
	}
	c.made(traceProduct(trace, -1))
	c.show(render.Unbounded(n.name, space, trace.GrowingNames()), picture.Counterexample(trace))
}

// claim is the text of the formula that a run is about, or for a row its id.
func claim(formula *engine.Formula, check render.Check) string {
	if formula == nil {
		return check.ID
	}
	return formula.Display()
}

func traceProduct(trace *game.Trace, from int) product {
	return product{kind: "trace", formats: picture.TraceFormats(),
		write: func(ctx context.Context, w io.Writer, format string) error {
			return picture.SaveTrace(ctx, w, trace, from, format)
		}}
}

// lastTrace returns the current net with its last counterexample.
func (c *call) lastTrace() (*loadedNet, error) {
	n, err := c.net()
	switch {
	case err != nil:
		return nil, err
	case n.trace != nil:
		return n, nil
	case errors.Is(n.untraced, errChain):
		return nil, at(c.head, errChain)
	case n.untraced != nil:
		return nil, c.head.Errorf("the last counterexample cannot be replayed, since %s was not unfolded: %v. "+
			"Write show marking, which waits for the unfolding, and check again", n.name, n.untraced)
	}
	return nil, c.head.Errorf("%s has no counterexample yet: a check that is FALSE gives one, and find gives a witness. To play the net by hand, write fire TRANSITION", n.name)
}

// pickRun makes the run of one of the last checks the net's last one.
func (c *call) pickRun(name script.Word) error {
	if _, err := strconv.Atoi(name.Value); err == nil && !slices.Contains(c.checked.names(), name.Value) {
		return name.Errorf("to begin at a step, write from=%s. help show trace has an example", name.Value)
	}
	if len(c.checked.checks) == 0 {
		return name.Errorf("nothing has been checked yet, so %s names no run: check or analyse the net first", name.Value)
	}
	n, check, err := c.lastCheck([]script.Word{name})
	if err != nil {
		return err
	}
	if check, err = c.withRun(check, c.checked.options); err != nil {
		return err
	}
	if check.Pumps != nil {
		return at(name.Span, errChain)
	}
	if !hasRun(check) {
		return name.Errorf("no run comes with the verdict %s of %s: write why %s for its reason", check.Verdict, name.Value, script.Quote(name.Value))
	}
	c.keepRun(n, check, false)
	return c.ctx.Err()
}

func completeRuns(c *completer) {
	for _, check := range c.checked.checks {
		if name := render.FormulaName(check.Property); len(c.before) == 0 && name != "" && (hasRun(check) || check.RunDropped) {
			c.offerWords(script.Quote(name))
		}
	}
}

func runShowTrace(c *call) error {
	args, err := c.arguments(1)
	if err == nil && len(args.words) > 0 {
		err = c.pickRun(args.words[0])
	}
	if err != nil {
		return err
	}
	n, err := c.lastTrace()
	if err != nil {
		return err
	}
	from, err := args.number("from", -1, 0, len(n.trace.Steps))
	if err != nil {
		return err
	}
	if n.outdated {
		c.show(render.Warning("the last check found no " + n.trace.Kind() + ". This one is from an earlier check."))
	}
	c.made(traceProduct(n.trace, from))
	return c.display(picture.Trace(n.trace, from, from >= 0 || !n.tabled))
}
