package session

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"enpac/kernel/internal/picture"
	"enpac/kernel/internal/render"
)

// mostSteps limits a move round a cycle, which has no end.
const mostSteps = 1_000_000

func runGoto(c *call) error {
	args, err := c.arguments(0, "the step")
	if err != nil {
		return err
	}
	n, err := c.lastTrace()
	if err != nil {
		return err
	}
	step, named := n.landmarks()[strings.ToLower(args.words[0].Value)]
	if !named {
		last := len(n.trace.Steps)
		if n.trace.End.Repeats() {
			last = max(last, mostSteps)
		}
		if step, err = wholeNumber(args.words[0], "the step", 0, last); err != nil {
			return fmt.Errorf("%w, or one of %s", err, strings.Join(slices.Sorted(maps.Keys(n.landmarks())), ", "))
		}
	}
	changed := *n
	changed.moveTo(nil)
	m := n.game.After(nil)
	for i := range step {
		// A growing cycle can overflow a place, which only firing it shows.
		t, _ := n.trace.Next(i)
		if _, err := n.game.Fire(t, m); err != nil {
			return at(args.words[0].Span, err)
		}
		changed.fired = append(changed.fired, t)
	}
	c.change(&changed)
	return c.display(changed.marking(briefMarking))
}

// landmarks returns the steps of the last counterexample that have a name.
func (p *play) landmarks() map[string]int {
	steps := map[string]int{"start": 0, "end": len(p.trace.Shown().Steps)}
	if p.trace.End.Repeats() {
		steps["cycle"] = p.trace.Loop
	}
	if p.trace.Settled >= 0 && !p.trace.Witness {
		steps["violation"] = p.trace.Settled
	}
	return steps
}

func runNext(c *call) error {
	const mostListed = 20
	args, err := c.arguments(1)
	if err != nil {
		return err
	}
	last, err := c.lastTrace()
	if err != nil {
		return err
	}
	n, trace := *last, last.trace
	if n.unplayed {
		n.moveTo(nil)
	}
	if !trace.Begins(n.fired) {
		return c.head.Errorf("the token game is not on the last %s: goto 0 puts it at the start of that run", trace.Kind())
	}
	left := len(trace.Steps) - len(n.fired)
	switch {
	case trace.End.Repeats():
		left = mostSteps
	case left == 0:
		return c.head.Errorf("the %s ends here: back undoes a step, and goto 0 returns to its start", trace.Kind())
	}
	steps := 1
	if len(args.words) > 0 {
		if steps, err = wholeNumber(args.words[0], "the number of steps", 1, left); err != nil {
			return err
		}
	}
	m := n.game.After(n.fired)
	n.fired = slices.Clone(n.fired)
	var lines []render.Block
	if steps > mostListed {
		lines = append(lines, render.Line(render.Faint("… "+render.Count(steps-mostListed, "step"))))
	}
	for i := range steps {
		t, _ := trace.Next(len(n.fired))
		line, err := n.fire(t, m)
		if err != nil {
			return err
		}
		if steps-i <= mostListed {
			lines = append(lines, line)
		}
	}
	c.change(&n)
	standing := render.Stack(picture.Standing(trace, len(n.fired), m), render.Line(n.onward()))
	return c.display(picture.Marking(n.game, render.Stack(lines...), m, briefMarking).WithNotes(standing))
}

// onward says how the counterexample goes on, if the game is on it.
func (p *play) onward() render.Inline {
	if p.trace == nil || p.unplayed && len(p.fired) > 0 || !p.trace.Begins(p.fired) {
		return render.Inline{}
	}
	t, goesOn := p.trace.Next(len(p.fired))
	if !goesOn {
		return render.Faint("(the " + p.trace.Kind() + " ends here)")
	}
	return render.Faint("(the " + p.trace.Kind() + " goes on with " + render.Clip(p.trace.Transitions[t], 60) + ")")
}
